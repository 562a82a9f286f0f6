"""Pits and hills that the user has made in a landscape."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from psocore.core.touch import indices, numbers
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_POINTS_AT_ONCE = 4096
_FIRST_TICKS, _LATER_TICKS, _ROUNDS, _CANDIDATES = 49, 7, 14, 3


class Bump(NamedTuple):
    """A pit or a hill, which adds height·(1 − d²)² to the function where d < 1.

    d is the distance from `at` in units of the radii. It is measured only along `axes`.
    """

    axes: list[int]
    at: list[float]
    radii: list[float]
    height: float  # negative for a pit

    @classmethod
    def checked(cls, dimensions: int, axes: Any, at: Any, radii: Any, height: Any) -> Bump:
        along = indices(axes, "axes", dimensions, None).tolist()
        sizes = numbers(radii, "radii", len(along))
        if len(set(along)) < len(along) or (sizes < 1e-150).any():
            raise InputError("a pit or hill needs different axes, and radii above zero")
        return cls(along, numbers(at, "at", len(along)).tolist(), sizes.tolist(), float(numbers(height, "height")))


def shares(bumps: Sequence[Bump], points: Array) -> Array:
    """Returns the share of each bump's height at each point, with a row for each point and a column for each bump.

    The share is 1 at the centre of a bump, and 0 at its rim and beyond.
    """
    axes = sorted({axis for bump in bumps for axis in bump.axes})
    squared = np.zeros((len(points), len(bumps)))
    for axis in axes:
        at, radii = np.array([_along(bump, axis) for bump in bumps]).T
        with np.errstate(over="ignore"):
            squared += ((points[:, axis, None] - at) / radii) ** 2
    return np.maximum(1 - squared, 0) ** 2


def _along(bump: Bump, axis: int) -> tuple[float, float]:
    """Returns the centre and the radius of a bump along an axis. The radius is infinite if the bump lacks that axis."""
    return (bump.at[bump.axes.index(axis)], bump.radii[bump.axes.index(axis)]) if axis in bump.axes else (0, np.inf)


def heights(bumps: Sequence[Bump], points: Array) -> Array:
    """Returns the total height of the bumps at each point.

    The bumps are added in a fixed order, so the rounding at one point does not depend on the other points.
    """
    total = np.zeros(len(points))
    for start in range(0, len(points), _POINTS_AT_ONCE):
        some = points[start : start + _POINTS_AT_ONCE]
        low, high = some.min(axis=0).tolist(), some.max(axis=0).tolist()
        near = [
            bump
            for bump in bumps
            if all(low[axis] - radius < at < high[axis] + radius for axis, at, radius in zip(*bump[:3], strict=True))
        ]
        if near:
            each = shares(near, some) * [bump.height for bump in near]
            total[start : start + len(some)] = each.cumsum(axis=1)[:, -1]
    return total


def lowest_within(costs: Callable[[Array], Array], low: Array, high: Array) -> tuple[Array, float]:
    """Returns the lowest point found on a line or in a rectangle, and its cost.

    It searches a grid, and then finer and finer grids around the best few points.
    """

    def grids(centres: Array, reach: Array, ticks: int) -> Array:
        offsets = np.stack(np.meshgrid(*[np.linspace(-1, 1, ticks)] * len(low)), axis=-1).reshape(-1, len(low))
        return np.clip(centres[:, None] + offsets * reach, low, high)

    def defined(points: Array) -> Array:
        return np.fmin(costs(points.reshape(-1, len(low))), np.inf).reshape(points.shape[:2])

    reach = (high - low) / 2
    points = grids((low + reach)[None], reach, _FIRST_TICKS)
    centres, reach = points[0, defined(points)[0].argsort()[:_CANDIDATES]], reach * 2 / (_FIRST_TICKS - 1)
    for _ in range(_ROUNDS):
        points = grids(centres, reach, _LATER_TICKS)
        found = defined(points)
        centres, reach = points[np.arange(len(points)), found.argmin(axis=1)], reach / 2.5
    return centres[found.min(axis=1).argmin()], float(found.min())
