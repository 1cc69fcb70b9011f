"""The checks of `conduction`'s six code questions, as a teacher would write them for nbgrader or Otter.

Each takes the student's variables. They use grids and runs of the same sizes as ours, but diagnose and draw nothing.
Their source is pasted into the peers' tests, where NumPy is the only import.
"""

from typing import Any

import numpy as np


def _stepped(T: np.ndarray) -> np.ndarray:
    new = T.copy()
    new[1:-1] += 0.001 * ((T[2:] + T[:-2] - 2 * T[1:-1]) / 0.1**2 - T[1:-1] + 300)
    return new


def _after(step: Any, T: np.ndarray, *more: Any, times: int = 1) -> np.ndarray:
    T = T.copy()
    for _ in range(times):
        step(T, *more)
    return T


def _plate(shape: tuple[int, int]) -> tuple[np.ndarray, np.ndarray]:
    B = np.ones(shape)
    B[1:-1, 1:-1] = 0
    B[2, 3] = 1
    return np.random.default_rng(0).uniform(250, 450, shape), B


def _mean(T: np.ndarray) -> np.ndarray:
    return (np.roll(T, 1, 0) + np.roll(T, -1, 0) + np.roll(T, 1, 1) + np.roll(T, -1, 1)) / 4


def _rms(U: np.ndarray, V: np.ndarray) -> float:
    return np.sqrt(np.mean((U - V) ** 2))


def _converges(sweep: Any, times: int) -> None:
    T, B = _plate((9, 12))
    T = _after(sweep, T, B, times=times)
    assert np.abs(T - _mean(T))[B == 0].max() < 0.1, "The sweeps do not converge."


def check_rod_step(student: dict[str, Any]) -> None:
    for T in np.random.default_rng(0).uniform(250, 450, (2, 60)):
        assert np.allclose(_after(student["evolution_1"], T), _stepped(T), rtol=1e-9), "One step is wrong."
    T = 300 + 100 * np.exp(-0.1 * np.arange(60))
    assert np.allclose(_after(student["evolution_1"], T, times=30), T, atol=0.3), "The steady profile drifts."


def check_rod_steady(student: dict[str, Any]) -> None:
    theory, rod = 300 + 100 * np.exp(-0.1 * np.arange(60)), student["rod"]
    if not np.allclose(_after(student["evolution_1"], rod[::-1]), _stepped(rod[::-1]), rtol=1e-9):
        rod = np.array([400.0] + [300.0] * 59)  # a wrong step costs once
        for _ in range(student["steps"]):
            rod = _stepped(rod)
    assert np.abs(rod - theory).max() < 1, "The profile is not the steady one."
    assert np.allclose(student["theory"], theory), "It is not compared with the exponential."


def check_jacobi(student: dict[str, Any]) -> None:
    for T, B in map(_plate, [(6, 9), (9, 6), (7, 11)]):
        assert np.allclose(_after(student["jacobi"], T, B), np.where(B, T, _mean(T))), "One sweep is wrong."
    _converges(student["jacobi"], 100)


def check_sor(student: dict[str, Any]) -> None:
    for T, B in map(_plate, [(6, 9), (12, 10), (7, 11)]):
        got = _after(student["sor"], T, B)
        omega = (got[1, 1] - T[1, 1]) / (_mean(T)[1, 1] - T[1, 1])
        assert 1.00001 < omega < 2, "Omega must lie between 1 and 2."
        for i, j in np.argwhere(B == 0):
            T[i, j] += omega * ((T[i + 1, j] + T[i - 1, j] + T[i, j + 1] + T[i, j - 1]) / 4 - T[i, j])
        assert np.allclose(got, T), "One sweep is wrong."
    _converges(student["sor"], 40)


def check_ecart(student: dict[str, Any]) -> None:
    rng = np.random.default_rng(0)
    for shape, spread in (((4, 7), 50), ((7, 4), 50), ((5, 5), 50), ((5, 8), 0), ((5, 8), 1e-3)):
        pair = rng.uniform(250, 450, shape) + rng.normal(0, spread, (2, *shape))
        given = pair.copy()
        assert np.isclose(student["ecart"](*given), _rms(*pair)), "This is not the root mean square."
        assert np.array_equal(given, pair), "An array is changed."


def check_driver(student: dict[str, Any]) -> None:
    from unittest import mock

    for share, precision in ((1, 1e-2), (1, 3e-2), (1, 1e-7), (0.02, 1e-3)):
        (T, B), gaps, plt = _plate((5, 6)), [], mock.Mock()

        def sweep(T: np.ndarray, B: np.ndarray, share: float = share, gaps: list[float] = gaps) -> None:
            old = T.copy()
            T += share * np.where(B, 0, _mean(T) - T)
            gaps.append(_rms(T, old))

        # A wrong écart costs once, and the map is recorded rather than drawn.
        with mock.patch.dict(student["resolution"].__globals__, ecart=_rms, plt=plt):
            student["resolution"](sweep, T, B, precision)
        assert gaps[-1] <= precision <= gaps[-2], "The loop does not stop at the precision."
        assert plt.contourf.called and np.allclose(plt.contourf.call_args.args[0], T), "The map is not drawn."
