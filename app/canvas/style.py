"""`Style` says how a mark looks and what the legend calls it. `Painting` holds what is needed to draw a mark."""

from __future__ import annotations

import math
from functools import cache, lru_cache
from itertools import starmap
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPainterPath, QPen, QPixmap, QPolygonF, QTransform

from app.canvas.projection import Projection
from app.look.colours import Colours


class Style(NamedTuple):
    label: str  # A style with an empty label is not in the legend.
    colour: str  # a role or a hex code; empty for a hollow symbol
    size: float  # a symbol's diameter, or a line's width
    symbol: str = ""  # one of `_SHAPES`; empty for a line
    outline: str = ""
    opacity: float = 1.0
    dashed: bool = False

    def pen(self, colours: Colours, scale: float = 1.0) -> QPen:
        if self.symbol:
            width = (1.4 if self.colour else 1.8) * scale
            return QPen(colours(self.outline, self.opacity), width) if self.outline else QPen(Qt.PenStyle.NoPen)
        dashes = Qt.PenStyle.DashLine if self.dashed else Qt.PenStyle.SolidLine
        width = self.size * scale if self.size > 1 else 1  # Qt draws hairlines many times faster
        return QPen(
            colours(self.colour, self.opacity), width, dashes, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin
        )

    def brush(self, colours: Colours) -> QBrush:
        return QBrush(colours(self.colour, self.opacity)) if self.colour else QBrush()

    def stamp(self, painter: QPainter, colours: Colours, spots: list[list[float]], scale: float = 1.0) -> None:
        shape = QTransform.fromScale(self.size * scale, self.size * scale).map(_shape(self.symbol))
        painter.setPen(self.pen(colours, scale))
        painter.setBrush(self.brush(colours))
        for x, y in spots:
            painter.drawPath(shape.translated(x, y))


class Painting(NamedTuple):
    painter: QPainter
    projection: Projection
    colours: Colours
    area: QRectF  # all that may be painted on
    scale: float  # marks grow with the picture
    as_shapes: bool  # True for an export, which may be scaled later. The screen uses quicker ways to draw.
    taken: list[QRectF]  # The areas that labels must not cover.
    lettering: float = 1.0  # The scale of labels, which grow more slowly than marks.


def polygon(corners: list[list[float]] | list[tuple[float, float]]) -> QPolygonF:
    return QPolygonF(list(starmap(QPointF, corners)))


@lru_cache(maxsize=256)
def sprite(style: Style, colours: Colours, scale: float, pixel_ratio: float) -> QPixmap:
    side = 2 * math.ceil(style.size * scale / 2 + 2)
    made = QPixmap(math.ceil(side * pixel_ratio), math.ceil(side * pixel_ratio))
    made.setDevicePixelRatio(pixel_ratio)
    made.fill(Qt.GlobalColor.transparent)
    with QPainter(made) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        style.stamp(painter, colours, [[side / 2, side / 2]], scale)
    return made


def _spokes(*radii: float, turn: float = 0) -> list[tuple[float, float]]:
    angles = (turn + 2 * math.pi * index / len(radii) for index in range(len(radii)))
    return [(radius * math.sin(angle), -radius * math.cos(angle)) for radius, angle in zip(radii, angles, strict=True)]


_ARM = 0.13
_PLUS = [(-_ARM, -0.5), (_ARM, -0.5), (_ARM, -_ARM), (0.5, -_ARM), (0.5, _ARM), (_ARM, _ARM)]
_PLUS += [(-x, -y) for x, y in _PLUS]
_SHAPES = {
    "circle": [],
    "star": _spokes(*(0.5, 0.22) * 5),
    "diamond": _spokes(*(0.5,) * 4),
    "square": _spokes(*(0.62,) * 4, turn=math.pi / 4),
    "triangle": _spokes(*(0.55,) * 3),
    "plus": _PLUS,
    "cross": [((x - y) * 0.8, (x + y) * 0.8) for x, y in _PLUS],
}


@cache
def _shape(symbol: str) -> QPainterPath:
    path = QPainterPath()
    if _SHAPES[symbol]:
        path.addPolygon(polygon(_SHAPES[symbol]))
        path.closeSubpath()
    else:
        path.addEllipse(QPointF(), 0.5, 0.5)
    return path
