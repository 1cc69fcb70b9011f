from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np


# %% omega_opt
def omega_opt(Nx: int, Ny: int) -> float:
    N = Nx * Ny * np.sqrt(2 / (Nx**2 + Ny**2))
    return 2 / (1 + np.pi / N)


# %% gradient
def gradient(f: np.ndarray, B: np.ndarray, delta: float) -> tuple[np.ndarray, np.ndarray]:
    selon_i, selon_j = np.zeros(f.shape), np.zeros(f.shape)
    for i, j in np.argwhere(B == 0):
        selon_i[i, j] = (f[i + 1, j] - f[i - 1, j]) / (2 * delta)
        selon_j[i, j] = (f[i, j + 1] - f[i, j - 1]) / (2 * delta)
    return selon_i, selon_j


# %% poisson
def poisson(f: np.ndarray, B: np.ndarray, g: np.ndarray, delta: float) -> None:
    omega = omega_opt(*f.shape)
    for i, j in np.argwhere(B == 0):
        moyenne = (f[i + 1, j] + f[i - 1, j] + f[i, j + 1] + f[i, j - 1] + g[i, j] * delta**2) / 4
        f[i, j] = (1 - omega) * f[i, j] + omega * moyenne


# %% conductivity
def conductivite(f: np.ndarray, B: np.ndarray, lam: np.ndarray) -> None:
    for i, j in np.argwhere(B == 0):
        voisins = [i + 1, i - 1, i, i], [j, j, j + 1, j - 1]
        f[i, j] = np.average(f[voisins], weights=(lam[i, j] + lam[voisins]) / 2)


# %% capacitor
def cadre(Nx: int, Ny: int) -> np.ndarray:
    B = np.ones((Nx, Ny), dtype=int)
    B[1:-1, 1:-1] = 0
    return B


def resoudre(f: np.ndarray, B: np.ndarray, bords: Callable | None = None) -> None:
    ecart = np.inf
    while ecart > 1e-5:
        old = f.copy()
        moyenne = (f[2:, 1:-1] + f[:-2, 1:-1] + f[1:-1, 2:] + f[1:-1, :-2]) / 4
        np.copyto(f[1:-1, 1:-1], moyenne, where=B[1:-1, 1:-1] == 0)
        if bords:
            bords(f)
        ecart = np.abs(f - old).max()
    plt.contourf(np.where(B == 2, np.nan, f))
    plt.show()


B = cadre(21, 21)
V_condensateur = np.zeros(B.shape)
for i, potentiel in (8, -10), (12, 10):
    B[i, 5:16], V_condensateur[i, 5:16] = 1, potentiel
resoudre(V_condensateur, B)

# %% point_effect
B, delta = cadre(25, 25), 0.1
V_pointe = 100 * delta * np.indices(B.shape)[0]
B[:10, 11:14] = B[10, 12] = 1
V_pointe[:10, 11:14] = V_pointe[10, 12] = 0
resoudre(V_pointe, B)
print(np.hypot(*gradient(V_pointe, B, delta)).max(), "V/m")

# %% solid
B = cadre(15, 20)
T_solide = np.full(B.shape, 60.0)
T_solide[-1] = 20
resoudre(T_solide, B)


# %% fin
def bords_ailette(T: np.ndarray) -> None:
    a = 15 * 0.05 / 400
    T[0, 1:] = (T[1, 1:] + a * 10) / (1 + a)
    T[-1, 1:] = (T[-2, 1:] + a * 10) / (1 + a)
    T[:, -1] = (T[:, -2] + a * 10) / (1 + a)


B = cadre(7, 16)
T_ailette = np.full(B.shape, 100.0)
resoudre(T_ailette, B, bords_ailette)

# %% bridge
mur, bas, haut = 4, 8, 12


def bords_pont(T: np.ndarray) -> None:
    a = 15 * 0.05 / 2
    T[:, 0] = T[:, 1] / (1 + a)
    T[bas, mur:] = (T[bas + 1, mur:] + a * 20) / (1 + a)
    T[haut, mur:] = (T[haut - 1, mur:] + a * 20) / (1 + a)
    T[:bas, mur], T[haut + 1 :, mur] = T[:bas, mur - 1], T[haut + 1 :, mur - 1]
    T[0, :mur], T[-1, :mur] = T[1, :mur], T[-2, :mur]
    T[bas:haut, -1] = T[bas:haut, -2]


B = np.full((21, 13), 2)
B[:, : mur + 1] = B[bas : haut + 1] = 1
B[1:-1, 1:mur] = B[bas + 1 : haut, 1:-1] = 0
T_pont = np.full(B.shape, 20.0)
resoudre(T_pont, B, bords_pont)
