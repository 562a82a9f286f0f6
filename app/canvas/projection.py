"""Converts the units of a problem to pixels, and back."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from psocore.support.arrays import Array

Box = tuple[Array, Array]  # the low and the high corner


class Projection(NamedTuple):
    centre: tuple[float, float]  # the point in the middle of the plot
    pixel: tuple[float, float]  # the size of one pixel; y is negative, as pixels count downward
    plot: tuple[float, float, float, float]  # left, top, right and bottom, in pixels; the ticks stand outside it

    @classmethod
    def fitting(cls, box: Box, plot: tuple[float, float, float, float], equal: bool, stretch: float = 1) -> Projection:
        """Returns the projection that fits `box` into `plot`.

        If `equal` is true, one unit of y is drawn `stretch` times as long as one unit of x.
        """
        (low, high), (left, top, right, bottom) = box, plot
        spans = np.maximum(high - low, 1e-13 * abs(low) + 1e-150)
        across, up = (spans / np.maximum(1, [right - left, bottom - top])).tolist()
        x, y = ((low + high) / 2).tolist()
        common = max(across / stretch, up)
        return cls((x, y), (common * stretch, -common) if equal else (across, -up), plot)

    @property
    def rect(self) -> QRectF:
        left, top, right, bottom = self.plot
        return QRectF(left, top, right - left, bottom - top)

    @property
    def middle(self) -> tuple[float, float]:
        left, top, right, bottom = self.plot
        return (left + right) / 2, (top + bottom) / 2

    def to_pixels(self, points: Array) -> Array:
        with np.errstate(over="ignore"):
            return (points - self.centre) / self.pixel + self.middle

    def to_points(self, pixels: Array) -> Array:
        return (pixels - self.middle) * self.pixel + self.centre

    def visible(self) -> Box:
        left, top, right, bottom = self.plot
        low, high = np.sort(self.to_points(np.array([[left, bottom], [right, top]])), axis=0)
        return low, high

    def rect_of(self, box: Box) -> QRectF:
        """Returns the box in pixels, clipped to coordinates that are small enough for Qt to draw."""
        (left, bottom), (right, top) = np.clip(self.to_pixels(np.array(box)), -1e6, 1e6).tolist()
        return QRectF(left, top, right - left, bottom - top)


def cut_to(rect: QRectF, starts: Array, ends: Array) -> tuple[Array, Array, Array]:
    """Returns the parts of the segments that lie within `rect`, and a mask of the segments that have such a part.

    All values are pixels. Each segment keeps its direction. Clamping the ends instead would turn the moves of an
    exploding swarm into an X.
    """
    low, high = np.array([rect.left(), rect.top()]), np.array([rect.right(), rect.bottom()])
    if ((starts >= low) & (starts <= high) & (ends >= low) & (ends <= high)).all():
        return starts, ends, np.ones(len(starts), bool)
    with np.errstate(all="ignore"):
        steps = ends - starts
        shares = (np.array([low, high])[:, None] - starts) / np.where(steps == 0, 1e-300, steps)
        enters, leaves = shares.min(axis=0).max(axis=1).clip(0), shares.max(axis=0).min(axis=1).clip(None, 1)
        seen = (enters <= leaves) & (abs(steps) < 1e12).all(axis=1)  # longer ones cannot be placed to a pixel
        starts, steps = starts[seen], steps[seen]
        return starts + enters[seen, None] * steps, starts + leaves[seen, None] * steps, seen
