"""The discrete problem as one linear system, with one equation per unknown point."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib.machinery import PathFinder
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from reference.errors import ProblemError

if TYPE_CHECKING:
    from reference.edges import Face

NEIGHBOURS = ((1, 0), (-1, 0), (0, 1), (0, -1))
# In rows × (points of a row)³. Up to here, about 150 × 150, `by_rows` takes less time than SciPy takes to load.
SMALL_WORK = 5e8


class Balances(NamedTuple):
    """At each unknown point: diagonal × T − Σ links[way] × (its neighbour that way) = gain."""

    diagonal: np.ndarray
    links: dict[tuple[int, int], np.ndarray]  # zero towards an imposed point, whose share is in `gain`
    gain: np.ndarray
    unknown: np.ndarray

    def transposed(self) -> Balances:
        links = {(j, i): weight.T for (i, j), weight in self.links.items()}
        return Balances(self.diagonal.T, links, self.gain.T, self.unknown.T)


class System(NamedTuple):
    A: Any
    b: np.ndarray
    unknown: np.ndarray  # the points that x stands for, row after row


def balances(
    T: np.ndarray, B: np.ndarray, source: Any = 0.0, lam: Any = 1.0, faces: Sequence[Face] = (), order: int = 1
) -> Balances:
    """Each is a heat balance: Σ weight × (T − neighbour) + loss × T = gain. `source` is g δ²."""
    free = B == 0
    lam = np.broadcast_to(np.asarray(lam, dtype=float), T.shape)
    share, area, lengths = _half_cells(free, faces) if order == 2 else _whole_cells(free, faces)
    unknown, loss, gain = free.copy(), np.zeros(T.shape), area * source
    for face, length in zip(faces, lengths, strict=True):
        unknown |= face.points
        loss += length * lam * face.a
        gain += length * lam * (face.jump + face.a * face.T_ext)

    diagonal, links, anchored = loss.copy(), {}, loss > 0
    for way in NEIGHBOURS:
        weight, imposed = share[way] * (lam + _next(lam, way)) / 2 * unknown, ~_next(unknown, way)
        diagonal += weight
        gain += np.where(imposed & unknown, weight * _next(T, way), 0)
        anchored |= imposed & (weight > 0) & free
        links[way] = np.where(imposed, 0, weight)
    found = Balances(diagonal, links, gain, unknown)
    if faces:
        _require_anchor(found, anchored)
    return found


def assemble(
    T: np.ndarray, B: np.ndarray, source: Any = 0.0, lam: Any = 1.0, faces: Sequence[Face] = (), order: int = 1
) -> System:
    """The `balances`, as a sparse matrix."""
    return _sparse(balances(T, B, source, lam, faces, order))


def solved(equations: Balances, T: np.ndarray, large: Callable[[System, np.ndarray], np.ndarray]) -> np.ndarray:
    """T with its unknown points solved for: with NumPy alone on a grid such as a student's, else by `large`."""
    down, across = (len(_span(equations.unknown, axis)) for axis in (1, 0))
    if down * across * min(down, across) ** 2 > SMALL_WORK and PathFinder.find_spec("scipy"):  # a browser may have none
        return large(_sparse(equations), T)
    return by_rows(equations, T) if across <= down else by_rows(equations.transposed(), T.T).T


def by_rows(equations: Balances, T: np.ndarray) -> np.ndarray:
    """Gauss's elimination by blocks: each row of the grid is expressed by the next one, then found on the way back."""
    diagonal, links, gain, unknown = equations
    box = np.ix_(_span(unknown, 1), _span(unknown, 0))
    field = T.astype(float)
    values, at = np.where(unknown, gain, 0.0)[box], np.arange(box[1].size)
    blocks = np.zeros((*values.shape, at.size))
    blocks[:, at, at] = np.where(unknown, diagonal, 1.0)[box]  # an imposed point has no link, and comes out as zero
    blocks[:, at[:-1], at[1:]] = -links[0, 1][box][:, :-1]
    blocks[:, at[1:], at[:-1]] = -links[0, -1][box][:, 1:]
    up, down = links[-1, 0][box], links[1, 0][box]
    for i in range(len(values)):
        if i:
            blocks[i] -= up[i, :, None] * blocks[i - 1] * down[i - 1]
            values[i] += up[i] * values[i - 1]
        blocks[i] = np.linalg.inv(blocks[i])
        values[i] = blocks[i] @ values[i]
    for i in reversed(range(len(values) - 1)):
        values[i] += blocks[i] @ (down[i] * values[i + 1])
    field[unknown] = values[unknown[box]]
    return field


def _span(points: np.ndarray, axis: int) -> range:
    """From the first row (`axis` 1) or column (0) that holds one of these points, to the last."""
    found = np.flatnonzero(points.any(axis))
    return range(found[0], found[-1] + 1) if found.size else range(0)


def direct(system: System, T: np.ndarray) -> np.ndarray:
    """T with its unknown points solved for, by sparse LU."""
    from scipy.sparse.linalg import splu

    field = T.astype(float)
    if system.b.size:
        lu = splu(system.A.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        field[system.unknown] = lu.solve(system.b)
    return field


def _sparse(equations: Balances) -> System:
    from scipy import sparse

    diagonal, links, gain, unknown = equations
    count = int(unknown.sum())
    number = np.full(unknown.shape, -1, dtype=np.int32)
    number[unknown] = own = np.arange(count, dtype=np.int32)
    rows, columns, values = [own], [own], [diagonal[unknown]]
    for way, weight in links.items():
        linked = weight > 0
        rows.append(number[linked])
        columns.append(_next(number, way)[linked])
        values.append(-weight[linked])
    A = sparse.csr_matrix((np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), (count, count))
    return System(A, gain[unknown], unknown)


def _next(array: np.ndarray, way: tuple[int, int]) -> np.ndarray:
    """Each point's neighbour. It wraps round at the frame, where the weight is zero."""
    axis = int(not way[0])
    return array.take(np.arange(array.shape[axis]) + way[axis], axis, mode="wrap")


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


def _require_anchor(equations: Balances, anchored: np.ndarray) -> None:
    """Every unknown point must be linked, from neighbour to neighbour, to one that is `anchored`."""
    along, down = _stretches(equations), _stretches(equations.transposed()).T
    count = 0
    while count < (count := anchored.sum()):
        for stretch in (along, down):
            anchored = np.bincount(stretch.ravel(), anchored.ravel())[stretch] > 0
    for i, j in np.argwhere(equations.unknown & ~anchored)[:1]:
        raise ProblemError(
            f"No value is imposed anywhere around [{i}, {j}]: with fluxes alone there is no single solution.",
            f"Aucune valeur n’est imposée autour de [{i}, {j}] : avec des flux seuls, il n’y a pas de solution unique.",
        )


def _stretches(equations: Balances) -> np.ndarray:
    """Numbers the points, so that those of a row that are linked without a break have the same number."""
    to_the_left = equations.links[0, -1] + _next(equations.links[0, 1], (0, -1))
    return np.cumsum(to_the_left == 0).reshape(to_the_left.shape)
