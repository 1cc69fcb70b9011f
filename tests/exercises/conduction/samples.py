"""Right answers, for tests to vary."""

HEAD = "import numpy as np\nimport matplotlib.pyplot as plt\n"
ROD = """
ht, hx, Text = 0.001, 0.1, 300
def evolution_1(T):
    old = T.copy()
    for i in range(1, len(T) - 1):
        T[i] = old[i] + ht*((old[i+1] + old[i-1] - 2*old[i])/hx**2 - old[i] + Text)
"""
STUDY = """
T = np.full(60, 300.0)
T[0] = 400
for k in range(3000):
    evolution_1(T)
x = 0.1*np.arange(60)
plt.plot(x, T)
plt.plot(x, 300 + 100*np.exp(-x))
"""
GRID = """
Nx, Ny = 10, 14
B = np.ones((Nx, Ny))
B[1:-1, 1:-1] = 0
T = np.full((Nx, Ny), 300.0)
T[0] = 400
"""
JACOBI = """
def jacobi(T, B):
    old = T.copy()
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                T[i, j] = (old[i+1, j] + old[i-1, j] + old[i, j+1] + old[i, j-1])/4
"""
SOR = """
w = 1.6
def sor(T, B):
    for i in range(Nx):
        for j in range(Ny):
            if B[i, j] == 0:
                T[i, j] = (1 - w)*T[i, j] + w*(T[i+1, j] + T[i-1, j] + T[i, j+1] + T[i, j-1])/4
"""
ECART = """
def ecart(U, V):
    return np.sqrt(np.mean((U - V)**2))
"""
DRIVER = """
def resolution(step, T, B, eps):
    e = 1
    while e > eps:
        old = T.copy()
        step(T, B)
        e = ecart(T, old)
    plt.contourf(T, 20)
"""
PLATE = GRID + JACOBI + SOR + ECART + DRIVER
WHOLE = HEAD + ROD + STUDY + PLATE + "resolution(jacobi, T, B, 1e-2)\n"


def edit(code, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in code, old
        code = code.replace(old, new)
    return code


def indented(code):
    return "".join(f"    {line}\n" for line in code.strip("\n").split("\n"))
