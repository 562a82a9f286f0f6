"""The timer that calls a model's `tick` as real time passes."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, QTimer


class Ticker(QTimer):
    def __init__(self, parent: QObject, tick: Callable[[], object]) -> None:
        super().__init__(parent, timerType=Qt.TimerType.PreciseTimer)
        self.timeout.connect(tick)

    def set_pace(self, seconds: float | None) -> None:
        """Sets the seconds between ticks. None stops the timer, so that a paused window uses no processor time."""
        if seconds is None:
            self.stop()
        elif not self.isActive() or self.interval() != int(1000 * seconds):
            self.start(int(1000 * seconds))
