# A made-up copy for `conduction`: Jacobi is right, the écart lacks its root, and the rest is still to write.
import numpy as np

h_x, h_tau, T_ext = 0.1, 0.001, 300


def evolution_1(T):
    avant = T.copy()
    for i in range(1, len(T) - 1):
        T[i] += h_tau * ((avant[i + 1] - 2 * avant[i] + avant[i - 1]) / h_x**2 - (avant[i] - T_ext))


def jacobi(T, B):
    avant = T.copy()
    for i in range(1, T.shape[0] - 1):
        for j in range(1, T.shape[1] - 1):
            if B[i, j] == 0:
                T[i, j] = (avant[i + 1, j] + avant[i - 1, j] + avant[i, j + 1] + avant[i, j - 1]) / 4


def ecart(A, C):
    return np.mean((A - C) ** 2)
