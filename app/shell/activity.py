"""Shows a message over the page when background work takes long enough to notice."""

from PySide6.QtWidgets import QProgressBar, QWidget

from app.jobs import threads
from app.jobs.job import Job
from app.widgets.banner import Toast
from app.widgets.basics import button
from psocore.support import clock

_NOTICEABLE_SECONDS = 0.6


class Activity(Toast):
    def __init__(self, page: QWidget) -> None:
        super().__init__(page, at_top=True)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setFixedSize(60, 8)
        self.cancel = button("Cancel", "Stop this work, and keep what was there before.", self._give_up)
        for part in (bar, self.cancel):
            self.parts.addWidget(part)
        threads.watch(self._follow)

    def _noticeable(self) -> list[Job]:
        return [job for job in threads.under_way(_NOTICEABLE_SECONDS) if job.label]

    def _follow(self) -> None:
        slow = self._noticeable()
        self.cancel.setVisible(any(job.may_give_up for job in slow))
        self.say(_describe(slow[0]) if slow else "")

    def _give_up(self) -> None:
        for job in self._noticeable():
            if job.may_give_up:
                job.give_up()
        self._follow()


def _describe(job: Job) -> str:
    if job.in_user_code:
        return f"{job.label}: your plug-in is running…"
    return "Compiling this method, which is needed only once…" if clock.is_compiling() else f"{job.label}…"
