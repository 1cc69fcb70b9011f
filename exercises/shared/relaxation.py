"""Recognises an over-relaxed sweep from one call, whatever the order in which it visits the points."""

from __future__ import annotations

import itertools

import numpy as np

NEIGHBOURS = ((1, 0), (-1, 0), (0, 1), (0, -1))
_ROWS, _COLUMNS = np.array(NEIGHBOURS).T
_CHOICES = np.array(list(itertools.product((0, 1), repeat=4)))  # each neighbour is read before or after its update


def relaxation_factor(
    before: np.ndarray, after: np.ndarray, B: np.ndarray, source: np.ndarray | None = None
) -> float | None:
    """The ω for which `after` is one sweep of `before` in some order; None if there is none.

    Of two free neighbours, the one visited second must have read the other's new value. `source` is added to each mean.
    """
    i, j = np.nonzero(B == 0)
    around = i[:, None] + _ROWS, j[:, None] + _COLUMNS
    old = before[around]
    pull = (old.sum(axis=1)[:, None] + (after[around] - old) @ _CHOICES.T) / 4 - before[i, j][:, None]
    pull = pull if source is None else pull + source[i, j][:, None]
    moved, rounding = (after - before)[i, j][:, None], 1e-6 * np.abs(before).max()
    furthest = np.argmax(np.abs(moved))
    omegas = np.sort(moved[furthest] / pull[furthest])
    some = slice(None, None, 1 + len(moved) // 8)  # a few points rule out most values at once
    fits = (np.abs(moved[some] - omegas[:, None, None] * pull[some]).min(axis=2) <= rounding).all(axis=1)
    for omega in dict.fromkeys(omegas[fits].tolist()):
        misfit = np.abs(moved - omega * pull)
        if (misfit.min(axis=1) <= rounding).all():
            fresh = np.zeros((*B.shape, 4), dtype=int)
            fresh[i, j] = _CHOICES[misfit.argmin(axis=1)]
            down = (fresh[:-1, :, 0] + fresh[1:, :, 1])[(B[:-1] == 0) & (B[1:] == 0)]
            across = (fresh[:, :-1, 2] + fresh[:, 1:, 3])[(B[:, :-1] == 0) & (B[:, 1:] == 0)]
            if (down == 1).all() and (across == 1).all():
                return float(omega)
    return None


def decay_rate(omega: float, shape: tuple[int, ...]) -> float:
    """By how much one sweep lowers the logarithm of the error, on an empty rectangle (Young's formula)."""
    mu = float(np.mean([np.cos(np.pi / (n - 1)) for n in shape]))
    under_root = (omega * mu) ** 2 - 4 * (omega - 1)
    return float(-np.log(omega - 1 if under_root <= 0 else ((omega * mu + np.sqrt(under_root)) / 2) ** 2))
