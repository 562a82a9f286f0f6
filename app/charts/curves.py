"""A run's history as a small chart without axes, drawn with a plain painter."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from app.canvas.style import polygon
from app.charts.scale import Scale
from app.look.colours import Colours
from psocore.support.arrays import Array

_MOST_POINTS = 300


class Curve(NamedTuple):
    colour: str
    x: Array
    y: Array


class Band(NamedTuple):
    colour: str
    x: Array
    quartiles: Array


class CurveGroup:
    """Curves that share one scale, which is logarithmic if the values vary widely. After `present` they are grey."""

    def __init__(
        self, curves: Sequence[Curve], present: float, linear: bool = False, bands: Sequence[Band] = ()
    ) -> None:
        self.curves, self.present = [Curve(colour, _thin(x), _thin(y)) for colour, x, y in curves], present
        self.bands = [band for band in bands if len(band.x)]
        values = np.concatenate([curve.y for curve in self.curves] + [band.quartiles.ravel() for band in self.bands])
        self.scale = Scale() if linear else Scale.fitting(values)
        known = values[np.isfinite(values)]
        self.lowest, self.highest = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        self.reach = _round_up(
            max(20.0, *(float(curve.x[-1]) for curve in self.curves), *(band.x[-1] for band in self.bands))
        )

    def across(self, area: QRectF, x: float) -> float:
        return area.left() + area.width() * x / self.reach

    def spots(self, area: QRectF, curve: Curve) -> Array:
        low, high = self.scale.heights(np.array([self.lowest, self.highest])) / 2
        heights = self.scale.heights(curve.y) / 2
        shares = (heights - low) / (high - low) if high > low else np.where(np.isfinite(heights), 0.9, np.nan)
        spots = np.column_stack(
            [area.left() + area.width() * curve.x / self.reach, area.bottom() - area.height() * shares]
        )
        return spots[np.isfinite(spots[:, 1])]

    def paint(self, painter: QPainter, area: QRectF, colours: Colours, filled: bool = False) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        floor, edge = area.bottom() + 4, self.across(area, self.present)
        painter.setPen(colours("rule"))
        painter.drawLine(QPointF(area.left(), floor), QPointF(area.right(), floor))
        for band in self.bands:
            lower, median, upper = (self.spots(area, Curve("", band.x, each)).tolist() for each in band.quartiles)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colours(band.colour, 0.2))
            painter.drawPolygon(polygon(lower + upper[::-1]))
            painter.setPen(QPen(colours(band.colour, 0.9), 1, Qt.PenStyle.DashLine))
            painter.drawPolyline(polygon(median))
        for curve in self.curves:
            if not len(spots := self.spots(area, curve)):
                continue
            here = [min(edge, spots[-1, 0]), float(np.interp(edge, *spots.T))]
            past = [*spots[spots[:, 0] < edge].tolist(), here]
            if filled:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(colours(curve.colour, 0.14))
                painter.drawPolygon(polygon([*past, [here[0], floor], [past[0][0], floor]]))
            for part, colour in (
                ([here, *spots[spots[:, 0] > edge].tolist()], colours("faint", 0.6)),
                (past, colours(curve.colour)),
            ):
                painter.setPen(QPen(colour, 2, c=Qt.PenCapStyle.RoundCap))
                ends = [QPointF(*spot) for spot in part]
                painter.drawLines([end for pair in zip(ends, ends[1:] or ends, strict=False) for end in pair])


def _thin(values: Array) -> Array:
    if len(values) <= _MOST_POINTS:
        return np.asarray(values, dtype=float)
    return values[np.linspace(0, len(values) - 1, _MOST_POINTS).astype(int)]


def _round_up(value: float) -> float:
    """Rounds up the end of the axis, so that it grows in steps. That is calmer to watch and quicker to draw."""
    power = 10 ** np.floor(np.log10(value))
    return float(next(step for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if step * power >= value) * power)
