# Copie fictive, écrite pour la démonstration.
from math import pi

import numpy as np


def omega(n, m):
    return 2 / (1 + pi / (n * m) * ((n**2 + m**2) / 2) * 0.5)


def champ(V, h):
    Ey, Ex = np.gradient(-V, h)
    return Ex, Ey


def jacobi(u, libre):
    moy = (np.roll(u, 1, 0) + np.roll(u, -1, 0) + np.roll(u, 1, 1) + np.roll(u, -1, 1)) / 4
    return np.where(libre, moy, u)


def interieur(n, m):
    return np.pad(np.ones((n - 2, m - 2), bool), 1)


def condensateur():
    u, libre = np.zeros((31, 25)), interieur(31, 25)
    for colonne, potentiel in ((9, 5), (15, -5)):
        u[8:23, colonne] = potentiel
        libre[8:23, colonne] = False
    for _ in range(1500):
        u = jacobi(u, libre)
    return u


def pointe(n=31, h=0.08):
    z, x = np.mgrid[0:n, 0:n]
    mur = np.maximum(z - 10, 0) ** 2 + (x - n // 2) ** 2 <= 4
    u, libre = np.where(mur, 0, 100 * h * z), interieur(n, n) & ~mur
    for _ in range(2000):
        u = jacobi(u, libre)
    Ex, Ey = champ(u, h)
    return u, np.hypot(Ex, Ey)[libre].max()


def solide():
    u = np.full((20, 15), 333.15)
    u[0] = 293.15
    for _ in range(1500):
        u = jacobi(u, interieur(20, 15))
    return u


def ailette():
    u, a = np.full((16, 7), 100.0), 15 * 0.05 / 400
    for _ in range(6000):
        u = jacobi(u, interieur(16, 7))
        u[1:, 0] = (u[1:, 1] + a * 10) / (1 + a)
        u[1:, -1] = (u[1:, -2] + a * 10) / (1 + a)
        u[-1] = (u[-2] + a * 10) / (1 + a)
    return u


def pont():
    u, a = np.full((25, 15), np.nan), 15 * 0.04 / 2
    u[:, :6] = u[10:16] = 10
    libre = np.zeros(u.shape, bool)
    libre[1:-1, 1:5] = libre[11:15, 1:-1] = libre[[10, 15], 5] = True
    for _ in range(3000):
        u = jacobi(u, libre)
        u[:, 0] = u[:, 1] / (1 + a)
        u[[10, 15], 6:] = (u[[11, 14], 6:] + a * 20) / (1 + a)
        u[:10, 5], u[16:, 5], u[10:16, -1] = u[:10, 4], u[16:, 4], u[10:16, -2]
        u[[0, -1], :6] = u[[1, -2], :6]
    return u
