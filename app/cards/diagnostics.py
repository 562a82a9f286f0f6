"""Charts of how the swarm as a whole behaves."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.charts.curves import Curve, CurveGroup
from app.look import theme
from app.widgets.basics import tip
from psocore.support.arrays import Array
from psocore.support.wording import short

_COLUMNS = {
    "mean": "Mean cost",
    "dispersion": "Distance to the best",
    "speed": "Speed",
    "outside": "Outside the bounds",
}
_ROW_PIXELS = 58


class Diagnostics(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.charts: dict[str, CurveGroup] = {}
        self._values: dict[str, float] = {}
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setToolTip(tip("The charts show means over the particles, and how many particles are outside the bounds."))

    def present(self, history: Array, epoch: int) -> None:
        row = history[min(int(history["epoch"].searchsorted(epoch)), len(history) - 1)]
        for name in _COLUMNS:
            self.charts[name] = CurveGroup(
                [Curve("tour", history["epoch"], history[name])], epoch, linear=name == "outside"
            )
            self._values[name] = float(row[name])
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(100, theme.px(_ROW_PIXELS * len(_COLUMNS) + 16))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.stage()("card"))
            painter.drawRoundedRect(self.rect(), 8, 8)
            painter.setFont(theme.font(theme.SMALL))
            for index, (name, chart) in enumerate(self.charts.items()):
                area = QRectF(
                    theme.px(14), theme.px(10 + _ROW_PIXELS * index), self.width() - theme.px(28), theme.px(48)
                )
                painter.setPen(theme.stage()("faint"))
                painter.drawText(area, _COLUMNS[name] + (" (log)" if chart.scale.floor else ""))
                painter.setPen(theme.stage()("ink"))
                painter.drawText(area, Qt.AlignmentFlag.AlignRight, short(self._values[name]))
                chart.paint(painter, area.adjusted(0, theme.px(20), 0, 0), theme.stage(), filled=True)
