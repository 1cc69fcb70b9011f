# Copie fictive, écrite pour la démonstration.
import numpy as np

N_int = 100
N_paroi = 40
N = N_int + 2 * N_paroi
T_out = 19.0
T_in = -18.0

# Réponse [q40] :
# Δx = l'épaisseur divisée par le nombre d'intervalles
# x_i = i Δx

# Réponse [q41] :
# T(x+h) = T(x) + h T'(x) + h^2/2! T''(x) + h^3/3! T'''(x)
# T(x-h) = T(x) - h T'(x) - h^2/2! T''(x) - h^3/3! T'''(x)

def cond_lim(T):
    a, b = N_paroi, N_paroi + N_int
    T[a:b, a:b] = T_out
    T[0, :] = T[N-1, :] = T_in
    T[:, 0] = T[:, N-1] = T_in

def iterate(T, old):
    T[1:N-1, 1:N-1] = (old[2:N, 1:N-1] + old[2:N, 1:N-1] + old[1:N-1, 2:N] + old[1:N-1, 0:N-2]) / 4

# Réponse [q44] :
# r_max = 20
# Oui, car la boucle while attend la convergence.

T = np.zeros((N, N))
cond_lim(T)
res = 1
compteur = 0
while res > 1e-3:
    old = T
    iterate(T, old)
    cond_lim(T)
    res = np.max(np.abs(T - old))
    compteur += 1
