# Copie fictive, écrite pour la démonstration.
import numpy as np

N_int = 100
N_paroi = 40
N = N_int + 2 * N_paroi
T_out = 19.0
T_in = -18.0

# Réponse [q40] :
# Δx = D/(N-1)
# x_i = …

# Réponse [q42] :
# T''(x) = (T(x+Δx) + T(x-Δx) + 2 T(x))/Δx^2

def cond_lim(T):
    ...

def iterate(T, old):
    ...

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
