# Copie fictive, écrite pour la démonstration.
import numpy as np


def bord_calorifuge(T):
    T[:, -1] = T[:, -2]


def bord_flux(T, phi, delta):
    T[1:-1, -1] = T[1:-1, -2] + phi[1:-1] / delta


def bord_newton(T, a, T_ext):
    T[1:-1, -1] = T[1:-1, -2] - a * (T[1:-1, -2] - T_ext)


# La barre : je n'ai eu le temps que pour le premier cas
T = np.zeros((5, 11))
T[:, 0] = 100
T[:, 10] = 20
for k in range(30):
    T[1:4, 1:10] = (T[0:3, 1:10] + T[2:5, 1:10] + T[1:4, 0:9] + T[1:4, 2:11]) / 4
    T[0] = T[1]
    T[4] = T[3]
print(T[2])
