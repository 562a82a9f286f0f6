"""The things that plots are drawn with. Each has a style, which is also its entry in the legend.

On screen pyqtgraph paints them its quick way, with sizes in device pixels. An export sets `as_shapes`,
and they paint themselves as plain shapes, which scale with the picture and suit any SVG viewer.
"""

from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QBrush, QGuiApplication, QPainter, QPainterPath, QPen, QTransform

from app.look import theme
from psocore.support.arrays import Array

NOTHING = np.empty((0, 2))


class Style(NamedTuple):
    label: str  # empty: not in the legend
    colour: str
    size: float  # a symbol's diameter, or a line's width
    symbol: str = ""  # pyqtgraph's name; empty for a line
    outline: str = ""
    opacity: float = 1.0
    dashed: bool = False

    def pen(self) -> QPen:
        if self.symbol:
            return QPen(theme.colour(self.outline), 1.2) if self.outline else QPen(Qt.PenStyle.NoPen)
        dashes = Qt.PenStyle.DashLine if self.dashed else Qt.PenStyle.SolidLine
        cap = Qt.PenCapStyle.RoundCap if self.size > 1 and self.opacity == 1 else Qt.PenCapStyle.FlatCap
        return QPen(theme.colour(self.colour, self.opacity), self.size, dashes, cap, Qt.PenJoinStyle.RoundJoin)

    def screen_pen(self) -> QPen:
        """Hairlines stay one device pixel wide, which Qt draws many times faster."""
        pen = self.pen()
        pen.setCosmetic(True)
        if pen.widthF() > 1:
            pen.setWidthF(pen.widthF() * QGuiApplication.primaryScreen().devicePixelRatio())
        return pen

    def brush(self) -> QBrush:
        return QBrush(theme.colour(self.colour, self.opacity)) if self.colour else QBrush()

    def stamp(self, painter: QPainter, spots: Array) -> None:
        shape = QTransform.fromScale(self.size, self.size).map(Symbols[self.symbol])
        painter.setPen(self.pen())
        painter.setBrush(self.brush())
        for x, y in spots.tolist():
            painter.drawPath(shape.translated(x, y))


def _in_pixels(painter: QPainter, points: Array) -> Array:
    """Take the zoom out of the painter, and apply it to the points instead."""
    zoom = painter.worldTransform()
    painter.setWorldTransform(QTransform())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    return points * (zoom.m11(), zoom.m22()) + (zoom.dx(), zoom.dy())


class Dots(pg.ScatterPlotItem):
    as_shapes = False

    def __init__(self, look: Style) -> None:
        super().__init__(pxMode=True, antialias=True)
        self.xy = NOTHING
        self.restyle(look)

    def restyle(self, look: Style | None = None) -> None:
        self.look: Style = look or self.look
        pen, brush = self.look.screen_pen(), self.look.brush()
        self.opts.update(symbol=self.look.symbol, size=self.look.size, pen=pen, brush=brush)
        self.setData(x=self.xy[:, 0], y=self.xy[:, 1])

    def place(self, points: Array) -> None:
        points = points.reshape(-1, 2)
        if np.array_equal(points, self.xy):
            return
        if len(points) == len(self.xy):  # far quicker than setData, which looks up every symbol again
            self.prepareGeometryChange()
            self.data["x"], self.data["y"] = points.T
            self.bounds = [None, None]
            self.update()
        else:
            self.setData(x=points[:, 0], y=points[:, 1])
        self.xy = points

    def paint(self, painter: QPainter, *more: Any) -> None:
        if self.as_shapes:
            spots = _in_pixels(painter, self.xy)
            self.look.stamp(painter, spots[(abs(spots) < 1e5).all(axis=1)])
        else:
            super().paint(painter, *more)

    def mouseClickEvent(self, event: Any) -> None:
        event.ignore()


class Lines(pg.PlotCurveItem):
    as_shapes = False

    def __init__(self, look: Style) -> None:
        super().__init__(antialias=True)
        self.xy = NOTHING
        self.restyle(look)

    def restyle(self, look: Style | None = None) -> None:
        self.look: Style = look or self.look
        self.setPen(self.look.screen_pen())
        # One wide antialiased path costs ten times as much as its segments, but dashes need a path.
        self.setSegmentedLineMode("off" if self.look.dashed else "on")

    def through(self, points: Array, connect: str = "finite") -> None:
        if not np.array_equal(points, self.xy):
            self.xy = points
            self.setData(x=points[:, 0], y=points[:, 1], connect=connect, antialias=True)

    def between(self, starts: Array, ends: Array) -> None:
        self.through(np.stack([starts.reshape(-1, 2), ends.reshape(-1, 2)], axis=1).reshape(-1, 2), "pairs")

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
        painter.strokePath(path, self.look.pen())


class Arrows(Lines):
    """The heads are sized in pixels, so these must be aimed again after a zoom."""

    def point(self, starts: Array, ends: Array, pixel: Array) -> None:
        self.starts, self.ends = starts, ends = starts.reshape(-1, 2), ends.reshape(-1, 2)
        shafts = (ends - starts) / pixel
        lengths = np.hypot(*shafts.T)[:, None]
        back = shafts / np.maximum(lengths, 1e-9) * np.minimum(5 + 2.5 * self.look.size, lengths / 2)
        across = 0.45 * back[:, ::-1] * (1, -1)
        tails = [starts, ends - (back + across) * pixel, ends - (back - across) * pixel]
        self.between(np.concatenate(tails), np.concatenate([ends] * 3))


class Text(pg.TextItem):
    def __init__(self, look: Style, text: str, anchor: tuple[float, float]) -> None:
        super().__init__(text, anchor=anchor)
        self.look = look
        self.restyle()

    def restyle(self) -> None:
        self.setColor(theme.colour(self.look.colour))
