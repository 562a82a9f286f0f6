"""The model of one tab. The widgets send commands to it, and draw the state that it reports."""

from collections.abc import Callable
from functools import reduce

from app.jobs.job import Clock, Executor
from app.model import narration
from app.model.autosave import Autosave
from app.model.commands.command import Command
from app.model.commands.playing import Advance, LookAhead
from app.model.commands.starting import Replay, Restore
from app.model.commands.steering import MakeTouch
from app.model.condition import Condition
from app.model.display import Instant
from app.model.event import Event
from app.model.evidence import Evidence
from app.model.mode import InLesson, Mode, SavedState
from app.model.next_steps import Offer, next_steps
from app.model.playback import FASTEST, FRAME_SECONDS
from app.model.queue import CommandQueue
from app.model.repeated_runs import RepeatedRuns
from app.model.run_state import RunState
from app.model.run_values import RunValues
from app.model.state_file import StateFile
from app.model.success_map import SuccessMap
from app.model.tab import Tab
from psocore.core.choosing import settings_used
from psocore.core.problem import Problem
from psocore.core.run import fresh_seed
from psocore.core.settings import Settings
from psocore.experiments.repeated_runs import hundred_runs


class TabModel:
    """The caller supplies the clock and the executor of background work, so a test can control the timing exactly."""

    def __init__(
        self, file: StateFile, executor: Executor, clock: Clock, new_seed: Callable[[], int] = fresh_seed
    ) -> None:
        self._tab = tab = Tab(file, clock, new_seed)
        self._queue, self._clock = CommandQueue(tab, executor, self._announce), clock
        self.kind, self.file = file.kind, file
        self.repeated_runs, self.success_map = RepeatedRuns(executor, clock), SuccessMap(executor)
        self.evidence = Evidence(executor, clock)
        self._autosave = Autosave(tab, executor, clock, lambda: not self._is_restoring)

        self.controls = tab.controls  # These are the controls as they will be after the waiting commands.
        self.waiting_for_init: list[str] = []  # These settings of the panel are not yet used by the run.
        self.changed = Event()  # This is emitted after any change.
        self.settings_changed = Event()  # This is emitted only when something that the panel shows has changed.
        self.opened, self.restored, self.not_restored = tab.opened, tab.restored, tab.not_restored
        self.refused, self.accepted, self.lesson_asked = tab.refused, tab.accepted, tab.lesson_asked

        self._is_visible = self._shows_repeated_runs = self._may_restore = False
        self._is_closed = self._was_restoring = False
        self._followed: dict[str, object] = {}
        tab.refused.connect(lambda _: self.settings_changed.emit())  # A field may still show the refused value.

    @property
    def state(self) -> RunState | None:
        return self._tab.state

    @property
    def awaited(self) -> Problem | None:
        """Returns the problem whose swarm is being placed, or None if no swarm is being placed."""
        return self._tab.awaited

    @property
    def starts(self) -> int:
        """Returns how many times new runs have been started on this tab."""
        return self._tab.starts

    @property
    def mode(self) -> Mode:
        return self._tab.mode

    @property
    def saved(self) -> SavedState | None:
        """Returns the user's own work, even while a lesson or a run of an experiment is shown."""
        return self._tab.saved

    @property
    def instant(self) -> Instant:
        return self._tab.playback.instant

    @property
    def busy(self) -> bool:
        return bool(self._queue.commands)

    @property
    def is_animating(self) -> bool:
        return self.controls.playing or self._tab.playback.is_animating

    @property
    def is_flat_out(self) -> bool:
        return self.controls.playing and self.controls.speed == FASTEST

    @property
    def is_starting(self) -> bool:
        """Returns whether the picture is about to be replaced. A touch made now would act on the wrong run."""
        return self.awaited is not None or any(command.starts_anew for command in self._queue.commands)

    @property
    def has_taken_every_touch(self) -> bool:
        return not any(isinstance(command, MakeTouch) for command in self._queue.commands)

    def settings(self, problem: Problem) -> list[Settings]:
        """Returns the settings of each side (run A and run B), as the panel shows them."""
        choices = self.controls.choices.fitted_to(problem)
        return [choices.settings(problem, side) for side in range(len(choices.sides))]

    def next_steps(self, conditions: list[Condition]) -> tuple[str, list[Offer]]:
        return next_steps(self._tab, conditions)

    def narration(self) -> narration.Narration | None:
        if not isinstance(self.mode, InLesson) or self.state is None:
            return None
        return narration.narrate(self.mode, self.state, self._tab.controls.playing, self.evidence.so_far)

    def run_values(self) -> list[RunValues]:
        """Returns the results of the repeated runs for each side.

        In a guided lesson, these are the runs on which the verdict is based. Otherwise they are the runs with the
        settings of the panel.
        """
        mode, state, rows = self.mode, self.state, self.evidence.so_far
        if not (isinstance(mode, InLesson) and mode.is_guided and state):
            return list(map(RunValues.of_tally, self.repeated_runs.tallies))
        told = self.narration()
        if not (told and any(told.tallies)):
            return []
        return [
            RunValues.of_evidence(mode.moment.step.verdict, state.problem, *each)
            for each in zip(rows.T, told.tallies, strict=True)
        ]

    def send(self, *commands: Command) -> None:
        for command in () if self._is_closed else commands:
            self._queue.add(command)

    def set_visible(self, is_visible: bool, shows_repeated_runs: bool) -> None:
        """Tells the model what the user can see, so that it computes nothing for hidden parts.

        When a tab is shown for the first time, its saved work is restored.
        """
        self._is_visible, self._shows_repeated_runs, self._may_restore = is_visible, shows_repeated_runs, is_visible
        self._announce()

    def plugins_changed(self) -> None:
        self._followed.clear()
        self._announce()

    def break_off_plugin(self) -> None:
        """Interrupts a running plug-in, so that an endless loop in it cannot block the corrected file."""
        if (job := self._queue.slot.job) and job.in_user_code:
            job.give_up()

    def tick(self) -> None:
        """Advances the playback to the current time.

        The playback waits while the tab is busy, so that the duration of background work cannot change the result.
        """
        now, tab, instant = self._clock(), self._tab, self.instant
        self.repeated_runs.tick(now)
        self._autosave.tick(now)
        if self.busy or not self.is_animating:
            return
        if epochs := tab.playback.tick(now, tab.controls.speed if tab.controls.playing else 0):
            self.send(Advance(epochs))
        elif self.instant != instant:
            self.changed.emit()

    def seconds_to_next_tick(self) -> float | None:
        """Returns the seconds until `tick` should be called again, or None if there is nothing to wait for."""
        if self.is_animating and not self.busy:
            return 0 if self.is_flat_out else FRAME_SECONDS
        is_due = self.repeated_runs.due_at is not None or self._autosave.due_at is not None
        return 0.1 if is_due and not self._is_closed else None

    def close(self) -> None:
        """Stop all work, and take no more commands."""
        self._was_restoring, self._is_closed = self._is_restoring, True
        self._queue.clear()
        self.file.end_loading()
        self._tab.pause()
        self.set_visible(False, False)
        self.evidence.follow(None)

    def save(self) -> None:
        """Saves the user's work.

        Call it after `close`, when every job has ended. If a run was still being restored, the file on disk is not
        changed.
        """
        if not self._was_restoring:
            self._autosave.flush()

    @property
    def _is_restoring(self) -> bool:
        return any(isinstance(command, Restore | Replay) for command in self._queue.commands)

    def _announce(self) -> None:
        tab = self._tab
        if not self.busy and (chore := self._chore()):
            return self.send(chore)
        self._update_controls()
        while tab.notices:
            tab.notices.popleft()()
        self._follow()
        self.changed.emit()

    def _chore(self) -> Command | None:
        """Returns the command that an idle tab should send to itself, or None.

        Each command is tried only once, so that a failure does not repeat for ever.
        """
        if self.state is None and self._may_restore:
            self._may_restore = False
            return Restore()
        needs_a_look = self.state and self._tab.looks_ahead and not self.state.has_looked_ahead
        return LookAhead() if needs_a_look and not self._is_closed else None

    def _update_controls(self) -> None:
        state, commands = self.state, self._queue.commands
        controls = reduce(lambda controls, command: command.preview(controls, state), commands, self._tab.controls)
        self.controls = controls._replace(choices=self.controls.choices)
        is_settled = all(command.only_moves for command in commands)
        problem = state and (state.problem.untouched or state.problem)
        actual = state and [snapshot.settings for snapshot in state.snapshots]
        if self._is_new("settings", controls.choices, controls.side, problem, actual, self.awaited, is_settled):
            self.controls = controls._replace(choices=controls.choices.at(state))
            if state and is_settled:
                self.waiting_for_init = self._not_followed(state)
            self._tab.notify(self.settings_changed.emit)

    def _not_followed(self, state: RunState) -> list[str]:
        wanted, actual = self.settings(state.problem)[self.controls.side], state.snapshots[self.controls.side].settings
        names = [name for name in settings_used(state.problem, wanted) if name != "seed" or wanted.seed is not None]
        return [name for name in names if name in wanted.differences(actual)]

    def _follow(self) -> None:
        """Updates the background work and the autosave to match the current run and settings."""
        state, mode, controls = self.state, self.mode, self.controls
        if state is None:
            return
        problem, overlays, is_seen = state.problem, controls.display.overlays, self._is_visible
        repeats = (
            is_seen and not mode.is_guided and bool(self._shows_repeated_runs or {"hundred-band", "hundred"} & overlays)
        )
        maps = is_seen and "success-map" in overlays
        if self._is_new("runs", problem, controls.choices, controls.side, repeats, maps):
            is_drag = self._is_new("problem", problem) and problem.untouched is not None
            sides = self.settings(problem) if repeats or maps else []
            self.repeated_runs.follow(hundred_runs(problem, sides) if repeats else None, at_once=not is_drag)
            self.success_map.follow(problem, sides[controls.side] if maps else None)
        playing = self._tab.controls.playing
        if self._is_new("run", self.starts, state.plans, None if playing else state.epoch):
            self.evidence.follow(narration.question_of(mode, state, playing) if isinstance(mode, InLesson) else None)
            self._autosave.request()
        if self._is_new("controls", controls):
            self._autosave.request()

    def _is_new(self, topic: str, *facts: object) -> bool:
        """Returns whether the facts differ from the facts of the last call with this topic."""
        last, self._followed[topic] = self._followed.get(topic), facts
        return facts != last
