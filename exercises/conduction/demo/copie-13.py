# Copie fictive, inventée pour la démonstration.
import time
import numpy as np
import matplotlib.pyplot as plt


class Param:
    h_tau = 0.001  # pas de temps adimensionné
    h_x = 0.1      # pas d'espace adimensionné
    T_ext = 300.


def evolution_1(T):
    """Schéma d'Euler explicite : l'état k+1 ne dépend que de l'état k.

    La dérivée seconde est une différence finie centrée, d'erreur O(h_x²) ;
    h_tau fixe la durée d'une étape et h_x la finesse du maillage.
    """
    courbure = np.convolve(T, [1, -2, 1], "valid") / Param.h_x**2
    T[1:-1] += Param.h_tau * (courbure - (T[1:-1] - Param.T_ext))


def balayage(T, B, source, omega):
    for (i, j), fixe in np.ndenumerate(B):
        if fixe:
            continue
        cible = (source[i - 1, j] + source[i + 1, j] + source[i, j - 1] + source[i, j + 1]) / 4
        T[i, j] += omega * (cible - T[i, j])


def step_jacobi(T, B):
    balayage(T, B, T.copy(), 1)


def step_sor(T, B):
    balayage(T, B, T, 2 / (1 + np.pi / np.sqrt(T.size)))


def delta(T, U):
    return np.abs(T - U).max()


def solve(step, T, B, tol=1e-2, max_iter=100_000):
    for _ in range(max_iter):
        U = T.copy()
        step(T, B)
        if delta(T, U) < tol:
            plt.contourf(T, 20)
            plt.colorbar(label="T (K)")
            plt.show()
            return T
    raise RuntimeError("pas de convergence")


def main():
    x = np.arange(60) * Param.h_x
    T = np.r_[400., np.full(59, 300.)]
    for _ in range(6000):
        evolution_1(T)
    plt.plot(x, T - (300 + 100 * np.exp(-x)))
    plt.title("Différence avec la solution théorique")
    plt.show()

    B = np.ones((11, 13), bool)
    B[1:-1, 1:-1] = False
    for step in (step_jacobi, step_sor):
        plaque = np.full(B.shape, 290.)
        plaque[:, -1] = 330
        t = time.time()
        solve(step, plaque, B)
        print(f"{step.__name__} : {time.time() - t:.3f} s")
    # Cas essayé : un mur chauffé à droite. SOR bat Jacobi en temps, et l'avance grandit avec la grille.


if __name__ == "__main__":
    main()
