"""The card of a hundred runs: how many succeed, with a dot for each."""

import numpy as np
from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from app.canvas.style import Style
from app.charts.scale import Scale
from app.look import theme
from app.model.repeated_runs import RepeatedRuns, Tally
from app.widgets.basics import button, column, row, styled, tip
from psocore.support.arrays import Array
from psocore.support.wording import short

_ACROSS = 20
_SUCCESS, _FAILURE = Style("", "good", 9, "circle"), Style("", "", 8, "circle", "alert")
_RESULT, _AWAITED = Style("", "link", 7, "circle", opacity=0.85), Style("", "rule", 4, "circle")


class RunDots(QWidget):
    chosen = Signal(int)  # a seed

    def __init__(self) -> None:
        super().__init__()
        self.tally, self.remark, self._is_stale = Tally(), "", False
        self._pointed: int | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def present(self, tally: Tally, remark: str, is_stale: bool) -> None:
        self.tally, self.remark, self._is_stale, self._pointed = tally, remark, is_stale, None
        self.setAccessibleName(f"{tally.sentence}. {remark}")
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(100, theme.px(130))

    def spots(self) -> Array:
        """Returns where each run's dot is drawn.

        If the runs have a goal, the dots stand in rows. Otherwise they are piled up along a scale of cost, to show
        their spread.
        """
        places, gap = np.arange(100), self.width() / _ACROSS
        if self.tally.has_goal or not self.tally.runs:
            return np.column_stack([(places % _ACROSS + 0.5) * gap, theme.px(50) + places // _ACROSS * theme.px(12.4)])
        costs = np.array([run.best_cost for run in self.tally.runs])
        heights = Scale.fitting(costs).heights(costs) / 2
        shares = (
            abs(heights - heights[0]) / np.ptp(heights) if self._ends()[0] != self._ends()[1] else 0 * heights + 0.5
        )
        bins = (shares * 27.99).astype(int)
        levels = np.arange(len(bins)) - bins.searchsorted(bins)
        rise = min(theme.px(7), theme.px(42) / max(1, levels.max()))
        return np.column_stack([(bins + 0.5) * self.width() / 28, theme.px(88) - rise * levels])

    def paintEvent(self, event: QPaintEvent) -> None:
        tally, spots, width, scale = self.tally, self.spots().tolist(), self.width(), theme.px(10) / 10
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._write_remark(painter)
            painter.setOpacity(0.45 if self._is_stale else 1)
            painter.setPen(theme.stage()("ink"))
            painter.setFont(theme.font(2 if len(tally.figure) < 7 else theme.TITLE, bold=True))
            taken = painter.fontMetrics().horizontalAdvance(tally.figure) + theme.px(8)
            painter.drawText(QRectF(0, 0, width, theme.px(38)), Qt.AlignmentFlag.AlignVCenter, tally.figure)
            painter.setFont(theme.font(theme.SMALL))
            painter.drawText(
                QRectF(taken, 0, width - taken, theme.px(40)),
                Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap,
                tally.words,
            )
            successes, count = sum(run.epochs_to_goal is not None for run in tally.runs), len(tally.runs)
            others = _FAILURE if tally.has_goal else _RESULT
            for style, some in (
                (_SUCCESS, spots[:successes]),
                (others, spots[successes:count]),
                (_AWAITED, spots[count:]),
            ):
                style.stamp(painter, theme.stage(), some, scale)
            if self._pointed is not None:
                Style("", "", 14, "circle", "ink").stamp(painter, theme.stage(), [spots[self._pointed]], scale)
            painter.setPen(theme.stage()("faint"))
            for text, side in zip(
                self._ends() if count and not tally.has_goal else (),
                (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight),
                strict=False,
            ):
                painter.drawText(QRectF(0, theme.px(94), width, theme.px(18)), side, text)

    def _write_remark(self, painter: QPainter) -> None:
        run = None if self._pointed is None else self.tally.runs[self._pointed]
        end = run and ("infeasible" if run.is_infeasible else f"at {short(run.best_cost)}")
        text = f"Seed {run.seed} ends {end}: click to watch" if run else self.remark
        painter.setFont(theme.font(theme.SMALL))
        painter.setPen(theme.stage()("faint"))
        text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width())
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignBottom, text)

    def _ends(self) -> tuple[str, str]:
        return short(self.tally.runs[0].best_cost), short(self.tally.runs[-1].best_cost)

    def _point_at(self, index: int | None) -> None:
        self._pointed = None if self._is_stale else index
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        gaps = np.hypot(*(self.spots()[: len(self.tally.runs)] - event.position().toTuple()).T)
        self._point_at(int(gaps.argmin()) if gaps.min(initial=np.inf) < theme.px(9) else None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)
        self._choose()

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = Qt.Key
        step = {keys.Key_Left: -1, keys.Key_Right: 1, keys.Key_Up: -_ACROSS, keys.Key_Down: _ACROSS}.get(
            keys(event.key())
        )
        if step and self.tally.runs:
            self._point_at(((self._pointed or 0) + step) % len(self.tally.runs))
        elif event.key() in (keys.Key_Return, keys.Key_Enter):
            self._choose()
        else:
            super().keyPressEvent(event)

    def _choose(self) -> None:
        if self._pointed is not None:
            self.chosen.emit(self.tally.runs[self._pointed].seed)


class RepeatedRunsCard(QFrame):
    fold_asked = Signal()
    finish_asked = Signal()
    experiment_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.fold = button(
            "", "Open or close this card. While it is closed, its runs are not computed.", self.fold_asked.emit, "fold"
        )
        self.dots = RunDots()
        self.dots.setToolTip(
            tip("Each dot is a run with a seed from 1 to 100. A run succeeds if it ends within 0.01 of the optimum.")
        )
        self.finish = button("Run all", "Compute all 100 runs, even if that takes a long time.", self.finish_asked.emit)
        help = "Open these runs with their plots and tables. A plug-in's variant is compared with standard PSO."
        self.experiment = button("", help, self.experiment_asked.emit)
        for each in (self.fold, self.finish, self.experiment):
            each.setMinimumWidth(1)
        self._buttons = row(self.finish, self.experiment)
        self._buttons.setStretch(1, 1)
        layout = column(self.fold, self.dots, self._buttons, gap=4)
        layout.setContentsMargins(14, 6, 14, 9)
        self.setLayout(layout)

    def present(self, runs: RepeatedRuns, is_open: bool) -> None:
        self.experiment.setText("Race standard PSO" if runs.is_variant else "As an experiment")
        self.fold.setText(f"{'▾' if is_open else '▸'} 100 runs with these settings")
        self.dots.present(next(iter(runs.tallies), Tally()), runs.remark, runs.is_stale)
        # It is disabled and not hidden, so that the button beside it does not move.
        self.finish.setEnabled(runs.can_finish)
        for part in (self.dots, self.finish, self.experiment):
            part.setVisible(is_open)
