"""Meta-optimisation: one method tunes the parameters of another."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from psocore.core.choosing import settings_for, settings_used
from psocore.core.method_registry import METHODS
from psocore.core.parameters import Choice, Declared, Span, Whole, declare
from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.core.settings import Settings
from psocore.experiments.runner import outcomes
from psocore.experiments.trial import Trial, in_batches, on_budget
from psocore.problems.functions.general import GeneralProblem, Variables
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.wording import number

_TUNER_POPULATION = 10


@dataclass(frozen=True, kw_only=True)
class TuningOptions(Declared):
    tuner: str = declare(
        "de",
        "Tuned by",
        Choice({name: METHODS[name] for name in ("de", "pso", "soma", "chaotic-de", "random")}),
        "The method that searches for good parameters.",
    )
    candidates: int = declare(100, "Candidates", Whole(10, 100_000, 10), "How many sets of parameters are tried.")
    inner_runs: int = declare(
        5, "Runs of each", Whole(1, 1000), "How many runs are averaged to score one set of parameters."
    )
    inner_evaluations: int = declare(
        1000, "Evaluations a run", Whole(1, 10**9, 100), "The budget of each run. Parameters are tuned for it."
    )
    fresh_runs: int = declare(
        30, "Fresh runs", Whole(1, 10_000, 10), "Runs on seeds that the tuner never saw, which give the honest result."
    )


class Tuned(NamedTuple):
    values: dict[str, float]
    tuning_mean: float  # This was measured on the seeds used for tuning, so it is too optimistic.
    fresh_mean: float
    fresh_mean_before: float  # of the untuned settings, on the same fresh seeds

    def report(self) -> list[tuple[str, str]]:
        return [
            ("Tuned values", ", ".join(f"{name} = {value:g}" for name, value in self.values.items())),
            ("Mean on the tuning seeds", number(self.tuning_mean)),
            ("Mean on fresh seeds, tuned", number(self.fresh_mean)),
            ("Mean on fresh seeds, untuned", number(self.fresh_mean_before)),
        ]


def tunable(problem: Problem, settings: Settings) -> dict[str, Span]:
    """Returns the settings in use that can be tuned, and the range that is searched for each."""
    return {name: span for name in settings_used(problem, settings) if (span := settings.parameter(name).tuned)}


def tune(
    problem: Problem,
    settings: Settings,
    options: TuningOptions,
    executor: Executor | None = None,
    *,
    on_run: Callable[[], object] = lambda: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Tuned:
    names = tunable(problem, settings)
    if not names:
        raise InputError(f"{settings.method} has no parameters to tune")
    seed = (settings.seed or 0) % 2**62
    base = on_budget(settings, options.inner_evaluations).changed(max_seconds=None, target=None)

    def batches(index: int, values: dict[str, Any], seeds: range) -> list[Trial]:
        return in_batches(Trial(index, problem, base.changed(**values), seeds))

    def mean_costs(candidates: Sequence[dict[str, Any]], seeds: range) -> Array:
        """Returns each candidate's mean cost, as minimised.

        A candidate that the method refuses gets NaN and never wins.
        """
        trials = (batch for index, values in enumerate(candidates) for batch in batches(index, values, seeds))
        costs = np.empty((len(candidates), len(seeds)))
        for outcome in outcomes(trials, executor, cancelled):
            costs[outcome.case, seeds.index(outcome.seed or 0)] = problem.sign * outcome.best_cost
            on_run()
        return costs.mean(axis=1)

    def rounded(position: Array) -> dict[str, float]:
        return {name: round(value, 3) for name, value in zip(names, position.tolist(), strict=True)}

    tuning_seeds = range(seed, seed + options.inner_runs)
    space = GeneralProblem(
        lambda positions: mean_costs([rounded(position) for position in positions], tuning_seeds),
        Variables(list(names.values())),
        vectorized=True,
    )
    outer = settings_for(
        space, method=options.tuner, population=_TUNER_POPULATION, max_evaluations=options.candidates, seed=seed
    )
    found = Run(space, outer, history=False).finish()
    if not found.found_any:
        raise InputError("no candidate gave a finite result")
    values = rounded(found.best)
    after, before = mean_costs([values, {}], range(tuning_seeds.stop, tuning_seeds.stop + options.fresh_runs))
    if not np.isfinite([after, before]).all():
        raise InputError("some of the runs on fresh seeds found no finite value")
    return Tuned(values, problem.sign * found.best_cost, problem.sign * float(after), problem.sign * float(before))


def planned_runs(options: TuningOptions) -> int:
    return options.candidates * options.inner_runs + 2 * options.fresh_runs
