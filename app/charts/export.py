"""Wraps a chart's widget so that it can be exported as a picture."""

from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QEvent, QMargins, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter

from app.charts.plot import Plot
from app.look import theme


class ChartPicture(NamedTuple):
    plot: Plot
    title: str
    small_print: str

    @property
    def size(self) -> QSize:
        return self.plot.size().grownBy(QMargins(0, theme.px(32), 0, theme.px(58) * bool(self.small_print)))

    def paint(self, painter: QPainter, pixel_ratio: float) -> None:
        plot, area = self.plot, QRectF(QPointF(), self.size.toSizeF())
        inside, top = area.adjusted(theme.px(14), theme.px(8), -theme.px(14), -theme.px(4)), theme.px(32)
        painter.fillRect(area.adjusted(0, 0, 1, 1), theme.colour("paper"))
        plot.paint_as_shapes(painter, QRectF(plot.canvas.geometry()).translated(0, top))
        plot.legend.key.paint(
            painter, QRectF(plot.legend.geometry()).adjusted(inside.left(), top, -inside.left(), top), theme.colours()
        )
        painter.setPen(theme.colour("ink"))
        painter.setFont(theme.font(theme.TITLE, bold=True))
        painter.drawText(inside, Qt.AlignmentFlag.AlignHCenter, self.title)
        painter.setFont(theme.font(theme.SMALL))
        painter.drawText(inside, Qt.AlignmentFlag.AlignBottom | Qt.TextFlag.TextWordWrap, self.small_print)


def lay_out_now() -> None:
    """Updates the layouts at once. Normally each level of nested layouts waits for one more turn of the event loop."""
    for _ in range(4):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)
