"""The legend: a strip under a picture, so that it hides nothing."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.charts.items import Style
from app.look import theme
from app.views.shading import viridis

COLOUR_SCALE = "colour scale"  # in place of a symbol
_SWATCH, _GAP, _MARGIN = 22, 14, 8


class Legend(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Style] = []
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def explain(self, styles: Sequence[Style]) -> None:
        entries = list({style.label: style for style in styles if style.label}.values())
        if entries != self.entries:
            self.entries = entries
            self.updateGeometry()
            self.update()
            self.changed.emit()

    def heightForWidth(self, width: int) -> int:
        rows = 1 + max((row for _, _, row in self._flow(width)), default=-1)
        return rows * self._row_height() + 4

    def sizeHint(self) -> QSize:
        return QSize(100, self._row_height())

    def paintEvent(self, event: QPaintEvent) -> None:
        height = self._row_height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for style, x, row in self._flow(self.width()):
                painter.save()
                painter.translate(x + _SWATCH / 2 - 2, (row + 0.5) * height)
                if style.symbol == COLOUR_SCALE:
                    for step in range(16):
                        painter.fillRect(QRectF(step - 8, -6, 1.5, 12), QColor(*viridis()[17 * step].tolist()))
                elif style.symbol:
                    style._replace(size=min(15, max(7, style.size))).stamp(painter, np.zeros((1, 2)))
                else:
                    painter.setPen(style._replace(opacity=max(0.7, style.opacity), colour=_visible(style.colour)).pen())
                    painter.drawLine(QPointF(-8, 0), QPointF(8, 0))
                painter.restore()
                painter.setPen(theme.colour("ink"))
                painter.drawText(
                    x + _SWATCH, row * height, self.width(), height, Qt.AlignmentFlag.AlignVCenter, style.label
                )

    def _row_height(self) -> int:
        return self.fontMetrics().height() + 3

    def _flow(self, width: int) -> Iterator[tuple[Style, int, int]]:
        x, row = _MARGIN, 0
        for style in self.entries:
            needed = _SWATCH + self.fontMetrics().horizontalAdvance(style.label)
            if x > _MARGIN and x + needed > width - _MARGIN:
                x, row = _MARGIN, row + 1
            yield style, x, row
            x += needed + _GAP


def _visible(colour: str) -> str:
    """White lines suit the heatmap, but would vanish on the legend's paper."""
    return "faint" if colour == "#ffffff" else colour
