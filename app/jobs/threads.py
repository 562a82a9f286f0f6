"""Work too long for a frame: it runs on a thread, and its result comes back on the GUI thread."""

from __future__ import annotations

import gc
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer, Signal

from psocore.core.user_code import Interrupter
from psocore.support.errors import Cancelled, InputError


class Task:
    """`work` must not touch Qt. After `cancel`, neither `done` nor `refused` is called.

    An `InputError` goes to `refused`. Any other error calls `refused` too, then is raised on the GUI thread.
    """

    def __init__(
        self,
        work: Callable[[Task], Any],
        done: Callable[[Any], object],
        refused: Callable[[str], object],
        label: str = "",
        may_give_up: bool = False,
    ) -> None:
        """With a `label` the status bar shows it, and with `may_give_up` offers Cancel too."""
        self.label, self.may_give_up = label, may_give_up
        self._work, self._done, self._refused = work, done, refused
        self._result: Any = None
        self._error: BaseException | None = None
        self._on_cancel: list[Callable[[], object]] = []
        self._cancelled = False
        self._interrupter = Interrupter()
        self.began = time.perf_counter()
        self._thread = threading.Thread(
            target=self._perform, args=(_dispatcher(),), name="swarmscope-task", daemon=True
        )
        _dispatcher().add(self)
        self._thread.start()

    def cancelled(self) -> bool:
        return self._cancelled

    def check(self) -> None:
        if self._cancelled:
            raise Cancelled

    def on_cancel(self, interrupt: Callable[[], object]) -> None:
        self._on_cancel.append(interrupt)
        self.check()

    @property
    def in_user_code(self) -> bool:
        return self._interrupter.in_user_code

    def cancel(self) -> str:
        """Returns where a plug-in was broken off, if one was running."""
        self._cancelled = True
        for interrupt in self._on_cancel:
            interrupt()
        return self._interrupter.interrupt()

    def give_up(self) -> None:
        """Cancel on the user's behalf, which the task's owner must hear of."""
        self._refused(self.cancel() or "Cancelled.")

    def _perform(self, dispatcher: _Dispatcher) -> None:
        try:
            with self._interrupter:
                self._result = self._work(self)
        except BaseException as error:
            self._error = error
        dispatcher.finished.emit(str(id(self)))

    def _wait(self) -> None:
        """A plug-in that is stuck in compiled code cannot be broken off, so it is left behind."""
        self._thread.join(1)
        while self._thread.is_alive() and not self.in_user_code:
            self._thread.join(0.1)

    def _deliver(self) -> None:
        self._on_cancel.clear()
        if self._cancelled:
            return
        if self._error is None:
            self._done(self._result)
        elif isinstance(self._error, InputError):
            self._refused(str(self._error))
        else:
            self._refused("The work ended with an unexpected error.")
            raise self._error


class _Dispatcher(QObject):
    """While threads run it also collects garbage, which must not free Qt objects on another thread."""

    finished = Signal(str)  # names the task; a Qt int is too small for an id
    busy = Signal()  # sent regularly while tasks run, and once after the last

    def __init__(self) -> None:
        super().__init__(QCoreApplication.instance())
        self.running: dict[str, Task] = {}
        self.finished.connect(self._collect, Qt.ConnectionType.QueuedConnection)
        self._sweeper = QTimer(self, interval=250)
        self._sweeper.timeout.connect(self._sweep)
        sys.setswitchinterval(0.0005)  # a frame needs the interpreter many times; each wait must be short

    def add(self, task: Task) -> None:
        if not self.running:
            gc.disable()
            self._sweeper.start()
        self.running[str(id(task))] = task

    def _sweep(self) -> None:
        young, middling, _ = gc.get_count()
        if young > 1000:
            gc.collect(1 if middling > 10 else 0)
        self.busy.emit()

    def _collect(self, key: str) -> None:
        task = self.running.pop(key)
        task._thread.join()
        if not self.running:
            self._sweeper.stop()
            gc.enable()
            self.busy.emit()
        task._deliver()


@cache
def _dispatcher() -> _Dispatcher:
    return _Dispatcher()


def watch(slot: Callable[[], object]) -> None:
    _dispatcher().busy.connect(slot)


def under_way() -> list[Task]:
    return [task for task in _dispatcher().running.values() if not task.cancelled()]


def cancel_all_and_wait() -> None:
    tasks = list(_dispatcher().running.values())
    for task in tasks:
        task.cancel()
    for task in tasks:
        task._wait()
    QCoreApplication.sendPostedEvents(_dispatcher())
