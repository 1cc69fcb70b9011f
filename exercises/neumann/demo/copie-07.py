# Copie fictive, écrite pour la démonstration.
import matplotlib.pyplot as plt
import numpy as np


def calorifuge(f):
    f[1:-1, 0] = f[1:-1, 1]


def flux(f, phi, d):
    f[1:-1, 0] = f[1:-1, 1] + d * phi


def newton(f, a, Text):
    f[1:-1, 0] = (f[1:-1, 1] + a * Text) / (1 + a)


def stationnaire(bout, *valeurs):
    f = np.full((5, 11), 20.0)
    f[:, -1] = 100  # la source chaude est à droite
    calorifuge(f.T)
    while True:
        g = f.copy()
        f[1:-1, 1:-1] = (g[2:, 1:-1] + g[:-2, 1:-1] + g[1:-1, 2:] + g[1:-1, :-2]) / 4
        if bout:
            bout(f, *valeurs)
        if np.allclose(f, g, 0, 1e-6):
            return f


for f in (stationnaire(None), stationnaire(flux, -1200 / 400, 0.1), stationnaire(newton, 15 * 0.1 / 400, 10)):
    plt.contourf(f)
    plt.show()
