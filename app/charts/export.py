"""A chart's widget as something that can be exported."""

from typing import NamedTuple

from PySide6.QtCore import QCoreApplication, QEvent, QRectF, QSize
from PySide6.QtGui import QPainter

from app.charts.plot import Plot
from app.look import theme


class ChartPicture(NamedTuple):
    plot: Plot

    @property
    def size(self) -> QSize:
        return self.plot.size()

    def paint(self, painter: QPainter, pixel_ratio: float) -> None:
        plot = self.plot
        painter.fillRect(plot.rect().adjusted(0, 0, 1, 1), theme.colour("paper"))
        plot.paint_as_shapes(painter, QRectF(plot.canvas.geometry()))
        plot.legend.key.paint(
            painter, QRectF(plot.legend.geometry()).adjusted(theme.px(14), 0, -theme.px(14), 0), theme.colours()
        )


def lay_out_now() -> None:
    """Layouts normally wait for the event loop, and each level of them for the one before."""
    for _ in range(4):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)
