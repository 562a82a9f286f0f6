"""What the mouse does on the canvas. A tool is made on a press, and lives for that one gesture."""

from __future__ import annotations

from typing import ClassVar, NamedTuple

import numpy as np

from app.editor.drawing import MOST_POINTS, Drawing
from psocore.support.arrays import Array, Mask

_GRAB_PIXELS = 10
_SPRAYED_AT_ONCE = 3


class DrawingContext(NamedTuple):
    """What a tool needs to know of the canvas."""

    drawing: Drawing
    pixel: float  # The size of one pixel, in the units of the drawing.
    brush: float  # a radius in pixels
    grid: float | None

    def tidy(self, points: Array) -> Array:
        """Moves the points onto the grid. Without a grid, it rounds them to the precision of the mouse."""
        if self.grid:
            return np.round(np.round(points / self.grid) * self.grid, 10) + 0.0
        return np.round(points, -int(np.floor(np.log10(self.pixel)))) + 0.0

    def distances(self, spot: Array) -> Array:
        return np.hypot(*(self.drawing.points - spot).T) / self.pixel

    def grabbed(self, spot: Array) -> Mask:
        distances = self.distances(spot)
        return (distances <= _GRAB_PIXELS) & (
            np.arange(len(distances)) == (distances.argmin() if len(distances) else 0)
        )

    def add(self, points: Array) -> None:
        self.drawing.preview(np.concatenate([self.drawing.points, points])[:MOST_POINTS])


class DrawingTool:
    title: ClassVar[str]
    icon: ClassVar[str]
    help: ClassVar[str]
    has_brush: ClassVar[bool] = False

    def __init__(self, context: DrawingContext, spot: Array) -> None:
        self.context, self.start, self.spot = context, spot, spot
        self.deed = self.title.lower()
        self.band: Array | None = None  # the corners of a selection being drawn
        self.press()

    def press(self) -> None:
        self.drag(self.spot)

    def drag(self, spot: Array) -> None:
        self.spot = spot

    def linger(self) -> None:
        """Called regularly while the button is held."""

    def release(self) -> None:
        self.context.drawing.commit(self.deed)


class _Mover(DrawingTool):
    moving: Mask

    def pick_up(self, moving: Mask) -> None:
        self.moving, self._before = moving, self.context.drawing.points

    def drag(self, spot: Array) -> None:
        points = self._before.copy()
        if (spot != self.start).any():
            points[self.moving] = self.context.tidy(points[self.moving] + spot - self.start)
        self.context.drawing.preview(points)


class Pencil(_Mover):
    title, icon = "Add", "add"
    help = "Click to add a point. Drag a point to move it. The right button erases."

    def press(self) -> None:
        grabbed = self.context.grabbed(self.start)
        self.deed = "move" if grabbed.any() else "add"
        if not grabbed.any():
            self.context.add(self.context.tidy(self.start)[None])
            grabbed = np.arange(len(self.context.drawing.points)) == len(grabbed)
        self.pick_up(grabbed)


class SprayTool(DrawingTool):
    title, icon = "Spray", "spray"
    help = "Hold the button to scatter points."
    has_brush = True
    _rng = np.random.default_rng()

    def drag(self, spot: Array) -> None:
        self.spot = spot
        self.linger()

    def linger(self) -> None:
        spread = self.context.brush * self.context.pixel / 2
        points = np.unique(self.context.tidy(self._rng.normal(self.spot, spread, (_SPRAYED_AT_ONCE, 2))), axis=0)
        self.context.add(points[[self.context.distances(point).min(initial=1) > 0 for point in points]])


class Eraser(DrawingTool):
    title, icon = "Erase", "erase"
    help = "Click or drag to remove the points under the brush."
    has_brush = True

    def drag(self, spot: Array) -> None:
        """Erases along the whole way that the mouse has moved, so that a quick stroke leaves no points behind."""
        points, stroke = self.context.drawing.points, spot - self.spot
        along = np.clip((points - self.spot) @ stroke / (stroke @ stroke or 1), 0, 1)
        gaps = np.hypot(*(points - self.spot - along[:, None] * stroke).T)
        self.context.drawing.preview(points[gaps > self.context.brush * self.context.pixel])
        self.spot = spot


class Selector(_Mover):
    title, icon = "Select", "select"
    help = "Drag a box to select points, then drag one of them to move them all. Delete removes them."

    def press(self) -> None:
        drawing, grabbed = self.context.drawing, self.context.grabbed(self.start)
        self.deed = "move"
        if not (grabbed & drawing.selected).any():
            drawing.select(grabbed)
        self.band = None if grabbed.any() else np.array([self.start, self.start])
        self.pick_up(drawing.selected)

    def drag(self, spot: Array) -> None:
        if self.band is None:
            super().drag(spot)
            return
        self.band = np.sort([self.start, spot], axis=0)
        points = self.context.drawing.points
        self.context.drawing.select(((self.band[0] <= points) & (points <= self.band[1])).all(axis=1))


TOOLS: tuple[type[DrawingTool], ...] = (Pencil, SprayTool, Eraser, Selector)
