# -*- coding: utf-8 -*-
# Copie fictive, inventée pour la démonstration.
import numpy as np
import matplotlib.pyplot as plt

#%% Partie 1 : la barre

"""
Justification : on discrétise l'équation (2.1) par différences finies.
h_tau représente le pas temporel et h_x le pas spatial, tous deux sans dimension.
"""

H_TAU = 1e-3
H_X = 1e-1
T_EXT = 300

def evolution_1(T):
    ancien = T.copy()
    T[1:-1] = ancien[1:-1] + H_TAU * ((ancien[2:] + ancien[:-2] - 2 * ancien[1:-1]) / H_X ** 2 - ancien[1:-1] + T_EXT)

barre = np.array([400] + [300] * 59)
for instant in range(10000):
    evolution_1(barre)

abscisses = np.arange(60) * H_X
plt.plot(abscisses, barre, label="numérique")
plt.plot(abscisses, 300 + 100 * np.exp(-abscisses), label="théorique")
plt.legend()
plt.show()
# La courbe numérique est en dessous de la théorie, sûrement à cause des approximations.

#%% Partie 2 : Laplace

OMEGA = 1.7

def methode_jacobi(temperatures, bords):
    ancien = temperatures.copy()
    for ligne, colonne in np.argwhere(bords == 0):
        temperatures[ligne, colonne] = 0.25 * (ancien[ligne - 1, colonne] + ancien[ligne + 1, colonne]
                                               + ancien[ligne, colonne - 1] + ancien[ligne, colonne + 1])

def methode_optimisee(temperatures, bords):
    ancien = temperatures.copy()
    for ligne, colonne in np.argwhere(bords == 0):
        moyenne = 0.25 * (ancien[ligne - 1, colonne] + ancien[ligne + 1, colonne]
                          + ancien[ligne, colonne - 1] + ancien[ligne, colonne + 1])
        temperatures[ligne, colonne] = (1 - OMEGA) * ancien[ligne, colonne] + OMEGA * moyenne

def écart(tableau1, tableau2):
    return np.linalg.norm(tableau1 - tableau2) / np.sqrt(tableau1.size)

def simulation(methode, temperatures, bords, précision=1e-2):
    différence = np.inf
    while différence >= précision:
        ancien = temperatures.copy()
        methode(temperatures, bords)
        différence = écart(ancien, temperatures)
    plt.figure()
    plt.contourf(temperatures, 20, cmap="hot")
    plt.colorbar()
    plt.show()

#%% Tests

bords = np.pad(np.zeros((10, 14)), 1, constant_values=1)
plaque = np.full(bords.shape, 300.)
plaque[0] = np.linspace(300, 400, 16)
simulation(methode_jacobi, plaque, bords)

"""
Conditions aux limites testées : un gradient de température sur le bord du bas.
Pas eu le temps de comparer les durées, la méthode optimisée renvoie des nan.
"""
