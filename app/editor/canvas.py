"""The editor's canvas. The wheel zooms and the middle button pans; the other buttons go to the tools."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QImageReader, QMouseEvent, QPixmap, QTransform
from PySide6.QtWidgets import QGraphicsPixmapItem

from app.charts.items import NOTHING, Style
from app.charts.plot import Plot
from app.editor.drawing import Drawing
from app.editor.tools import Eraser, Hand, Pencil, Tool
from app.look import theme
from psocore.problems.samples.shapes import CANVAS
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_CIRCLE = np.column_stack([np.cos(turn := np.linspace(0, 2 * np.pi, 41)), np.sin(turn)])
_POINT = Style("point", theme.BLUE, 9, "o")
_RIGHT_BUTTON_BRUSH = 10
_MOST_GRID_LINES = 200


def _outline(low: Array, high: Array) -> Array:
    return np.array([low, (high[0], low[1]), high, (low[0], high[1]), low])


class Canvas(Plot):
    def __init__(self, drawing: Drawing) -> None:
        super().__init__(movable=True)
        self._drawing = drawing
        self.tool: type[Tool] = Pencil
        self.brush = 30
        self._grid: float | None = None
        self._gesture: Tool | None = None
        self.background = self.add(QGraphicsPixmapItem(), level=-10)
        self.background.setOpacity(0.55)
        self.background.setTransformationMode(Qt.TransformationMode.SmoothTransformation)
        self._grid_lines = self.lines(Style("", "rule", 1, opacity=0.6), level=-5)
        self.lines(Style("", "rule", 1)).through(_outline(np.zeros(2), np.full(2, CANVAS)))
        self.points = self.dots(_POINT, level=1)
        self._selected = self.dots(Style("selected", theme.ORANGE, 11, "o", "ink"), level=2)
        self._guide = self.lines(Style("", "faint", 1, dashed=True), level=3)
        self._invitation = self.text("Click to add points", np.full(2, CANVAS / 2), (0.5, 0.5), "faint")
        self.box.setAspectLocked(True)
        self.name_axes("x", "y")
        self.explain()
        self.reset_zoom()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.canvas.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self.canvas.viewport().installEventFilter(self)
        self._lingering = QTimer(self, interval=60)
        self._lingering.timeout.connect(lambda: self._gesture and self._gesture.linger())
        self.box.sigRangeChanged.connect(self._draw_grid)
        drawing.changed.connect(self._draw_points)

    def reset_zoom(self) -> None:
        """To the usual canvas if the points suit it, and else to the points."""
        points = self._drawing.points
        low, high = np.zeros(2), np.full(2, CANVAS)
        if len(points) > 1 and not (
            np.ptp(points, axis=0).max() > CANVAS / 5 and (abs(points - CANVAS / 2) < 0.6 * CANVAS).all()
        ):
            low, high = points.min(axis=0), points.max(axis=0)
        span = float((high - low).max()) or 1.0
        least = 1e-9 * (span + float(abs(low).max()))
        self.box.setLimits(minXRange=least, minYRange=least, maxXRange=1e4 * span, maxYRange=1e4 * span)
        self.frame(low, high)

    def snap_to(self, grid: float | None) -> None:
        self._grid = grid
        self._draw_grid()

    def trace(self, path: Path | None) -> None:
        """Lay a picture under the points, as large as fits the usual canvas."""
        pixmap = QPixmap()
        if path is not None:
            reader = QImageReader(str(path))
            reader.setAutoTransform(True)
            if (image := reader.read()).isNull():
                raise InputError(f"{path}: cannot be read as a picture ({reader.errorString()})")
            if max(image.width(), image.height()) > 2000:
                image = image.scaled(
                    2000, 2000, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
                )
            pixmap = QPixmap.fromImage(image)
            unit = CANVAS / max(pixmap.width(), pixmap.height())
            left, top = (CANVAS - unit * pixmap.width()) / 2, (CANVAS + unit * pixmap.height()) / 2
            self.background.setTransform(QTransform(unit, 0, 0, -unit, left, top))
        self.background.setPixmap(pixmap)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind, buttons = event.type(), Qt.MouseButton
        if kind == QEvent.Type.Leave:
            self._guide.through(NOTHING)
        if not isinstance(event, QMouseEvent) or buttons.MiddleButton in event.buttons() | event.button():
            return False
        spot = self.point_at(event.position())
        if kind == QEvent.Type.MouseMove:
            if self._gesture:
                self._gesture.drag(spot)
        elif kind == QEvent.Type.MouseButtonRelease:
            self.end_gesture()
        elif self._gesture is None and self.box.sceneBoundingRect().contains(event.position()):
            erasing = event.button() == buttons.RightButton
            hand = Hand(
                self._drawing, float(self.pixel()[0]), _RIGHT_BUTTON_BRUSH if erasing else self.brush, self._grid
            )
            self.canvas.setFocus()
            self._gesture = (Eraser if erasing else self.tool)(hand, spot)
            self._lingering.start()
        self._draw_guide(spot)
        return kind != QEvent.Type.MouseMove or self._gesture is not None

    def end_gesture(self) -> None:
        self._lingering.stop()
        gesture, self._gesture = self._gesture, None
        if gesture:
            gesture.release()

    def _draw_guide(self, spot: Array) -> None:
        if self._gesture and self._gesture.band is not None:
            self._guide.through(_outline(*self._gesture.band))
        else:
            self._guide.through(spot + self.brush * self.pixel() * _CIRCLE if self.tool.has_brush else NOTHING)

    def _draw_points(self) -> None:
        points = self._drawing.points
        look = _POINT._replace(size=9 if len(points) <= 500 else 5 if len(points) <= 5000 else 3)
        if look != self.points.look:
            self.points.restyle(look)
        self.points.place(points)
        self._selected.place(points[self._drawing.selected])
        self._invitation.setVisible(not len(points))

    def _draw_grid(self) -> None:
        (left, bottom), (right, top) = self.visible()
        if not self._grid or max(right - left, top - bottom) > _MOST_GRID_LINES * self._grid:
            self._grid_lines.through(NOTHING)
            return
        xs, ys = (
            self._grid * np.arange(a // self._grid, b // self._grid + 1) for a, b in ((left, right), (bottom, top))
        )
        ends = [((x, bottom), (x, top)) for x in xs] + [((left, y), (right, y)) for y in ys]
        self._grid_lines.through(np.array(ends).reshape(-1, 2), "pairs")
