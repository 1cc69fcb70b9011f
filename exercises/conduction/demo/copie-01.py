# Copie fictive, inventée pour la démonstration.
"""TP conduction thermique, partie numérique."""
import time

import matplotlib.pyplot as plt
import numpy as np

## 2.1 Barre

h_tau, h_x = 0.001, 0.1
T_0, T_ext = 400.0, 300.0

# Justification du schéma : on remplace la dérivée en temps par (T_{k+1} - T_k)/h_tau (Euler explicite)
# et la dérivée seconde par (T[i+1] + T[i-1] - 2T[i])/h_x², en sommant deux développements de Taylor.
# h_tau est le pas de temps en unités de tau, h_x le pas d'espace en unités de delta.


def evolution_1(T):
    """Avance T d'un pas de temps, sur place."""
    laplacien = (T[2:] + T[:-2] - 2 * T[1:-1]) / h_x**2
    T[1:-1] += h_tau * (laplacien - T[1:-1] + T_ext)


x = h_x * np.arange(60)
T = np.full(60, T_ext)
T[0] = T_0
for _ in range(8000):
    evolution_1(T)
theorie = T_ext + (T_0 - T_ext) * np.exp(-x)
plt.plot(x, T, "+", label="simulation")
plt.plot(x, theorie, label="équation (2.2)")
plt.xlabel("x / δ")
plt.ylabel("T (K)")
plt.legend()
plt.show()

## 2.2 Laplace


def jacobi(T, B):
    moyenne = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4
    T[1:-1, 1:-1] = np.where(B[1:-1, 1:-1] == 0, moyenne, T[1:-1, 1:-1])


def surrelaxation(T, B):
    Nx, Ny = T.shape
    omega = 2 / (1 + np.pi / (Nx * Ny * np.sqrt(2 / (Nx**2 + Ny**2))))
    for i in range(1, Nx - 1):
        for j in range(1, Ny - 1):
            if B[i, j] == 0:
                voisins = T[i + 1, j] + T[i - 1, j] + T[i, j + 1] + T[i, j - 1]
                T[i, j] = (1 - omega) * T[i, j] + omega * voisins / 4


def ecart(T1, T2):
    return np.sqrt(np.mean((T1 - T2) ** 2))


def resoudre(evolution, T, B, precision):
    n = 0
    while True:
        avant = T.copy()
        evolution(T, B)
        n += 1
        if ecart(T, avant) < precision:
            break
    plt.contourf(T, 20)
    plt.colorbar()
    plt.show()
    return n


def point_chaud(Nx, Ny):
    T, B = np.full((Nx, Ny), 300.0), np.ones((Nx, Ny))
    B[1:-1, 1:-1] = 0
    T[Nx // 2, Ny // 2], B[Nx // 2, Ny // 2] = 400, 1
    return T, B


if __name__ == "__main__":
    for methode in (jacobi, surrelaxation):
        debut = time.perf_counter()
        n = resoudre(methode, *point_chaud(21, 25), 1e-3)
        print(methode.__name__, n, "itérations en", time.perf_counter() - debut, "s")

# Cas testé : un point chaud au centre, les bords à 300 K. Les deux méthodes donnent la même carte.
# La sur-relaxation demande beaucoup moins d'itérations (O(N) au lieu de O(N²)), mais en temps
# de calcul Jacobi reste compétitif sur cette petite grille, parce qu'il est vectorisé.
