# Copie fictive, écrite pour la démonstration.
from numpy import full

pas = 0.1
conductivite = 400
Tair = 283.15


def paroi_adiabatique(temp):
    n, m = temp.shape
    for k in range(1, m - 1):
        temp[0][k] = temp[1][k]


def bout_flux(temp, j1):
    temp[1:-1, -1] = temp[1:-1, -2] - pas * j1 / conductivite


def bout_air(temp, h):
    biot = h * pas / conductivite
    temp[1:-1, -1] = (temp[1:-1, -2] + biot * Tair) / (1 + biot)


def barre():
    champs = {}
    for bout in ("fixe", "flux", "air"):
        temp = full((5, 11), 373.15)
        for _ in range(1500):
            for i in range(1, 4):
                for j in range(1, 10):
                    temp[i, j] = (temp[i, j - 1] + temp[i, j + 1] + temp[i - 1, j] + temp[i + 1, j]) / 4
            paroi_adiabatique(temp)
            paroi_adiabatique(temp[::-1])
            if bout == "fixe":
                temp[:, -1] = 293.15
            elif bout == "flux":
                bout_flux(temp, -1200)
            else:
                bout_air(temp, 15)
        champs[bout] = temp
    return champs
