"""The function's heatmap and its colour bar, worked out again for whatever is in view."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QImage, QPixmap, QTransform
from PySide6.QtWidgets import QGraphicsPixmapItem

from app.charts.plot import Plot
from app.views.sampler import Grid, Patch, Sampler
from app.views.shading import Ranking, paint
from app.widgets.throttle import Throttle
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

_MOST_NUMBERS = 4_000_000  # pixels times dimensions


class Painted(NamedTuple):
    patch: Patch
    pixels: Array
    ranking: Ranking
    has_gaps: bool


def _paint(grid: Grid, contours: bool) -> Painted:
    patch, values = grid.patch, grid.values.T
    ranking = Ranking.of(values)
    return Painted(patch, paint(values, ranking, contours), ranking, bool(np.isnan(values).any()))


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
        self.sampler = Sampler(self)
        self.sampler.sampled.connect(self._present)
        self._asked: tuple[Patch, bool] | None = None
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
        self._request(scale)
        self.sampler.finish()

    def close(self) -> None:
        self._slice = None
        self.sampler.cancel()

    def _view_changed(self) -> None:
        if self._slice is not None:
            self._throttle.request()

    def _request(self, scale: float) -> None:
        if self._slice is None:
            return
        (through, axes, contours), (low, high) = self._slice, self._plot.visible()
        low, high = (np.maximum(low, self._problem.low[list(axes)]), np.minimum(high, self._problem.high[list(axes)]))
        if (high <= low).any():
            return
        size = np.maximum(2, (high - low) / self._plot.pixel() * scale)
        size *= min(1, np.sqrt(_MOST_NUMBERS * max(1, scale) / self._problem.dimensions / size.prod()))
        patch = Patch(through, axes, tuple(low), tuple(high), tuple(np.ceil(size).astype(int).tolist()))
        if (patch, contours) != self._asked:
            self._asked = patch, contours
            self.sampler.request(self._problem, patch, partial(_paint, contours=contours))

    def _start(self) -> None:
        self._request(self._plot.devicePixelRatioF())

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
