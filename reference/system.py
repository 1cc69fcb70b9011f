"""The discrete problem as one sparse linear system, A x = b, with one row per unknown point."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from reference.errors import ProblemError

if TYPE_CHECKING:
    from reference.edges import Face

NEIGHBOURS = ((1, 0), (-1, 0), (0, 1), (0, -1))


class System(NamedTuple):
    A: Any
    b: np.ndarray
    unknown: np.ndarray  # the points that x stands for, row after row


def assemble(
    T: np.ndarray, B: np.ndarray, source: Any = 0.0, lam: Any = 1.0, faces: Sequence[Face] = (), order: int = 1
) -> System:
    """Each row is a heat balance: Σ weight × (T − neighbour) + loss × T = gain. `source` is g δ²."""
    from scipy import sparse

    free = B == 0
    lam = np.broadcast_to(np.asarray(lam, dtype=float), T.shape)
    share, area, lengths = _half_cells(free, faces) if order == 2 else _whole_cells(free, faces)
    unknown, loss, gain = free.copy(), np.zeros(T.shape), area * source
    for face, length in zip(faces, lengths, strict=True):
        unknown |= face.points
        loss += length * lam * face.a
        gain += length * lam * (face.jump + face.a * face.T_ext)

    count = int(unknown.sum())
    number = np.full(T.shape, -1, dtype=np.int32)
    number[unknown] = own = np.arange(count, dtype=np.int32)
    diagonal, b, anchored = loss[unknown], gain[unknown], loss[unknown] > 0
    rows, columns, values = [own], [own], [diagonal]
    for way in NEIGHBOURS:
        weight = (share[way] * (lam + _next(lam, way)) / 2)[unknown]
        other = _next(number, way)[unknown]
        diagonal += weight
        b += np.where(other < 0, weight * _next(T, way)[unknown], 0)
        anchored |= (other < 0) & (weight > 0)
        linked = (other >= 0) & (weight > 0)
        rows.append(own[linked])
        columns.append(other[linked])
        values.append(-weight[linked])
    A = sparse.csr_matrix((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), (count, count))
    if faces:
        _require_anchor(A, anchored & free[unknown] | (loss[unknown] > 0), unknown)
    return System(A, b, unknown)


def direct(system: System, T: np.ndarray) -> np.ndarray:
    """T with its unknown points solved for, by sparse LU."""
    from scipy.sparse.linalg import splu

    field = T.astype(float)
    if system.b.size:
        lu = splu(system.A.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        field[system.unknown] = lu.solve(system.b)
    return field


def _next(array: np.ndarray, way: tuple[int, int]) -> np.ndarray:
    """Each point's neighbour. It wraps round at the frame, where the weight is zero."""
    return np.roll(array, (-way[0], -way[1]), axis=(0, 1))


def _whole_cells(free: np.ndarray, faces: Sequence[Face]) -> tuple[dict[Any, Any], np.ndarray, list[np.ndarray]]:
    """First order: an edge point hears its inward neighbour alone, and holds no source."""
    share = {way: free.copy() for way in NEIGHBOURS}
    for face in faces:
        share[face.inward] |= face.points
    return share, free.astype(float), [face.points for face in faces]


def _half_cells(free: np.ndarray, faces: Sequence[Face]) -> tuple[dict[Any, Any], np.ndarray, list[np.ndarray]]:
    """Second order: the ghost-point equation is the balance of a half cell, a form that also covers corners."""
    cell = np.pad(free[1:, 1:] | free[1:, :-1] | free[:-1, 1:] | free[:-1, :-1], 1).astype(float)
    quarter = {(1, 1): cell[1:, 1:], (1, -1): cell[1:, :-1], (-1, 1): cell[:-1, 1:], (-1, -1): cell[:-1, :-1]}
    share = {(i, j): (quarter[i or 1, j or 1] + quarter[i or -1, j or -1]) / 2 for i, j in NEIGHBOURS}
    lengths = []
    for face in faces:
        i, j = face.inward
        exposed = [quarter[i or s, j or s] * (1 - quarter[-i or s, -j or s]) for s in (1, -1)]
        lengths.append(face.points * (exposed[0] + exposed[1]) / 2)
    return share, np.mean(list(quarter.values()), axis=0), lengths


def _require_anchor(A: Any, anchored: np.ndarray, unknown: np.ndarray) -> None:
    from scipy.sparse.csgraph import connected_components

    _, part = connected_components(A, directed=False)
    for i, j in np.argwhere(unknown)[~np.isin(part, part[anchored])][:1]:
        raise ProblemError(
            f"No value is imposed anywhere around [{i}, {j}]: with fluxes alone there is no single solution.",
            f"Aucune valeur n’est imposée autour de [{i}, {j}] : avec des flux seuls, il n’y a pas de solution unique.",
        )
