"""A view says which marks make up a picture. It is no widget, so the screen and the exports can share it."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from app.canvas.labels import Tag
from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting, Style
from app.canvas.ticks import paint_ticks
from app.look import theme
from app.look.colours import Colours
from psocore.support.arrays import Array
from psocore.support.wording import short

_USUAL_SIDE = 560  # pixels; marks are sized for a picture as large as this


class View(QObject):
    changed = Signal()
    failed = Signal(str)  # Emitted when a plug-in's function fails while it is being drawn.

    equal_axes = True
    stretch = 1.0
    is_slide = False
    is_zoomable = True
    axis_names: tuple[str, str] | None = None  # None means that no ticks are drawn.
    padding = 0.0  # The margin around the extent, as a share of the extent.

    def __init__(self, colours: Colours) -> None:
        super().__init__()
        self.colours = colours
        self.backdrop_version = 0  # counts up whenever `backdrop` would give something else

    def extent(self) -> Box:
        raise NotImplementedError

    def backdrop(self, projection: Projection) -> list[Mark]:
        """Returns the marks that seldom change. The canvas caches them as one image."""
        return []

    def marks(self, projection: Projection) -> list[Mark]:
        """Returns the marks that move. Later marks cover earlier ones."""
        return []

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        """Is called before painting, with the area in view. While `moving` is true, a rough backdrop is enough."""

    def settle(self) -> None:
        """Finish at once whatever is being worked out in the background, as an export needs."""

    def hover_text(self, point: Array, projection: Projection) -> str:
        return ""

    def dispose(self) -> None:
        self.blockSignals(True)
        self.deleteLater()

    def whole(self) -> Box:
        """Returns the box of the whole picture with its margin. It has a size even if the extent is a single point."""
        low, high = self.extent()
        spans = high - low
        margin = self.padding * spans + np.where(
            spans > 1e-12 * abs(low), 0, max(spans.max(), 1e-6 * abs(low).max()) / 2 or 1
        )
        return low - margin, high + margin

    def limited(self, box: Box) -> Box:
        """Returns the nearest box that this view allows, when the camera is moved to `box`."""
        return box

    def margins(self, area: QRectF) -> tuple[float, float, float]:
        """Returns the margins to the left of the plot, above it and below it, in pixels."""
        if self.is_slide:
            return theme.px(8), theme.px(8), theme.px(8)
        return theme.px(38 if self.axis_names else 8), theme.px(10), theme.px(20 if self.axis_names else 8)

    def projection(self, area: QRectF, box: Box | None) -> Projection:
        left, top, bottom = self.margins(area)
        plot = area.left() + left, area.top() + top, area.right() - theme.px(8), area.bottom() - bottom
        return Projection.fitting(box or self.whole(), plot, self.equal_axes, self.stretch)

    def scale(self, projection: Projection) -> float:
        """Returns the factor for the sizes of marks, which grow with the picture."""
        side = min(projection.rect.width(), projection.rect.height())
        return round(min(max(side / _USUAL_SIDE, 0.85), 2) * (1.3 if self.is_slide else 1), 1)

    def painting(self, painter: QPainter, area: QRectF, projection: Projection, as_shapes: bool = False) -> Painting:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        side = min(projection.rect.width(), projection.rect.height())
        scale = self.scale(projection)
        lettering = max(1, side / theme.px(370)) if self.is_slide else max(1, scale) ** 0.7
        return Painting(painter, projection, self.colours, area, scale, as_shapes, [], lettering)

    def paint_whole(self, painter: QPainter, area: QRectF, box: Box | None, pixel_ratio: float) -> None:
        """Paints the picture for an export. It waits for background work, and draws the marks as plain shapes."""
        self.look_at(self.projection(area, box), pixel_ratio)
        self.settle()
        painting = self.painting(painter, area, self.projection(area, box), as_shapes=True)
        self.paint_backdrop(painting, zoomed=box is not None)
        for mark in self.marks(painting.projection):
            mark.paint(painting)

    def paint_backdrop(self, painting: Painting, zoomed: bool) -> None:
        painter, projection = painting.painter, painting.projection
        painter.save()
        painter.setClipRect(projection.rect.adjusted(-1, -1, 1, 1) if self.axis_names else painting.area)
        for mark in self.backdrop(projection):
            mark.paint(painting)
        painter.restore()
        frame = projection.rect_of(self.whole()).intersected(projection.rect)
        if self.axis_names and not self.is_slide and frame.width() > 40 and frame.height() > 40:
            paint_ticks(painting, frame, self.axis_names)
        if zoomed and self.is_slide:  # The frame shows which picture the particles at the edge belong to.
            painter.setPen(self.colours("rule"))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(projection.rect)
        if (
            zoomed
            and not self.is_slide
            and (factor := self.projection(painting.area, None).pixel[0] / projection.pixel[0]) > 1.9
        ):
            corner = projection.to_points(np.array(projection.plot[:2]) + 6)
            Tag(Style("", "ink", 0), f"magnified {short(round(factor))} times", corner, 1 + 0.1j).paint(painting)
