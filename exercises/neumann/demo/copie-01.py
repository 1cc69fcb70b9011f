# Copie fictive, écrite pour la démonstration.
import matplotlib.pyplot as plt
import numpy as np


def bord_calorifuge(T):
    for i in range(1, len(T) - 1):
        T[i, -1] = T[i, -2]


def bord_flux(T, phi, delta):
    for i in range(1, len(T) - 1):
        T[i, -1] = T[i, -2] + delta * phi[i]


def bord_newton(T, a, T_ext):
    for i in range(1, len(T) - 1):
        T[i, -1] = (T[i, -2] + a * T_ext) / (1 + a)


Nx, Ny, delta = 5, 11, 0.1


def barre(cas):
    T = 100 * np.ones((Nx, Ny))
    if cas == 1:
        T[:, -1] = 20
    ecart = 1
    while ecart > 1e-6:
        avant = T.copy()
        for i in range(1, Nx - 1):
            for j in range(1, Ny - 1):
                moyenne = (T[i + 1, j] + T[i - 1, j] + T[i, j + 1] + T[i, j - 1]) / 4
                T[i, j] += 1.7 * (moyenne - T[i, j])
        T[0, 1:-1] = T[1, 1:-1]
        T[-1, 1:-1] = T[-2, 1:-1]
        if cas == 2:
            bord_flux(T, [-1200 / 400] * Nx, delta)
        if cas == 3:
            bord_newton(T, 15 * delta / 400, 10)
        ecart = abs(T - avant).max()
    return T


y = np.linspace(0, 1, Ny)
for cas, pente in [(1, -80), (2, -3), (3, -90 / (1 + 400 / 15))]:
    plt.plot(y, barre(cas)[2], "o")
    plt.plot(y, 100 + pente * y)
plt.show()
