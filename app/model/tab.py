"""Commands act on a `Tab`, which holds the runs, the controls and the mode. Only this class accesses the runs."""

import math
from collections import deque
from collections.abc import Callable, Generator
from functools import partial
from typing import Any, NamedTuple

from app.jobs.job import Clock, Job
from app.model.choices import Choices
from app.model.controls import Controls
from app.model.event import Event
from app.model.mode import InLesson, Mode, OwnRun, SavedState
from app.model.playback import Playback
from app.model.run_state import Runs, RunState
from app.model.state_file import StateFile
from psocore.core.problem import Problem
from psocore.files.scenario import Scenario
from psocore.support.errors import InputError


class Work(NamedTuple):
    """A command yields this to have work done in the background.

    The `yield` then returns the result, or raises an `InputError`.
    """

    label: str
    perform: Callable[[Job], Any]


Steps = Generator[Work, Any, Any]


class Tab:
    def __init__(self, file: StateFile, clock: Clock, new_seed: Callable[[], int]) -> None:
        self.file, self._clock, self._new_seed = file, clock, new_seed
        self.controls, self.playback = Controls(), Playback()
        self.mode: Mode = OwnRun()
        self.state: RunState | None = None
        self.awaited: Problem | None = None  # This problem has been read, but its swarm is not placed yet.
        self.starts = 0  # counts up whenever new runs replace the old
        self.paused_on_convergence: RunState | None = None
        self.was_steered_too_late = False  # the swarm had converged before its settings were changed
        self._runs: Runs | None = None  # This is None after cancelled work. The runs are replayed when next needed.

        self.opened = Event()  # the user has started new runs
        self.restored = Event()  # The saved work is back. Listeners get a note if the replay differs.
        self.not_restored = Event()  # Listeners get the reason, and the file in which the work was set aside.
        self.refused = Event()  # Listeners get the reason why a command was refused.
        self.accepted = Event()  # An edit was accepted, so an error about an earlier edit is out of date.
        self.lesson_asked = Event()  # Listeners get the path of the lesson to open.
        self.notices: deque[Callable[[], object]] = deque()

    def notify(self, listener: Callable[..., object] | None, *arguments: Any) -> None:
        """Schedules a call of the listener for when the queue rests, so that the listener sees a consistent tab."""
        if listener:
            self.notices.append(partial(listener, *arguments))

    @property
    def choices(self) -> Choices:
        return self.controls.choices.at(self.state)

    @property
    def saved(self) -> SavedState | None:
        """Returns the user's own work, even while a lesson or a run of an experiment is shown."""
        if not isinstance(self.mode, OwnRun):
            return self.mode.saved
        controls = self.controls._replace(choices=self.choices).with_playing(False)
        return self.state and SavedState(self.state.scenario, controls, self.state.problem)

    @property
    def stop_epoch(self) -> float:
        """Returns the epoch at which playback must pause: the end of a guided lesson's step, or else infinity."""
        mode = self.mode
        if isinstance(mode, InLesson) and mode.is_guided and self.state and not mode.has_arrived(self.state):
            return mode.moment.until
        return math.inf

    @property
    def looks_ahead(self) -> bool:
        """Returns whether the next move is needed. The inspector and the table show it while the tab is paused."""
        display = self.controls.display
        return (display.selected is not None or "table" in display.overlays) and not self.controls.playing

    def play(self) -> None:
        if self.state and not self.state.stopped and not self.controls.playing:
            self.controls = self.controls.with_playing(True)
            self.playback.begin()

    def pause(self) -> None:
        self.controls = self.controls.with_playing(False)

    def start(self, scenario: Scenario, controls: Controls, mode: Mode) -> Steps:
        """Replace the runs, the controls and the mode together. If that fails, all three stay as they were."""
        if scenario.problem.kind != self.file.kind:
            raise InputError(f"{scenario.problem.name[:60]} is another kind of problem than this tab shows")
        if any(plan.settings.seed is None for plan in scenario.plans):
            scenario = scenario.with_seed(self._new_seed())

        def place(job: Job) -> tuple[Runs, RunState]:
            runs = Runs(scenario, self._clock, job.on_cancel)
            return runs, runs.prepared_state()

        self.awaited = scenario.problem
        try:
            self._runs, self.state = yield Work("Placing the swarm", place)
        finally:
            self.awaited = None
        self.controls = controls._replace(
            choices=controls.choices.fitted_to(scenario.problem),
            side=min(controls.side, len(scenario.plans) - 1),
            display=controls.display.adapted_to(scenario.problem),
        )
        self.mode, self.paused_on_convergence, self.was_steered_too_late = mode, None, False
        self.starts += 1
        self.playback = Playback()

    def restart(self, choices: Choices, problem: Problem, same_seed: bool = True) -> Steps:
        """Starts from epoch 0 with all the settings of the panel. The run plays unless the user has paused it."""
        assert self.state is not None
        choices = choices.fitted_to(problem)._replace(waiting=frozenset())
        seed = self.state.snapshots[0].settings.seed if same_seed and choices.seed is None else choices.seed
        scenario = choices._replace(seed=seed).scenario(problem)
        controls = self.controls._replace(choices=choices).with_playing(self.controls.wants_to_play)
        yield from self.start(scenario, controls, self.mode)
        self.notify(self.opened.emit)

    def work(self, deed: Callable[[Runs], object], evaluates: bool = True, may_be_long: bool = False) -> Steps:
        """Calls `deed` with the runs. It is called at once if it will be quick, and otherwise in the background."""
        last, runs, looks_ahead = self.state, self._runs, self.looks_ahead
        assert last is not None

        def attempt(runs: Runs, state_of: Callable[[bool], RunState]) -> tuple[Runs, RunState, str]:
            """Returns the runs, their state and any error message.

            After a refused step or touch, the runs are valid.
            """
            try:
                deed(runs)
                return runs, state_of(looks_ahead), ""
            except InputError as error:
                return runs, state_of(False), str(error)

        def in_background(job: Job) -> tuple[Runs, RunState, str]:
            own = runs or Runs.replaying(last, self._clock, job.on_cancel)
            job.on_cancel(own.abandon)
            return attempt(own, own.prepared_state)

        # A cancelled thread may still be using the runs, so they are stored again only with its result.
        self._runs = None
        if runs and not may_be_long and (runs.are_quick or not (evaluates or looks_ahead)):
            self._runs, self.state, complaint = attempt(runs, runs.state)
        else:
            self._runs, self.state, complaint = yield Work("Computing", in_background)
        if complaint:
            raise InputError(complaint)
