# Copie fictive, écrite pour la démonstration.
from numpy import *

# Q40 : dx = D/N et xi = i*D/N
# Q41 : T(x+dx) = T(x) + dx*T'(x) + dx**2*T''(x) + dx**3*T'''(x)
#       T(x-dx) = T(x) - dx*T'(x) + dx**2*T''(x) - dx**3*T'''(x)
# Q42 : T''(x) = (T(x+dx) + T(x-dx) - 2*T(x))/(2*dx**2)
# Q44 : rmax = 1e-3, mais 20 itérations ce n'est sûrement pas assez pour converger.

N_int, N_paroi = 100, 40
N = 180
T_in, T_out = -18, 19

def cond_lim(T):
    T[40:141, 40:141] = T_in
    T[0] = T_out
    T[179] = T_out
    T[:, 0] = T_out
    T[:, 179] = T_out

def iterate(T, old):
    T[1:179, 1:179] = 0.25*(old[0:178, 1:179] + old[2:180, 1:179] + old[1:179, 0:178] + old[1:179, 2:180])

# Q45 : j'augmente le nombre d'itérations
T = zeros((N, N))
cond_lim(T)
res = 1
compteur = 0
while res > 1e-3 and compteur < 200:
    old = copy(T)
    iterate(T, old)
    cond_lim(T)
    res = max(abs(T - old))
    compteur += 1
