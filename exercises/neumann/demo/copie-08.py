# Copie fictive, écrite pour la démonstration.
import numpy as np


def bord_calorifuge(T):
    Nx, Ny = T.shape
    for i in range(1, Nx - 1):
        T[i, Ny] = T[i, Ny - 1]


def bord_flux(T, phi, delta):
    # différence décentrée d'ordre 2
    T[1:-1, -1] = (4 * T[1:-1, -2] - T[1:-1, -3] + 2 * delta * phi[1:-1]) / 3


def bord_newton(T, a, T_ext):
    T[1:-1, -1] = (T[1:-1, -2] + T_ext) / (1 + a)
