"""The corner of the status bar that shows background work."""

import time

from PySide6.QtWidgets import QProgressBar, QWidget

from app import tasks
from app.widgets.basics import button, label, row

_NOTICEABLE_SECONDS = 0.6
_LONG_SECONDS = 3


class Activity(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text, bar = label(), QProgressBar(maximum=0, textVisible=False)
        bar.setFixedSize(70, 10)
        self.cancel = button("Cancel", "Give up, and keep what was there before.", self._give_up)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 6)
        self.setLayout(row(self.text, bar, self.cancel))
        tasks.watch(self._follow)

    def _noticeable(self) -> list[tasks.Task]:
        now = time.perf_counter()
        return [task for task in tasks.under_way() if task.label and now - task.began > _NOTICEABLE_SECONDS]

    def _follow(self) -> None:
        slow = self._noticeable()
        self.setVisible(bool(slow))
        if slow:
            long = time.perf_counter() - slow[0].began > _LONG_SECONDS
            why = "your plug-in is running" if slow[0].in_user_code else "a method's first use compiles it"
            self.text.setText(slow[0].label + (f"… ({why})" if long else "…"))
            self.cancel.setVisible(any(task.may_give_up for task in slow))

    def _give_up(self) -> None:
        for task in self._noticeable():
            if task.may_give_up:
                task.give_up()
        self._follow()
