"""Says over the page what background work is awaited, once that takes long enough to notice."""

import time

from PySide6.QtWidgets import QProgressBar, QWidget

from app.jobs import threads
from app.widgets.banner import Toast
from app.widgets.basics import button
from psocore.support import clock

_NOTICEABLE_SECONDS = 0.6


class Activity(Toast):
    def __init__(self, page: QWidget) -> None:
        super().__init__(page, at_top=True)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setFixedSize(60, 8)
        self.cancel = button("Cancel", "Give up, and keep what was there before.", self._give_up)
        for part in (bar, self.cancel):
            self.parts.addWidget(part)
        threads.watch(self._follow)

    def _noticeable(self) -> list[threads.Task]:
        now = time.perf_counter()
        return [task for task in threads.under_way() if task.label and now - task.began > _NOTICEABLE_SECONDS]

    def _follow(self) -> None:
        slow = self._noticeable()
        self.cancel.setVisible(any(task.may_give_up for task in slow))
        self.say(_describe(slow[0]) if slow else "")

    def _give_up(self) -> None:
        for task in self._noticeable():
            if task.may_give_up:
                task.give_up()
        self._follow()


def _describe(task: threads.Task) -> str:
    if task.in_user_code:
        return f"{task.label}: your plug-in is running…"
    return "Compiling this method, which is needed only once…" if clock.is_compiling() else f"{task.label}…"
