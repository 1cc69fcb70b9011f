# Copie fictive, inventée pour la démonstration.
# Version sans numpy pour les calculs : tout est en listes.
from copy import deepcopy
from math import exp, pi, sqrt
import matplotlib.pyplot as plt

# Le schéma : f'(t) ~ (f(t+h)-f(t))/h et f''(x) ~ (f(x+h)+f(x-h)-2f(x))/h².
# On injecte dans (2.1) avec h = h_tau pour le temps et h = h_x pour l'espace, puis on isole T_{k+1}[i].

def evolution_1(T: list) -> None:
	gauche = T[0]
	for i in range(1, len(T) - 1):
		# invariant : gauche contient l'ancienne valeur de T[i-1]
		gauche, T[i] = T[i], T[i] + 0.001 * ((T[i + 1] + gauche - 2 * T[i]) / 0.1 ** 2 - T[i] + 300)

def verifie_barre() -> None:
	T = [400.] + [300.] * 59
	for _ in range(6000):
		evolution_1(T)
	attendu = [300 + 100 * exp(-i / 10) for i in range(60)]
	print("plus grand écart à la théorie :", max(abs(a - b) for a, b in zip(T, attendu)), "K")

def cases_libres(B):
	return [(i, j) for i, ligne in enumerate(B) for j, b in enumerate(ligne) if not b]

def moyenne(T, i, j):
	return sum(T[i + di][j + dj] for di, dj in [(0, 1), (1, 0), (0, -1), (-1, 0)]) / 4

def etape_naive(T, B):
	S = deepcopy(T)
	for i, j in cases_libres(B):
		T[i][j] = moyenne(S, i, j)

def etape_rapide(T, B):
	w = 2 / (1 + pi / max(len(T), len(T[0])))
	for i, j in cases_libres(B):
		T[i][j] = (1 - w) * T[i][j] + w * moyenne(T, i, j)

def ecart(T, S):
	carres = [(a - b) ** 2 for l1, l2 in zip(T, S) for a, b in zip(l1, l2)]
	return sqrt(sum(carres) / len(carres))

def point_fixe(etape, T, B, eps):
	fini, tours = False, 0
	while not fini:
		S = deepcopy(T)
		etape(T, B)
		fini, tours = ecart(T, S) < eps, tours + 1
	plt.contourf(T, 20)
	plt.show()
	return tours

verifie_barre()
n = 12
B = [[i in (0, n - 1) or j in (0, n - 1) for j in range(n)] for i in range(n)]
for etape in [etape_naive, etape_rapide]:
	T = [[400. if i == 0 or j == 0 else 300. for j in range(n)] for i in range(n)]
	print(point_fixe(etape, T, B, 1e-2))

# Test : deux bords chauds et deux bords froids, la carte est symétrique par rapport à la diagonale.
# Comparaison en temps : un tour coûte O(n²) dans les deux cas, mais etape_rapide en fait bien moins.
