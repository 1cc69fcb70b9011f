# Copie fictive, inventée pour la démonstration.
import numpy as np
import matplotlib.pyplot as plt

# ---------- barre ----------
# On avance dans le temps par pas de h_tau (méthode d'Euler), la barre est découpée en tranches de largeur h_x.
T = 300*np.ones(60)
T[0] = 400
for k in range(6000):
    T[1:59] = T[1:59] + 0.001*((T[2:60] + T[0:58] - 2*T[1:59])/0.1**2 - T[1:59] + 300)
x = 0.1*np.arange(60)
plt.plot(x, T, "o")
plt.plot(x, 300 + 100*np.exp(-x))
plt.show()

# ---------- plaque, Jacobi ----------
N = 14
B = np.ones((N, N))
B[1:N-1, 1:N-1] = 0
P = 300*np.ones((N, N))
P[:, 0] = 400
e = 1
compteur = 0
while e > 0.01:
    Q = P.copy()
    for i in range(N):
        for j in range(N):
            if B[i, j] == 0:
                P[i, j] = (Q[i+1, j] + Q[i-1, j] + Q[i, j+1] + Q[i, j-1])/4
    e = np.sqrt(np.sum((P - Q)**2)/N**2)
    compteur += 1
print("Jacobi :", compteur)

# ---------- plaque, sur-relaxation ----------
w = 2/(1 + np.pi/N)
P = 300*np.ones((N, N))
P[:, 0] = 400
e = 1
compteur = 0
while e > 0.01:
    Q = P.copy()
    for i in range(N):
        for j in range(N):
            if B[i, j] == 0:
                P[i, j] = (1 - w)*P[i, j] + w*(P[i+1, j] + P[i-1, j] + P[i, j+1] + P[i, j-1])/4
    e = np.sqrt(np.sum((P - Q)**2)/N**2)
    compteur += 1
print("sur-relaxation :", compteur)
plt.contourf(P, 20)
plt.colorbar()
plt.show()

# Conclusion : avec le bord gauche à 400 K, la sur-relaxation est bien plus rapide que Jacobi.
