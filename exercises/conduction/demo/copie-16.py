# Copie fictive, inventée pour la démonstration.
import numpy as np
import matplotlib.pyplot as plt
from time import process_time

hT = 1/1000
hX = 1/10
Nx = 12
Ny = 16
omega = 2/(1+np.pi/(Nx*Ny*(2/(Nx**2+Ny**2))**0.5))

'''Question 1 : le schéma est obtenu en remplaçant les dérivées par des différences finies.
hT (h_tau) est le pas de discrétisation en temps, hX (h_x) celui en espace.'''

def evolution_1(T):
    Tk = T.copy()
    for i in range(1, len(T)-1):
        T[i] = Tk[i] + hT*((Tk[i+1]+Tk[i-1]-2*Tk[i])/hX**2 - Tk[i] + 300)

def regime_permanent(nb):
    T = [400.0]+[300.0]*59
    for k in range(nb):
        evolution_1(T)
    return T

x = np.arange(60)/10
plt.plot(x, regime_permanent(6000), 'g+')
plt.plot(x, 300+100*np.exp(-x), 'k')
plt.show()

def Laplace_simple(T, B):
    Tk = T.copy()
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                T[i, j] = (Tk[i+1, j]+Tk[i-1, j]+Tk[i, j+1]+Tk[i, j-1])/4

def Laplace_GS(T, B):
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                T[i, j] = (T[i+1, j]+T[i-1, j]+T[i, j+1]+T[i, j-1])/4

def ecart(T, Tk):
    S = 0
    for i in range(Nx):
        for j in range(Ny):
            S += (T[i, j]-Tk[i, j])**2
    return (S/Nx/Ny)**0.5

def temperature_finale(evol, T, precision):
    Tk = np.zeros((Nx, Ny))
    while ecart(T, Tk) > precision:
        Tk = T.copy()
        evol(T, B)
    x = [i for i in range(Nx)]
    y = [i for i in range(Ny)]
    plt.contourf(y, x, T, 20)
    plt.colorbar()
    plt.show()

B = np.ones((Nx, Ny))
B[1:Nx-1, 1:Ny-1] = 0
for evol in [Laplace_simple, Laplace_GS]:
    T = np.ones((Nx, Ny))*293
    T[0, 5:11] = 333
    t1 = process_time()
    temperature_finale(evol, T, 0.005)
    print(process_time()-t1)

'''Tests : un radiateur à 333 K contre un mur d'une pièce à 293 K.
Comparaison : Gauss-Seidel est plus rapide que Jacobi, mais le gain reste modeste.'''
