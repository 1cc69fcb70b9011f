from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np


# %% insulated
def bord_calorifuge(T: np.ndarray) -> None:
    T[1:-1, -1] = T[1:-1, -2]


# %% flux
def bord_flux(T: np.ndarray, phi: np.ndarray, delta: float) -> None:
    T[1:-1, -1] = T[1:-1, -2] + delta * phi[1:-1]


# %% newton
def bord_newton(T: np.ndarray, a: float, T_ext: float) -> None:
    T[1:-1, -1] = (T[1:-1, -2] + a * T_ext) / (1 + a)


# %% bar
Nx, Ny, delta = 5, 11, 0.1
T0, T1, T_ext = 100.0, 20.0, 10.0
lam, h, j1 = 400.0, 15.0, 1200.0


def barre(extremite: Callable) -> np.ndarray:
    T = np.full((Nx, Ny), T0)
    ecart = np.inf
    while ecart > 1e-6:
        old = T.copy()
        T[1:-1, 1:-1] = (T[2:, 1:-1] + T[:-2, 1:-1] + T[1:-1, 2:] + T[1:-1, :-2]) / 4
        bord_calorifuge(T.T)  # in this view the last row is the right edge
        bord_calorifuge(T[::-1].T)  # and in this one, the first row
        extremite(T)
        ecart = np.abs(T - old).max()
    return T


T_fixe = barre(lambda T: T[:, -1].fill(T1))
T_flux = barre(lambda T: bord_flux(T, np.full(Nx, -j1 / lam), delta))
T_newton = barre(lambda T: bord_newton(T, h * delta / lam, T_ext))
for T in T_fixe, T_flux, T_newton:
    plt.plot(T[2])
plt.show()
