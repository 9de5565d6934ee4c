"""Sweeps on matplotlib axes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy
from numpy.typing import NDArray

Floats = NDArray[numpy.float64]


def _or_current(axes: Any) -> Any:
    if axes is not None:
        return axes
    from matplotlib import pyplot

    return pyplot.gca()


def draw_band(
    axes: Any,
    parameters: Mapping[str, Floats],
    lower: Floats,
    upper: Floats,
    is_ordered: Sequence[bool],
    label: str,
    style: Mapping[str, Any],
) -> Any:
    """Where the value is monotone from one point to the next, it stays within the hull of their enclosures."""
    axes = _or_current(axes)
    [(name, points)] = parameters.items()
    has_row = ~numpy.isnan(lower)
    bars = axes.vlines(
        points[has_row], lower[has_row], upper[has_row], **{"color": "C0", "label": "certified", **style}
    )
    colour = bars.get_color()[0] if has_row.any() else "C0"
    gaps = numpy.array(is_ordered[:-1], dtype=bool) & has_row[:-1] & has_row[1:]
    bottoms = numpy.minimum(lower[:-1], lower[1:])[gaps]
    tops = numpy.maximum(upper[:-1], upper[1:])[gaps]
    from matplotlib.collections import PolyCollection

    boxes = [
        [(left, low), (right, low), (right, high), (left, high)]
        for left, right, low, high in zip(points[:-1][gaps], points[1:][gaps], bottoms, tops)
    ]
    axes.add_collection(PolyCollection(boxes, facecolor=colour, edgecolor=colour, alpha=0.4, zorder=bars.get_zorder()))
    axes.plot(
        numpy.tile(points, 2),
        numpy.concatenate([lower, upper]),
        ".",
        color=colour,
        markersize=2,
        zorder=bars.get_zorder(),
    )
    axes.set(xlabel=name, ylabel=label)
    return axes


def draw_map(axes: Any, parameters: Mapping[str, Floats], middles: Floats, label: str, style: Mapping[str, Any]) -> Any:
    axes = _or_current(axes)
    (across, first), (up, second) = parameters.items()
    mesh = axes.pcolormesh(first, second, middles.T, **{"shading": "nearest", **style})
    axes.figure.colorbar(mesh, ax=axes, label=label)
    axes.set(xlabel=across, ylabel=up)
    return axes
