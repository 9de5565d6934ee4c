"""The results that have many rows. Only their arrays need numpy, and only their plots matplotlib."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._enclosure import Enclosure, enclosure_from
from ._errors import InputError
from ._numbers import float_above, float_below, formulas_of, plain_fraction, whole_number
from ._report import Result

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

    Floats = NDArray[numpy.float64]

# A parameter, the ends of its grid, and the number of points.
Axis = tuple[str, str, str, int]


def _stop_of(stop: _native.Stop) -> str:
    return stop.name.replace("_", "-")


def _end_from(end: _native.IntervalEnd | None) -> Enclosure | None:
    return None if end is None else enclosure_from(end.enclosure, end.exact)


def _float_near(formula: str) -> float:
    fraction = plain_fraction(formula)
    return _native.approximate(formula) if fraction is None else float(fraction)


@dataclass(frozen=True)
class SweepRow:
    """One point of a sweep."""

    parameters: dict[str, str]
    """Their exact values."""
    enclosure: Enclosure | None
    """None if the point has an error. In a sweep of intervals it contains both ends."""
    least: Enclosure | None
    greatest: Enclosure | None
    stop: str
    error: str | None


class Swept(Result):
    """A grid of enclosures. Its arrays have one axis for each parameter, and NaN where nothing is proved."""

    rows: list[SweepRow]
    """The last parameter runs fastest."""

    def __init__(self, native: _native.Swept, axes: Sequence[Axis]) -> None:
        super().__init__(native)
        self._names = [axis[0] for axis in axes]
        self._shape = [axis[3] for axis in axes]
        self._has_ids = native.has_ids
        rows = native.rows
        self._is_ordered = [bool(row.trends) and row.trends[0] != _native.Trend.unknown for row in rows]
        self.rows = [
            SweepRow(
                dict(zip(self._names, row.values)),
                enclosure_from(row.enclosure, row.exact),
                _end_from(row.least),
                _end_from(row.greatest),
                _stop_of(row.stop),
                row.error,
            )
            for row in rows
        ]

    def _array(self, entry: Callable[[Enclosure], float]) -> "Floats":
        import numpy

        entries = [math.nan if row.enclosure is None else entry(row.enclosure) for row in self.rows]
        return numpy.array(entries, dtype=numpy.float64).reshape(self._shape)

    @cached_property
    def parameters(self) -> "dict[str, Floats]":
        """The points along each parameter, as floats. The rows have their exact values."""
        import numpy

        strides = [math.prod(self._shape[axis + 1 :]) for axis in range(len(self._shape))]
        return {
            name: numpy.array([_float_near(self.rows[i * stride].parameters[name]) for i in range(points)])
            for name, points, stride in zip(self._names, self._shape, strides)
        }

    @cached_property
    def lower(self) -> "Floats":
        """Lower bounds on the rotation number, rounded down."""
        return self._array(lambda enclosure: float_below(enclosure.lower))

    @cached_property
    def upper(self) -> "Floats":
        """Upper bounds on the rotation number, rounded up."""
        return self._array(lambda enclosure: float_above(enclosure.upper))

    @cached_property
    def ids(self) -> "tuple[Floats, Floats] | None":
        """Lower and upper bounds on an operator's integrated density of states, rounded outward."""
        if not self._has_ids:
            return None
        return (
            self._array(lambda enclosure: float_below(1 - enclosure.upper)),
            self._array(lambda enclosure: float_above(1 - enclosure.lower)),
        )

    def plot(self, axes: Any = None, **style: Any) -> Any:
        """Draws on matplotlib axes, the current ones by default, and returns them.

        One parameter gives a bar at each point, and a band between points wherever that is proved too. Two give
        a colour for the middle of each enclosure. For an operator it draws the integrated density of states.
        `style` goes to matplotlib.
        """
        from . import _plots

        lower, upper = self.ids or (self.lower, self.upper)
        label = "integrated density of states" if self._has_ids else "rotation number"
        if len(self._names) == 1:
            return _plots.draw_band(axes, self.parameters, lower, upper, self._is_ordered, label, style)
        return _plots.draw_map(axes, self.parameters, (lower + upper) / 2, label, style)


@dataclass(frozen=True)
class TongueRow:
    """As `Solved`, for one value at one point of the second parameter."""

    value: str
    along: str | None
    taken: str
    left: Enclosure | None
    right: Enclosure | None
    locked: bool
    connected: bool
    between: tuple[str, str] | None
    stop: str
    error: str | None


def _tongue_row(row: _native.TongueRow) -> TongueRow:
    found = row.set
    if found is None:
        return TongueRow(
            row.value, row.along, "undecided", None, None, False, False, None, _stop_of(row.stop), row.error
        )
    return TongueRow(
        row.value,
        row.along,
        found.taken.name,
        enclosure_from(found.left),
        enclosure_from(found.right),
        found.locked,
        found.connected,
        (found.start, found.end),
        _stop_of(row.stop),
        row.error,
    )


class Tongues(Result):
    """The solutions for several values, or along a second parameter."""

    rows: list[TongueRow]
    """Value by value. The second parameter runs fastest."""

    def __init__(self, native: _native.Tongues) -> None:
        super().__init__(native)
        self.rows = [_tongue_row(row) for row in native.rows]


def axes_of(vary: object, what: str) -> list[Axis]:
    """From a mapping of names to (first, last, points), or from the program's NAME=FROM:TO:POINTS."""
    if isinstance(vary, Mapping):
        grids = [(name, formulas_of(grid, what)) for name, grid in vary.items()]
    else:
        grids = [
            (name.strip(), grid.split(":"))
            for name, _, grid in (typed.partition("=") for typed in formulas_of(vary, what))
        ]
    if any(len(grid) != 3 for _, grid in grids):
        raise InputError(
            f"{what}: expected {{'a': (first, last, points)}} or 'a=first:last:points', but found {vary!r}"
        )
    return [
        (name, grid[0].strip(), grid[1].strip(), whole_number(grid[2].strip(), f"{what}, the number of points"))
        for name, grid in grids
    ]
