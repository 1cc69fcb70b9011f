import numpy as np

N_int = 100
N_paroi = 40
N = N_int + 2 * N_paroi
T_out = 19.0
T_in = -18.0


# %% cond_lim
def cond_lim(T: np.ndarray) -> None:
    inside = slice(N_paroi, N_paroi + N_int)
    T[inside, inside] = T_in
    T[0, :] = T[-1, :] = T[:, 0] = T[:, -1] = T_out


# %% iterate
def iterate(T: np.ndarray, old: np.ndarray) -> None:
    T[1:-1, 1:-1] = (old[:-2, 1:-1] + old[2:, 1:-1] + old[1:-1, :-2] + old[1:-1, 2:]) / 4


# %% q45
T = np.zeros((N, N))
cond_lim(T)
res = np.inf
while res > 1e-3:
    old = np.copy(T)
    iterate(T, old)
    cond_lim(T)
    res = np.max(np.abs(T - old))
