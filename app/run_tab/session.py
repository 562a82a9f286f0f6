"""The model behind one problem tab. Data goes one way: choices → runs → frames → widgets.

Only the user's edits alter the choices, and only the settings that an edit names are passed to a run under way.
What the panel shows is worked out from the choices and the frame, and is never written back.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.model.choices import Choices, Values, with_values
from app.model.run_state import Runs, RunState
from app.run_tab.runner import Runner, Then
from psocore.core.choosing import check_fit, settings_used
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.core.touch import Touch
from psocore.files.scenario import Scenario
from psocore.support.errors import InputError


class Session(QObject):
    frame_changed = Signal()
    choices_changed = Signal()  # or what the panel shows of them
    started = Signal()  # new runs have replaced the old
    refused = Signal(str)
    accepted = Signal()  # an edit was, so any complaint about an earlier one is stale
    interrupted = Signal()  # work on the runs failed, or was cancelled

    def __init__(self, kind: str, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.kind = kind
        self.side = 0  # the one that the panel edits
        self.runner = Runner(self)
        self._choices = Choices()
        self._unapplied: set[tuple[int, str]] = set()  # (side, name) of edits that the runs have not taken
        self._shown: list[object] = []  # what the panel was last told of
        self._touches_waiting: set[object] = set()
        self.runner.frame_changed.connect(self._announce_frame)
        self.runner.failed.connect(self._failed)

    @property
    def frame(self) -> RunState | None:
        return self.runner.frame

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
    def choices(self) -> Choices:
        """The user's choices, with each setting that was steered on the way as it stands at the current epoch."""
        choices = self._choices
        for side, plan in enumerate(self.frame.plans[: len(choices.sides)] if self.frame else ()):
            assert self.frame is not None
            steered = {
                name for values in plan.changes.values() for name in values if (side, name) not in self._unapplied
            }
            with suppress(InputError):  # they may not suit a method that waits for Init
                chosen, current = choices.settings(self.problem, side), self.frame.snapshots[side].settings
                values = {name: getattr(current, name) for name in steered.intersection(chosen.differences(current))}
                if values:
                    choices = choices.with_side(side, with_values(self.problem, choices.sides[side], values))
        return choices

    @property
    def settings(self) -> Settings:
        """As the panel shows them. The run follows at once, or at the next Init."""
        return self.choices.fitted_to(self.problem).settings(self.problem, self.side)

    def waiting_for_init(self) -> list[str]:
        """The settings in the panel that the run does not follow yet."""
        if self.frame is None or self.runner.starting or self.side >= len(self.frame.snapshots):
            return []
        wanted, actual = self.settings, self.frame.snapshots[self.side].settings
        names = [name for name in settings_used(self.problem, wanted) if name != "seed" or wanted.seed is not None]
        differing = [name for name in names if name in wanted.differences(actual)]
        return [name for name in differing if not (self.runner.busy and wanted.parameter(name).live)]

    # Starting anew

    def open(self, make: Callable[[], Problem], then: Then | None = None, choices: Choices | None = None) -> None:
        """`make` runs in the background. If it fails, the current problem and choices stay."""
        chosen = choices or self._settle_choices()
        self._start(lambda: chosen.scenario(make()), then, choices)

    def open_scenario(self, scenario: Scenario, then: Then | None = None, choices: Choices | None = None) -> None:
        behind = choices or Choices.behind(scenario.problem, [plan.settings for plan in scenario.plans])
        self._start(lambda: scenario, then, behind)

    def init(
        self, same_seed: bool = False, then: Then | None = None, make: Callable[[], Problem] | None = None
    ) -> None:
        """`make` gives the problem anew, as a reloaded plug-in needs."""
        if self.runner.starting:
            self.runner.when_free("init", lambda: self.init(same_seed, then, make))
        elif self.frame is not None:
            problem, choices = self.problem, self._settle_choices()
            if same_seed and choices.seed is None:
                choices = choices._replace(seed=self.frame.snapshots[0].settings.seed)
            self._start(lambda: choices.scenario(make() if make else problem), then)

    def set_option(self, name: str, value: Any) -> None:
        if self.runner.starting:
            self.runner.when_free(("option", name), lambda: self.set_option(name, value))
        elif self.frame is not None:
            problem = self.problem
            self.init(same_seed=True, make=lambda: problem.with_options(**{name: value}))

    def compare(self, on: bool) -> None:
        """The second side starts as a copy of the first."""
        kept = self._settle_choices().sides[self.side]
        self.side, self._choices = int(on), self._choices._replace(sides=(kept, dict(kept)) if on else (kept,))
        self.init(same_seed=True)
        self.choices_changed.emit()

    def _settle_choices(self) -> Choices:
        """New runs start from what the panel shows."""
        self._choices = self.choices.fitted_to(self.problem) if self.frame else self._choices
        return self._choices

    def _start(self, make: Callable[[], Scenario], then: Then | None, choices: Choices | None = None) -> None:
        def started() -> None:
            if choices is not None:
                self._choices, self.side = choices, 0
            self._choices = self._choices.fitted_to(self.problem)  # they may have been made while another was showing
            self._unapplied.clear()
            self._touches_waiting.clear()
            self._shown = []
            self.started.emit()

        self.runner.start(make, started, then)

    # Settings

    def choose(self, name: str, value: Any) -> None:
        self.choose_all({name: value})

    def choose_all(self, values: Values, forgetting: Collection[str] = ()) -> None:
        choices = self.choices.fitted_to(self.problem)
        try:
            self._edit(
                choices.with_side(self.side, with_values(self.problem, choices.sides[self.side], values, forgetting))
            )
        except InputError as error:
            self.refused.emit(str(error))
            self.choices_changed.emit()

    def pin_seed(self, seed: int | None) -> None:
        self._edit(self.choices.fitted_to(self.problem)._replace(seed=seed))

    def reset(self) -> None:
        self._edit(self.choices.fitted_to(self.problem).with_side(self.side, {})._replace(seed=None))

    def edit_side(self, side: int) -> None:
        self.side = min(side, len(self._choices.sides) - 1)
        self.choices_changed.emit()

    def _edit(self, choices: Choices) -> None:
        """An edit steers the run if all that it alters can change live. Otherwise the whole of it waits for Init."""
        side, before, self._choices = self.side, self.settings, choices
        after = choices.settings(self.problem, side)
        edited = [name for name in after.differences(before) if name in settings_used(self.problem, after)]
        self._unapplied |= {(side, name) for name in edited}
        steerable = [name for name in edited if name != "seed"]
        live = steerable if all(after.parameter(name).live for name in steerable) else []
        self.accepted.emit()
        self.runner.when_free(("edit", side, *live), lambda: self._follow_edit(side, live))
        self.choices_changed.emit()

    def _follow_edit(self, side: int, live: list[str]) -> None:
        frame = self.frame
        if frame is None or len(frame.plans) != len(self._choices.sides) or side >= len(frame.plans):
            return
        wanted, actual = (
            self.choices.fitted_to(frame.problem).settings(frame.problem, side),
            frame.snapshots[side].settings,
        )
        has_nothing_to_lose = not frame.furthest and not (live and frame.touch_epochs)
        if has_nothing_to_lose:
            if wanted.changed(seed=actual.seed if wanted.seed is None else wanted.seed) != actual:
                self.init(same_seed=True)
            return
        values = {name: getattr(wanted, name) for name in live if name in settings_used(frame.problem, actual)}
        try:
            check_fit(frame.problem, actual.changed(**values))
        except InputError:  # they suit only the method that waits for Init
            return

        def steer(runs: Runs) -> None:
            runs.each[side].change(**values)

        if values:
            self._unapplied -= {(side, name) for name in values}
            self.runner.alter(steer)

    # Touches

    @property
    def has_taken_every_touch(self) -> bool:
        return not self._touches_waiting

    def touch(self, touch: Touch, side: int | None = None) -> None:
        """On one run, or on all. Of the steps of a drag that come while the runs are busy, only the last is made."""
        sort = (touch.name, side) if touch.merged(touch) == touch else object()

        def make(runs: Runs) -> None:
            for run in runs.each if side is None else runs.each[side : side + 1]:
                run.touch(touch)

        if self.frame is not None and not self.runner.starting:
            self._touches_waiting.add(sort)
            self.runner.when_free(
                sort, lambda: self.runner.alter(make, True, lambda: self._touches_waiting.discard(sort))
            )

    # What comes back

    def _announce_frame(self) -> None:
        assert self.frame is not None
        self.frame_changed.emit()
        shown = [self.problem.untouched, *(snapshot.settings for snapshot in self.frame.snapshots)]
        if list(map(id, shown)) != list(map(id, self._shown)):
            self._shown = list(shown)
            self.choices_changed.emit()

    def _failed(self, message: str) -> None:
        if self.frame is not None and len(self.frame.plans) != len(self._choices.sides):  # a comparison came to nothing
            self._choices, self.side = Choices.behind(self.problem, [each.settings for each in self.frame.snapshots]), 0
        self._touches_waiting.clear()
        self.interrupted.emit()
        self.refused.emit(message)
        self.choices_changed.emit()
