# Copie fictive, écrite pour la démonstration.
import numpy as np

N_int = 100
N_paroi = 40
N = N_int + 2 * N_paroi
T_out = 19.0
T_in = -18.0

q40 = "dx = D/(N-1) ; x_i = (i-1)*dx"
q42 = "T''(x) = (T(x+dx) - 2T(x) + T(x-dx))/dx"


def conditions_limites(grille):
    """Impose les températures du congélateur et de la pièce."""
    centre = slice(N_paroi, -N_paroi)
    grille[centre, centre] = T_in
    grille[[0, -1], :] = T_out
    grille[:, [0, -1]] = T_out


def etape(grille, ancienne):
    voisins = ancienne[2:, 1:-1] + ancienne[:-2, 1:-1] + ancienne[1:-1, 2:] + ancienne[1:-1, :-2]
    grille[1:-1, 1:-1] = voisins / 4


def resoudre(r_max=1e-3, k_max=500):
    grille = np.zeros((N, N))
    conditions_limites(grille)
    for k in range(k_max):
        ancienne = grille.copy()
        etape(grille, ancienne)
        conditions_limites(grille)
        if np.abs(grille - ancienne).max() <= r_max:
            return grille
    print("Attention : le calcul n'a pas convergé")
    return grille


champ = resoudre()
