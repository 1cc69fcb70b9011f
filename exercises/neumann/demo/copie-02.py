# Copie fictive, écrite pour la démonstration.
# Tout est dans le balayage, comme dans l'article ; je n'ai fait que le cas (iii).
import numpy as np

Nx, Ny = 5, 11
Text = 10.0
h, lambd, delta = 15.0, 400.0, 0.1
a = h * delta / lambd
w = 1.6


def une_iteration_GS(B, f):
    plus_grand = 0
    for i in range(Nx):
        for j in range(Ny):
            valeur = f[i, j]
            if B[i, j] == 0:
                voisins = f[i - 1, j] + f[i + 1, j] + f[i, j - 1] + f[i, j + 1]
                f[i, j] = valeur + w * (voisins / 4 - valeur)
            elif i == 0 and j != 0:
                f[i, j] = f[i + 1, j]
            elif i == Nx - 1 and j != 0:
                f[i, j] = f[i - 1, j]
            elif j == Ny - 1:
                f[i, j] = (a * Text + f[i, j - 1]) / (a + 1)
            plus_grand = max(plus_grand, abs(f[i, j] - valeur))
    return plus_grand


def iterations_GS(B, f, eps):
    k = 1
    while une_iteration_GS(B, f) > eps:
        k += 1
    return k


B = np.pad(np.zeros((Nx - 2, Ny - 2)), 1, constant_values=1)
T = np.full((Nx, Ny), 100.0)
print(iterations_GS(B, T, 1e-6), "itérations")
