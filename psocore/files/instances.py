"""The data of a problem, as read from a file or drawn: cities to visit, or points to cluster."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from psocore.core.problem import Origin
from psocore.files.metrics import Metric
from psocore.support import lazy, limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.wording import counted

_LATITUDE = lazy.pattern(r"(.*[\W_])?(lat|latitude)([\W_].*)?|.*latitude", re.I)
_LONGITUDE = lazy.pattern(r"(.*[\W_])?(lon|long|lng|longitude)([\W_].*)?|.*longitude", re.I)


def latitude_and_longitude(names: Sequence[str]) -> list[int]:
    """Returns the indices of the latitude and longitude columns, or an empty list unless there is one of each."""
    found = [[i for i, name in enumerate(names) if pattern.fullmatch(name)] for pattern in (_LATITUDE, _LONGITUDE)]
    return found[0] + found[1] if len(found[0]) == len(found[1]) == 1 and found[0] != found[1] else []


def _checked(numbers: Array, what: str) -> Array:
    numbers = np.array(numbers, dtype=float, order="C")
    if numbers.ndim != 2 or not numbers.size:
        raise InputError(f"there are no {what}")
    if not (np.abs(numbers) <= limits.MAGNITUDE).all():
        raise InputError(f"the {what} must be finite and within ±{limits.MAGNITUDE:g}")
    return numbers


@dataclass(frozen=True, eq=False)
class PointSet:
    name: str
    points: Array
    features: tuple[str, ...] = ()
    labels: tuple[str, ...] | None = None  # the true class of each point
    clusters: int | None = None  # the number of clusters, if the file gives it
    notes: tuple[str, ...] = ()  # what the reader skipped or guessed
    origin: Origin | None = None
    names: tuple[str, ...] | None = None  # the name of each point, if the file has names

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", _checked(self.points, "points"))
        count, dimensions = self.points.shape
        limits.check(count, limits.POINTS, "points")
        limits.check(dimensions, limits.DIMENSIONS, "features")
        if not self.features:
            object.__setattr__(self, "features", axis_names(dimensions))
        if len(self.features) != dimensions:
            raise InputError(f"there are {len(self.features)} feature names for {dimensions} features")
        if self.labels is not None and len(self.labels) != count:
            raise InputError(f"there are {len(self.labels)} labels for {count} points")

    def __len__(self) -> int:
        return len(self.points)

    def as_points(self) -> PointSet:
        return self

    def as_cities(self) -> Cities:
        if places := latitude_and_longitude(self.features):
            points, unused = (
                self.points[:, places],
                "The other columns were left out." if len(self.features) > 2 else "",
            )
            if (abs(points) <= (90, 360)).all():
                notes = (*self.notes, unused) if unused else self.notes
                return Cities(self.name, Metric.SPHERE, points, notes=notes, origin=self.origin, names=self.names)
            remark = "The latitudes or longitudes are too large to be degrees, so they were read as flat coordinates."
            return replace(self, features=(), points=points[:, ::-1], notes=(*self.notes, remark)).as_cities()
        if len(self.features) != 2:
            features = counted(len(self.features), "feature")
            roads = ". A list of roads must have just three columns: from, to and distance" * (len(self.features) == 1)
            raise InputError(f"a tour needs two coordinates, but {self.name} has {features}; choose two columns{roads}")
        return Cities(self.name, Metric.EXACT, self.points, notes=self.notes, origin=self.origin, names=self.names)


@dataclass(frozen=True, eq=False)
class Cities:
    name: str
    metric: Metric
    points: Array | None  # With an explicit matrix, the points are used only for drawing.
    matrix: Array | None = None
    notes: tuple[str, ...] = ()
    origin: Origin | None = None
    names: tuple[str, ...] | None = None  # the name of each city, if the file has names

    def __post_init__(self) -> None:
        if (self.metric is Metric.EXPLICIT) != (self.matrix is not None):
            raise InputError("a distance matrix and the EXPLICIT weight type must be used together")
        if self.matrix is not None:
            object.__setattr__(self, "matrix", _checked(self.matrix, "distances"))
            limits.check(len(self.matrix), limits.MATRIX_CITIES, "cities for an explicit matrix")
            if not np.array_equal(self.matrix, self.matrix.T):
                raise InputError("the distance matrix is not symmetric")
        if self.points is not None or self.matrix is None:
            object.__setattr__(self, "points", _checked(np.asarray(self.points), "cities"))
        if self.points is not None and self.points.shape != (len(self), self.metric.dimensions):
            raise InputError(f"{self.metric.name} needs {self.metric.dimensions} coordinates for each city")
        limits.check(len(self), limits.CITIES, "cities")
        if self.names is not None and len(self.names) != len(self):
            raise InputError(f"there are {len(self.names)} names for {len(self)} cities")

    def __len__(self) -> int:
        return len(self.data)

    @property
    def data(self) -> Array:
        """Returns the distance matrix if there is one, and otherwise the coordinates."""
        return np.asarray(self.points if self.matrix is None else self.matrix)

    @cached_property
    def layout(self) -> Array:
        """Returns the (x, y) at which each city is drawn."""
        if self.points is None:
            return _layout_from_distances(self.data)
        if self.metric is Metric.SPHERE:
            return np.column_stack([_unbroken(self.points[:, 1]), self.points[:, 0]])
        return self.points[:, ::-1] if self.metric is Metric.GEO else self.points[:, :2]

    def as_cities(self) -> Cities:
        return self

    def as_points(self) -> PointSet:
        if self.points is None:
            raise InputError(f"{self.name} has distances but no coordinates; to cluster its rows, choose columns")
        points = self.layout if self.metric.is_geographic else self.points
        return PointSet(self.name, points, notes=self.notes, origin=self.origin)


Instance = PointSet | Cities


def axis_names(dimensions: int) -> tuple[str, ...]:
    return ("x", "y")[:dimensions] if dimensions <= 2 else tuple(f"x{i + 1}" for i in range(dimensions))


def _unbroken(longitudes: Array) -> Array:
    """Shifts longitudes so that places on both sides of the date line are drawn together.

    They are shifted only if the map then has less than 60% of its width.
    """
    turned = [(longitudes + shift) % 360 - shift for shift in (180, 0)]
    return next((each for each in turned if np.ptp(each) < 0.6 * np.ptp(longitudes)), longitudes)


def _layout_from_distances(matrix: Array) -> Array:
    """Returns 2-D positions for the cities, by classical multidimensional scaling.

    The scaling uses up to 300 landmark cities. The other cities are placed by their distances to the landmarks.
    """
    landmarks = np.unique(np.linspace(0, len(matrix) - 1, 300).astype(int))
    scale = np.abs(matrix).max() or 1.0
    squared = (matrix[:, landmarks] / scale) ** 2
    among = squared[landmarks]
    means = among.mean(axis=0)
    spreads, axes = np.linalg.eigh(-0.5 * (among - means - means[:, None] + means.mean()))
    layout = np.zeros((len(matrix), 2))
    for column, (spread, axis) in enumerate(zip(spreads[:-3:-1], axes.T[:-3:-1], strict=True)):
        if spread > 1e-12:
            layout[:, column] = -0.5 * scale * (squared - means) @ axis / np.sqrt(spread)
    return layout
