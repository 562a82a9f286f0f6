"""A hundred runs with a tab's current settings, made in the background, and made again whenever those change."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from app.jobs import worker_process
from app.jobs.threads import Task
from psocore.experiments.definition import Experiment
from psocore.experiments.runner import run_experiment
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome
from psocore.support import clock

SECONDS_UNASKED = 3.0  # of computing; then it shows the runs that it has, and offers the rest


class _Job(NamedTuple):
    task: Task
    results: Results
    arrived: deque[Outcome]
    is_quick: bool


class RepeatedRuns(QObject):
    changed = Signal()

    def __init__(self, parent: QObject, question: Callable[[], Experiment | None]) -> None:
        """`question` gives the runs that are wanted now, or None for none."""
        super().__init__(parent)
        self._question = question
        self.wanted: Experiment | None = None
        self.results: Results | None = None  # those on show; they may answer an earlier question
        self.complaint = ""
        self._job: _Job | None = None
        self._may_run_user_code = False
        self._collector = QTimer(self, interval=150)
        self._collector.timeout.connect(self._collect)
        self._settling = QTimer(self, singleShot=True, interval=300)
        self._settling.timeout.connect(self._go_on)

    @property
    def is_stale(self) -> bool:
        return self.results is not None and self.results.experiment is not self.wanted

    @property
    def is_working(self) -> bool:
        return self._job is not None or self._settling.isActive()

    def follow(self, at_once: bool = True) -> None:
        """Call it whenever the question may have changed. Unless `at_once`, it waits for the changes to end."""
        wanted = self._question()
        if _key(wanted) == _key(self.wanted):
            return
        self.wanted, self.complaint = wanted, ""
        if self._job and not (wanted and self._job.is_quick):  # a quick one is let finish, or a drag would show nothing
            self._drop_job()
        if not at_once:
            self._settling.start()
        self._go_on()

    def finish(self) -> None:
        """The user has asked for all the runs, however long they take."""
        self._drop_job()
        self._may_run_user_code = True
        if self.wanted:
            self._start(self.wanted, float("inf"))
        self.changed.emit()

    def _go_on(self) -> None:
        wanted = self.wanted
        if wanted is None or (
            not self._may_run_user_code and any(c.problem.code or c.settings.user_parts for c in wanted.cases)
        ):
            self.results = None  # a plug-in may be slow, or print: it is not run a hundred times unasked
        elif not self.is_working and (self.results is None or self.is_stale):
            self._start(wanted, SECONDS_UNASKED)
        self.changed.emit()

    def _start(self, experiment: Experiment, seconds: float) -> None:
        arrived, helper = deque[Outcome](), worker_process.executor_for(experiment)

        def work(task: Task) -> None:
            deadline = clock.now() + seconds  # that clock stands still during a compilation
            run_experiment(
                experiment,
                helper,
                on_outcome=arrived.append,
                cancelled=lambda: task.cancelled() or clock.now() > deadline,
            )

        self._job = _Job(
            Task(work, self._done, self._done), Results(experiment), arrived, worker_process.is_quick(experiment)
        )
        self._collector.start()

    def _collect(self, is_last: bool = False) -> None:
        job = self._job
        if job and (is_last or (job.arrived and not job.is_quick)):
            for _ in range(len(job.arrived)):
                job.results.add(job.arrived.popleft())
            self.results = job.results
            if not is_last:
                self.changed.emit()

    def _done(self, complaint: str | None) -> None:
        self._collect(is_last=True)
        self._drop_job()
        self.complaint = complaint or next(iter(self.results.errors() if self.results else ()), "")
        self._go_on()

    def _drop_job(self) -> None:
        self._collector.stop()
        if self._job:
            self._job.task.cancel()
        self._job = None


def _key(experiment: Experiment | None) -> Any:
    return experiment and [
        (case.problem, case.settings, case.settings.user_parts, case.goal) for case in experiment.cases
    ]
