"""The gap from a curve, a sample, a map or a function's result to the wanted one: 1 is the edge of the tolerance."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf

import numpy as np

from grader.authoring.results.wanted import CallCase, Curve, Histogram, Map

_SLIDE = 0.002  # of the width: a steep front may stand a point or two further
_QUANTILES = np.linspace(0.05, 0.95, 19)  # without the tails, which are the noisiest


def finite(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    kept = np.isfinite(x) & np.isfinite(y)
    return x[kept], y[kept]


def is_graph(x: np.ndarray) -> bool:
    """Whether there is one y for each x, unlike an orbit or a phase portrait."""
    steps = np.diff(x)
    return bool((steps >= 0).all() or (steps <= 0).all() or (len(x) < 60 and len(set(x.tolist())) == len(x)))


def is_geometric(x: np.ndarray) -> bool:
    """Whether these values are spread as on a logarithmic axis."""
    return bool(x.min() > 0 and x.max() > 30 * x.min() and np.median(x) < 0.2 * x.max())


def on_points_of(x: np.ndarray, other_x: np.ndarray, other_y: np.ndarray) -> np.ndarray:
    """The other curve at these abscissas; NaN where it does not reach."""
    order = np.argsort(other_x, kind="stable")
    reach = 1e-6 * np.ptp(other_x)
    found = np.interp(x, other_x[order], other_y[order])
    return np.where((x < other_x.min() - reach) | (x > other_x.max() + reach), np.nan, found)


def curve_gap(wanted: Curve, x: np.ndarray, y: np.ndarray, extra: float = 0.0) -> float:
    """The gap of the curve y(x). `extra` widens the margins."""
    ours_x, ours_y = np.array(wanted.x), np.array(wanted.y)
    margins = (np.array(wanted.margins) if wanted.margins else np.zeros(len(ours_x))) + extra
    lost = 1 - np.isfinite(y).mean()
    x, y = finite(x, y)
    if len(x) < 2 or lost > 0.5:
        return inf
    if wanted.wanders:
        ratio = _stride(x, y, is_graph(ours_x)) / _stride(ours_x, ours_y, is_graph(ours_x))
        return float(abs(ratio - 1) / wanted.tolerance)
    if not is_graph(ours_x):
        return path_distance(ours_x, ours_y, x, y) / (wanted.tolerance + margins.max() / (np.ptp(ours_y) or 1))
    if is_geometric(ours_x):
        ours_x, x, y = np.log(ours_x), np.log(x[x > 0]), y[x > 0]
    if wanted.log_y and ours_y.min() > 0:
        margins, ours_y, x, y = np.log1p(margins / ours_y), np.log(ours_y), x[y > 0], np.log(y[y > 0])
    order = np.argsort(ours_x, kind="stable")
    return _graph_gap(ours_x[order], ours_y[order], margins[order], x, y, wanted.tolerance) if len(x) > 1 else inf


def _graph_gap(
    ours_x: np.ndarray, ours_y: np.ndarray, margins: np.ndarray, x: np.ndarray, y: np.ndarray, tolerance: float
) -> float:
    """The gap of a curve that has one y for each x, on the range that the two have in common."""
    order = np.argsort(x, kind="stable")
    x, y, width = x[order], y[order], ours_x[-1] - ours_x[0]
    low, high = max(x[0], ours_x[0]) - 1e-6 * width, min(x[-1], ours_x[-1]) + 1e-6 * width
    ours_in, theirs_in = (ours_x >= low) & (ours_x <= high), (x >= low) & (x <= high)
    # The range is the student's choice, as long as the two curves have a fair part in common.
    if high - low < max(0.5 * min(width, x[-1] - x[0]), 0.15 * width) or ours_in.sum() < 2:
        return inf
    part = ours_y[ours_in]
    steady = np.ptp(part) if len(part) < 40 else min(np.ptp(part), 4 * np.ptp(np.quantile(part, [0.05, 0.95])))
    peaks = np.abs(part - np.median(part)) > 0.1 * np.ptp(part)
    # The lines of a spectrum are all that it shows; a pole's height changes with the sampling, as the margins tell.
    is_spectrum = steady < 0.05 * np.ptp(part) and margins[ours_in][peaks].max(initial=0) < 0.1 * np.ptp(part)
    margins = margins + tolerance * max(np.ptp(part) if is_spectrum else steady, _least_height(part), 1e-300)
    slide = _SLIDE * (high - low) * (len(part) > 40)
    gaps = []
    if 0 < theirs_in.sum() <= 1.5 * ours_in.sum():  # the sparser curve is read on the denser one
        bends = np.pad(np.abs(np.diff(ours_y, 2)), 1, mode="edge") / 4 if len(ours_y) > 2 else 0
        off_node = np.abs(x[theirs_in, None] - ours_x).min(axis=1) > 1e-6 * width if len(ours_x) < 100 else 1
        allowed = np.interp(x[theirs_in], ours_x, margins) + off_node * np.interp(
            x[theirs_in], ours_x, bends + 0 * ours_y
        )
        gaps.append(_outside(x[theirs_in], y[theirs_in], ours_x, ours_y, slide) / allowed)
    if not gaps or theirs_in.sum() < min(5, ours_in.sum()):
        gaps.append(_outside(ours_x[ours_in], part, x, y, slide) / margins[ours_in])
    if is_spectrum:
        gaps.append(_outside(ours_x[ours_in][peaks][:40], part[peaks][:40], x, y, slide) / (0.1 * np.ptp(part)))
    # A few points may stray, as beside a jump or a pole.
    return max(float(np.quantile(gap, 0.98, method="lower") if len(gap) > 40 else gap.max()) for gap in gaps)


def height(curve: Curve) -> float:
    """What the curve's tolerance is a share of."""
    return max(float(np.ptp(curve.y)), _least_height(np.array(curve.y)))


