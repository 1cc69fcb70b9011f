# Copie fictive, écrite pour la démonstration.
import numpy as np

N_int = 100
N_paroi = 40
N = N_int + 2 * N_paroi
T_out = 19.0
T_in = -18.0

# Réponse [q40] :
# Δx = D/(N-1)
# x_i = i Δx

# Réponse [q41] :
# T(x+Δx) = T(x) + Δx T'(x) + Δx²/2 T''(x) + Δx³/6 T'''(x) + o(Δx³)
# T(x-Δx) = T(x) - Δx T'(x) + Δx²/2 T''(x) - Δx³/6 T'''(x) + o(Δx³)

# Réponse [q42] :
# T''(x) = (T(x+Δx) - 2T(x) + T(x-Δx)) / Δx²

# Réponse [q43] :
# En régime permanent T'' = 0. D'après Q42 prise en x_i, T_{i+1} - 2 T_i + T_{i-1} = 0, d'où
# T_i = (T_{i-1} + T_{i+1})/2


def cond_lim(T):
    T[N_paroi:N - N_paroi, N_paroi:N - N_paroi] = T_in
    for k in (0, -1):
        T[k, :] = T_out
        T[:, k] = T_out


def iterate(T, old):
    haut, bas = old[:-2, 1:-1], old[2:, 1:-1]
    gauche, droite = old[1:-1, :-2], old[1:-1, 2:]
    T[1:-1, 1:-1] = (haut + bas + gauche + droite) / 4


# Réponse [q44] :
# r_max = 10^-3
# Non : on sort aussi de la boucle au bout de 20 tours, sans savoir si le résidu est passé sous le seuil.

T = np.zeros((N, N))
cond_lim(T)
res = 1
compteur = 0
while res > 1e-3 and compteur < 10000:
    old = np.copy(T)
    iterate(T, old)
    cond_lim(T)
    res = np.max(np.abs(T - old))
    compteur += 1
assert res <= 1e-3, "pas de convergence"
print(compteur, "itérations")
