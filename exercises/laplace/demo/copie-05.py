# Copie fictive, écrite pour la démonstration.
import numpy as np


def omega_opt(Nx, Ny):
    return 2 / (1 + np.pi / (Nx * Ny * (2 / (Nx**2 + Ny**2)) ** 0.5))


def gradient(f, B, delta):
    gi = (np.roll(f, -1, 0) - f) / delta
    gj = (np.roll(f, -1, 1) - f) / delta
    return gi, gj


def poisson(f, B, g, delta):
    w = omega_opt(len(f), len(f[0]))
    ancien = f.copy()
    for i in range(1, len(f) - 1):
        for j in range(1, len(f[0]) - 1):
            if B[i, j] == 0:
                s = ancien[i + 1, j] + ancien[i - 1, j] + ancien[i, j + 1] + ancien[i, j - 1]
                f[i, j] = (1 - w) * ancien[i, j] + w * s / 4 + w * g[i, j] * delta**2 / 4


def conductivite(f, B, lam):
    for i in range(1, len(f) - 1):
        for j in range(1, len(f[0]) - 1):
            if B[i, j] == 0:
                voisins = [(i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)]
                f[i, j] = sum(lam[v] * f[v] for v in voisins) / sum(lam[v] for v in voisins)


# Le solide
T = np.full((15, 20), 60)
T[14] = 20
for k in range(500):
    T[1:-1, 1:-1] = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4

# L'ailette
h, lam, delta = 15, 400, 0.05
a = h / lam
A = np.full((7, 16), 100.0)
for k in range(4000):
    A[1:-1, 1:-1] = (A[2:, 1:-1] + A[:-2, 1:-1] + A[1:-1, 2:] + A[1:-1, :-2]) / 4
    A[0, 1:] = (A[1, 1:] + a * 10) / (1 + a)
    A[6, 1:] = (A[5, 1:] + a * 10) / (1 + a)
    A[:, 15] = (A[:, 14] + a * 10) / (1 + a)
