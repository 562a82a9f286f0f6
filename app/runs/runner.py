"""Does the work on a tab's runs, one thing at a time, and off the GUI thread where it may take long."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.runs.frame import Frame, Runs
from app.tasks import Task
from psocore.files.scenario import Scenario

_QUICK_SECONDS = 0.02  # longer epochs leave the GUI thread

Then = Callable[[], object]


class Runner(QObject):
    """It alone touches the runs. All that comes out of it is frames."""

    frame_changed = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame: Frame | None = None
        self._runs: Runs | None = None  # None after a failure: they are replayed when next needed
        self._starting: Task | None = None  # the old runs stay whole until this succeeds
        self._working: Task | None = None  # has the runs to itself
        self._waiting: dict[object, Then] = {}  # what was asked meanwhile; the latest of each sort

    @property
    def starting(self) -> bool:
        return self._starting is not None

    @property
    def busy(self) -> bool:
        return self.starting or self._working is not None

    def start(self, make: Callable[[], Scenario], started: Then, then: Then | None = None) -> None:
        """`make` runs in the background. `started` is called before the first frame is announced, and `then` after."""

        def work(task: Task) -> tuple[Runs, Frame]:
            runs = Runs(make(), task.on_cancel)
            return runs, runs.prepared_frame()

        def done(result: tuple[Runs, Frame]) -> None:
            if self._working:
                self._working.cancel()
            self._starting = self._working = None
            self._runs, self.frame = result
            started()
            self.frame_changed.emit()
            if then:
                then()
            self._catch_up()

        def failed(message: str) -> None:
            self._starting = None
            self._fail(message)

        if self._starting:
            self._starting.cancel()
        self._waiting.clear()
        self._starting = Task(work, done, failed, "Preparing the swarm", may_give_up=True)

    def advance(self, epochs: float, seconds: float) -> None:
        def go() -> None:
            quick = (
                self._runs is not None and self._runs.epoch_seconds < _QUICK_SECONDS and not self._runs.has_user_code
            )
            self._work(lambda runs: runs.advance(epochs, seconds if quick else 10 * seconds), quick)

        self.when_free("advance", go)

    def seek(self, epoch: int) -> None:
        def go() -> None:
            reachable = max(0, min(epoch, self.frame.furthest if self.frame else 0))
            self._work(lambda runs: runs.seek(reachable), quick=False)

        self.when_free("seek", go)

    def alter(self, deed: Callable[[Runs], object]) -> None:
        """For what takes no time, such as changing a setting. Call it only when free."""
        self._work(deed, quick=self._runs is not None)

    def when_free(self, sort: object, act: Then) -> None:
        if self.busy:
            self._waiting[sort] = act
        else:
            act()

    def _work(self, deed: Callable[[Runs], object], quick: bool) -> None:
        runs, last = self._runs, self.frame
        if last is None:
            return
        if quick and runs is not None:
            deed(runs)
            self._publish(runs.frame())
            return

        def work(task: Task) -> tuple[Runs, Frame]:
            own = runs or Runs(last.scenario, task.on_cancel)
            task.on_cancel(own.abandon)
            deed(own)
            return own, own.prepared_frame()

        def done(result: tuple[Runs, Frame]) -> None:
            self._working, self._runs = None, result[0]
            self._publish(result[1])
            self._catch_up()

        def failed(message: str) -> None:
            self._working = self._runs = None  # a cancelled thread may still be at them
            self._fail(message)

        self._working = Task(work, done, failed, "Computing", may_give_up=True)

    def _publish(self, frame: Frame) -> None:
        self.frame = frame
        self.frame_changed.emit()

    def _catch_up(self) -> None:
        while self._waiting and not self.busy:
            self._waiting.pop(next(iter(self._waiting)))()

    def _fail(self, message: str) -> None:
        self._waiting.clear()
        self.failed.emit(message)
