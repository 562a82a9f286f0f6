"""Marks that are placed in pixels, for views that are laid out like a table."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPen

from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting, Style
from app.look import theme

LEFT, CENTRE, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight
_SMALLEST_LETTERING = 0.75


class Plate(NamedTuple):
    """A rounded rectangle. The style's size is the width of its outline."""

    style: Style
    rect: QRectF

    def paint(self, painting: Painting) -> None:
        painter, style, radius = painting.painter, self.style, min(6, self.rect.width() / 5)
        painter.setPen(QPen(painting.colours(style.outline), style.size) if style.outline else Qt.PenStyle.NoPen)
        painter.setBrush(style.brush(painting.colours))
        painter.drawRoundedRect(self.rect, radius, radius)


_ONE_LINE = Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextDontClip.value


@lru_cache(4096)
def _fitted(text: str, shorter: str, size: float, bold: bool, width: float, _: int, dpi: int) -> tuple[QFont, str]:
    """Returns the font and the text that fit the width. The unnamed argument changes with the program's font."""
    device = QImage(1, 1, QImage.Format.Format_RGB32)
    device.setDotsPerMeterX(round(dpi / 0.0254))
    device.setDotsPerMeterY(round(dpi / 0.0254))
    metrics = QFontMetricsF(font := theme.font(size, bold), device)
    text = shorter if shorter and metrics.horizontalAdvance(text) > 1.1 * width else text
    if (needed := metrics.horizontalAdvance(text)) <= width:
        return font, text
    font = theme.font(size * max(_SMALLEST_LETTERING, 0.95 * width / needed), bold)
    return font, QFontMetricsF(font, device).elidedText(text, Qt.TextElideMode.ElideRight, width + 1)


class TextBox(NamedTuple):
    """One line of text.

    The style's size is a factor of the usual font size. Text that is too long is made smaller, and then cut short.
    """

    style: Style
    text: str
    rect: QRectF
    alignment: Qt.AlignmentFlag = CENTRE
    bold: bool = False
    is_upright: bool = False  # Whether the text is turned, so that it reads from bottom to top.
    shorter: str = ""  # Shown instead of `text` if that does not fit.

    def paint(self, painting: Painting) -> None:
        painter, rect, size = painting.painter, self.rect, self.style.size
        if not self.text or rect.isEmpty():
            return
        if self.is_upright:
            painter.save()
            painter.translate(rect.bottomLeft())
            painter.rotate(-90)
            rect = QRectF(0, 0, rect.height(), rect.width())
        scale = theme.px(1000), painter.device().logicalDpiY()
        font, text = _fitted(self.text, self.shorter, size, self.bold, rect.width(), *scale)
        painter.setFont(font)
        painter.setPen(painting.colours(self.style.colour, self.style.opacity))
        painter.drawText(rect, self.alignment.value | _ONE_LINE, text)
        if self.is_upright:
            painter.restore()


class Inset(NamedTuple):
    """A small picture inside another one. Its marks are given in the units of their problem."""

    style: Style
    rect: QRectF
    marks: Sequence[Mark]
    box: Box
    equal_axes: bool = True
    stretch: float = 1.0

    def paint(self, painting: Painting) -> None:
        painter, rect = painting.painter, self.rect
        plot = rect.left(), rect.top(), rect.right(), rect.bottom()
        projection = Projection.fitting(self.box, plot, self.equal_axes, self.stretch)
        inner = painting._replace(projection=projection, area=rect, scale=self.style.size, taken=[])
        painter.save()
        painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        for mark in self.marks:
            mark.paint(inner)
        painter.restore()


def text_width(text: str, size: float = theme.SMALL, bold: bool = False) -> float:
    return QFontMetricsF(theme.font(size, bold)).horizontalAdvance(text)
