import numpy as np
import pytest

from reference import laplace, neumann, studies
from reference.cases import bridge
from reference.laplace import frame
from reference.neumann import Edge

SIDES = {
    "left": (np.s_[1:-1, 0], np.s_[1:-1, 1]),
    "right": (np.s_[1:-1, -1], np.s_[1:-1, -2]),
    "bottom": (np.s_[0, 1:-1], np.s_[1, 1:-1]),
    "top": (np.s_[-1, 1:-1], np.s_[-2, 1:-1]),
}


def noise(shape=(6, 8)):
    return np.random.default_rng(0).uniform(0, 100, shape)


@pytest.mark.parametrize("side", SIDES)
def test_each_condition_changes_its_edge_alone(side):
    edge, inner = SIDES[side]
    phi = np.arange(len(noise()[edge]) + 2.0)
    for apply, value in (
        (lambda T: neumann.insulated(T, side), noise()[inner]),
        (lambda T: neumann.flux(T, phi, 0.5, side), noise()[inner] + 0.5 * phi[1:-1]),
        (lambda T: neumann.newton(T, 3, 8, side), noise()[inner] / 4 + 6),
    ):
        T, expected = noise(), noise()
        expected[edge] = value
        apply(T)
        np.testing.assert_allclose(T, expected)


@pytest.mark.filterwarnings("ignore:Pas de convergence")
def test_compiled_sweeps_equal_plain_ones_on_inner_edges():
    _, B, edges = bridge.setup(13, 11, 3)
    plain, compiled = noise(B.shape), noise(B.shape)
    for _ in range(3):
        neumann.sweep(plain, B, edges, 1.5, 0.1)
    neumann.relax(compiled, B, edges, 1e-12, 0.1, 1.5, max_sweeps=3)
    np.testing.assert_allclose(compiled, plain, atol=1e-10)


@pytest.mark.parametrize("order", [1, 2])
def test_the_order_of_each_scheme(order):
    assert np.log2(studies.edge_error(21, order) / studies.edge_error(41, order)) == pytest.approx(order, abs=0.05)


@pytest.mark.parametrize("side", SIDES)
def test_the_plain_ghost_point_tends_to_the_second_order_solution(side):
    T, B, edges = noise(), frame(6, 8), [Edge(side, phi=4, k=3, T_ext=10)]
    solution = neumann.solve(T, B, edges, 0.2, order=2)

    def step(T, B):
        laplace.sor(T, B, 1.4)
        neumann.ghost(T, 1.4, 0.2, phi=4, a=0.6, T_ext=10, side=side)

    laplace.relax(step, T, B, 1e-11)
    np.testing.assert_allclose(T, solution, atol=1e-8)
    T = noise()
    neumann.relax(T, B, edges, 1e-11, 0.2, order=2)
    np.testing.assert_allclose(T, solution, atol=1e-8)


@pytest.mark.parametrize("order", [1, 2])
def test_a_plane_is_exact_around_a_hole_with_fluxes(order):
    x, y = 0.1 * np.indices((11, 13))
    plane, B = 3 * x - 2 * y, frame(11, 13)
    B[3:8, 4:9], B[4:7, 5:8] = 1, 2
    edges = [
        Edge("top", np.s_[3, 4:9], phi=3),
        Edge("bottom", np.s_[7, 4:9], phi=-3),
        Edge("right", np.s_[3:8, 4], phi=-2),
        Edge("left", np.s_[3:8, 8], phi=2),
    ]
    T = neumann.solve(plane * frame(11, 13), B, edges, 0.1, order)
    np.testing.assert_allclose(T[B < 2], plane[B < 2], atol=1e-10)
