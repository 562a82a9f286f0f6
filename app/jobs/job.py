"""A job is work that takes too long for one frame.

This module uses no Qt or threads, so a test can choose when the work is done.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import Any

from psocore.core.user_code import Interrupter
from psocore.support.errors import Cancelled, InputError

Clock = Callable[[], float]  # A clock returns the time in seconds.


class Job:
    """An executor calls `perform` on any thread, and then `deliver` on the owner's thread.

    The result goes to `done`, and the message of an `InputError` goes to `failed`. Any other error also calls `failed`,
    and is then raised. After `cancel`, neither `done` nor `failed` is called.
    """

    def __init__(
        self,
        work: Callable[[Job], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], object],
        on_reports: Callable[[list[Any]], object] = lambda reports: None,
        label: str = "",
        may_give_up: bool = False,
    ) -> None:
        """`work` must not use Qt. The window shows `label` after a while, with a Cancel button if `may_give_up`."""
        self.label, self.may_give_up = label, may_give_up
        self._work, self._done, self._failed, self._on_reports = work, done, failed, on_reports
        self._result: Any = None
        self._error: BaseException | None = None
        self._reports: deque[Any] = deque()
        self._on_cancel: list[Callable[[], object]] = []
        self._interrupter = Interrupter()
        self._is_cancelled = self.is_over = False

    def cancelled(self) -> bool:
        return self._is_cancelled

    def check(self) -> None:
        """Raises `Cancelled` if the job was cancelled. The work should call this between its steps."""
        if self._is_cancelled:
            raise Cancelled

    def on_cancel(self, interrupt: Callable[[], object]) -> None:
        self._on_cancel.append(interrupt)
        self.check()

    def report(self, part: Any) -> None:
        """The work calls this to pass on a part of its result early. The owner gets such parts in batches."""
        self._reports.append(part)

    @property
    def in_user_code(self) -> bool:
        return self._interrupter.in_user_code

    def cancel(self) -> str:
        """Cancels the job. If a plug-in was running, it returns a message that says where it was interrupted."""
        self._is_cancelled = self.is_over = True
        for interrupt in self._on_cancel:
            interrupt()
        return self._interrupter.interrupt()

    def give_up(self) -> None:
        """Cancels the job for the user. Unlike `cancel`, this tells the owner by calling `failed`."""
        self._failed(self.cancel() or "Cancelled.")

    def perform(self) -> None:
        try:
            with self._interrupter:
                self._result = self._work(self)
        except BaseException as error:
            self._error = error

    def deliver_reports(self) -> None:
        if self._reports and not self._is_cancelled:
            self._on_reports([self._reports.popleft() for _ in range(len(self._reports))])

    def deliver(self) -> None:
        self._on_cancel.clear()
        self.deliver_reports()
        if self._is_cancelled:
            return
        self.is_over = True
        if self._error is None:
            self._done(self._result)
        elif isinstance(self._error, InputError):
            self._failed(str(self._error))
        else:
            self._failed("The work ended with an unexpected error.")
            raise self._error


Executor = Callable[[Job], object]


class JobSlot:
    """Holds one job at a time. Starting a new job cancels the old one, so an outdated result never arrives."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self._job: Job | None = None

    @property
    def job(self) -> Job | None:
        """Returns the job that is running, or None."""
        return self._job if self._job and not self._job.is_over else None

    def start(self, job: Job) -> None:
        self.cancel()
        self._job = job
        self._executor(job)

    def cancel(self) -> None:
        if self.job:
            self.job.cancel()
        self._job = None