def _least_height(y: np.ndarray) -> float:
    """The height that is taken for a curve too flat for its own to serve: a conserved energy, say."""
    level = abs(float(np.median(y)))
    return level if np.ptp(y) < 1e-3 * level else 0.05 * level


def _outside(x: np.ndarray, y: np.ndarray, line_x: np.ndarray, line_y: np.ndarray, slide: float) -> np.ndarray:
    """How far above or below the line each point lies, when the line may `slide` sideways."""
    near = np.array([np.interp(x + shift, line_x, line_y) for shift in (-slide, 0, slide)])
    gap = np.maximum(np.maximum(near.min(axis=0) - y, y - near.max(axis=0)), 0)
    return gap + 1e-3 * np.minimum(np.abs(near[1] - y), np.ptp(line_y))  # so that the nearer of two curves is told


def path_distance(ours_x: np.ndarray, ours_y: np.ndarray, x: np.ndarray, y: np.ndarray) -> float:
    """The distance between two paths, as a share of our size. One may go on longer than the other."""
    across, up = np.ptp(ours_x) or 1, np.ptp(ours_y) or 1
    ours, theirs = ours_x / across + 1j * ours_y / up, x / across + 1j * y / up
    sizes = [np.ptp(path.real) + np.ptp(path.imag) for path in (ours, theirs)]
    if not 0.4 * sizes[0] < sizes[1] < 5 * sizes[0]:
        return inf
    return min(_from_path(ours, theirs), _from_path(theirs, ours) if len(theirs) > 10 else inf)


