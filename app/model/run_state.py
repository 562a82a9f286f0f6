"""One or two runs that are stepped together, and the state of these runs that the window draws."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from app.jobs.job import Clock
from psocore.core.method_registry import chosen_method
from psocore.core.plan import Plan
from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.core.snapshot import Snapshot
from psocore.files.scenario import Scenario
from psocore.support.arrays import Array
from psocore.support.clock import now

_QUICK_SECONDS = 0.02
REWIND_BYTES = 48_000_000  # This limit is for each tab. With their histories, three tabs stay under 256 MB.


class RunState(NamedTuple):
    snapshots: tuple[Snapshot, ...]
    histories: tuple[Array, ...]
    plans: tuple[Plan, ...]
    furthest: int
    start_problem: Problem  # before any touches
    previews: tuple[Snapshot | None, ...]  # These are snapshots of the next epoch, if they were asked for.
    is_race: bool = False  # In a race, the runs are kept at equal numbers of evaluations instead of equal epochs.
    has_looked_ahead: bool = False

    @property
    def problem(self) -> Problem:
        return self.snapshots[0].posed_problem

    @property
    def epoch(self) -> int:
        return max(snapshot.epoch for snapshot in self.snapshots)

    def first_run(self) -> RunState:
        return self._replace(
            snapshots=self.snapshots[:1], histories=self.histories[:1], plans=self.plans[:1], previews=self.previews[:1]
        )

    @property
    def stopped(self) -> bool:
        return all(snapshot.stop_reason for snapshot in self.snapshots)

    @property
    def change_epochs(self) -> list[int]:
        return sorted({epoch for plan in self.plans for epoch in plan.changes})

    @property
    def touch_epochs(self) -> list[int]:
        return sorted({epoch for plan in self.plans for epoch in plan.touches})

    @property
    def touch_count(self) -> int:
        return sum(len(made) for plan in self.plans for made in plan.touches.values())

    @property
    def plugin_paths(self) -> set[Path]:
        codes = [self.problem.code, *(part.code for plan in self.plans for part in plan.settings.user_parts)]
        return {Path(code.path) for code in codes if code}

    @property
    def scenario(self) -> Scenario:
        return Scenario.of(self.start_problem, self.plans, self.snapshots)


OnCancel = Callable[[Callable[[], None]], object]  # This receives a function that interrupts the work.


class Runs:
    def __init__(self, scenario: Scenario, clock: Clock = now, on_cancel: OnCancel = lambda _: None) -> None:
        """Replays the scenario to its epoch."""
        share, self._clock = REWIND_BYTES // len(scenario.plans), clock
        self.each: Sequence[Run] = [
            Run(scenario.problem, settings, changes=changes, touches=touches, diagnostics=True, rewind_bytes=share)
            for settings, changes, touches in scenario.plans
        ]
        # It is unknown until an epoch has been timed. The first epoch may need compiling.
        self.epoch_seconds = float("inf")
        on_cancel(self.abandon)
        self._pacer = _pacer_of(self.each)
        self.replay(scenario)

    @classmethod
    def replaying(cls, state: RunState, clock: Clock, on_cancel: OnCancel) -> Runs:
        """Rebuilds the runs that gave this state, including the later epochs from which the user has rewound."""
        runs = cls(Scenario(state.start_problem, state.plans), clock, on_cancel)
        for run, history in zip(runs.each, state.histories, strict=True):
            run.seek(state.furthest if len(runs.each) == 1 else int(history["epoch"][-1]))
        for run, snapshot in zip(runs.each, state.snapshots, strict=True):
            run.seek(snapshot.epoch)
        return runs

    def replay(self, scenario: Scenario) -> None:
        for side, run in enumerate(self.each):
            run.seek(scenario.epoch_of(side))

    @property
    def are_quick(self) -> bool:
        """Returns whether the runs are fast enough to be computed on the GUI thread."""
        return self.epoch_seconds < _QUICK_SECONDS and not any(run.has_user_code for run in self.each)

    def advance(self, epochs: float, seconds: float) -> None:
        """Computes up to `epochs` epochs, as far as `seconds` allows, but always at least one."""
        began, done = self._clock(), 0
        while going := [run for run in self.each if not run.stop_reason]:
            hindmost = min(run.epoch for run in going)
            due = [run for run in going if run is self._pacer] or [run for run in going if run.epoch == hindmost]
            for run in due:
                run.step()
            self._keep_level()
            done += 1
            spent = self._clock() - began
            self.epoch_seconds = spent / done
            if done >= epochs or spent + self.epoch_seconds > seconds:
                return

    def seek(self, epoch: int) -> None:
        for run in sorted(self.each, key=lambda run: run is not self._pacer):
            history, pacer = run.history, self._pacer
            if pacer is None or run is pacer or history is None or epoch > pacer.epoch:
                run.seek(epoch)
            else:
                level = int(history["evaluations"].searchsorted(pacer.progress.evaluations))
                run.seek(int(history["epoch"][max(0, level - 1)]))
        self._keep_level()

    def _keep_level(self) -> None:
        for run in self.each if self._pacer else ():
            while self._pacer and run.progress.evaluations < self._pacer.progress.evaluations and run.step():
                pass

    def keep_first(self) -> None:
        self.each, self._pacer = self.each[:1], None

    def abandon(self) -> None:
        for run in self.each:
            run.abandon()

    def state(self, looking_ahead: bool = False) -> RunState:
        return RunState(
            tuple(run.snapshot for run in self.each),
            tuple(history for run in self.each if (history := run.history) is not None),
            tuple(run.plan for run in self.each),
            max(run.furthest for run in self.each),
            self.each[0].start_problem,
            tuple(run.preview() if looking_ahead and _explains_moves(run) else None for run in self.each),
            self._pacer is not None,
            looking_ahead,
        )

    def prepared_state(self, looking_ahead: bool = False) -> RunState:
        """Returns the state with its facts already computed. That can be slow, so call it in the background."""
        state = self.state(looking_ahead)
        for snapshot in state.snapshots:
            _ = snapshot.facts
        return state


def _pacer_of(runs: Sequence[Run]) -> Run | None:
    """Returns the run that sets the pace of a race, or None if the runs do not race.

    Different methods use different numbers of evaluations in an epoch. The run that uses the fewest sets the pace.
    """
    methods = [chosen_method(run.problem, run.settings) for run in runs]
    kinds = {method.kind_of_epoch(run.settings) for method, run in zip(methods, runs, strict=True)}
    if len(kinds) < 2 or not all(method.counts_all_work for method in methods):
        return None
    return min(runs, key=lambda run: run.preview().evaluations - run.progress.evaluations)


def _explains_moves(run: Run) -> bool:
    return not run.stop_reason and chosen_method(run.problem, run.settings).explains_moves
