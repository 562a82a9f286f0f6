"""The picture of a frame: its views, the convergence chart and the figures. Exports render this."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.charts.chart import Chart, Series
from app.charts.items import Style
from app.charts.legend import Legend
from app.charts.plot import on_paper
from app.kinds import KIND_VIEWS
from app.look import theme
from app.runs import readout
from app.runs.frame import Frame
from app.views.display import Display, Instant
from app.views.view import View
from app.widgets.basics import ALERT, Ticker, column, embolden, holding, label, row
from app.widgets.throttle import Throttle

_WIDE = 1.35  # from this shape on, the chart stands beside the picture, which can then be taller


class _Side(QWidget):
    """The views of one run, under a caption."""

    def __init__(self, views: list[View]) -> None:
        super().__init__()
        self.views, self.caption = views, Ticker(centred=True)
        layout = column(self.caption)
        layout.setSpacing(0)
        for view in views:
            layout.addWidget(view, 3 if view is views[0] else 2)
        self.setLayout(layout)

    def dispose(self) -> None:
        for view in self.views:
            view.dispose()
        self.hide()
        self.deleteLater()


class RunPicture(QWidget):
    picked = Signal(int, int)  # side, particle
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        on_paper(self)
        self.frame: Frame | None = None
        self.display, self.instant = Display(), Instant()
        self.sides: list[_Side] = []
        self._built_for: object = None
        self._asked_for = self.display
        self._titles: list[str] = []
        self.chart = Chart()
        self.headline = label(wrap=True, bold=True)
        self.details, self.stopped = label(wrap=True), label(wrap=True, role=ALERT)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        for text in (self.headline, self.details, self.stopped):
            text.setContentsMargins(6, 0, 6, 0)
        self.details.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        words = column(self.headline, self.stopped, self.details, margin=4)
        words.setStretch(2, 1)
        words.setSpacing(2)
        self._words = holding(words)
        self._side_by_side = row()
        self.legend = Legend()
        pictures = column(self._side_by_side, self.legend)
        pictures.setSpacing(0)
        pictures.setStretch(0, 1)
        self._pictures = holding(pictures)
        for part in (self._pictures, self.chart, self._words):
            part.setParent(self)
        self.setMinimumSize(300, 240)
        self._slow_parts = Throttle(self, 125, self._draw_slow_parts)

    @property
    def views(self) -> list[View]:
        return [view for side in self.sides for view in side.views]

    def present(self, frame: Frame, display: Display, instant: Instant) -> None:
        last, was_inspecting = self.frame, self.display.selected is not None
        if display is not self._asked_for or last is None:
            offered = frozenset(KIND_VIEWS[frame.problem.kind].overlays)
            self._asked_for, self.display = display, display._replace(overlays=display.overlays & offered)
        self.frame, self.instant, display = frame, instant, self.display
        if was_inspecting != (display.selected is not None):
            self._arrange()
        if (wanted := (frame.problem, len(frame.snapshots), "surface" in display.overlays)) != self._built_for:
            self._built_for = wanted
            self._build(frame)
        for side, snapshot in zip(self.sides, frame.snapshots, strict=True):
            for view in side.views:
                view.present(snapshot, display, instant if snapshot.epoch == frame.epoch else Instant())
        if frame is not last:
            self._titles = readout.side_titles(frame)
            self._slow_parts.request()
        self._write_captions()

    def settle(self, scale: float = 1.0) -> None:
        """Bring everything up to date now, as an export needs."""
        self._slow_parts.flush()
        for view in self.views:
            view.settle(scale)

    def dispose(self) -> None:
        self._remove_sides()
        self.frame = self._built_for = None

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()
        self._slow_parts.request()

    def _remove_sides(self) -> None:
        for side in self.sides:
            side.dispose()
        self.sides = []

    def _build(self, frame: Frame) -> None:
        self._remove_sides()
        self.sides = [_Side(KIND_VIEWS[frame.problem.kind].views(frame.problem, self.display)) for _ in frame.snapshots]
        for index, side in enumerate(self.sides):
            self._side_by_side.addWidget(side, 1)
            if len(self.sides) > 1:
                embolden(side.caption)
            side.views[0].picked.connect(lambda particle, index=index: self.picked.emit(index, particle))
        for view in self.views:  # one legend serves them all
            view.failed.connect(self.failed)
            view.legend.hide()
            view.legend.changed.connect(self._share_legend)
        self._share_legend()
        self._arrange()

    def _arrange(self) -> None:
        """By hand, because a layout would resize the picture whenever the words changed."""
        width, height = self.width(), self.height()
        if width > _WIDE * height and len(self.sides) < 2:
            edge, fold = round(0.67 * width), round(0.58 * height)
            boxes = (
                (0, 0, edge - 8, height),
                (edge, 4, width - edge, fold - 4),
                (edge, fold, width - edge, height - fold),
            )
        elif self.display.selected is not None:  # the inspector's arrows need the room more than the chart does
            boxes = (0, 0, width, height), (0, height, width, height), (0, height, width, height)
        else:
            edge, fold = round(0.56 * width), height - max(round(0.25 * height), 9 * self.fontMetrics().height())
            boxes = (0, 0, width, fold), (0, fold, edge, height - fold), (edge, fold, width - edge, height - fold)
        for part, box in zip((self._pictures, self.chart, self._words), boxes, strict=True):
            part.setGeometry(*box)

    def _write_captions(self) -> None:
        for side, title in zip(self.sides, self._titles, strict=True):
            parts = [title, side.views[0].caption()]
            side.caption.setText(self.instant.phase.caption if self.instant.phase else ".  ".join(filter(None, parts)))

    def _draw_slow_parts(self) -> None:
        if (frame := self.frame) is None:
            return
        self._draw_chart(frame)
        self.headline.setText(readout.headline(frame))
        self.stopped.setText(readout.why_stopped(frame))
        self.stopped.setVisible(bool(self.stopped.text()))
        width = self._words.width() - 8
        room = (
            self._words.height()
            - 12
            - sum(text.heightForWidth(width) for text in (self.headline, self.stopped) if text.text())
        )
        for longest in (150, 90, 45, 20):  # shorten long facts until no line is cut off
            self.details.setText(readout.details(frame, longest))
            if self.details.heightForWidth(width) <= room:
                break

    def _draw_chart(self, frame: Frame) -> None:
        """Runs that race on a budget of evaluations are charted against those, not against epochs."""
        title, first = f"Best {frame.problem.cost_label.lower()}", frame.histories[0]
        labels = [title] if len(frame.histories) == 1 else [f"{title}: A", "B"]
        racing = len(labels) > 1 and all(snapshot.settings.max_evaluations for snapshot in frame.snapshots)
        across = "evaluations" if racing else "epoch"
        series = [
            Series(Style(label, theme.series(index), 2), history[across], history["best"])
            for index, (label, history) in enumerate(zip(labels, frame.histories, strict=True))
        ]

        def place(epoch: int) -> float:
            return float(np.interp(epoch, first["epoch"], first[across])) if racing else epoch

        current = None if frame.rewound_to is None else place(frame.rewound_to)
        self.chart.draw(series, current, list(map(place, frame.change_epochs)), across=across.capitalize())

    def _share_legend(self) -> None:
        self.legend.explain([entry for view in self.views for entry in view.legend.entries])
