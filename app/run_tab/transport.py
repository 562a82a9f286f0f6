"""The bar along the foot of the window: Init, Run and One step, the timeline and the speed."""

from PySide6.QtCore import QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from app.look import icons, theme
from app.model.commands.playing import Seek, SetSpeed, StepBack, StepForward
from app.model.commands.starting import Init
from app.model.playback import SPEEDS, describe_speed, nearest_speed
from app.run_tab.tab import RunTab
from app.run_tab.timeline import Timeline
from app.widgets.basics import STRETCH, button, column, holding, icon_button, label, row, slider, styled
from app.widgets.throttle import Throttle
from psocore.support.wording import counted


class _Counter(QWidget):
    """Paints the epoch and the evaluations itself, because labels would redo the bar's layout at each change."""

    lines = "", ""

    def sizeHint(self) -> QSize:
        return QSize(theme.px(136), theme.px(42))

    def paintEvent(self, event: QPaintEvent) -> None:
        middle = self.height() / 2 + 2
        with QPainter(self) as painter:
            for text, font, colour, area, side in (
                (
                    self.lines[0],
                    theme.font(theme.TITLE, True),
                    "ink",
                    QRectF(0, 0, self.width(), middle),
                    Qt.AlignmentFlag.AlignBottom,
                ),
                (
                    self.lines[1],
                    theme.font(theme.SMALL),
                    "faint",
                    QRectF(0, middle, self.width(), middle),
                    Qt.AlignmentFlag.AlignTop,
                ),
            ):
                painter.setFont(font)
                painter.setPen(theme.colour(colour))
                painter.drawText(
                    area, side, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width())
                )


class Transport(QFrame):
    def __init__(self, tabs: list[RunTab]) -> None:
        super().__init__()
        styled(self, name="transport")
        self.tab = tabs[0]
        self._controls_shown: tuple[bool, float] | None = None
        self.init = button(
            "Init", "Place a new swarm and start from epoch 0 (Ctrl+R).", lambda: self.tab.model.send(Init())
        )
        self.run = button("Run", "Let the swarm fly, or pause it (Space).", lambda: self.tab.play_or_pause(), "primary")
        self.run.setObjectName("run")
        self.step = button(
            "One step", "Move every particle once (key: full stop).", lambda: self.tab.model.send(StepForward())
        )
        self.back = icon_button("back", "Go back one epoch (key: comma).")
        self.back.clicked.connect(lambda: self.tab.model.send(StepBack()))
        self.counter, self.timeline = _Counter(), Timeline()
        self.timeline.sought.connect(lambda epoch: self.tab.model.send(Seek(epoch)))
        help = "The number of epochs per second. It never changes the result. Slow down to see single moves."
        self.speed, self._speed_text = slider("Speed", help, len(SPEEDS) - 1), label(role="faint")
        self.speed.setPageStep(5)
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.valueChanged.connect(lambda place: self.tab.model.send(SetSpeed(SPEEDS[place])))
        self._lay_out()
        self._update = Throttle(self, 100, self._show_state)
        for tab in tabs:
            tab.model.changed.connect(self._show_controls)
            for changed in (tab.model.changed, tab.model.repeated_runs.changed):
                changed.connect(self._update.request)
        self.follow(self.tab)

    def follow(self, tab: RunTab) -> None:
        self.tab = tab
        self._show_state()
        self._show_controls()

    def settle(self) -> None:
        self._update.flush()

    def _lay_out(self) -> None:
        buttons = row(self.init, self.run, self.step, gap=7)
        buttons.setContentsMargins(13, 0, 13, 0)
        for index, share in enumerate((54, 100, 84)):
            buttons.setStretch(index, share)
            (self.init, self.run, self.step)[index].setMinimumWidth(1)
        self.run.setSizePolicy(self.run.sizePolicy().Policy.Ignored, self.run.sizePolicy().Policy.Fixed)
        speed = holding(column(STRETCH, row(label("Speed"), STRETCH, self._speed_text), self.speed, STRETCH, gap=2))
        speed.setFixedWidth(theme.px(130))
        layout = row(styled(holding(buttons), name="sides"), self.counter, self.back, self.timeline, speed, gap=10)
        layout.setContentsMargins(0, 6, 16, 5)
        self.setLayout(layout)

    def _show_state(self) -> None:
        model, state = self.tab.model, self.tab.model.state
        has_band = "hundred-band" in model.controls.display.overlays
        self.timeline.present(state, model.repeated_runs.bands() if has_band else ())
        counts = [snapshot.evaluations for snapshot in state.snapshots] if state else [0]
        spent = (
            counted(counts[0], "evaluation") if len(set(counts)) == 1 else f"evaluated {counts[0]:,} | {counts[1]:,}"
        )
        self.counter.lines = f"Epoch {state.epoch if state else 0:,}", spent
        self.counter.update()

    def _show_controls(self) -> None:
        controls = self.tab.model.controls
        if self._controls_shown == (controls.playing, controls.speed):
            return
        self._controls_shown, title = (controls.playing, controls.speed), "Pause" if controls.playing else "Run"
        self.run.setText(f" {title}")
        self.run.setIcon(icons.icon(title.lower(), "#ffffff"))
        self._speed_text.setText(describe_speed(controls.speed))
        with QSignalBlocker(self.speed):
            self.speed.setValue(nearest_speed(controls.speed))
