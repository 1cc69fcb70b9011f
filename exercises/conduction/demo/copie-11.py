# Copie fictive, inventée pour la démonstration.
import numpy as np
import matplotlib.pyplot as plt

#############################
#        EXERCICE 1         #
#############################

# Réponse : h_tau correspond au temps entre deux calculs et h_x à l'espace entre deux cases du tableau.
# On reconnaît dans le schéma la dérivée seconde discrète.

N = 60
h_tau = 0.001
h_x = 0.1
T_ext = 300

def evolution_1(T) :
    T_avant = T[:]                      # on copie le tableau
    i = 1
    while i < len(T) - 1 :
        diffusion = (T_avant[i+1] + T_avant[i-1] - 2 * T_avant[i]) / (h_x ** 2)
        pertes = T_avant[i] - T_ext
        T[i] = T_avant[i] + h_tau * (diffusion - pertes)
        i = i + 1

T = np.zeros(N)
T[:] = T_ext
T[0] = 400
for k in range(4000) :
    evolution_1(T)
X = np.linspace(0, 5.9, N)
plt.plot(X, T, "b", X, T_ext + 100 * np.exp(-X), "r")
plt.title("Température dans la barre")
plt.show()

#############################
#        EXERCICE 2         #
#############################

def iteration(T, B) :
    T_avant = T[:]                      # on copie le tableau
    Nx, Ny = np.shape(T)
    for i in range(0, Nx) :
        for j in range(0, Ny) :
            if B[i, j] == 1 :
                pass                    # bord : on ne touche à rien
            else :
                T[i, j] = (T_avant[i+1, j] + T_avant[i-1, j] + T_avant[i, j+1] + T_avant[i, j-1]) / 4

def iteration_optimisee(T, B) :
    Nx, Ny = np.shape(T)
    omega = 2 / (1 + np.pi / Nx)
    for i in range(0, Nx) :
        for j in range(0, Ny) :
            if B[i, j] == 0 :
                T[i, j] = (1 - omega) * T[i, j] + omega * (T[i+1, j] + T[i-1, j] + T[i, j+1] + T[i, j-1]) / 4

def calcul_ecart(T1, T2) :
    Nx, Ny = np.shape(T1)
    return np.sqrt(np.sum((T1 - T2) ** 2) / (Nx * Ny))

def laplace(fonction, T, precision) :
    ecart = 1000
    while ecart > precision :
        T_avant = T[:]                  # on copie le tableau
        fonction(T, B)
        ecart = calcul_ecart(T, T_avant)
    plt.contourf(T, 20)
    plt.colorbar()
    plt.show()

B = np.ones((30, 30))
B[1:29, 1:29] = 0
T = np.ones((30, 30)) * 300
T[0, :] = 400
laplace(iteration_optimisee, T, 0.0001)

# Test avec un bord à 400 K : la chaleur ne pénètre pas très loin. Les deux méthodes prennent le même temps.
