"""Pits and hills that a person has made in a landscape."""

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
    """It adds height·(1 − d²)² where d < 1, with d the distance from `at` in radii, measured along `axes` alone."""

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
    """A row for each point and a column for each bump: 1 at its centre, and 0 from its rim outward."""
    axes = sorted({axis for bump in bumps for axis in bump.axes})
    squared = np.zeros((len(points), len(bumps)))
    for axis in axes:
        at, radii = np.array([_along(bump, axis) for bump in bumps]).T
        with np.errstate(over="ignore"):
            squared += ((points[:, axis, None] - at) / radii) ** 2
    return np.maximum(1 - squared, 0) ** 2


def _along(bump: Bump, axis: int) -> tuple[float, float]:
    """Its centre and radius along an axis. Along those that it does not have, it reaches without end."""
    return (bump.at[bump.axes.index(axis)], bump.radii[bump.axes.index(axis)]) if axis in bump.axes else (0, np.inf)


def heights(bumps: Sequence[Bump], points: Array) -> Array:
    """The sum is taken in order, so that a point's height does not depend on which other points are asked about."""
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
    """A grid search of a line or rectangle, then ever finer ones around its few best points."""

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
