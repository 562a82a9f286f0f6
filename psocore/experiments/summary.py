"""The statistics of an experiment, one row for each case."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

import numpy as np

from psocore.core.choosing import values_to_state, values_used
from psocore.experiments.definition import Case, Experiment
from psocore.experiments.trial import Outcome
from psocore.support.arrays import Array
from psocore.support.wording import counted, listing, number

_LEFT_UNSAID = "seed", "method", "schedule", "restart_spread"
_USUAL = [("update", "all-at-once"), ("handling", "feasibility")]


class Row(NamedTuple):
    """Holds the statistics of one case.

    A figure that does not exist, such as a success rate without a goal, is None.
    """

    label: str
    settings: dict[str, Any]
    runs: int
    failed: int  # runs without a cost: those that ended in an error, and those that found no feasible point
    success_rate: float | None = None  # percent
    success_low: float | None = None  # its 95% confidence interval
    success_high: float | None = None
    mean: float | None = None
    median: float | None = None
    std: float | None = None
    best: float | None = None
    worst: float | None = None
    mean_epochs: float | None = None  # to the goal, among the runs that reached it
    median_epochs: float | None = None
    capped: int | None = None  # These runs missed the goal, so the two figures above leave them out.
    ratio: float | None = None  # This is the mean divided by the mean of the reference case.
    published: float | None = None
    check: float | None = None
    mean_evaluations: float | None = None  # This counts the evaluations that were really used.


def wilson_interval(successes: int, runs: int, z: float = 1.959964) -> tuple[float, float]:
    """Returns Wilson's confidence interval for a success rate.

    Unlike the textbook interval, it works at 0% and 100%.
    """
    centre = (successes + z**2 / 2) / (runs + z**2)
    half = z * math.sqrt(successes * (runs - successes) / runs + z**2 / 4) / (runs + z**2)
    return max(0.0, centre - half) if successes else 0.0, min(1.0, centre + half) if successes < runs else 1.0


def is_told_in_gaps(cases: Collection[Case]) -> bool:
    """Returns whether to give distances from the optimum in place of costs. For an optimum of 0 they are equal."""
    goals = [case.problem.goal(0) for case in cases]
    return None not in goals and any(goals)


class Results:
    """Collects the outcomes, which may arrive in any order. Every figure is computed in the order of the seeds."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self._by_case: list[list[Outcome]] = [[] for _ in experiment.cases]
        self._rows: dict[int, Row] = {}

    def add(self, outcome: Outcome) -> None:
        self._by_case[outcome.case].append(outcome)
        self._rows.pop(outcome.case, None)

    @property
    def finished(self) -> int:
        return sum(map(len, self._by_case))

    @property
    def planned(self) -> int:
        return len(self._by_case) * self.experiment.repeats

    @property
    def complete(self) -> bool:
        return self.finished == self.planned

    def outcomes(self, case: int) -> list[Outcome]:
        return sorted(self._by_case[case], key=lambda outcome: outcome.seed or 0)

    def errors(self) -> list[str]:
        return sorted({outcome.error for outcomes in self._by_case for outcome in outcomes if outcome.has_failed})

    @property
    def has_broken_down(self) -> bool:
        return any(outcome.is_unexpected for outcomes in self._by_case for outcome in outcomes)

    def method(self) -> str:
        """Says how the runs were made, with the settings that all cases share, so that a reader could repeat them."""
        experiment, first = self.experiment, self.experiment.cases[0]
        varied = {name for case in experiment.cases for name in case.varied}
        used = [values_used(case.problem, case.settings) for case in experiment.cases]
        shared = {
            name: value
            for name, value in ChainMap(
                *(values_to_state(case.problem, case.settings) for case in experiment.cases)
            ).items()
            if value != "auto" and name not in (*varied, *_LEFT_UNSAID)
            if all(each.get(name, value) == value for each in used) and (name, value) not in _USUAL
        }
        shared.pop("max_epochs" if first.settings.max_evaluations else "", None)
        names = sorted(shared, key=lambda name: name not in ("rule", "topology"))
        users = (
            next(case for case, each in zip(experiment.cases, used, strict=True) if name in each) for name in names
        )
        words = (case._replace(varied=shared).worded(name) for case, name in zip(users, names, strict=True))
        settings = listing((each.replace("max_", "max ") for each in words), 14)
        seeds = f"seeds {experiment.seed} to {experiment.seed + experiment.repeats - 1}"
        said = [f"{counted(experiment.repeats, 'run')} of each case ({seeds})"]
        if not self.complete:
            said = [f"{self.finished:,} runs in all"]
        if len({case.problem.name for case in experiment.cases}) == 1:
            said[0] += f" on {first.problem.name[:60]}"
        if first.problem.kind == "fun" and len({case.problem.dimensions for case in experiment.cases}) == 1:
            said[0] += f" in {counted(first.problem.dimensions, 'variable')}"
        if len({case.subject for case in experiment.cases}) == 1:
            stated = [text for name, text in first.problem.read_back()[1] if name in ("Bounds", "Subject to")]
            said[0] += f", with {listing(stated, 5, '; ')[:200]}" * bool(stated)
        if len(goals := {case.goal for case in experiment.cases}) == 1 and None not in goals:
            said.append(
                f"A run succeeds at {number(first.goal or 0)} or {'less' if first.problem.sign > 0 else 'more'}"
            )
        return ". ".join(said + [f"Settings: {settings}"] * bool(settings)) + "."

    def caveats(self) -> list[str]:
        """Returns warnings that a reader needs in order to understand the figures correctly."""
        said = [] if self.complete else [f"Cancelled after {self.finished:,} of {self.planned:,} runs."]
        ranges = (each for case in self.experiment.cases for each in case.problem.read_back()[1] if each[0] == "Bounds")
        said += [
            f"The search was held to {text}." for text in dict.fromkeys(text for _, text in ranges if "assumed" in text)
        ]
        tests: dict[str, Callable[[Outcome], object]] = {
            "failed, and are left out": lambda run: run.has_failed,
            "ended on an infeasible point: no success, and left out of the costs": lambda run: run.is_infeasible,
            "stopped well short of their evaluations": self._is_short,
            "spent most of their moves outside the bounds": lambda run: "outside" in run.doubts,
            "never improved on their start": lambda run: "unimproved" in run.doubts,
        }
        for words, test in tests.items():
            counts = [sum(bool(test(run)) for run in outcomes) for outcomes in self._by_case]
            labels = listing((case.title for case, n in zip(self.experiment.cases, counts, strict=True) if n), 3, "; ")
            said += [f"{sum(counts):,} of {self.finished:,} runs {words} ({labels})."] if any(counts) else []
        return said

    def _is_short(self, run: Outcome) -> bool:
        budget = self.experiment.cases[run.case].settings.max_evaluations or 0
        return run.stop_reason not in ("target", "failed") and run.evaluations < 0.9 * budget

    def costs(self, case: int) -> Array:
        return np.array([outcome.best_cost for outcome in self.outcomes(case) if not outcome.error])

    @property
    def rows(self) -> list[Row]:
        cases = self.experiment.cases
        for index in range(len(cases)):
            if index not in self._rows:
                self._rows[index] = _row(cases[index], self.outcomes(index))
        references = {case.subject: self._rows[i].mean for i, case in enumerate(cases) if case.reference}

        def with_ratio(row: Row, reference: float | None) -> Row:
            return row._replace(ratio=row.mean / reference) if reference and row.mean is not None else row

        return [with_ratio(self._rows[i], references.get(case.subject)) for i, case in enumerate(cases)]

    def quartile_curves(self, case: int, points: int = 100, by_epoch: bool = False) -> tuple[Array, Array]:
        """Returns a grid of evaluations or epochs, and the quartiles of the best cost at each.

        A run that has finished keeps its last best cost.
        """
        done, across = [outcome for outcome in self.outcomes(case)[:200] if not outcome.error], 2 * by_epoch
        if not done:
            return np.empty(0), np.empty((3, 0))
        first = max(outcome.curve[np.isfinite(outcome.curve[:, 1]), across][0] for outcome in done)
        grid = np.linspace(first, max(outcome.epochs if by_epoch else outcome.evaluations for outcome in done), points)
        bests = [outcome.curve[outcome.curve[:, across].searchsorted(grid, "right") - 1, 1] for outcome in done]
        return grid, np.percentile(bests, [25, 50, 75], axis=0)

    def success_curve(self, case: int, last: float) -> tuple[Array, Array]:
        """Returns evaluation counts up to `last`, and the percentage of runs that had reached the goal by each."""
        done = [outcome for outcome in self.outcomes(case) if not outcome.has_failed]
        reached = sorted(each.evaluations_to_goal for each in done if each.evaluations_to_goal is not None)
        corners = np.unique([0, *reached[:: 1 + len(reached) // 300], *reached[-1:], last])
        shares = 100 * np.searchsorted(reached, corners, "right") / max(1, len(done))
        return corners.repeat(2)[1:], shares.repeat(2)[:-1]


def _row(case: Case, outcomes: list[Outcome]) -> Row:
    done = [outcome for outcome in outcomes if not outcome.error]
    used = values_used(case.problem, case.settings)
    settings = {"source": case.problem.name} | {n: v for n, v in used.items() if v is not None} | case.varied
    row = Row(case.label, settings, len(done), len(outcomes) - len(done), published=case.published, check=case.check)
    if case.goal is not None:
        row = _with_successes(row, [outcome for outcome in outcomes if not outcome.has_failed])
    if not done:
        return row
    costs = np.array([outcome.best_cost for outcome in done])
    best, worst = sorted((float(costs.min()), float(costs.max())), reverse=case.problem.sign < 0)
    scale = 2.0 ** (math.frexp(np.abs(costs).max())[1] - 1)  # A power of two scales exactly, and no square overflows.
    return row._replace(
        mean=float((costs / scale).mean() * scale),
        median=float(np.median(costs / scale) * scale),
        std=float((costs / scale).std(ddof=1) * scale) if len(costs) > 1 else None,
        mean_evaluations=float(np.mean([outcome.evaluations for outcome in done])),
        best=best,
        worst=worst,
    )


def _with_successes(row: Row, done: list[Outcome]) -> Row:
    if not done:
        return row
    epochs = [outcome.epochs_to_goal for outcome in done if outcome.epochs_to_goal is not None]
    low, high = wilson_interval(len(epochs), len(done))
    return row._replace(
        success_rate=100 * len(epochs) / len(done),
        success_low=100 * low,
        success_high=100 * high,
        mean_epochs=float(np.mean(epochs)) if epochs else None,
        median_epochs=float(np.median(epochs)) if epochs else None,
        capped=len(done) - len(epochs),
    )
