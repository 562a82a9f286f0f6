"""A hundred runs with a tab's current settings, made in the background, and made again whenever those change."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from app.jobs import worker_process
from app.jobs.job import Clock, Executor, Job, JobSlot
from app.model.event import Event
from psocore.core.choosing import non_default_settings
from psocore.core.user_code import UserCode
from psocore.experiments.definition import Experiment
from psocore.experiments.design import against_the_standard, design
from psocore.experiments.finding import aspects
from psocore.experiments.repeated_runs import RUNS
from psocore.experiments.runner import run_experiment
from psocore.experiments.significance import leader
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome
from psocore.support.arrays import Array
from psocore.support.wording import counted, short

SECONDS_UNASKED = 3.0  # After computing for this long, the card shows the finished runs and offers to make the rest.
_SETTLING_SECONDS = 0.3


class Tally(NamedTuple):
    """A tally summarises the repeated runs of one side in words."""

    figure: str = ""
    words: str = ""
    sentence: str = ""
    runs: list[Outcome] = []  # best first
    has_goal: bool = False

    @classmethod
    def of(cls, results: Results, index: int) -> Tally:
        case = results.experiment.cases[index]
        counting = (
            run for run in results.outcomes(index) if not run.error or (run.is_infeasible and case.goal is not None)
        )
        runs = sorted(counting, key=lambda run: case.problem.sign * run.best_cost)
        budget = case.settings.max_evaluations
        length = counted(budget, "evaluation") if budget else counted(case.settings.max_epochs, "epoch")
        if not runs:
            return cls()
        if case.goal is None:
            median, count = short(results.rows[index].median or 0), counted(len(runs), "run")
            return cls(median, f"median of {count} of {length}", f"Median of {count}: {median}", runs, False)
        successes, part = sum(run.epochs_to_goal is not None for run in runs), f"of {len(runs)} " * (len(runs) != RUNS)
        aim = "find the optimum" if case.settings.target is None else "reach the target"
        return cls(str(successes), f"{part}{aim} in {length}", f"{successes} of {len(runs)} runs {aim}", runs, True)


class RepeatedRuns:
    def __init__(self, executor: Executor, clock: Clock) -> None:
        self.changed = Event()
        self.wanted: Experiment | None = None
        self.results: Results | None = None  # These results are shown. They may belong to earlier settings.
        self.tallies: list[Tally] = []  # one for each side
        self._leader: int | None = None
        self.due_at: float | None = None  # This is set while the runs wait for a drag to end.
        self._slot, self._clock = JobSlot(executor), clock
        self._is_quick, self._complaint = False, ""
        self._allowed: list[UserCode] = []  # the user has asked for runs of exactly this code
        self._bands: list[tuple[Array, Array]] | None = None

    @property
    def is_stale(self) -> bool:
        return self.results is not None and self.results.experiment is not self.wanted

    @property
    def is_working(self) -> bool:
        return self._slot.job is not None or self.due_at is not None

    @property
    def can_finish(self) -> bool:
        return not self.is_working and not (self.results and self.results.complete)

    @property
    def is_variant(self) -> bool:
        """Returns whether a plug-in changes the method."""
        return bool(self.wanted and self.wanted.cases[0].settings.user_parts)

    @property
    def remark(self) -> str:
        if self.is_working:
            return "Updating…" if self.is_stale else "Running…"
        if self._complaint or not self.can_finish:
            return self._complaint or "Click a dot to watch that run."
        return "These runs are slow." if self.results else "Press “Run all” to make them."

    def sentence(self, side: int) -> str:
        """Returns the summary of one side, or an empty text while the results are out of date."""
        if side >= len(self.tallies) or self.is_stale:
            return ""
        return self.tallies[side].sentence + ": clearly ahead" * (side == self._leader)

    def _judged_leader(self) -> int | None:
        """Returns the side that is clearly better, or None. It compares the successes, or else the final costs."""
        if not (self.results and self.results.complete and len(self.tallies) == 2):
            return None
        is_judged = all(each.runs for each in self.tallies) and (judged := aspects(self.results, [0, 1]))
        return leader(list(judged[0].scores.values())) if is_judged else None

    def bands(self) -> list[tuple[Array, Array]]:
        """Returns, for each side, the epochs and the quartiles of the best cost at those epochs."""
        if self.results is None or self.is_stale:
            return []
        if self._bands is None:
            self._bands = [self.results.quartile_curves(side, 101, True) for side in range(len(self.tallies))]
        return self._bands

    def as_design(self) -> dict[str, Any] | None:
        """Returns the design of an experiment with the same runs. A plug-in's variant is compared with standard PSO."""
        if self.wanted is None:
            return None
        case = self.wanted.cases[0]
        chosen = non_default_settings(case.problem, case.settings) | {"max_epochs": case.settings.max_epochs}
        if self.is_variant:
            return against_the_standard(case.problem, chosen, repeats=RUNS)
        return design(case.problem, chosen, {}, repeats=RUNS)

    def follow(self, wanted: Experiment | None, at_once: bool = True) -> None:
        """Sets which runs are wanted, or none for None. Unless `at_once` is set, they start after the changes stop."""
        if _key(wanted) == _key(self.wanted):
            return
        self.wanted, self._complaint = wanted, ""
        if not (wanted and self._is_quick):  # A quick job may finish. Otherwise nothing would be shown during a drag.
            self._slot.cancel()
        self.due_at = None if at_once or wanted is None else self._clock() + _SETTLING_SECONDS
        self._go_on()

    def finish(self) -> None:
        """Makes all the runs, however long they take. It is called when the user asks for them."""
        if self.wanted:
            self._allowed, self.due_at = _user_code(self.wanted), None
            self._start(self.wanted, math.inf)
            self.changed.emit()

    def tick(self, now: float) -> None:
        if self.due_at is not None and now >= self.due_at:
            self.due_at = None
            self._go_on()

    def _go_on(self) -> None:
        if self.wanted is None or any(code not in self._allowed for code in _user_code(self.wanted)):
            self._show(None)  # A plug-in may be slow or may print, so it is run a hundred times only if the user asks.
        elif not self.is_working and (self.results is None or self.is_stale):
            self._start(self.wanted, SECONDS_UNASKED)
        self.changed.emit()

    def _start(self, experiment: Experiment, seconds: float) -> None:
        results, worker = Results(experiment), worker_process.executor_for(experiment)
        self._is_quick = worker_process.is_quick(experiment)

        def work(job: Job) -> None:
            deadline = self._clock() + seconds
            run_experiment(
                experiment,
                worker,
                on_outcome=job.report,
                cancelled=lambda: job.cancelled() or self._clock() > deadline,
            )

        def add(outcomes: list[Outcome]) -> None:
            for outcome in outcomes:
                results.add(outcome)
            if not self._is_quick:
                self._show(results)
                self.changed.emit()

        def done(complaint: str | None) -> None:
            self._show(results)
            self._complaint = complaint or next(iter(results.errors()), "")
            self._go_on()

        self._slot.start(Job(work, done, done, add))

    def _show(self, results: Results | None) -> None:
        self.results, self._bands = results, None
        self.tallies = [Tally.of(results, side) for side in range(len(results.experiment.cases))] if results else []
        self._leader = self._judged_leader()


def _user_code(experiment: Experiment) -> list[UserCode]:
    cases = experiment.cases
    codes = [case.problem.code for case in cases] + [part.code for case in cases for part in case.settings.user_parts]
    return [code for code in codes if code]


def _key(experiment: Experiment | None) -> Any:
    return experiment and [
        (case.problem, case.settings, case.settings.user_parts, case.goal) for case in experiment.cases
    ]
