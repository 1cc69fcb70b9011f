"""The results that a question asks for, as plain data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from grader.model.text import NOTHING, Text

# Of a value or of a curve's height. It lets through π = 3.14, g = 9.8, 273 K and a result rounded to three digits.
LEAST_TOLERANCE = 0.005
SPREADS = 5  # standard deviations, estimated from few runs; a copy beyond them is run again before it loses anything
OVER_RUNS = Text("spread over {n} runs", "dispersion sur {n} exécutions")
Floats = tuple[float, ...]


def floats(values: Any) -> Floats:
    """Any numbers as a flat tuple, to ten digits, which keeps a record short."""
    return tuple(float(f"{one:.10g}") for one in np.asarray(values, dtype=float).ravel().tolist())


@dataclass(frozen=True)
class Wanted:
    """What every result has: its names, its tolerance, and its place in the question."""

    name: str
    _: KW_ONLY
    names: tuple[str, ...] = ()  # what else it is called, in a print or in the code
    unit: str = ""
    tolerance: float = LEAST_TOLERANCE  # relative
    why: Text = NOTHING  # where the tolerance comes from
    imposed: bool = False  # the teacher set the tolerance: no step or noise of the copy's widens it
    required: bool = True  # if not, a copy may leave it out, but may not get it wrong
    group: str = ""  # of the results of a question that are not required, one of each group is
    random: bool = False  # it changes from one run to the next
    free: bool = False  # it depends on a choice left to the student, so that no value is wrong
    aside: bool = False  # the solution shows it on its way, and the statement does not ask for it
    tacit: bool = False  # the solution computes it without showing it
    built_on: tuple[str, ...] = ()  # `question/name` of the results that it is computed from
    follows: tuple[str, ...] = ()  # the questions whose mistakes would carry over to it

    @property
    def labels(self) -> tuple[str, ...]:
        """All its names, the main one first."""
        return (self.name, *self.names)

    def _store(self, **values: Any) -> None:
        """Sets these fields as tuples of floats, whatever sequence the author gave."""
        for name, value in values.items():
            object.__setattr__(self, name, floats(value))


@dataclass(frozen=True)
class Number(Wanted):
    """A number that the copy prints, writes on a figure or keeps in a variable."""

    value: float
    _: KW_ONLY
    margin: float = 0.0  # absolute, where the relative tolerance is smaller
    read_off: bool = False  # it may be read on a figure, and typed in
    variants: tuple[tuple[str, float], ...] = ()  # its value when the constant of that name is changed

    @property
    def slack(self) -> float:
        """The greatest error that is allowed, in its unit."""
        return max(self.tolerance * abs(self.value), self.margin)

    @classmethod
    def from_draws(cls, name: str, draws: Sequence[float], **options: Any) -> Number:
        """A random result, from its value in several runs of the solution."""
        why = OVER_RUNS.format(n=len(draws))
        margin = SPREADS * float(np.std(draws, ddof=1))
        return cls(name, float(np.mean(draws)), margin=margin, random=True, why=why, **options)


@dataclass(frozen=True)
class Curve(Wanted):
    """y against x, however it is sampled. `unit` is that of y."""

    x: Floats
    y: Floats
    _: KW_ONLY
    tolerance: float = 2 * LEAST_TOLERANCE  # of its height: less cannot be seen on a figure
    margins: Floats = ()  # absolute, at each point
    x_unit: str = ""
    x_label: str = ""
    y_label: str = ""
    legend: str = ""
    drawn: bool = True  # it must be drawn, and not only computed
    log_y: bool = False
    panel: int = 0  # curves of one question with the same number share their axes
    any_scale: bool = False  # as over a histogram, of counts or of densities
    any_offset: bool = False  # as for a logarithm, which a change of unit shifts
    wanders: bool = False  # one random path: only the size of its steps can be compared

    def __post_init__(self) -> None:
        self._store(x=self.x, y=self.y, margins=self.margins)
        if len(self.x) != len(self.y) or len(self.x) < 2:
            raise ValueError(f"the curve {self.name!r} needs as many x as y, and at least two")


@dataclass(frozen=True)
class Histogram(Wanted):
    """The distribution of a sample, of any size. The tolerance is a share of its standard deviation."""

    sample: Floats
    _: KW_ONLY
    tolerance: float = 0.1

    def __post_init__(self) -> None:
        kept = min(len(self.sample), 1000)  # evenly spaced quantiles
        self._store(sample=np.sort(self.sample)[((np.arange(kept) + 0.5) * len(self.sample) / kept).astype(int)])


@dataclass(frozen=True)
class Map(Wanted):
    """A field drawn in two dimensions, on any grid."""

    rows: tuple[Floats, ...]
    _: KW_ONLY
    tolerance: float = 0.02  # of the range of its values
    extent: Floats = ()  # least and greatest x, then y

    def __post_init__(self) -> None:
        object.__setattr__(self, "rows", tuple(map(floats, self.rows)))
        self._store(extent=self.extent)


@dataclass(frozen=True)
class Array(Wanted):
    """Values that the copy holds or prints, in this order."""

    values: Floats

    def __post_init__(self) -> None:
        self._store(values=self.values)


@dataclass(frozen=True)
class CallCase:
    """One call of a function: its arguments as Python expressions, and the vectors (`parts`) that come back."""

    arguments: tuple[str, ...]
    parts: tuple[Floats, ...]
    margins: Floats  # absolute, for each part
    hidden: bool = False  # from self-checks
    needed: tuple[bool, ...] = ()  # for each part: a count of turns or a grid of times may be left out


@dataclass(frozen=True)
class WantedFunction(Wanted):
    """A function, known by what it returned on some calls."""

    parameters: tuple[str, ...]
    cases: tuple[CallCase, ...]
    _: KW_ONLY
    turns: int = 0  # of `while` loops, in its longest call


@dataclass(frozen=True)
class Constant:
    """A number that the solution starts from."""

    name: str
    value: float
    changed: float = 0.0  # the value that the results' `variants` were computed with
    stated: bool = True  # the statement gives it


@dataclass(frozen=True)
class SolutionContext:
    """What else is known of the solution."""

    constants: tuple[Constant, ...] = ()
    literals: Floats = ()  # every number written in it
    others: tuple[tuple[str, float], ...] = ()  # the numbers that it holds on the way
    library: str = ""  # its functions, to stand in for a wrong one
    step_imposed: bool = False  # the statement gives a step or a number of points
    seconds: float = 0.0  # of processor time, rounded up to a power of two


Result = Number | Curve | Histogram | Map | Array | WantedFunction


@dataclass
class Plan:
    """All the results that an assignment wants. The key of a result is `question/name`."""

    context: SolutionContext = field(default_factory=SolutionContext)
    wanted: dict[str, Result] = field(default_factory=dict)  # by key, in the order of the statement
    statements: dict[str, str] = field(default_factory=dict)  # by question


def question_of(key: str) -> str:
    return key.partition("/")[0]
