"""Labels on a picture. Each is placed near the thing that it names, so that it covers no other label."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPen

from app.canvas.style import Painting, Style
from app.look import theme
from psocore.support.arrays import Array

_SMALLEST_LETTERING = 0.7
_TURNS = np.exp(1j * np.pi * np.array([0, 1, 0.25, -0.25, 0.75, -0.75, 0.5, -0.5]))


class Tag(NamedTuple):
    """One label on a rounded background. The style's size is the gap between the label and its point."""

    style: Style
    text: str
    point: Array
    toward: complex = 1j  # The preferred direction from the point, as x + yj in pixels. 1j is below.
    bold: bool = False
    pointing: bool = False  # Whether it always has a line to its point. A label that is pushed far away has one anyway.

    def paint(self, painting: Painting) -> None:
        x, y = painting.projection.to_pixels(self.point).tolist()
        if not painting.area.contains(x, y):
            return
        painter, font = painting.painter, theme.font(theme.SMALL * painting.lettering, self.bold)
        metrics = QFontMetricsF(font, painter.device())
        text = metrics.elidedText(self.text, Qt.TextElideMode.ElideRight, painting.area.width() - 30)
        plate = self._place(
            complex(x, y), metrics.horizontalAdvance(text) + metrics.height(), metrics.height() + 5, painting
        )
        painting.taken.append(plate)
        nearest = QPointF(min(max(x, plate.left()), plate.right()), min(max(y, plate.top()), plate.bottom()))
        if self.pointing or abs(complex(nearest.x() - x, nearest.y() - y)) > self.style.size * painting.scale + 12:
            painter.setPen(QPen(painting.colours(self.style.colour, 0.8), 1.3 * painting.scale))
            line = QLineF(nearest, QPointF(x, y))
            line.setLength(max(1, line.length() - 12 * painting.scale * self.pointing))
            painter.drawLine(line)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(painting.colours("paper", 0.86))
        painter.drawRoundedRect(plate, plate.height() / 2, plate.height() / 2)
        painter.setFont(font)
        painter.setPen(painting.colours(self.style.colour))
        painter.drawText(plate, Qt.AlignmentFlag.AlignCenter, text)

    def _place(self, spot: complex, width: float, height: float, painting: Painting) -> QRectF:
        plates, area = [], painting.area
        for gap in np.array([0, 16, 36]) + self.style.size * painting.scale:
            for way in _TURNS * self.toward / abs(self.toward):
                centre = spot + way * (gap + abs(way.real) * width / 2 + abs(way.imag) * height / 2)
                left = min(max(centre.real - width / 2, area.left()), area.right() - width)
                plates.append(QRectF(left, centre.imag - height / 2, width, height))
                if area.contains(plates[-1]) and not any(map(plates[-1].intersects, painting.taken)):
                    return plates[-1]
        return next(filter(area.contains, plates), plates[0])


class Names(NamedTuple):
    """Many small labels, such as those of cities. One that would cover another is left out, until one zooms in."""

    style: Style
    texts: Sequence[str]
    points: Array

    def paint(self, painting: Painting) -> None:
        painter, font = painting.painter, theme.font(theme.SMALL * painting.lettering)
        metrics, area = QFontMetricsF(font, painter.device()), painting.area
        spots, gap = painting.projection.to_pixels(self.points), self.style.size * painting.scale
        seen = ((spots > (area.left(), area.top())) & (spots < (area.right(), area.bottom()))).all(axis=1)
        painter.setFont(font)
        painter.setPen(painting.colours(self.style.colour))
        written: list[QRectF] = []
        for index in np.flatnonzero(seen)[:500].tolist():
            (x, y), text = spots[index].tolist(), self.texts[index][:30]
            width = metrics.horizontalAdvance(text)
            left = x + gap if x + gap + width < area.right() else x - gap - width
            plate = QRectF(left, max(y - gap / 2 - metrics.ascent(), area.top()), width, metrics.height())
            if not any(map(plate.intersects, written)):
                written.append(plate)
                painter.drawText(QPointF(left, plate.top() + metrics.ascent()), text)


class Discs(NamedTuple):
    """Dots with a number in each. The numbers have the colour of the style's outline."""

    style: Style
    texts: Sequence[str]
    points: Array

    def paint(self, painting: Painting) -> None:
        painter, side = painting.painter, self.style.size * painting.scale
        spots = np.clip(painting.projection.to_pixels(self.points), -1e6, 1e6).tolist()
        font = theme.font(bold=True)
        font.setPixelSize(max(6, round(side * min(0.52, 1.2 / max(map(len, self.texts), default=1)))))
        painter.setFont(font)
        for (x, y), text in zip(spots, self.texts, strict=True):
            self.style.stamp(painter, painting.colours, [[x, y]], painting.scale)
            painting.taken.append(QRectF(x - side / 2, y - side / 2, side, side))
            painter.drawText(QRectF(x - side, y - side, 2 * side, 2 * side), Qt.AlignmentFlag.AlignCenter, text)


class Words(NamedTuple):
    """Texts at exact places, as in a table.

    They shrink to fit their boxes, and are left out if they still do not fit.
    """

    style: Style
    texts: Sequence[str]
    boxes: Array  # for each, the low and the high corner
    alignment: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignHCenter
    bold: bool = False

    def paint(self, painting: Painting) -> None:
        painter, places = painting.painter, [painting.projection.rect_of(tuple(box)) for box in self.boxes]
        font = theme.font(theme.SMALL * painting.lettering, self.bold)
        shrink = min(1, min((place.height() for place in places), default=0) / QFontMetricsF(font).ascent())
        if shrink * painting.lettering < _SMALLEST_LETTERING:
            return
        painter.setFont(font := theme.font(theme.SMALL * painting.lettering * shrink, self.bold))
        painter.setPen(painting.colours(self.style.colour))
        metrics, flags = QFontMetricsF(font, painter.device()), self.alignment | Qt.AlignmentFlag.AlignVCenter
        for text, place in zip(self.texts, places, strict=True):
            if metrics.horizontalAdvance(text) <= place.width():
                painter.drawText(place.adjusted(0, -20, 0, 20), flags, text)