def _from_path(path: np.ndarray, points: np.ndarray) -> float:
    """The distance to the path within which nearly all the points lie. Both are complex numbers, and are thinned."""
    path, points = path[:: -(-len(path) // 1500)], points[:: -(-len(points) // 150), None]
    start, step = path[:-1], np.diff(path)
    along = np.clip(((points - start) * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-300), 0, 1)
    return float(np.quantile(np.abs(points - start - along * step).min(axis=1), 0.97))


def _stride(x: np.ndarray, y: np.ndarray, is_over_time: bool) -> float:
    """The root mean square of a random path's steps."""
    return float(np.sqrt(np.mean(np.diff(y) ** 2 + (0 if is_over_time else np.diff(x) ** 2)))) or 1e-300


def sample_gap(wanted: Histogram, sample: np.ndarray, weights: np.ndarray | None = None) -> float:
    """The gap of a sample, by its spread and its quantiles. `weights` are the heights of bars standing at `sample`."""
    ours = np.array(wanted.sample)
    kept = np.isfinite(sample)
    if kept.sum() < 5 or (weights is not None and (weights.min() < 0 or not weights.sum() > 0)):
        return inf
    order = np.argsort(sample[kept])
    values, shares = sample[kept][order], np.ones(kept.sum()) if weights is None else weights[kept][order]
    theirs = values[np.searchsorted(np.cumsum(shares) / shares.sum(), _QUANTILES).clip(max=len(values) - 1)]
    levels = np.unique(ours)
    grain = np.median(np.diff(levels)) if 1 < len(levels) < len(ours) / 5 else 0.0  # of a walk on a lattice
    grain += 0 if weights is None else np.ptp(values) / len(values)
    # A quantile of n values is uncertain by about two standard deviations over √n; three times that is allowed.
    noise = 6 * np.sqrt(1 / len(ours) + (weights is None) / len(values)) * wanted.random
    spread = ours.std() or 1e-300
    if weights is None and abs(values.std() / spread - 1) > wanted.tolerance + noise / 2:
        return 1 + abs(values.std() / spread - 1) / wanted.tolerance
    allowed = (wanted.tolerance + noise) * spread + grain
    return float(np.abs(theirs - np.quantile(ours, _QUANTILES)).max() / allowed)


def map_pairs(wanted: Map, z: np.ndarray, extent: np.ndarray | None) -> list[tuple[np.ndarray, np.ndarray]]:
    """Our values and theirs at the same places, for each way in which their array may be laid out."""
    ours, pairs = np.array(wanted.rows), []
    whole = (0.0, 1.0, 0.0, 1.0)
    frames: list[tuple[Sequence[float], Sequence[float]]] = [(whole, whole)]
    if wanted.extent and extent is not None and len(extent) == 4 and np.ptp(extent[:2]) and np.ptp(extent[2:]):
        power = 10.0 ** np.round(np.log10(np.ptp(wanted.extent[:2]) / np.ptp(extent[:2])))  # another unit of length
        frames += [(wanted.extent, list(extent * scale)) for scale in {1.0, power}]
    for a, b in frames:
        common = max(a[0], b[0]), min(a[1], b[1]), max(a[2], b[2]), min(a[3], b[3])
        if common[1] - common[0] > 0.2 * (a[1] - a[0]) and common[3] - common[2] > 0.2 * (a[3] - a[2]):
            for laid in (z, z[::-1], z.T, z.T[::-1]):  # `imshow` puts row 0 at the top; `[i, j]` may be (x, y)
                pairs.append((_resampled(ours, a, common), _resampled(laid, b, common)))
    return pairs


def _resampled(z: np.ndarray, extent: Sequence[float], part: Sequence[float]) -> np.ndarray:
    """That `part` of a field which covers `extent`, interpolated on a fixed grid."""
    for low, high, start, end in ((*extent[:2], *part[:2]), (*extent[2:], *part[2:])):
        places = (np.linspace(start, end, 61) - low) / (high - low) * (z.shape[1] - 1)
        left = np.clip(places.astype(int), 0, z.shape[1] - 2)
        z = (z[:, left] * (1 - (places - left)) + z[:, left + 1] * (places - left)).T
    return z


def map_gap(wanted: Map, ours: np.ndarray, theirs: np.ndarray) -> float:
    """The gap of a field, on one of the `map_pairs`. Where it is steep, it may stand half a cell away."""
    kept = np.isfinite(ours) & np.isfinite(theirs)
    if kept.mean() < 0.5:
        return inf
    size = np.ptp(np.quantile(ours[kept], [0.02, 0.98])) or np.abs(ours[kept]).max() or 1e-300
    allowed = wanted.tolerance * size + 0.5 * np.nan_to_num(np.hypot(*np.gradient(ours)))
    return float(np.quantile((np.abs(ours - theirs) / allowed)[kept], 0.93))  # poles and clipped values stray


def parts_gap(case: CallCase, parts: Sequence[np.ndarray]) -> float:
    """The gap of what a function returned. Each of our parts is looked for among theirs, in any order."""
    singles = [part for part in parts if len(part) == 1]
    offered = [*parts, *([np.concatenate(singles)] if len(singles) > 1 else [])]
    offered += [
        part[n : n + 1] for part in parts if 1 < len(part) <= 6 and len(case.parts) > 1 for n in range(len(part))
    ]
    worst = 0.0
    for ours, margin, needed in zip(case.parts, case.margins, case.needed or [True] * len(case.parts), strict=True):
        gap = min((vector_gap(np.array(ours), theirs, margin) for theirs in offered), default=inf)
        worst = max(worst, gap if needed else 0.0)
    return worst


def vector_gap(ours: np.ndarray, theirs: np.ndarray, margin: float) -> float:
    """The greatest difference between two vectors, in margins."""
    if len(ours) == len(theirs):
        ways = [(ours, theirs)]
    elif min(len(ours), len(theirs)) < 10 or abs(len(ours) - len(theirs)) > max(1, 0.01 * len(ours)):
        return inf
    else:  # n steps make n or n + 1 points
        n = min(len(ours), len(theirs))
        ways = [(ours[:n], theirs[:n]), (ours[-n:], theirs[-n:])]
    gaps = [np.abs(a - b)[~(np.isnan(a) & np.isnan(b))].max(initial=0) for a, b in ways]
    return float(np.nan_to_num(min(gaps) / max(margin, 1e-300), nan=inf, posinf=inf))
