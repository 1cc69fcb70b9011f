# Copie fictive, écrite pour la démonstration.
import numpy as np

N_int = 100
N_paroi = 40
N = N_int + 2 * N_paroi
T_out = 19.0
T_in = -18.0

# Q40) pas = D/(N-1)

def cond_lim(T):
    T[N_paroi:-N_paroi, N_paroi:-N_paroi] = T_in
    T[0, :] = T_out
    T[N, :] = T_out
    T[:, 0] = T_out
    T[:, N] = T_out

def iterate(T, old):
    T = (np.roll(old, 1, 0) + np.roll(old, -1, 0) + np.roll(old, 1, 1) + np.roll(old, -1, 1)) / 4

T = np.zeros((N, N))
cond_lim(T)
res = 1
compteur = 0
while res > 1e-3 and compteur < 20:
    old = np.copy(T)
    iterate(T, old)
    cond_lim(T)
    res = np.max(np.abs(T - old))
    compteur += 1

# Q45 : il suffit de supprimer la condition sur le compteur dans le while.
