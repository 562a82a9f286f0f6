"""A pyqtgraph plot in the colours of the theme, with a legend under it."""

import html
from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.canvas.legend import Key, Legend
from app.canvas.style import Style
from app.charts.items import LinesItem
from app.charts.scale import Scale
from app.look import theme
from app.look.colours import Colours
from app.widgets.basics import column
from psocore.support.arrays import Array


def on_paper(widget: QWidget) -> None:
    widget.setAutoFillBackground(True)
    widget.setBackgroundRole(QPalette.ColorRole.Base)


class Plot(QWidget):
    def __init__(self, colours: Callable[[], Colours] = theme.colours) -> None:
        super().__init__()
        self.colours = colours
        self.marks: list[Any] = []
        self.axes: list[Any] = []
        on_paper(self)
        self.canvas = pg.PlotWidget(enableMenu=False)
        self.canvas.setAcceptDrops(False)  # The window handles dropped files.
        self.canvas.viewport().setAcceptDrops(False)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.item = self.canvas.getPlotItem()
        self.item.hideButtons()
        self.item.layout.setContentsMargins(2, 8, 12, 2)
        self.box = self.item.getViewBox()
        self.box.setMouseEnabled(False, False)
        self.box.disableAutoRange()
        self.axes = [self.item.getAxis(side) for side in ("bottom", "left")]
        for axis in self.axes:
            axis.enableAutoSIPrefix(False)
            # An axis that may shrink can resize for ever: its width changes the range, which changes its labels and
            # width.
            axis.setStyle(maxTickLevel=0, tickLength=4, autoReduceTextSpace=False)
            # Otherwise Qt's SVG export clips the axis like the item before it.
            axis.setFlag(axis.GraphicsItemFlag.ItemClipsToShape)
        self.legend = Legend()
        self.parts = column(self.canvas, self.legend)
        self.parts.setSpacing(0)
        self.parts.setStretch(0, 1)
        self.setLayout(self.parts)
        self.restyle()

    def add(self, mark: Any, level: float = 0) -> Any:
        """Adds the mark and returns it. Marks on a higher level cover those on a lower one."""
        mark.setZValue(level)
        self.box.addItem(mark, ignoreBounds=True)
        self.marks.append(mark)
        return mark

    def lines(self, style: Style, level: float = 0) -> LinesItem:
        return self.add(LinesItem(style, self.colours), level)

    def remove_marks(self) -> None:
        for mark in self.marks:
            self.box.removeItem(mark)
        self.marks.clear()

    def explain(self, *more: Style) -> None:
        """Put every visible mark in the legend."""
        self.legend.explain(
            Key.of([*(mark.look for mark in self.marks if mark.isVisible() and hasattr(mark, "look")), *more])
        )

    def add_colour_bar(self) -> Any:
        """Adds and returns a colour bar that runs from 0 to 1. The caller sets its ticks."""
        bar = pg.ColorBarItem((0, 1), 14, "viridis", interactive=False, colorMapMenu=False)
        bar.setImageItem([], insert_in=self.item)
        bar.getAxis("left").setWidth(0)
        self.axes.append(bar.axis)
        self.restyle()
        return bar

    def name_axes(self, *names: str) -> None:
        """Names the horizontal axis, and then the vertical axis."""
        for axis, name in zip(self.axes, names, strict=False):
            if axis.labelText != html.escape(name):
                axis.setLabel(html.escape(name))
                axis.showLabel(bool(name))

    def frame(self, low: Array, high: Array, padding: float = 0.04) -> None:
        margin = np.where(high > low, 0, np.maximum(1, np.abs(low) * 1e-6))
        (left, bottom), (right, top) = low - margin, high + margin
        self.axes[1].textWidth = 0  # This is the only time that the axis may become narrower.
        self.box.setRange(xRange=(left, right), yRange=(bottom, top), padding=padding)

    def paint_as_shapes(self, painter: QPainter, area: QRectF) -> None:
        """Paints the plot without its legend as plain shapes, for an export."""
        scene, shaped = self.canvas.scene(), [mark for mark in self.marks if isinstance(mark, LinesItem)]
        try:
            for mark in shaped:
                mark.as_shapes = True
            scene.prepareForPaint()
            scene.render(painter, area, QRectF(self.canvas.rect()), Qt.AspectRatioMode.IgnoreAspectRatio)
        finally:
            for mark in shaped:
                mark.as_shapes = False

    def restyle(self) -> None:
        self.canvas.setBackground(self.colours()("paper"))
        for axis in self.axes:
            axis.setPen(Style("", "rule", 1).pen(self.colours()))
            axis.setTextPen(self.colours()("faint"))
            axis.setTickFont(self.font())
            axis.label.setFont(self.font())
        for mark in self.marks:
            if hasattr(mark, "look"):
                mark.restyle()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.FontChange, QEvent.Type.StyleChange) and self.axes:
            self.restyle()
        super().changeEvent(event)

    def sizeHint(self) -> QSize:
        return QSize(300, 200)

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 90)


class ValuePlot(Plot):
    """A plot whose vertical axis chooses its own scale."""

    def __init__(self, colours: Callable[[], Colours] = theme.colours) -> None:
        super().__init__(colours)
        self.scale = Scale()

    def fit(
        self, across: tuple[float, float], values: Array, names: tuple[str, str], linear: bool = False
    ) -> tuple[float, float]:
        """Fits the axes to the values, and returns the lowest and the highest height in view."""
        self.scale = Scale() if linear else Scale.fitting(values)
        heights = self.scale.heights(values)
        heights = heights[np.isfinite(heights)]
        low, high = (float(heights.min()), float(heights.max())) if len(heights) else (0.0, 1.0)
        margin = 0.06 * (high - low) if high - low > 1e-9 * abs(high) else max(0.5, 0.01 * abs(high))
        low, high = low - margin, high + margin
        self.box.setRange(xRange=across, yRange=(low, high), padding=0)
        ticks = self.scale.ticks(low, high, most=max(2, int(self.box.height() / self.fontMetrics().height() / 1.3)))
        self.axes[1].setTicks(None if ticks is None else [ticks])
        self.name_axes(names[0], names[1] + (" (log)" if ticks is not None and names[1] else ""))
        return low, high
