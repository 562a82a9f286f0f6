"""The pen with which a function draws one answer. It only records shapes, so the core needs no Qt."""

from typing import Any, NamedTuple

import numpy as np

from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted

_LONGEST_TEXT = 80


class Shape(NamedTuple):
    kind: str  # "line", "points", "circles" or "text"
    points: Array  # rows of (x, y); NaN where a coordinate is undefined
    text: str = ""  # what is written, or the shape's entry in the legend
    radii: Array | None = None

    def equals(self, other: "Shape") -> bool:
        same_radii = self.radii is None or other.radii is None or np.array_equal(self.radii, other.radii)
        return self.kind == other.kind and same_radii and np.array_equal(self.points, other.points, equal_nan=True)


class Pen:
    """A function's `picture` draws with this pen, in coordinates of its own choice. Points are rows of (x, y).

    Shapes that are the same for every answer are drawn as background, and the others in the colour of the answer.
    A `label` puts a shape into the legend.

    >>> import psocore
    >>> def draw(x, pen):
    ...     pen.circles([(0, 0)], 1)
    ...     pen.line([(0, 0), x], label="the arm")
    >>> pen = psocore.Pen()
    >>> draw([0.6, 0.8], pen)
    >>> [shape.kind for shape in pen.shapes]
    ['circles', 'line']
    """

    def __init__(self) -> None:
        self.shapes: list[Shape] = []
        self.axis_names: tuple[str, str] | None = None
        self.box: tuple[Array, Array] | None = None  # the low and the high corner of what is in view
        self._point_count = 0

    def line(self, points: Any, label: str = "") -> None:
        """Draw a line through the points, with a gap wherever a point is NaN."""
        self._add(Shape("line", _rows(points, "line"), str(label)))

    def points(self, points: Any, label: str = "") -> None:
        """Draw a dot at each point."""
        self._add(Shape("points", _rows(points, "points"), str(label)))

    def circles(self, centres: Any, radii: Any, label: str = "") -> None:
        """Draw filled circles, with one radius for all of them or one for each."""
        rows = _rows(centres, "circles")
        try:
            sizes = np.broadcast_to(np.array(radii, float), len(rows))
        except (TypeError, ValueError, OverflowError):
            sizes = np.full(1, np.nan)
        if not ((sizes >= 0) & (sizes <= limits.MAGNITUDE)).all():
            raise InputError(f"pen.circles takes one radius of 0 or more, or one for each centre; not {quoted(radii)}")
        self._add(Shape("circles", rows, str(label), sizes))

    def text(self, point: Any, text: object) -> None:
        """Write a few words beside a point."""
        if len(rows := _rows(point, "text")) != 1:
            raise InputError(f"pen.text takes one point (x, y), not {len(rows)}")
        self._add(Shape("text", rows, str(text)))

    def axes(self, across: str, up: str) -> None:
        """Make the picture a chart: the axes get these names and numbers, and each has a scale of its own."""
        self.axis_names = str(across)[:_LONGEST_TEXT], str(up)[:_LONGEST_TEXT]

    def limits(self, across: tuple[float, float], up: tuple[float, float]) -> None:
        """Keep these ranges of x and y in view. Otherwise the view fits the picture of the best answer."""
        ranges = _rows([across, up], "limits", "two ranges (low, high)")
        if not (ranges[:, 0] < ranges[:, 1]).all():
            raise InputError(f"pen.limits needs each low below its high, not {quoted([across, up])}")
        self.box = ranges[:, 0], ranges[:, 1]

    def _add(self, shape: Shape) -> None:
        self._point_count += len(shape.points)
        limits.check(len(self.shapes) + 1, limits.PICTURE_SHAPES, "shapes in a picture")
        limits.check(self._point_count, limits.PICTURE_POINTS, "points in a picture")
        self.shapes.append(shape._replace(text=" ".join(shape.text.split())[:_LONGEST_TEXT]))


def _rows(points: Any, what: str, wanted: str = "rows of (x, y)") -> Array:
    """Returns a copy of the points as rows of (x, y), so that the caller may change its own array afterwards."""
    try:
        given = np.array(points)
    except ValueError:  # rows of different lengths
        given = np.array(None)
    if given.dtype.kind not in "biuf":
        raise InputError(f"pen.{what} takes {wanted}, not {quoted(points)}")
    rows = given.reshape(-1, 2) if given.shape in ((0,), (2,)) else given
    if rows.ndim != 2 or rows.shape[1] != 2:
        hint = "; np.column_stack([xs, ys]) makes them" if rows.ndim == 2 and len(rows) == 2 else ""
        raise InputError(f"pen.{what} takes {wanted}, not the shape {given.shape}{hint}")
    rows = rows.astype(float)
    return np.where(abs(rows) <= limits.MAGNITUDE, rows, np.nan)
