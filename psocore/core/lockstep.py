"""Many runs that differ only in their seeds, stepped as one swarm of shape (runs, particles, dimensions).

A small run is nearly all overhead, which they then share. The step is the method's own, and each run ends exactly as
it would alone.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from psocore.core.evaluator import Evaluator
from psocore.core.methods import chosen_method
from psocore.core.problem import Problem
from psocore.core.progress import DIVERGENCE_CHECK_EPOCHS, Progress, active_rules
from psocore.core.settings import Settings
from psocore.core.streams import Streams
from psocore.core.swarm import Swarm
from psocore.support.arrays import Array, Indices, Mask

_NUMBERS_AT_ONCE = 24_000  # in one array: more would fall out of the processor's cache
_MOST_RUNS = 250
_MOST_EPOCHS_RECORDED = 2_000_000  # of all the runs together


def runs_at_once(problem: Problem, settings: Settings) -> int:
    """How many runs to step together. 1 where that cannot be done, as under a time limit."""
    goes_its_own_way = settings.max_seconds is not None or settings.restart
    if goes_its_own_way or not chosen_method(problem, settings).steps_together(problem, settings):
        return 1
    fitting = _NUMBERS_AT_ONCE // (settings.population * problem.dimensions)
    return max(1, min(fitting, _MOST_RUNS, _MOST_EPOCHS_RECORDED // (settings.max_epochs + 1)))


class Report(NamedTuple):
    """An epoch of the runs that were still going. `progress` has an entry for each in its figures."""

    runs: Indices  # their places among the seeds
    progress: Progress
    stops: dict[int, str]  # the reason of each that ends here, by its place among `runs`


class _Evaluators(Evaluator):
    """Counts, and holds the budget, for each run. Counts have the shape (runs, 1, 1), to go with the swarm's arrays."""

    count: Any
    skipped: Any

    def __call__(self, positions: Array, skip: Mask | None = None) -> Array:
        runs, particles, dimensions = positions.shape
        points, wanted = positions.reshape(-1, dimensions), np.ones((runs, particles), bool) if skip is None else ~skip
        rows = wanted.ravel().nonzero()[0]
        taken = np.bincount(rows // particles, minlength=runs)[:, None, None]
        self.skipped = self.skipped + particles - taken
        if self.budget is not None and (self.count + taken).max() > self.budget:
            taken = np.minimum(taken, self.budget - self.count)
            rows = (wanted & (wanted.cumsum(axis=1) <= taken[:, 0])).ravel().nonzero()[0]
        self.count = self.count + taken
        if len(rows) == len(points):
            return self.problem.ranks(points, self.judge).reshape(runs, particles)
        costs = np.full(len(points), np.inf)
        if len(rows):
            costs[rows] = self.problem.ranks(points.take(rows, axis=0), self.judge)
        return costs.reshape(runs, particles)


def in_lockstep(problem: Problem, settings: Settings, seeds: Sequence[int]) -> Iterator[Report]:
    """From epoch 0, until the last run has stopped."""
    streams = Streams(seeds)
    evaluate = _Evaluators(problem, cast(np.random.Generator, streams))
    evaluate.budget = settings.max_evaluations
    method = chosen_method(problem, settings)(evaluate, cast(np.random.Generator, streams))
    method.check(problem, settings)
    runs, rules = np.arange(len(seeds)), active_rules(settings)
    swarm = previous = method.start(settings)
    epoch, best_costs, improved_at = 0, swarm.costs.min(axis=1), np.zeros(len(seeds), int)
    while True:
        diverged = bool(epoch) and epoch % DIVERGENCE_CHECK_EPOCHS == 0 and method.has_diverged(swarm)
        figures: Any = best_costs, improved_at, evaluate.count.ravel(), 0.0, diverged, evaluate.skipped.ravel()
        progress = Progress(epoch, swarm, previous, problem, swarm.own_bests, *figures)
        stops: dict[int, str] = {}
        for name, met in [
            ("diverged", diverged),
            *((name, rule.is_met(progress, value, problem)) for name, rule, value in rules),
        ]:
            if met is True or (met is not False and met.any()):
                stops = dict.fromkeys(np.flatnonzero(np.broadcast_to(met, len(runs))).tolist(), name) | stops
        yield Report(runs, progress, stops)
        if len(stops) == len(runs):
            return
        if stops:
            going = np.ones(len(runs), bool)
            going[list(stops)] = False
            streams.keep(going)
            method.memory = {name: kept[going] for name, kept in method.memory.items()}
            swarm, runs, best_costs, improved_at = (
                _only(swarm, going),
                runs[going],
                best_costs[going],
                improved_at[going],
            )
            evaluate.count, evaluate.skipped = evaluate.count[going], evaluate.skipped[going]
        swarm, previous, epoch = method.step(swarm, settings, epoch), swarm, epoch + 1
        lowest = swarm.own_best_costs.min(axis=1)
        best_costs, improved_at = lowest, np.where(lowest < best_costs, epoch, improved_at)


def _only(swarm: Swarm[Any], runs: Mask) -> Swarm[Any]:
    arrays: Any = {name: value[runs] for name, value in swarm._asdict().items() if isinstance(value, np.ndarray)}
    return swarm._replace(**arrays)
