"""The window's executor: each job gets a thread, and its result comes back on the GUI thread."""

import gc
import sys
import threading
import time
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer, Signal

from app.jobs.job import Job

_REPORT_MILLISECONDS = 200


class _Threads(QObject):
    """Runs the jobs. While they run, it collects garbage itself, so that no other thread frees Qt objects."""

    finished = Signal()
    busy = Signal()  # sent regularly while jobs run, and once after the last

    def __init__(self) -> None:
        super().__init__(QCoreApplication.instance())
        self.running: dict[Job, tuple[threading.Thread, float]] = {}  # Each job has its thread and its start time.
        self._performed: list[Job] = []
        self.finished.connect(self._deliver_one, Qt.ConnectionType.QueuedConnection)
        self._timer = QTimer(self, interval=_REPORT_MILLISECONDS)
        self._timer.timeout.connect(self._look_in)
        # Drawing a frame takes the interpreter lock many times, so each wait for the lock must be short.
        sys.setswitchinterval(0.0005)

    def submit(self, job: Job) -> None:
        if not self.running:
            gc.disable()
            self._timer.start()
        thread = threading.Thread(target=self._perform, args=(job,), name="swarmscope-job", daemon=True)
        self.running[job] = thread, time.perf_counter()
        thread.start()

    def _perform(self, job: Job) -> None:
        job.perform()
        self._performed.append(job)
        self.finished.emit()

    def _look_in(self) -> None:
        young, middling, _ = gc.get_count()
        if young > 1000:
            gc.collect(1 if middling > 10 else 0)
        for job in list(self.running):
            job.deliver_reports()
        self.busy.emit()

    def _deliver_one(self) -> None:
        job = self._performed.pop(0)
        self.running.pop(job)[0].join()
        if not self.running:
            self._timer.stop()
            gc.enable()
            self.busy.emit()
        job.deliver()


@cache
def _threads() -> _Threads:
    return _Threads()


def submit(job: Job) -> None:
    _threads().submit(job)


def watch(slot: Callable[[], object]) -> None:
    _threads().busy.connect(slot)


def under_way(at_least_seconds: float = 0) -> list[Job]:
    now, running = time.perf_counter(), _threads().running
    return [job for job, (_, began) in running.items() if not job.cancelled() and now - began >= at_least_seconds]


def wait_for(job: Job, seconds: float) -> None:
    """Waits for a job whose result an export needs now. The job is cancelled if it takes longer than `seconds`."""
    thread, _ = _threads().running[job]
    thread.join(seconds)
    if thread.is_alive():
        job.give_up()
    QCoreApplication.sendPostedEvents(_threads())


def cancel_all_and_wait() -> None:
    """Cancels all jobs and waits for their threads.

    A plug-in that is stuck in compiled code cannot be interrupted, so its thread is left running.
    """
    running = dict(_threads().running)
    for job in running:
        job.cancel()
    for job, (thread, _) in running.items():
        thread.join(1)
        while thread.is_alive() and not job.in_user_code:
            thread.join(0.1)
    QCoreApplication.sendPostedEvents(_threads())
