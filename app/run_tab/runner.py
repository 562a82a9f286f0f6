"""Does the work on a tab's runs, one thing at a time, and off the GUI thread where it may take long."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.jobs.threads import Task
from app.model.run_state import Runs, RunState
from psocore.core.problem import Problem
from psocore.files.scenario import Scenario
from psocore.support.errors import InputError

Then = Callable[[], object]


class Runner(QObject):
    """It alone touches the runs. All that comes out of it is frames."""

    frame_changed = Signal()
    awaited_changed = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.frame: RunState | None = None
        self.awaited: Problem | None = None  # it has been read, but its swarm is not placed yet
        self._looking_ahead = False
        self._runs: Runs | None = None  # None after a cancelled step: they are replayed when next needed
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

        def place_the_swarm(scenario: Scenario) -> None:
            def work(task: Task) -> tuple[Runs, RunState]:
                runs = Runs(scenario, task.on_cancel)
                return runs, runs.prepared_frame()

            self._starting = Task(work, done, failed, "Placing the swarm", may_give_up=True)
            self._await(scenario.problem)

        def done(result: tuple[Runs, RunState]) -> None:
            if self._working:
                self._working.cancel()
            self._starting = self._working = self.awaited = None
            self._runs, self.frame = result
            if self._looking_ahead:  # done apart, so that a rule that fails cannot keep the swarm from showing
                self._waiting["look"] = self._refresh
            started()
            self.frame_changed.emit()
            if then:
                then()
            self._catch_up()

        def failed(message: str) -> None:
            self._starting = None
            self._await(None)
            self._fail(message)

        if self._starting:
            self._starting.cancel()
        self._waiting.clear()
        self._starting = Task(lambda _: make(), place_the_swarm, failed, "Opening", may_give_up=True)

    def advance(self, epochs: float, seconds: float) -> None:
        def go() -> None:
            quick = self._runs is not None and self._runs.are_quick
            self._work(lambda runs: runs.advance(epochs, seconds if quick else 10 * seconds), quick)

        self.when_free("advance", go)

    def seek(self, epoch: int) -> None:
        def go() -> None:
            reachable = max(0, min(epoch, self.frame.furthest if self.frame else 0))
            self._work(lambda runs: runs.seek(reachable), quick=False)

        self.when_free("seek", go)

    def alter(self, deed: Callable[[Runs], object], evaluates: bool = False, then: Then | None = None) -> None:
        """Change a setting or, where the deed `evaluates`, make a touch. Call it only when free."""
        takes_no_time = not (evaluates or self._looking_ahead)
        self._work(deed, self._runs is not None and (takes_no_time or self._runs.are_quick), then)

    def look_ahead(self, wanted: bool) -> None:
        """Whether frames are to hold a preview of the next epoch."""
        was, self._looking_ahead = self._looking_ahead, wanted
        if wanted and not was:
            self.when_free("look", self._refresh)

    def when_free(self, sort: object, act: Then) -> None:
        if self.busy:
            self._waiting[sort] = act
        else:
            act()

    def _refresh(self) -> None:
        self.alter(lambda runs: None)

    def _work(self, deed: Callable[[Runs], object], quick: bool, then: Then | None = None) -> None:
        runs, last, looking_ahead = self._runs, self.frame, self._looking_ahead
        if last is None:
            return

        def attempt(runs: Runs, make_frame: Callable[[bool], RunState]) -> tuple[Runs, RunState, str]:
            """A step or a touch that fails leaves the runs whole."""
            try:
                deed(runs)
                return runs, make_frame(looking_ahead), ""
            except InputError as error:
                return runs, make_frame(False), str(error)

        def work(task: Task) -> tuple[Runs, RunState, str]:
            own = runs or Runs(last.scenario, task.on_cancel)
            task.on_cancel(own.abandon)
            return attempt(own, own.prepared_frame)

        def done(result: tuple[Runs, RunState, str]) -> None:
            self._working, (self._runs, frame, complaint) = None, result
            if then:
                then()
            self._publish(frame)
            self._fail(complaint) if complaint else self._catch_up()

        def failed(message: str) -> None:
            self._working = self._runs = None  # a cancelled thread may still be at them
            self._fail(message)

        if quick and runs is not None:
            done(attempt(runs, runs.frame))
        else:
            self._working = Task(work, done, failed, "Computing", may_give_up=True)

    def _publish(self, frame: RunState) -> None:
        self.frame = frame
        self.frame_changed.emit()

    def _await(self, problem: Problem | None) -> None:
        self.awaited = problem
        self.awaited_changed.emit()

    def _catch_up(self) -> None:
        while self._waiting and not self.busy:
            self._waiting.pop(next(iter(self._waiting)))()

    def _fail(self, message: str) -> None:
        self._waiting.clear()
        self.failed.emit(message)
