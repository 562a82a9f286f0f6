"""The convergence chart, which is also the timeline: click or drag it to rewind."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.canvas.style import Style
from app.charts.curves import Band, Curve, CurveGroup
from app.look import theme
from app.look.colours import Colours
from app.model.run_state import RunState
from app.widgets.basics import tip
from psocore.support.arrays import Array
from psocore.support.wording import short

CHANGE = Style("setting changed", "faint", 8, "triangle")
TOUCH = Style("touched", "best", 9, "diamond")


class Convergence:
    """The chart of the best cost so far. Runs in a race are drawn against evaluations instead of epochs."""

    def __init__(self, state: RunState, bands: Sequence[tuple[Array, Array]] = ()) -> None:
        racing = state.is_race
        self.across = "evaluations" if racing else "epoch"
        self._longest = max(state.histories, key=lambda history: history["epoch"][-1])
        problem = state.problem
        is_error = problem.is_moving and problem.optimum is not None
        shown = problem.gap if is_error else np.asarray
        curves = [
            Curve(f"side-{side}", each[self.across], shown(each["best"])) for side, each in enumerate(state.histories)
        ]
        behind = [
            Band(f"side-{side}" if len(bands) > 1 else "faint", epochs, shown(quartiles))
            for side, (epochs, quartiles) in enumerate(bands)
            if not racing
        ]
        self.curves = CurveGroup(curves, self.place_of(state.epoch), linear=is_error, bands=behind)
        self.events = {CHANGE: state.change_epochs, TOUCH: state.touch_epochs}
        remarks = (
            (" (log)" if self.curves.scale.floor else "")
            + (" by evaluations" if racing else "")
            + (" against 100 runs" if behind else "")
        )
        self.title = ("tracking error" if is_error else problem.best_label.lower()) + remarks
        has_values = any(np.isfinite(each.y).any() for each in curves)
        self.span = f", scale {short(self.curves.lowest)} to {short(self.curves.highest)}" if has_values else ""

    def place_of(self, epoch: int) -> float:
        if self.across == "epoch":
            return epoch
        return float(np.interp(epoch, self._longest["epoch"], self._longest[self.across]))

    def epoch_at(self, place: float) -> int:
        if self.across == "epoch":
            return round(place)
        return round(float(np.interp(place, self._longest[self.across], self._longest["epoch"])))

    def paint(self, painter: QPainter, area: QRectF, colours: Colours) -> None:
        self.curves.paint(painter, area, colours, filled=len(self.curves.curves) == 1 and not self.curves.bands)
        for style, epochs in self.events.items():
            places = {round(self.curves.across(area, self.place_of(epoch))) for epoch in epochs}
            style.stamp(painter, colours, [[x, area.bottom() + 4] for x in places])


class Timeline(QWidget):
    sought = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.chart: Convergence | None = None
        self.epoch = self.furthest = 0
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(80, theme.px(58))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.setAccessibleName("Timeline")
        help = "Click or drag to rewind. Running on repeats the same future; a change or a touch makes a new one. "
        self.setToolTip(tip(help + "Triangles mark changes of settings. Diamonds mark where you used a tool."))

    def present(self, state: RunState | None, bands: Sequence[tuple[Array, Array]] = ()) -> None:
        self.chart = state and Convergence(state, bands)
        self.epoch, self.furthest = (state.epoch, state.furthest) if state else (0, 0)
        self.update()

    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(8, theme.px(17), -8, -9)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.chart is None:
            return
        area, curves, colours = self.area(), self.chart.curves, theme.colours()
        with QPainter(self) as painter:
            painter.setFont(theme.font(theme.SMALL))
            more = f"{self.chart.span}; drag to rewind" if self.furthest else " will be charted here"
            words = self.chart.title + more * (self.width() > theme.px(420))
            self.chart.paint(painter, area, colours)
            width, height = painter.fontMetrics().size(0, words).toTuple()
            caption = QRectF(area.right() - 8 - width, 0, width + 2, height)
            painter.setPen(colours("faint"))
            painter.drawText(caption, words)
            x, spots = curves.across(area, curves.present), curves.spots(area, curves.curves[0])
            painter.setPen(QPen(colours("link" if self.hasFocus() else "ink"), 2))
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom() + 4))
            painter.setBrush(colours("paper"))
            painter.drawEllipse(QPointF(x, float(np.interp(x, *spots.T)) if len(spots) else area.top()), 5, 5)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.chart is not None:
            share = (event.position().x() - self.area().left()) / self.area().width()
            self._seek(self.chart.epoch_at(share * self.chart.curves.reach))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys, page = Qt.Key, max(1, self.furthest // 10)
        steps = {keys.Key_Left: -1, keys.Key_Right: 1, keys.Key_PageUp: -page, keys.Key_PageDown: page}
        steps |= {keys.Key_Home: -self.furthest, keys.Key_End: self.furthest}
        if (step := steps.get(keys(event.key()))) is None:
            super().keyPressEvent(event)
        else:
            self._seek(self.epoch + step)

    def _seek(self, epoch: int) -> None:
        self.epoch = max(0, min(epoch, self.furthest))
        self.sought.emit(self.epoch)
