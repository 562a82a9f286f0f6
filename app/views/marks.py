"""The things that plots are drawn with. Each has a style, which is also its entry in the legend."""

from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QPen

from app import theme
from psocore.arrays import Array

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
            return pg.mkPen(theme.colour(self.outline), width=1.2) if self.outline else pg.mkPen(None)
        dashes = Qt.PenStyle.DashLine if self.dashed else Qt.PenStyle.SolidLine
        pen = pg.mkPen(theme.colour(self.colour, self.opacity), width=self.size, style=dashes)
        pen.setCapStyle(Qt.PenCapStyle.RoundCap if self.size > 1 and self.opacity == 1 else Qt.PenCapStyle.FlatCap)
        return pen

    def brush(self) -> QBrush:
        return pg.mkBrush(theme.colour(self.colour, self.opacity) if self.colour else None)


class Dots(pg.ScatterPlotItem):
    def __init__(self, look: Style) -> None:
        super().__init__(pxMode=True, antialias=True)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.xy = NOTHING
        self.restyle(look)

    def restyle(self, look: Style | None = None) -> None:
        self.look: Style = look or self.look
        self.opts.update(symbol=self.look.symbol, size=self.look.size, pen=self.look.pen(), brush=self.look.brush())
        self.setData(x=self.xy[:, 0], y=self.xy[:, 1])

    def place(self, points: Array) -> None:
        points = points.reshape(-1, 2)
        if np.array_equal(points, self.xy):
            return
        if len(points) == len(self.xy):  # far quicker than setData, which looks up every symbol again
            self.data["x"], self.data["y"] = points.T
            self.prepareGeometryChange()
            self.bounds = [None, None]
            self.update()
        else:
            self.setData(x=points[:, 0], y=points[:, 1])
        self.xy = points

    def mouseClickEvent(self, event: Any) -> None:
        event.ignore()


class Lines(pg.PlotCurveItem):
    def __init__(self, look: Style) -> None:
        super().__init__(antialias=True)
        self.setSegmentedLineMode("on")  # one wide antialiased path costs ten times as much
        self.xy = NOTHING
        self.restyle(look)

    def restyle(self, look: Style | None = None) -> None:
        self.look: Style = look or self.look
        self.setPen(self.look.pen())

    def through(self, points: Array, connect: str = "finite") -> None:
        if not np.array_equal(points, self.xy):
            self.xy = points
            self.setData(x=points[:, 0], y=points[:, 1], connect=connect, antialias=True)

    def between(self, starts: Array, ends: Array) -> None:
        self.through(np.stack([starts.reshape(-1, 2), ends.reshape(-1, 2)], axis=1).reshape(-1, 2), "pairs")


class Text(pg.TextItem):
    def __init__(self, look: Style, text: str, anchor: tuple[float, float]) -> None:
        super().__init__(text, anchor=anchor)
        self.look = look
        self.restyle()

    def restyle(self) -> None:
        self.setColor(theme.colour(self.look.colour))


class Arrows(Lines):
    """The heads are sized in pixels, so these must be aimed again after a zoom."""

    def aim(self, starts: Array, ends: Array, pixel: Array) -> None:
        self.starts, self.ends = starts, ends = starts.reshape(-1, 2), ends.reshape(-1, 2)
        shafts = (ends - starts) / pixel
        lengths = np.hypot(*shafts.T)[:, None]
        back = shafts / np.maximum(lengths, 1e-9) * np.minimum(5 + 2.5 * self.look.size, lengths / 2)
        across = 0.45 * back[:, ::-1] * (1, -1)
        tails = [starts, ends - (back + across) * pixel, ends - (back - across) * pixel]
        self.between(np.concatenate(tails), np.concatenate([ends] * 3))
