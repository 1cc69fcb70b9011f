"""Edges where a flux is known rather than the value, on the frame or inside the grid."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from reference.errors import ProblemError
from reference.guards import finite, one_of

# As the maps are drawn: j runs to the right and i upwards.
INWARD = {"left": (0, 1), "right": (0, -1), "bottom": (1, 0), "top": (-1, 0)}
_FRAME = {"left": np.s_[1:-1, 0], "right": np.s_[1:-1, -1], "bottom": np.s_[0, 1:-1], "top": np.s_[-1, 1:-1]}


class Edge(NamedTuple):
    """∂T/∂n = phi − k (T − T_ext) along the outward normal, which points to `side`. By default: insulated.

    `where` indexes the edge's points, as in `np.s_[10:20, 50]`; by default, that side of the frame without its corners.
    For a thermal flux j going out, phi = −j/λ; for Newton's law, k = h/λ. Each is a number, or one value per point.
    """

    side: str
    where: Any = None
    phi: Any = 0.0
    k: Any = 0.0
    T_ext: Any = 0.0


class Face(NamedTuple):
    """An edge laid on the grid: T = (T[inward] + jump + a T_ext) / (1 + a) at its points."""

    points: np.ndarray
    inward: tuple[int, int]
    jump: np.ndarray
    a: np.ndarray
    T_ext: np.ndarray


def lay(edges: Sequence[Edge], B: np.ndarray, delta: float, corners: bool = False) -> list[Face]:
    """With `corners`, a salient corner between two of these edges belongs to both."""
    faces = [_face(edge, B, delta) for edge in edges]
    for way in INWARD.values():
        for i, j in np.argwhere(sum((face.points for face in faces if face.inward == way), np.zeros(B.shape)) > 1)[:1]:
            raise ProblemError(
                f"The point [{i}, {j}] has two conditions on the same side.",
                f"Le point [{i}, {j}] a deux conditions du même côté.",
            )
    if corners:
        _join_corners(faces, B)
    return faces


def _join_corners(faces: list[Face], B: np.ndarray) -> None:
    taken = np.any([face.points for face in faces], axis=0)
    for side, floor in permutations(faces, 2):
        (_, dj), (di, _) = side.inward, floor.inward
        if di and dj:
            for i, j in np.argwhere(side.points & np.roll(B == 0, -dj, axis=1)):
                if floor.points[i - di, j + dj] and B[i - di, j] == 1 and not taken[i - di, j]:
                    for face, beside in (side, (i, j)), (floor, (i - di, j + dj)):
                        for array in face.points, face.jump, face.a, face.T_ext:
                            array[i - di, j] = array[beside]


def _face(edge: Edge, B: np.ndarray, delta: float) -> Face:
    one_of("side", *INWARD)(edge._asdict())
    if (finite("k", edge.k) < 0).any():
        raise ProblemError("k = h/λ must not be negative.", "k = h/λ doit être positif ou nul.")
    where: Any = _FRAME[edge.side] if edge.where is None else edge.where
    values = delta * finite("phi", edge.phi), delta * np.asarray(edge.k), finite("T_ext", edge.T_ext)
    points, arrays = np.zeros(B.shape, dtype=bool), [np.zeros(B.shape) for _ in values]
    try:
        points[where] = True
        for array, value in zip(arrays, values, strict=True):
            array[where] = value
    except (IndexError, ValueError) as error:
        raise ProblemError(
            f"The {edge.side!r} edge does not fit a grid of shape {B.shape}: {error}",
            f"Le bord {edge.side!r} ne convient pas à une grille de forme {B.shape} : {error}",
        ) from None
    if not points.any():
        raise ProblemError(f"The {edge.side!r} edge has no point.", f"Le bord {edge.side!r} n’a aucun point.")
    di, dj = INWARD[edge.side]
    around = np.pad(B.astype(int), 1, constant_values=2)
    for i, j in np.argwhere(points):
        near = around[i : i + 3, j : j + 3]
        # A corner sees the domain diagonally.
        inside = near[1 + di, :] if di else near[:, 1 + dj]
        if B[i, j] != 1 or inside[1] == 2 or inside.all() or near[1 - di, 1 - dj] == 0:
            raise ProblemError(
                f"[{i}, {j}] is not on a {edge.side!r} edge: it needs B = 1, and the domain on its other side only.",
                f"[{i}, {j}] n’est pas sur un bord {edge.side!r} : il faut B = 1, "
                "et le domaine de l’autre côté seulement.",
            )
    return Face(points, (di, dj), *arrays)
