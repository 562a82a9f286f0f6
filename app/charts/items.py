"""The curves of a chart.

On screen pyqtgraph paints them its quick way, with sizes in device pixels. An export sets `as_shapes`,
and they paint themselves as plain shapes, which scale with the picture and suit any SVG viewer.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication, QPainter, QPainterPath, QTransform

from app.canvas.style import Style
from app.look.colours import Colours
from psocore.support.arrays import Array

NOTHING = np.empty((0, 2))


def _in_pixels(painter: QPainter, points: Array) -> Array:
    """Removes the zoom from the painter, and returns the points with that zoom applied."""
    zoom = painter.worldTransform()
    painter.setWorldTransform(QTransform())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    return points * (zoom.m11(), zoom.m22()) + (zoom.dx(), zoom.dy())


class LinesItem(pg.PlotCurveItem):
    as_shapes = False

    def __init__(self, look: Style, colours: Callable[[], Colours]) -> None:
        super().__init__(antialias=True)
        self.xy, self._colours = NOTHING, colours
        self.restyle(look)

    def restyle(self, look: Style | None = None) -> None:
        self.look: Style = look or self.look
        pen = self.look.pen(self._colours(), QGuiApplication.primaryScreen().devicePixelRatio())
        pen.setCosmetic(True)
        self.setPen(pen)
        # One wide antialiased path costs ten times as much as its segments, but dashes need a path.
        self.setSegmentedLineMode("off" if self.look.dashed else "on")

    def through(self, points: Array, connect: str = "finite") -> None:
        if not np.array_equal(points, self.xy):
            self.xy = points
            self.setData(x=points[:, 0], y=points[:, 1], connect=connect, antialias=True)

    def paint(self, painter: QPainter, *more: Any) -> None:
        if not self.as_shapes:
            super().paint(painter, *more)
            return
        spots = _in_pixels(painter, self.xy)
        segments = np.hstack([spots[:-1], spots[1:]])[:: 2 if self.opts["connect"] == "pairs" else 1]
        path = QPainterPath()
        for x, y, to_x, to_y in segments[np.isfinite(segments).all(axis=1)].tolist():
            if path.isEmpty() or path.currentPosition() != QPointF(x, y):
                path.moveTo(x, y)
            path.lineTo(to_x, to_y)
        painter.strokePath(path, self.look.pen(self._colours()))
