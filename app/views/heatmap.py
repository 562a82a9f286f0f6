"""The function's heatmap and its colour bar, worked out again for whatever is in view."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QImage, QPixmap, QTransform
from PySide6.QtWidgets import QGraphicsPixmapItem

from app.tasks import Task
from app.views.plot import Plot
from app.views.shading import Ranking, paint
from app.widgets.throttle import Throttle
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

_MOST_NUMBERS = 4_000_000  # pixels times dimensions
_NUMBERS_AT_ONCE = 100_000


class Patch(NamedTuple):
    """A rectangle of a slice, and how finely to sample it."""

    through: tuple[float, ...]
    axes: tuple[int, int]
    low: tuple[float, ...]
    high: tuple[float, ...]
    size: tuple[int, ...]
    contours: bool


class Painted(NamedTuple):
    patch: Patch
    pixels: Array
    ranking: Ranking
    has_gaps: bool


def _paint(problem: FunctionProblem, patch: Patch, check: Callable[[], None]) -> Painted:
    xs, ys = (a + (b - a) * (np.arange(n) + 0.5) / n for a, b, n in zip(patch.low, patch.high, patch.size, strict=True))
    rows, strips = max(1, _NUMBERS_AT_ONCE // (len(xs) * problem.dimensions)), []
    for first in range(0, len(ys), rows):
        check()
        strips.append(problem.slice(np.array(patch.through), patch.axes[::-1], ys[first : first + rows], xs))
    values = np.concatenate(strips)
    ranking = Ranking.of(values)
    return Painted(patch, paint(values, ranking, patch.contours), ranking, bool(np.isnan(values).any()))


class Heatmap(QObject):
    painted = Signal()

    def __init__(self, plot: Plot, problem: FunctionProblem) -> None:
        super().__init__(plot)
        self._plot, self._problem = plot, problem
        self.shown: Painted | None = None
        self.image = plot.add(QGraphicsPixmapItem(), level=-10)
        self.image.setShapeMode(QGraphicsPixmapItem.ShapeMode.BoundingRectShape)
        self.bar = plot.add_colour_bar()
        self._slice: tuple[tuple[float, ...], tuple[int, int], bool] | None = None
        self._bar_width = 4 * plot.fontMetrics().height()
        self.bar.axis.setWidth(self._bar_width)
        self._task: Task | None = None
        self._throttle = Throttle(self, 150, self._start)
        plot.box.sigRangeChanged.connect(self._view_changed)
        plot.box.sigResized.connect(self._view_changed)

    def show_slice(self, through: Array, axes: tuple[int, int], contours: bool) -> None:
        others = through.copy()
        others[list(axes)] = 0
        if self._slice != (wanted := (tuple(others.tolist()), axes, contours)):
            self._slice = wanted
            self._throttle.request()

    def show_bar(self, visible: bool) -> None:
        self.bar.setVisible(visible)
        self._fit_bar()

    def dim(self, dimmed: bool) -> None:
        for item in (self.image, self.bar.bar):
            item.setOpacity(0.3 if dimmed else 1)

    def _fit_bar(self) -> None:
        self.bar.axis.setWidth(self._bar_width)
        self._plot.item.layout.setColumnFixedWidth(5, self._bar_width + 18 if self.bar.isVisible() else 0)

    def settle(self, scale: float) -> None:
        self.cancel()
        if (patch := self._wanted(scale)) is not None:
            self._present(_paint(self._problem, patch, lambda: None))

    def cancel(self) -> None:
        if self._task:
            self._task.cancel()
            self._task = None

    def close(self) -> None:
        self._slice = None
        self.cancel()

    def _view_changed(self) -> None:
        if self._slice is not None:
            self._throttle.request()

    def _wanted(self, scale: float) -> Patch | None:
        """None if there is nothing new to paint."""
        if self._slice is None:
            return None
        (through, axes, contours), (low, high) = self._slice, self._plot.visible()
        low, high = (np.maximum(low, self._problem.low[list(axes)]), np.minimum(high, self._problem.high[list(axes)]))
        if (high <= low).any():
            return None
        size = np.maximum(2, (high - low) / self._plot.pixel() * scale)
        size *= min(1, np.sqrt(_MOST_NUMBERS * max(1, scale) / self._problem.dimensions / size.prod()))
        patch = Patch(through, axes, tuple(low), tuple(high), tuple(np.ceil(size).astype(int).tolist()), contours)
        return None if self.shown and self.shown.patch == patch else patch

    def _start(self) -> None:
        if self._task is None and (patch := self._wanted(self._plot.devicePixelRatioF())) is not None:
            problem = self._problem
            self._task = Task(lambda task: _paint(problem, patch, task.check), self._arrive, lambda _: self.cancel())

    def _arrive(self, painted: Painted) -> None:
        self._task = None
        self._present(painted)
        self._throttle.request()  # the view may have moved on meanwhile

    def _present(self, painted: Painted) -> None:
        self.shown = painted
        (width, height), (left, bottom), (right, top) = (painted.patch.size, painted.patch.low, painted.patch.high)
        image = QImage(painted.pixels.data, width, height, QImage.Format.Format_RGB32)
        self.image.setPixmap(QPixmap.fromImage(image.copy()))
        self.image.setTransform(QTransform((right - left) / width, 0, 0, (top - bottom) / height, left, bottom))
        coarse = width < 0.9 * (right - left) / self._plot.pixel()[0]
        modes = Qt.TransformationMode
        self.image.setTransformationMode(modes.SmoothTransformation if coarse else modes.FastTransformation)
        levels = painted.ranking.levels
        ticks = [(rank / 255, level) for rank in (3, 64, 128, 191, 252) for level in levels[rank : rank + 1]]
        digits = next((n for n in range(3, 9) if len({f"{level:.{n}g}" for _, level in ticks}) == len(ticks)), 3)
        texts, metrics = [(place, f"{level:.{digits}g}") for place, level in ticks], self._plot.fontMetrics()
        self.bar.axis.setTicks([texts])
        needed = max((metrics.horizontalAdvance(text) for _, text in texts), default=0) + metrics.height() + 16
        self._bar_width = max(self._bar_width, needed)  # shrinking would resize the map, and so repaint it
        self._fit_bar()
        self.bar.axis.setLabel(f"{self._problem.cost_label} (coloured by rank)")
        self.painted.emit()
