# Copie fictive, inventée pour la démonstration.
import numpy as np
import matplotlib.pyplot as plt

htau = 0.001
hx = 0.1
Text = 300

# htau : pas de temps, hx : pas d'espace. Le schéma vient de la formule de Taylor.

def evolution_1(T):
    for i in range(1, len(T) - 1):
        T[i] = T[i] + htau * ((T[i+1] + T[i-1] - 2*T[i]) / (hx*hx) - T[i] + Text)

T = [400] + 59*[300]
for n in range(5000):
    evolution_1(T)
plt.plot(T)
plt.show()

def jacobi(T, B):
    Tc = T.copy()
    for i in range(1, T.shape[0] - 1):
        for j in range(1, T.shape[1] - 1):
            T[i, j] = (Tc[i+1, j] + Tc[i-1, j] + Tc[i, j+1] + Tc[i, j-1]) / 4

def gauss_seidel(T, B):
    # à finir
    pass

# def ecart(T1, T2):
#     s = 0
#     for i in range(
