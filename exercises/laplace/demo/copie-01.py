# Copie fictive, écrite pour la démonstration.
# TP : équation de Laplace
import matplotlib.pyplot as plt
import numpy as np


def w_opt(Nx, Ny):
    return 2 / (1 + np.pi * np.sqrt((1 / Nx**2 + 1 / Ny**2) / 2))


def gradient(f, B, delta):
    Nx, Ny = f.shape
    gx = np.zeros((Nx, Ny))
    gy = np.zeros((Nx, Ny))
    for i in range(1, Nx - 1):
        for j in range(1, Ny - 1):
            if B[i, j] == 0:
                gx[i, j] = (f[i + 1, j] - f[i - 1, j]) / (2 * delta)
                gy[i, j] = (f[i, j + 1] - f[i, j - 1]) / (2 * delta)
    return gx, gy


def poisson(f, B, g, delta):
    Nx, Ny = f.shape
    w = w_opt(Nx, Ny)
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                somme = f[i + 1, j] + f[i - 1, j] + f[i, j + 1] + f[i, j - 1]
                f[i, j] = (1 - w) * f[i, j] + w * (somme + g[i, j] * delta**2) / 4


def conductivite(f, B, lam):
    Nx, Ny = f.shape
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                haut, bas = lam[i, j] + lam[i + 1, j], lam[i, j] + lam[i - 1, j]
                droite, gauche = lam[i, j] + lam[i, j + 1], lam[i, j] + lam[i, j - 1]
                flux = haut * f[i + 1, j] + bas * f[i - 1, j] + droite * f[i, j + 1] + gauche * f[i, j - 1]
                f[i, j] = flux / (haut + bas + droite + gauche)


def cadre(Nx, Ny):
    B = np.zeros((Nx, Ny), int)
    B[0] = B[-1] = B[:, 0] = B[:, -1] = 1
    return B


def converge(f, B, bords=None):
    ecart = 1
    while ecart > 1e-5:
        avant = f.copy()
        poisson(f, B, np.zeros(f.shape), 1)
        if bords is not None:
            bords(f)
        ecart = np.max(np.abs(f - avant))


# Condensateur
B = cadre(21, 21)
V = np.zeros((21, 21))
B[8, 5:16] = B[12, 5:16] = 1
V[8, 5:16] = -10
V[12, 5:16] = 10
converge(V, B)
plt.contour(V, 20)
plt.show()

# Effet de pointe
delta = 0.1
B = cadre(25, 25)
V = np.zeros((25, 25))
for i in range(25):
    V[i, :] = 100 * i * delta
B[:10, 11:14] = B[10, 12] = 1
V[:10, 11:14] = V[10, 12] = 0
converge(V, B)
gx, gy = gradient(V, B, delta)
print("E max =", np.sqrt(gx**2 + gy**2).max(), "V/m")

# Solide
B = cadre(15, 20)
T = 60 * np.ones((15, 20))
T[14, :] = 20
converge(T, B)

# Ailette
a = 15 * 0.05 / 400


def air(T):
    T[0, 1:-1] = (T[1, 1:-1] + 10 * a) / (1 + a)
    T[-1, 1:-1] = (T[-2, 1:-1] + 10 * a) / (1 + a)
    T[1:-1, -1] = (T[1:-1, -2] + 10 * a) / (1 + a)


T = 100 * np.ones((7, 16))
converge(T, cadre(7, 16), air)

# Pont thermique
b = 15 * 0.05 / 2


def faces(T):
    T[1:-1, 0] = (T[1:-1, 1] + b * 0) / (1 + b)
    T[8, 5:] = (T[9, 5:] + b * 20) / (1 + b)
    T[12, 5:] = (T[11, 5:] + b * 20) / (1 + b)
    T[:9, 4] = T[:9, 3]
    T[12:, 4] = T[12:, 3]
    T[0, :5] = T[1, :5]
    T[20, :5] = T[19, :5]
    T[9:12, 12] = T[9:12, 11]


B = cadre(21, 13)
B[:9, 4:] = B[12:, 4:] = 1
B[:8, 5:] = B[13:, 5:] = 2
T = np.zeros((21, 13))
converge(T, B, faces)
plt.imshow(T, origin="lower")
plt.show()
