"""Makes the hundred runs behind a lesson's verdict, in the background."""

import time

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from app.jobs import worker_process
from app.jobs.threads import Task
from psocore.experiments.odds import RUNS
from psocore.lessons.verdict import Question, evidence
from psocore.support.arrays import Array

MOST_SECONDS = 12.0  # slow lessons make do with the runs that fit
_KEPT = 30


class Evidence(QObject):
    grown = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._known: list[tuple[Question, list[list[float]]]] = []
        self._task: Task | None = None
        self._ticker = QTimer(self, interval=400)
        self._ticker.timeout.connect(self.grown)

    def about(self, question: Question) -> Array:
        """What there is so far. A new question starts the work on it, and ends that on another."""
        rows = next((rows for asked, rows in self._known if asked == question), None)
        if rows is None:
            self.stop()
            rows = []
            self._known = [*self._known[-_KEPT:], (question, rows)]
            self._task = Task(lambda task: _gather(question, rows, task), self._done, self._done)
            self._ticker.start()
        return np.array(rows[:]).reshape(-1, len(question.plans))

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
            self._known.pop()
        self._task = None
        self._ticker.stop()

    def _done(self, _: object) -> None:
        self._task = None
        self._ticker.stop()
        self.grown.emit()


def _gather(question: Question, rows: list[list[float]], task: Task) -> None:
    """Two seeds at a time, so that it can be cancelled. A plug-in stays on this thread, to be broken off."""
    has_user_code = question.problem.code or any(plan.settings.user_parts for plan in question.plans)
    began = time.perf_counter()
    while len(rows) < RUNS and (len(rows) < 10 or time.perf_counter() - began < MOST_SECONDS):
        task.check()
        helper, seeds = None if has_user_code else worker_process.ready_executor(), range(len(rows) + 1, len(rows) + 3)
        rows += helper.submit(evidence, question, seeds).result() if helper else evidence(question, seeds)
