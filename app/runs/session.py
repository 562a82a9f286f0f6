"""The model behind one problem tab. Widgets tell it what the user wants, and draw the frames it sends."""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.runs.choices import Choices
from app.runs.frame import Frame, Runs
from app.tasks import Task
from psocore.core.problem import Problem
from psocore.core.settings import Settings, settings_used
from psocore.files.scenario import Scenario
from psocore.support.errors import InputError

_QUICK_SECONDS = 0.02  # longer epochs leave the GUI thread

Then = Callable[[], object]


class Session(QObject):
    frame_changed = Signal()
    choices_changed = Signal()
    started = Signal()  # new runs have replaced the old
    refused = Signal(str)

    def __init__(self, kind: str, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.kind = kind
        self.frame: Frame | None = None
        self.choices = Choices()
        self.side = 0  # the one that the panel edits
        self._runs: Runs | None = None
        self._starting: Task | None = None  # the old runs stay whole until this succeeds
        self._working: Task | None = None  # has the runs to itself
        self._waiting: dict[object, Then] = {}  # what was asked meanwhile; the latest of each sort

    @property
    def problem(self) -> Problem:
        assert self.frame is not None
        return self.frame.problem

    @property
    def shown_side(self) -> int:
        """The side being edited; the first while the second run is still being made."""
        assert self.frame is not None
        return min(self.side, len(self.frame.snapshots) - 1)

    @property
    def starting(self) -> bool:
        return self._starting is not None

    @property
    def busy(self) -> bool:
        return self.starting or self._working is not None

    @property
    def settings(self) -> Settings:
        """As the panel shows them. The run follows at once, or at the next Init."""
        return self.choices.settings(self.problem, self.side)

    def waiting_for_init(self) -> list[str]:
        """The settings in the panel that the run does not follow yet."""
        if self.frame is None or self.starting or self.side >= len(self.frame.snapshots):
            return []
        wanted, actual = self.settings, self.frame.snapshots[self.side].settings
        names = [name for name in settings_used(self.problem, wanted) if name != "seed" or wanted.seed is not None]
        differing = [name for name in names if getattr(wanted, name) != getattr(actual, name)]
        return [name for name in differing if not (Settings.parameter(name).live and "steer" in self._waiting)]

    # Starting anew

    def open(self, make: Callable[[], Problem], then: Then | None = None, choices: Choices | None = None) -> None:
        """`make` runs in the background. If it fails, the current problem and choices stay."""
        chosen = choices or self.choices
        self._start(lambda: chosen.scenario(make()), then, choices)

    def open_scenario(self, scenario: Scenario, then: Then | None = None) -> None:
        choices = Choices.behind(scenario.problem, [plan.settings for plan in scenario.plans])
        self._start(lambda: scenario, then, choices)

    def init(self, same_seed: bool = False) -> None:
        if self._starting:
            self._waiting = {"init": lambda: self.init(same_seed)}
        elif self.frame is not None:
            problem, choices = self.problem, self.choices
            if same_seed and choices.seed is None:
                choices = choices._replace(seed=self.frame.snapshots[0].settings.seed)
            self._start(lambda: choices.scenario(problem), None)

    def set_option(self, name: str, value: Any) -> None:
        if self._starting:
            self._waiting["option", name] = lambda: self.set_option(name, value)
        elif self.frame is not None:
            problem = self.problem
            self.open(lambda: problem.with_options(**{name: value}))

    def compare(self, on: bool) -> None:
        """The second side starts as a copy of the first."""
        kept = self.choices.sides[self.side]
        self.side = int(on)
        self._adopt(self.choices._replace(sides=(kept, dict(kept)) if on else (kept,)))
        self.init(same_seed=True)

    # Settings

    def choose(self, name: str, value: Any) -> None:
        try:
            self._adopt(self.choices.with_choice(self.problem, self.side, name, value))
        except InputError as error:
            self._refuse(str(error))

    def choose_all(self, values: dict[str, Any], forgetting: Collection[str] = ()) -> None:
        try:
            choices = self.choices.without(self.side, forgetting).with_values(self.side, values)
            choices.settings(self.problem, self.side)
        except InputError as error:
            self._refuse(str(error))
        else:
            self._adopt(choices)

    def pin_seed(self, seed: int | None) -> None:
        self._adopt(self.choices._replace(seed=seed))

    def reset(self) -> None:
        self._adopt(self.choices.with_side(self.side, {})._replace(seed=None))

    def edit_side(self, side: int) -> None:
        self.side = min(side, len(self.choices.sides) - 1)
        self.choices_changed.emit()

    def _adopt(self, choices: Choices) -> None:
        self.choices = choices
        self._when_free("steer", self._steer)
        self.choices_changed.emit()

    def _steer(self) -> None:
        """Pass the live settings on. A run that has not moved yet loses nothing by starting again."""
        if self._runs is None or len(self._runs.each) != len(self.choices.sides):
            return
        restart = False
        for side, run in enumerate(self._runs.each):
            wanted = self.choices.settings(self.problem, side)
            wanted = wanted.changed(seed=run.settings.seed) if wanted.seed is None else wanted
            if wanted != run.settings and not any(other.furthest for other in self._runs.each):
                restart = True
                continue
            # Defaults that came with another method or rule are meant for the next run, not this one.
            same_kind = (wanted.method, wanted.rule) == (run.settings.method, run.settings.rule)
            names = Settings.parameters() if same_kind else self.choices.sides[side]
            with suppress(InputError):  # then they wait for Init
                run.change(**{name: getattr(wanted, name) for name in names if Settings.parameter(name).live})
        if restart:
            self.init(same_seed=True)
        else:
            self._publish(self._runs.frame())
            self.choices_changed.emit()

    # Moving through time

    def advance(self, epochs: float, seconds: float) -> None:
        def go() -> None:
            if (runs := self._runs) is not None:
                quick = runs.epoch_seconds < _QUICK_SECONDS
                self._work(lambda: runs.advance(epochs, seconds if quick else 10 * seconds), quick)

        self._when_free("advance", go)

    def seek(self, epoch: int) -> None:
        def go() -> None:
            if (runs := self._runs) is not None and self.frame is not None:
                reachable = max(0, min(epoch, self.frame.furthest))
                self._work(lambda: runs.seek(reachable), quick=False)

        self._when_free("seek", go)

    def _when_free(self, sort: object, act: Then) -> None:
        if self.busy:
            self._waiting[sort] = act
        else:
            act()

    def _work(self, move: Then, quick: bool) -> None:
        runs = self._runs
        assert runs is not None
        if quick:
            move()
            self._publish(runs.frame())
            return

        def work(task: Task) -> Frame:
            task.on_cancel(runs.abandon)
            move()
            return runs.prepared_frame()

        def done(frame: Frame) -> None:
            self._working = None
            self._publish(frame)
            self._catch_up()

        def failed(message: str) -> None:
            self._working = None
            self._refuse(message)

        self._working = Task(work, done, failed, "Computing")

    def _start(self, make: Callable[[], Scenario], then: Then | None, choices: Choices | None = None) -> None:
        def work(task: Task) -> tuple[Runs, Frame]:
            runs = Runs(make(), task.on_cancel)
            return runs, runs.prepared_frame()

        def done(result: tuple[Runs, Frame]) -> None:
            if self._working:
                self._working.cancel()
            self._starting = self._working = self.frame = None
            self._runs, frame = result
            if choices is not None:
                self.choices, self.side = choices, 0
            self._follow_changes(frame)
            self.frame = frame
            self._fall_back_if_unfit()
            self.started.emit()
            self.frame_changed.emit()
            self.choices_changed.emit()
            if then:
                then()
            self._catch_up()

        def failed(message: str) -> None:
            self._starting = None
            if self.frame is not None and len(self.frame.plans) != len(self.choices.sides):
                self._take_choices_from(self.frame)
            self._refuse(message)

        if self._starting:
            self._starting.cancel()
        self._waiting.clear()
        self._starting = Task(work, done, failed, "Preparing the swarm", may_give_up=True)

    def _fall_back_if_unfit(self) -> None:
        """Choices made while another problem was loading may not suit it."""
        assert self.frame is not None
        try:
            self.choices.scenario(self.problem)
        except InputError:
            self._take_choices_from(self.frame)

    def _take_choices_from(self, frame: Frame) -> None:
        self.choices, self.side = Choices.behind(frame.problem, [snapshot.settings for snapshot in frame.snapshots]), 0

    def _catch_up(self) -> None:
        while self._waiting and not self.busy:
            self._waiting.pop(next(iter(self._waiting)))()

    def _refuse(self, message: str) -> None:
        self._waiting.clear()
        self.refused.emit(message)
        self.choices_changed.emit()

    def _publish(self, frame: Frame) -> None:
        moved_on = self._follow_changes(frame)
        self.frame = frame
        self.frame_changed.emit()
        if moved_on:
            self.choices_changed.emit()

    def _follow_changes(self, frame: Frame) -> bool:
        """Scrubbing or replaying across a change of settings shows in the panel."""
        before = (
            [snapshot.settings for snapshot in self.frame.snapshots]
            if self.frame
            else [plan.settings for plan in frame.plans]
        )
        changed = False
        for side, (old, snapshot) in enumerate(zip(before[: len(self.choices.sides)], frame.snapshots, strict=False)):
            if old is not snapshot.settings:
                values = {
                    name: value for name, value in snapshot.settings.values().items() if value != getattr(old, name)
                }
                choices, changed = self.choices.with_values(side, values), True
                with suppress(InputError):  # they may not suit a method that waits for Init
                    choices.settings(frame.problem, side)
                    self.choices = choices
        return changed
