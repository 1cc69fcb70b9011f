# Copie fictive, inventée pour la démonstration.
import math
import numpy as np
import matplotlib.pyplot as plt

print("=== TP CONDUCTION ===")
duree = int(input("Nombre de pas de temps ? "))

def evolution_1(T):
    h_t = 10^(-3)
    h_x = 0.1
    copie = T.copy()
    for i in range(1, len(T)-1):
        T[i] = copie[i] + h_t*((copie[i+1] + copie[i-1] - 2*copie[i])/h_x**2 - copie[i] + 300)

def Jacobi(T, B):
    copie = T.copy()
    (n, m) = T.shape
    for i in range(n):
        for j in range(m):
            if B[i, j] == 0:
                T[i, j] = (copie[i+1, j] + copie[i-1, j] + copie[i, j+1] + copie[i, j-1])/4
    return T

def Relaxation(T, B):
    (n, m) = T.shape
    omega = 2/(1 + math.pi/n)
    for i in range(n):
        for j in range(m):
            if B[i, j] == 0:
                T[i, j] = (1 - omega)*T[i, j] + omgea*(T[i+1, j] + T[i-1, j] + T[i, j+1] + T[i, j-1])/4
    return T

def Ecart(T1, T2):
    (n, m) = T1.shape
    somme = 0
    for i in range(n):
        for j in range(m):
            somme = somme + (T1[i, j] - T2[i, j])**2
    return somme/(n*m)

def Resolution(fonction, T, B, epsilon):
    copie = T.copy()
    fonction(T, B)
    while Ecart(T, copie) > epsilon:
        copie = T.copy()
        fonction(T, B)
    plt.contourf(T, 20)
    plt.colorbar()
    plt.show()

chaud = float(input("Température du bord chaud ? "))
B = np.ones((12, 12))
B[1:11, 1:11] = 0
T = np.zeros((12, 12))
T[12, :] = chaud
Resolution(Jacobi, T, B, 0.001)
