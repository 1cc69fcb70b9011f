# Copie fictive, écrite pour la démonstration.
import matplotlib.pyplot as plt
import numpy as np


def etape(T, B):
    Nx, Ny = T.shape
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                T[i, j] = (T[i - 1, j] + T[i + 1, j] + T[i, j - 1] + T[i, j + 1]) / 4


def solide():
    T = np.zeros((15, 20))
    B = np.ones((15, 20))
    B[1:14, 1:19] = 0
    T[B == 1] = 60
    T[14] = 20
    for k in range(25):
        etape(T, B)
    plt.contourf(T, 20)


def pont_thermique():
    B = np.full((21, 13), 2)
    B[:, :5] = 1
    B[8:13] = 1
    B[1:20, 1:4] = 0
    B[9:12, 1:12] = 0
    T = np.full((21, 13), 20.0)
    a = 15 * 0.05 / 2
    for k in range(600):
        etape(T, B)
        T[:, 0] = T[:, 1] / (1 + a)
        T[8, 4:] = (T[9, 4:] + 20 * a) / (1 + a)
        T[12, 4:] = (T[11, 4:] + 20 * a) / (1 + a)
        T[0, :5], T[20, :5] = T[1, :5], T[19, :5]
        T[9:12, 12] = T[9:12, 11]
    plt.imshow(T, origin="lower")


solide()
pont_thermique()
plt.show()
