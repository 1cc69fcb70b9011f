"""Time and peak memory of the solvers on the point effect (h = 25, d = 13), each run in a process of its own.

python benchmarks/solvers.py [N ...]
"""

from __future__ import annotations

import json
import os
import platform
import subprocess
import sys
import time

import numpy as np
import psutil
from scipy.sparse.linalg import spsolve

from reference import fast, laplace, multigrid, neumann  # noqa: F401  (imported before the clock starts)
from reference.cases import point_effect
from reference.system import assemble

EPS = 1e-3  # the article's criterion, for the three SORs
WHOLE_PYTHON_RUN = 100  # above this N, three sweeps are timed and the rest is extrapolated
SOLVERS = ("SOR, Python loops", "SOR, red-black", "spsolve", "laplace.exact", "fast.solve")


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def measure(solver: str, N: int) -> dict[str, float]:
    V, B = point_effect.setup(N, 25, 13)
    sampled = solver == SOLVERS[0] and N > WHOLE_PYTHON_RUN
    wall, cpu = time.perf_counter(), time.process_time()
    if sampled:
        for _ in range(3):
            laplace.sor(V, B)
    elif solver.startswith("SOR"):
        laplace.relax(laplace.sor if solver == SOLVERS[0] else fast.red_black, V, B, EPS)
    elif solver == "spsolve":
        A, b, unknown = assemble(V, B)
        V[unknown] = spsolve(A, b)
    else:
        V = (laplace.exact if solver == "laplace.exact" else fast.solve)(V, B)
    wall, cpu, memory = time.perf_counter() - wall, time.process_time() - cpu, peak_megabytes()
    factor = 1.0
    if sampled:  # the same sweeps, compiled, say how many are needed
        V, B = point_effect.setup(N, 25, 13)
        factor = neumann.relax(V, B, [], EPS, gap=laplace.rms_gap).sweeps / 3
    peak = point_effect.peak_field(V, B)
    return {"wall": wall * factor, "cpu": cpu * factor, "memory": memory, "peak": peak, "sampled": sampled}


def main(sizes: list[int]) -> None:
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {os.cpu_count()} cores, one BLAS thread")
    print("| N | Solver | CPU (s) | Wall (s) | Peak memory (MB) | Peak field (V/m) | Load |\n|" + "---|" * 7)
    alone = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    for N in sizes:
        for solver in SOLVERS:
            got = json.loads(subprocess.check_output([sys.executable, __file__, "--one", solver, str(N)], env=alone))
            name = solver + (" (extrapolated)" if got["sampled"] else "")
            figures = f"{got['cpu']:.3g} | {got['wall']:.3g} | {got['memory']:.0f} | {got['peak']:.1f}"
            print(f"| {N} | {name} | {figures} | {psutil.getloadavg()[0]:.1f} |", flush=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--one"]:
        print(json.dumps(measure(sys.argv[2], int(sys.argv[3]))))
    else:
        main([int(size) for size in sys.argv[1:]] or [100, 400, 1000])
