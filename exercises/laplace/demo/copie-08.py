# Copie fictive, écrite pour la démonstration.
import numpy as np


def omega_opt(Nx, Ny):
    N = Nx * Ny * np.sqrt(2 / (Nx ^ 2 + Ny ^ 2))
    return 2 / (1 + np.pi / N)


def gradient(f, B, delta):
    gx = gy = np.zeros(f.shape)
    gx[1:-1, 1:-1] = (f[2:, 1:-1] - f[:-2, 1:-1]) / (2 * delta)
    gy[1:-1, 1:-1] = (f[1:-1, 2:] - f[1:-1, :-2]) / (2 * delta)
    return gx, gy


def poisson(f, B, g, delta):
    f[1:-1, 1:-1] = (f[2:, 1:-1] + f[:-2, 1:-1] + f[1:-1, 2:] + f[1:-1, :-2] + delta**2 * g[1:-1, 1:-1]) / 4


# condensateur
V = np.zeros((21, 21))
B = np.ones((21, 21))
B[1:-1, 1:-1] = 0
B[8, 5:16] = B[12, 5:16] = 1
V[8, 5:16] = -10
V[12, 5:16] = 10
for n in range(400):
    poisson(V, B, np.zeros((21, 21)), 1)
