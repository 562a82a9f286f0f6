"""Makes the hundred runs behind a lesson's verdict, in the background."""

from collections import deque

import numpy as np

from app.jobs import worker_process
from app.jobs.job import Clock, Executor, Job, JobSlot
from app.model.event import Event
from psocore.experiments.repeated_runs import RUNS
from psocore.lessons.verdict import Question, evidence, seeds_at_once
from psocore.support.arrays import Array

MOST_SECONDS = 12.0  # A slow lesson uses only the runs that finish in this time.
_KEPT = 30
_MOST_AT_ONCE = 20


class Evidence:
    def __init__(self, executor: Executor, clock: Clock) -> None:
        self.changed = Event()
        self._slot, self._clock = JobSlot(executor), clock
        self._question: Question | None = None
        self._rows: list[list[float]] = []
        self._finished: deque[tuple[Question, list[list[float]]]] = deque(maxlen=_KEPT)

    @property
    def so_far(self) -> Array:
        """Returns the results so far, with a row for each seed and a column for each side."""
        return np.array(self._rows)

    def follow(self, question: Question | None) -> None:
        """Starts the runs for a new question, and cancels the previous one. Only finished answers are cached."""
        if question == self._question:
            return
        self._slot.cancel()
        self._question = question
        self._rows = next((rows for asked, rows in self._finished if asked == question), [])
        if question and not self._rows:

            def finish(_: object) -> None:
                self._finished.append((question, self._rows))

            self._slot.start(Job(lambda job: self._gather(question, job), finish, finish, self._add))

    def _add(self, rows: list[list[float]]) -> None:
        self._rows += rows
        self.changed.emit()

    def _gather(self, question: Question, job: Job) -> None:
        """Makes the runs a few seeds at a time, so that the job can be cancelled.

        Runs that use a plug-in stay on this thread, where they can be interrupted.
        """
        has_user_code = question.problem.code or any(plan.settings.user_parts for plan in question.plans)
        began = self._clock()
        size = min(max(2, seeds_at_once(question)), _MOST_AT_ONCE)
        for first in range(1, RUNS + 1, size):
            if first > 10 and self._clock() - began >= MOST_SECONDS:
                return
            job.check()
            worker = None if has_user_code else worker_process.ready_executor()
            seeds = range(first, min(first + size, RUNS + 1))
            for row in worker.submit(evidence, question, seeds).result() if worker else evidence(question, seeds):
                job.report(row)
