import time
from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np

h_tau = 0.001
h_x = 0.1
T_ext = 300.0


# %% rod_step
def evolution_1(T: np.ndarray) -> None:
    old = T.copy()
    for i in range(1, len(T) - 1):
        T[i] = old[i] + h_tau * ((old[i + 1] + old[i - 1] - 2 * old[i]) / h_x**2 - old[i] + T_ext)


# %% rod_steady
rod = np.full(60, T_ext)
rod[0] = 400.0
for _ in range(5000):
    evolution_1(rod)
x = h_x * np.arange(60)
plt.plot(x, rod, "+")
plt.plot(x, T_ext + 100 * np.exp(-x))
plt.show()


# %% jacobi
def jacobi(T: np.ndarray, B: np.ndarray) -> None:
    Nx, Ny = T.shape
    old = T.copy()
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                T[i, j] = (old[i + 1, j] + old[i - 1, j] + old[i, j + 1] + old[i, j - 1]) / 4


# %% sor
def sor(T: np.ndarray, B: np.ndarray) -> None:
    Nx, Ny = T.shape
    omega = 2 / (1 + np.pi / (Nx * Ny * np.sqrt(2 / (Nx**2 + Ny**2))))
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                mean = (T[i + 1, j] + T[i - 1, j] + T[i, j + 1] + T[i, j - 1]) / 4
                T[i, j] = (1 - omega) * T[i, j] + omega * mean


# %% ecart
def ecart(U: np.ndarray, V: np.ndarray) -> float:
    return np.sqrt(np.mean((U - V) ** 2))


# %% driver
def resolution(evolution: Callable, T: np.ndarray, B: np.ndarray, precision: float) -> None:
    gap = np.inf
    while gap > precision:
        old = T.copy()
        evolution(T, B)
        gap = ecart(T, old)
    plt.contourf(T, 20)
    plt.colorbar()
    plt.show()


# %% cases
for hot in (np.s_[0, :], np.s_[10, 15]):
    for method in (jacobi, sor):
        B = np.ones((21, 31))
        B[1:-1, 1:-1] = 0
        T = np.full((21, 31), 300.0)
        B[hot], T[hot] = 1, 400.0
        start = time.perf_counter()
        resolution(method, T, B, 1e-3)
        print(method.__name__, time.perf_counter() - start)
