"""The bar along the foot of the window: Init, Run and One step, the timeline and the speed."""

from bisect import bisect_left

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from app.look import icons, theme
from app.model.playback import FASTEST
from app.run_tab.tab import RunTab
from app.run_tab.timeline import Timeline
from app.widgets.basics import STRETCH, button, column, holding, icon_button, label, row, slider, styled
from app.widgets.throttle import Throttle
from psocore.support.wording import counted

SPEEDS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 60, 100, 150, 250, 400, 600, 1000, 2000, FASTEST)


class _Counter(QWidget):
    """Painted by hand: labels would lay the bar out anew at each change."""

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
        self._tabs, self.tab = tabs, tabs[0]
        self.init = button("Init", "Place a new swarm and start from epoch 0 (Ctrl+R).", self.start_anew)
        self.run = button(
            "Run", "Let the swarm fly, or pause it (Space).", lambda: self.tab.playback.toggle(), "primary"
        )
        self.run.setObjectName("run")
        self.step = button("One step", "Move every particle once (key: full stop).", lambda: self.tab.playback.step())
        self.back = icon_button("back", "Go back one epoch (key: comma).")
        self.back.clicked.connect(lambda: self.tab.playback.step_back())
        self.counter, self.timeline = _Counter(), Timeline()
        self.timeline.sought.connect(lambda epoch: self.tab.playback.seek(epoch))
        help = "Epochs a second. Speed never changes the result: slow down to see single moves."
        self.speed, self._speed_text = slider("Speed", help, len(SPEEDS) - 1), label(role="faint")
        self.speed.setPageStep(5)
        self.speed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.speed.valueChanged.connect(self._use_speed)
        self._lay_out()
        self._update = Throttle(self, 100, self._show_frame)
        for tab in tabs:
            tab.session.frame_changed.connect(self._update.request)
            tab.hundred.changed.connect(self._update.request)
            tab.overlay_actions["hundred-band"].toggled.connect(self._update.request)
            tab.playback.playing_changed.connect(self._show_playing)
        self.set_speed(self.tab.playback.speed)
        self.follow(self.tab)

    def follow(self, tab: RunTab) -> None:
        self.tab = tab
        self._show_frame()
        self._show_playing()

    def set_speed(self, speed: float) -> None:
        self.speed.setValue(bisect_left(SPEEDS, speed))
        self._use_speed()

    def start_anew(self) -> None:
        self.tab.playback.pause()
        self.tab.session.init()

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

    def _use_speed(self) -> None:
        speed = SPEEDS[self.speed.value()]
        self._speed_text.setText("fastest" if speed == FASTEST else f"{speed:g} / s")
        for tab in self._tabs:
            tab.playback.speed = speed

    def _show_frame(self) -> None:
        frame = self.tab.session.frame
        self.timeline.present(frame, self.tab.hundred.bands() if "hundred-band" in self.tab.display.overlays else ())
        counts = [snapshot.evaluations for snapshot in frame.snapshots] if frame else [0]
        spent = (
            counted(counts[0], "evaluation") if len(set(counts)) == 1 else f"evaluated {counts[0]:,} | {counts[1]:,}"
        )
        self.counter.lines = f"Epoch {frame.epoch if frame else 0:,}", spent
        self.counter.update()

    def _show_playing(self) -> None:
        title = "Pause" if self.tab.playback.playing else "Run"
        self.run.setText(f" {title}")
        self.run.setIcon(icons.icon(title.lower(), "#ffffff"))
