import numpy as np
import pytest

from reference import camera, fast, fields, freezer, laplace, neumann, rod
from reference.cases import bar, bridge, capacitor, point_effect
from reference.errors import ProblemError
from reference.laplace import frame
from reference.neumann import Edge

T, B = np.zeros((5, 7)), frame(5, 7)
ON_A_GRID = {
    "jacobi": laplace.jacobi,
    "gauss_seidel": laplace.gauss_seidel,
    "sor": laplace.sor,
    "exact": laplace.exact,
    "relax": lambda T, B: laplace.relax(laplace.sor, T, B, 1e-3),
    "fast.jacobi": fast.jacobi,
    "red_black": fast.red_black,
    "fast.solve": fast.solve,
    "neumann.solve": lambda T, B: neumann.solve(T, B, []),
    "neumann.relax": lambda T, B: neumann.relax(T, B, [], 1e-3),
    "poisson": lambda T, B: fields.poisson(T, B, 1.0, 0.1),
    "conductivity": lambda T, B: fields.conductivity(T, B, 1.0),
    "gradient": lambda T, B: fields.gradient(T, B, 0.1),
}
ALL_FLUX = [Edge(side) for side in ("left", "right", "bottom", "top")]


def changed(array, where, value):
    copy = array.copy()
    copy[where] = value
    return copy


@pytest.mark.parametrize("name", ON_A_GRID)
def test_a_bad_grid_is_refused_with_its_cause(name):
    for field, mask, cause in (
        (T, B.T, "must match"),
        (T.astype(int), B, "integer array"),
        (T.tolist(), B, "NumPy array"),
        (changed(T, (2, 2), np.nan), B, "NaN"),
        (T, changed(B, (0, 3), 0), r"\[0, 3\] is free"),
        (T, changed(B, (2, 3), 5), "of 0"),
        (T[0], B[0], "dimension"),
    ):
        with pytest.raises(ProblemError, match=cause):
            ON_A_GRID[name](field, mask)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        *[(lambda omega=omega: laplace.sor(T, B, omega), "outside") for omega in (0, 2, -1)],
        (lambda: fast.red_black(T, B, omega=np.nan), "NaN"),
        (lambda: laplace.relax(laplace.sor, T, B, 0), "eps must be positive"),
        (lambda: laplace.relax(laplace.sor, T, B, 10 ^ (-4)), "eps must be positive"),
        (lambda: laplace.exact(T, 2 * B), "No value is imposed"),
        (lambda: laplace.rms_gap(T, T[0]), "must match"),
        (lambda: neumann.solve(T, B, ALL_FLUX), "No value is imposed"),
        (lambda: neumann.solve(T, B, ALL_FLUX, order=2), "No value is imposed"),
        (lambda: neumann.relax(T, B, ALL_FLUX, 1e-3), "No value is imposed"),
        (lambda: neumann.solve(T, B, [Edge("left", np.s_[1:-1, -1])]), "not on a 'left' edge"),
        (lambda: neumann.solve(T, B, [Edge("left", np.s_[1:-1, 40])]), "does not fit"),
        (lambda: neumann.solve(T, B, [Edge("top"), Edge("top", k=1)]), "two conditions"),
        (lambda: neumann.solve(T, B, [Edge("top", k=-1)]), "negative"),
        (lambda: neumann.insulated(T, "droite"), "not one of"),
        (lambda: neumann.flux(T, [1, 2], 0.1), "5 values"),
        (lambda: fields.conductivity(T, B, T), "lam must be positive"),
        (lambda: fields.poisson(T, B, T.T, 0.1), "must match"),
        (lambda: rod.step(np.full(60, 300)), "integer array"),
        (lambda: rod.step(rod.start(), end="open"), "not one of"),
        (lambda: rod.transient([7.0], 1.0), "between 0 and"),
        (lambda: freezer.cond_lim(T), "no inside"),
        (lambda: freezer.spatial_step(1, 1), "at least"),
        (lambda: bar.solve("open"), "not one of"),
        (lambda: bridge.solve(30, 30), "room"),
        (lambda: capacitor.solve(N=20), "touch"),
        (lambda: point_effect.solve(N=40), "does not fit"),
        (lambda: camera.tau("gold"), "not one of"),
        (lambda: camera.fit(range(9), [20.0] * 9, 1e-3), "flat"),
        (lambda: camera.fit(range(9), range(8), 1e-3), "same length"),
    ],
)
def test_the_error_names_the_cause(call, cause):
    with pytest.raises(ProblemError, match=cause):
        call()
