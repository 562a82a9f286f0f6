"""What commands act on: a tab's runs, its controls and its mode. Only this class reaches the runs."""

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
    """A command yields this to have it done in the background. It is sent the result, or thrown an `InputError`."""

    label: str
    perform: Callable[[Job], Any]


Steps = Generator[Work, Any, Any]


class Tab:
    def __init__(self, file: StateFile, clock: Clock, new_seed: Callable[[], int]) -> None:
        self.file, self._clock, self._new_seed = file, clock, new_seed
        self.controls, self.playback = Controls(), Playback()
        self.mode: Mode = OwnRun()
        self.state: RunState | None = None
        self.awaited: Problem | None = None  # it has been read, but its swarm is not placed yet
        self.starts = 0  # counts up whenever new runs replace the old
        self.paused_on_convergence: RunState | None = None
        self.was_steered_too_late = False  # the swarm had converged before its settings were changed
        self._runs: Runs | None = None  # None after cancelled work: they are replayed when next needed

        self.opened = Event()  # the user has started new runs
        self.restored = Event()  # the tab is as it was at the last start, with a note if the replay differs
        self.not_restored = Event()  # with the reason, and the file in which that work was set aside
        self.refused = Event()  # with the reason
        self.accepted = Event()  # an edit was, so any complaint about an earlier one is stale
        self.lesson_asked = Event()  # with its path
        self.notices: deque[Callable[[], object]] = deque()

    def notify(self, listener: Callable[..., object] | None, *arguments: Any) -> None:
        """The listener is called once no command is halfway, so that it finds the tab whole."""
        if listener:
            self.notices.append(partial(listener, *arguments))

    @property
    def choices(self) -> Choices:
        return self.controls.choices.at(self.state)

    @property
    def saved(self) -> SavedState | None:
        """The user's own work, whatever is on show."""
        if not isinstance(self.mode, OwnRun):
            return self.mode.saved
        controls = self.controls._replace(choices=self.choices).with_playing(False)
        return self.state and SavedState(self.state.scenario, controls, self.state.problem)

    @property
    def stop_epoch(self) -> float:
        """Playback pauses at the end of a lesson's step, however often it is paused on the way."""
        mode = self.mode
        if isinstance(mode, InLesson) and mode.is_guided and self.state and not mode.has_arrived(self.state):
            return mode.moment.until
        return math.inf

    @property
    def looks_ahead(self) -> bool:
        """While paused, the inspector and the table show the next move."""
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
        """Start from epoch 0 with all that the panel shows. It plays unless the user has paused."""
        assert self.state is not None
        choices = choices.fitted_to(problem)._replace(waiting=frozenset())
        seed = self.state.snapshots[0].settings.seed if same_seed and choices.seed is None else choices.seed
        scenario = choices._replace(seed=seed).scenario(problem)
        controls = self.controls._replace(choices=choices).with_playing(self.controls.wants_to_play)
        yield from self.start(scenario, controls, self.mode)
        self.notify(self.opened.emit)

    def work(self, deed: Callable[[Runs], object], evaluates: bool = True, may_be_long: bool = False) -> Steps:
        """Do something to the runs: at once where that takes no time, and otherwise in the background."""
        last, runs, looks_ahead = self.state, self._runs, self.looks_ahead
        assert last is not None

        def attempt(runs: Runs, state_of: Callable[[bool], RunState]) -> tuple[Runs, RunState, str]:
            """A step or a touch that is refused leaves the runs whole."""
            try:
                deed(runs)
                return runs, state_of(looks_ahead), ""
            except InputError as error:
                return runs, state_of(False), str(error)

        def in_background(job: Job) -> tuple[Runs, RunState, str]:
            own = runs or Runs.replaying(last, self._clock, job.on_cancel)
            job.on_cancel(own.abandon)
            return attempt(own, own.prepared_state)

        self._runs = None  # a cancelled thread may still be at them, so they come back only with its result
        if runs and not may_be_long and (runs.are_quick or not (evaluates or looks_ahead)):
            self._runs, self.state, complaint = attempt(runs, runs.state)
        else:
            self._runs, self.state, complaint = yield Work("Computing", in_background)
        if complaint:
            raise InputError(complaint)
