"""A map of the weights with which a swarm settles. Dragging its point changes the weights of the running swarm."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.canvas.marks import Areas, Lines, Picture
from app.canvas.projection import Projection
from app.canvas.style import Painting, Style
from app.look import theme
from app.look.colours import Colours
from app.model.success_map import BOX
from app.widgets.basics import tip
from psocore.files.scenario import SIDE_NAMES
from psocore.methods.pso import stability
from psocore.methods.pso.stability import Assessment
from psocore.support.arrays import Array

_W = np.linspace(-1, 1, 81)
_VERDICTS = {
    "stable": "Stable: it will settle",
    "mean-only": "Borderline: wide swings",
    "unstable": "Unstable: it explodes",
}
_Align = Qt.AlignmentFlag


def _green(rates: Array) -> QImage:
    pixels = np.ascontiguousarray(np.nan_to_num(rates.T[::-1]) * 210, np.uint32) << 24 | 0x2DBE82
    return QImage(pixels.data, len(rates), len(pixels), QImage.Format.Format_ARGB32).copy()


class StabilityMap(QWidget):
    dragged = Signal(int, float, float)  # the side, w, c1 + c2

    def __init__(self, colours: Callable[[], Colours] = theme.colours) -> None:
        super().__init__()
        self._colours, self.zoom = colours, 1.0  # On a slide it is drawn larger.
        self.side_colours = ["side-0", "side-1"]
        self.points: dict[int, Array] = {}  # by side
        self.verdict = ""
        self.rates: Array | None = None
        self._remark = ""
        self._side, self._share, self._labelled = 0, 0.5, False
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(theme.px(104))
        self.setMaximumHeight(theme.px(190))
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName("Stability map")

    def present(self, assessments: list[Assessment], side: int) -> None:
        """Shows each run's weights as a point. The map is hidden if the theory applies to none of the runs."""
        known = {index: each.weights for index, each in enumerate(assessments) if each.weights}
        self.setVisible(bool(known))
        self.points = {index: np.clip([w, c1 + c2], *BOX) for index, (w, c1, c2) in known.items()}
        self._side, self._labelled = side, len(assessments) > 1
        self._share = stability.cognitive_share(*known[side][1:]) if side in known else 0.5
        self.verdict = _VERDICTS[stability.region(known[side])] if side in known else "Does not apply to this run"
        self.setToolTip(
            tip(f"{assessments[side].message}\nDrag the point to set w and c1 + c2; c1 : c2 stays the same.")
        )
        self.update()

    def shade(self, rates: Array | None, remark: str) -> None:
        """Colours each cell of the map by its measured share of successful runs. None removes the colours."""
        self.rates, self._remark = rates, remark or ("green: runs succeed" if rates is not None else "")
        self.update()

    @property
    def projection(self) -> Projection:
        width, height = self.width() / self.zoom, self.height() / self.zoom
        return Projection.fitting(BOX, (12, 10, width - 12, height - theme.px(26)), equal=False)

    def sizeHint(self) -> QSize:
        return QSize(100, theme.px(104))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, projection, area = (
            self._colours(),
            self.projection,
            QRectF(QPointF(), self.size().toSizeF() / self.zoom),
        )
        with QPainter(self) as painter:
            painter.scale(self.zoom, self.zoom)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(colours("rule"))
            painter.setBrush(colours("paper"))
            painter.drawRoundedRect(area.adjusted(0.5, 0.5, -0.5, -0.5), 7, 7)
            painting = Painting(painter, projection, colours, area, theme.px(10) / 10, True, [])
            if self.rates is not None:
                Picture(Style("", "", 0), _green(self.rates), BOX).paint(painting)
            for role, border in (
                ("swings", stability.mean_border(_W)),
                ("settles", stability.variance_border(_W, self._share)),
            ):
                outline = np.vstack([np.column_stack([_W, border]), (1, 0)])
                if self.rates is None:
                    Areas(Style("", role, 0), [outline]).paint(painting)
                else:
                    Lines.through(Style("", "ink" if role == "settles" else "faint", 1.4), outline).paint(painting)
            self._write(painter, area.adjusted(10, 6, -10, -6))
            for side, point in sorted(self.points.items(), key=lambda item: item[0] == self._side):
                self._paint_point(painter, side, projection.to_pixels(point))

    def _paint_point(self, painter: QPainter, side: int, spot: Array) -> None:
        """Paints the point of one run. Two runs with the same weights share one point."""
        if not self._labelled:
            Style("", "#f0482a", 13, "circle", "paper").stamp(painter, self._colours(), [spot.tolist()])
            return
        shared = len(self.points) > 1 and np.array_equal(self.points[0], self.points[1])
        look = Style(
            "", "faint" if shared else self.side_colours[side], theme.px(22 if shared else 17), "circle", "paper"
        )
        look.stamp(painter, self._colours(), [spot.tolist()])
        painter.setPen(self._colours()("paper"))
        painter.setFont(theme.font(0.8, bold=True))
        painter.drawText(
            QRectF(-30, -30, 60, 60).translated(*spot), _Align.AlignCenter, SIDE_NAMES if shared else SIDE_NAMES[side]
        )

    def _write(self, painter: QPainter, inside: QRectF) -> None:
        painter.setFont(theme.font(theme.SMALL))
        painter.setPen(self._colours()("faint"))
        painter.drawText(inside, "↑ c₁ + c₂")
        painter.drawText(inside.adjusted(0, theme.px(16), 0, 0), self._remark)
        ticks = self.projection.to_pixels(np.array([(0, 0), (1, 0)]))[:, 0].tolist()
        if ticks[0] - inside.left() > painter.fontMetrics().horizontalAdvance(f"{self.verdict} w = 0"):
            for w, x in enumerate(ticks):
                place = QRectF(x - 50, inside.top(), 100, inside.height())
                painter.drawText(place, _Align.AlignHCenter | _Align.AlignBottom, f"w = {w}")
        else:  # One tick alone would be read as the value of w.
            painter.drawText(inside, _Align.AlignRight | _Align.AlignBottom, "w →")
        painter.drawText(QPointF(*self.projection.to_pixels(np.array([-0.8, 3.6]))), "explodes")
        painter.drawText(QPointF(*self.projection.to_pixels(np.array([0.52, 5.0]))), "swings")
        painter.setPen(self._colours()("ink"))
        painter.drawText(QPointF(*self.projection.to_pixels(np.array([0.0, 0.7]))), "settles")
        painter.drawText(inside, _Align.AlignBottom, self.verdict)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        mouse = np.array(event.position().toTuple())
        near = [
            side for side, point in self.points.items() if np.hypot(*(self.projection.to_pixels(point) - mouse)) < 12
        ]
        self._side = near[0] if near and self._side not in near else self._side
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._side in self.points:
            self.dragged.emit(
                self._side, *np.clip(self.projection.to_points(np.array(event.position().toTuple())), *BOX).tolist()
            )
