"""The legend: the marks that carry no label of their own, and a colour scale."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.canvas.style import Style
from app.look import theme
from app.look.colours import Colours

_Align = Qt.AlignmentFlag


class ColourScale(NamedTuple):
    texts: tuple[str, str, str]  # The texts at the low-cost end, the middle and the high-cost end.


class Key(NamedTuple):
    styles: tuple[Style, ...] = ()
    scale: ColourScale | None = None

    @classmethod
    def of(cls, styles: Sequence[Style], scale: ColourScale | None = None) -> "Key":
        return cls(tuple({style.label: style for style in styles if style.label}.values()), scale)

    def height(self, width: float) -> float:
        return max((place.bottom() for _, place in self._flow(width)), default=0)

    def paint(self, painter: QPainter, area: QRectF, colours: Colours) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(theme.font(theme.SMALL))
        for entry, from_the_corner in self._flow(area.width()):
            place = from_the_corner.translated(area.topLeft())
            if isinstance(entry, ColourScale):
                _paint_scale(painter, place, entry, colours)
                continue
            x, y = place.left() + theme.px(8), place.center().y()
            if entry.symbol:
                entry._replace(size=min(16, max(9, entry.size))).stamp(painter, colours, [[x, y]], theme.px(10) / 10)
            else:
                painter.setPen(
                    entry._replace(opacity=max(0.7, entry.opacity), size=min(4, max(2, entry.size))).pen(colours)
                )
                painter.drawLine(QPointF(x - 8, y), QPointF(x + 8, y))
            painter.setPen(colours("ink"))
            painter.drawText(place.adjusted(theme.px(22), 0, 20, 0), _Align.AlignVCenter, entry.label)

    def _flow(self, width: float) -> Iterator[tuple[Style | ColourScale, QRectF]]:
        metrics = QFontMetricsF(theme.font(theme.SMALL))
        line, x, y = metrics.height() + theme.px(6), 0.0, 0.0
        if self.scale:
            place = QRectF(0, 0, width if width < theme.px(420) else theme.px(260), line + theme.px(12))
            yield self.scale, place
            x, y = (0, place.bottom() + 4) if width < theme.px(420) else (place.width() + theme.px(24), theme.px(12))
        for style in self.styles:
            needed = theme.px(22) + metrics.horizontalAdvance(style.label)
            if x and x + needed > width:
                x, y = 0, y + line
            yield style, QRectF(x, y, needed, line)
            x += needed + theme.px(16)


def _paint_scale(painter: QPainter, place: QRectF, scale: ColourScale, colours: Colours) -> None:
    painter.setPen(colours("faint"))
    low, middle, high = scale.texts
    width = painter.fontMetrics().horizontalAdvance
    has_room = 2 * max(width(low), width(high)) + width(middle) + theme.px(12) < place.width()
    for text, side in zip(
        (low, middle * has_room, high), (_Align.AlignLeft, _Align.AlignHCenter, _Align.AlignRight), strict=True
    ):
        painter.drawText(place, side, text)
    bar = place.adjusted(0, place.height() - theme.px(13), 0, -theme.px(4))
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for shade in np.linspace(0, 255, 33).astype(int).tolist():
        gradient.setColorAt(shade / 255, QColor(*colours.ramp[shade].astype(int).tolist()))
    painter.setPen(colours("rule", 0.6))
    painter.setBrush(gradient)
    painter.drawRoundedRect(bar, 2, 2)


class Legend(QWidget):
    def __init__(self, colours: Callable[[], Colours] = theme.colours) -> None:
        super().__init__()
        self.key, self._colours = Key(), colours
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def explain(self, key: Key) -> None:
        if key != self.key:
            height, self.key = self.heightForWidth(self.width()), key
            if height != self.heightForWidth(self.width()):
                self.updateGeometry()
            self.update()

    def heightForWidth(self, width: int) -> int:
        return round(self.key.height(width - 2 * self._margin())) + 4

    def sizeHint(self) -> QSize:
        return QSize(100, theme.px(20))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            area = QRectF(self.rect()).adjusted(self._margin(), 0, -self._margin(), 0)
            self.key.paint(painter, area, self._colours())

    def _margin(self) -> int:
        return theme.px(14)
