"""Marks that are placed in pixels, for views that are laid out like a table."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPen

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
        font, text = theme.font(size, self.bold), self.text
        if self.shorter and QFontMetricsF(font, painter.device()).horizontalAdvance(text) > 1.1 * rect.width():
            text = self.shorter
        if (needed := QFontMetricsF(font, painter.device()).horizontalAdvance(text)) > rect.width():
            font = theme.font(size * max(_SMALLEST_LETTERING, 0.95 * rect.width() / needed), self.bold)
            text = QFontMetricsF(font, painter.device()).elidedText(text, Qt.TextElideMode.ElideRight, rect.width() + 1)
        painter.setFont(font)
        painter.setPen(painting.colours(self.style.colour, self.style.opacity))
        painter.drawText(rect, self.alignment | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, text)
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
