# Copie fictive, inventée pour la démonstration.
import numpy as np, matplotlib.pyplot as plt

## Constantes
dtau = 0.001 ; dx = 0.1 ; Te = 300 ; T0 = 400
r = dtau/dx**2

## Barre
# Justification du schéma : bilan d'énergie sur une tranche de largeur h_x pendant la durée h_tau.
# Elle échange avec ses deux voisines (loi de Fourier) et perd de la chaleur vers l'air (loi de Newton).
def evolution_1(T):
    P = T.copy()
    T[1:-1] = r*(P[2:] + P[:-2]) + (1 - 2*r - dtau)*P[1:-1] + dtau*Te

Tb = Te*np.ones(60) ; Tb[0] = T0
for k in range(200):
    evolution_1(Tb)
xb = dx*np.arange(60)
plt.plot(xb, Tb, 'x') ; plt.plot(xb, Te + (T0 - Te)*np.exp(-xb)) ; plt.show()

## Laplace
def schema_2_3(T, B):
    P = T.copy()
    M = (P[2:,1:-1] + P[:-2,1:-1] + P[1:-1,2:] + P[1:-1,:-2])/4
    T[1:-1,1:-1] = B[1:-1,1:-1]*P[1:-1,1:-1] + (1 - B[1:-1,1:-1])*M

def schema_2_5(T, B):
    w = 2/(1 + np.pi/T.shape[0])
    P = T.copy()
    M = (P[2:,1:-1] + P[:-2,1:-1] + P[1:-1,2:] + P[1:-1,:-2])/4
    T[1:-1,1:-1] += w*(1 - B[1:-1,1:-1])*(M - P[1:-1,1:-1])

def e_k(T, P):
    return np.sum((T - P)**2)/T.size

def stationnaire(schema, T, B, eps):
    while 1:
        P = T.copy() ; schema(T, B)
        if e_k(T, P) <= eps: break
    plt.contourf(T, 20) ; plt.colorbar() ; plt.show()

## Essais
B = np.ones((20,30)) ; B[1:-1,1:-1] = 0
T = np.zeros((20,30)) + 300 ; T[0] = 280 ; T[-1] = 320
stationnaire(schema_2_3, T, B, 1e-6)
# Essai avec un bord froid en face d'un bord chaud. Le schéma (2.5) explose : pas de comparaison des temps.
