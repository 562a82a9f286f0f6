"""Shifts and rotates a function inside the box, and computes its drift."""

import math
from typing import NamedTuple

import numpy as np

from psocore.support.arrays import Array

_DRIFT_REACH = 0.3  # as a share of the range


class Placement(NamedTuple):
    shift: Array | None  # None if the function is not shifted
    degrees: float
    pivot: Array

    def own(self, positions: Array) -> Array:
        """Converts positions in the box to the function's own coordinates."""
        points = positions if self.shift is None else positions - self.shift
        return self._turned(points, backward=True) if self.degrees else points

    def placed(self, points: Array) -> Array:
        positions = self._turned(points, backward=False) if self.degrees else points
        return positions if self.shift is None else positions + self.shift

    def _turned(self, points: Array, backward: bool) -> Array:
        """Rotates the points in the plane of each pair of neighbouring axes, one plane after another.

        A matrix product is not used, because its rounding would depend on the number of points.
        """
        angle, planes = math.radians(-self.degrees if backward else self.degrees), range(len(self.pivot) - 1)
        cosine, sine, axes = math.cos(angle), math.sin(angle), list((points - self.pivot).T)
        for i in reversed(planes) if backward else planes:
            axes[i], axes[i + 1] = cosine * axes[i] - sine * axes[i + 1], sine * axes[i] + cosine * axes[i + 1]
        return np.stack(axes, axis=-1) + self.pivot


def lap_epochs(drift: float) -> float:
    return 2 * math.pi * _DRIFT_REACH / drift


def drifted(widths: Array, drift: float, epochs: float | Array) -> Array:
    """Returns how far the landscape has moved.

    Every second axis swings twice as often and half as far as the others, which makes a figure of eight.
    """
    beats = 1 + np.arange(len(widths)) % 2
    return _DRIFT_REACH * widths / beats * np.sin(np.multiply.outer(epochs, beats) * drift / _DRIFT_REACH)
