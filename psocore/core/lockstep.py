"""Many runs that differ only in their seeds, stepped as one swarm of shape (runs, particles, dimensions).

A small run is nearly all overhead, which they then share. The step is the method's own, and each run ends exactly as
it would alone.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from psocore.core.evaluator import Evaluator
from psocore.core.method_registry import chosen_method
from psocore.core.moves import TourMove
from psocore.core.problem import Problem
from psocore.core.progress import DIVERGENCE_CHECK_EPOCHS, Progress, StopRule, active_rules
from psocore.core.settings import Settings
from psocore.core.snapshot import Snapshot
from psocore.core.start import Start
from psocore.core.stepping import first_ranking
from psocore.core.streams import Streams
from psocore.core.swarm import Swarm
from psocore.support.arrays import Array, Indices, Mask

_NUMBERS_AT_ONCE = 24_000  # in one array: more would fall out of the processor's cache
_MOST_RUNS = 250
_MOST_EPOCHS_RECORDED = 2_000_000  # of all the runs together
_FIGURES = "best_cost", "best_rank", "improved_at", "evaluations", "moves_outside", "summed_best"


def runs_at_once(problem: Problem, settings: Settings) -> int:
    """Returns how many runs to step together. It is 1 if they cannot step together, as under a time limit."""
    goes_its_own_way = (
        settings.max_seconds is not None or settings.restart or first_ranking(problem, settings).is_lenient
    )
    is_plain = problem.suits_lockstep and not (settings.user_parts or settings.of(Start).x0)
    if goes_its_own_way or not is_plain or not chosen_method(problem, settings).steps_together(problem, settings):
        return 1
    fitting = _NUMBERS_AT_ONCE // (settings.population * problem.dimensions)
    return max(1, min(fitting, _MOST_RUNS, _MOST_EPOCHS_RECORDED // (settings.max_epochs + 1)))


class Report(NamedTuple):
    """Describes one epoch of the runs that were still going. Each figure in `progress` has an entry for each run."""

    runs: Indices  # These are the indices of the runs in the list of seeds.
    progress: Progress
    stops: dict[int, str]  # This gives the stop reason of each run that ends here, by its index in `runs`.

    def snapshot(self, place: int, settings: Settings) -> Snapshot:
        """Returns one of the runs as it would stand alone, but without the record of its last move."""
        whole = self.progress
        own: Any = {name: getattr(whole, name)[place].item() for name in _FIGURES}
        swarms: Any = {name: _only(getattr(whole, name), place) for name in ("swarm", "previous")}
        alone = whole._replace(best=whole.best[place], diverged=False, **own, **swarms)
        return Snapshot(settings, chosen_method(whole.problem, settings).name, alone, self.stops.get(place), ())


class _Evaluators(Evaluator):
    """Counts evaluations and applies the budget for each run.

    Counts have the shape (runs, 1, 1), so that they broadcast with the swarm's arrays.
    """

    count: Any
    skipped: Any

    def __call__(self, positions: Array, skip: Mask | None = None) -> Array:
        runs, particles, dimensions = positions.shape
        points = positions.reshape(-1, dimensions)
        if skip is None and self.budget is None:
            self.count = self.count + particles
            return self.problem.ranks(points, self.ranking).reshape(runs, particles)
        wanted = np.ones((runs, particles), bool) if skip is None else ~skip
        rows = wanted.ravel().nonzero()[0]
        taken = np.bincount(rows // particles, minlength=runs)[:, None, None]
        self.skipped = self.skipped + particles - taken
        if self.budget is not None and (self.count + taken).max() > self.budget:
            taken = np.minimum(taken, self.budget - self.count)
            rows = (wanted & (wanted.cumsum(axis=1) <= taken[:, 0])).ravel().nonzero()[0]
        self.count = self.count + taken
        if len(rows) == len(points):
            return self.problem.ranks(points, self.ranking).reshape(runs, particles)
        costs = np.full(len(points), np.inf)
        if len(rows):
            costs[rows] = self.problem.ranks(points.take(rows, axis=0), self.ranking)
        return costs.reshape(runs, particles)


def in_lockstep(problem: Problem, settings: Settings, seeds: Sequence[int]) -> Iterator[Report]:
    """Steps the runs together, and yields a report for each epoch from 0 until the last run has stopped."""
    streams = Streams(seeds)
    evaluate = _Evaluators(problem, cast(np.random.Generator, streams))
    evaluate.budget, evaluate.ranking = settings.max_evaluations, first_ranking(problem, settings)
    evaluate.count = evaluate.skipped = np.zeros((len(seeds), 1, 1), int)
    method = chosen_method(problem, settings)(evaluate, cast(np.random.Generator, streams))
    method.check(problem, settings)
    runs, rules, epoch = np.arange(len(seeds)), active_rules(settings), 0
    swarm = previous = method.start(settings)
    records = _Records(*_lowest(problem, swarm, evaluate), np.zeros(len(seeds), int), np.zeros(len(seeds)))
    while True:
        diverged = bool(epoch) and epoch % DIVERGENCE_CHECK_EPOCHS == 0 and method.has_diverged(swarm)
        best, ranks, improved_at, summed = records
        figures: Any = problem.costs_in(ranks), improved_at, evaluate.count.ravel(), 0.0, diverged
        further: Any = evaluate.skipped.ravel(), ranks, evaluate.ranking, summed
        progress = Progress(epoch, swarm, previous, problem, best, *figures, *further)
        stops = _reasons_to_stop(progress, rules)
        yield Report(runs, progress, stops)
        if len(stops) == len(runs):
            return
        if stops:
            going = np.ones(len(runs), bool)
            going[list(stops)] = False
            streams.keep(going)
            method.memory = {name: kept[going] for name, kept in method.memory.items()}
            swarm, runs, records = _only(swarm, going), runs[going], _Records(*(each[going] for each in records))
            evaluate.count, evaluate.skipped = evaluate.count[going], evaluate.skipped[going]
        method.problem = evaluate.problem = now = problem.at(epoch + 1)
        swarm, previous, epoch = method.step(swarm, settings, epoch), swarm, epoch + 1
        records = records.after(*_lowest(now, swarm, evaluate), epoch, problem)


def snapshots_at(problem: Problem, settings: Settings, seeds: Sequence[int], epoch: int) -> list[Snapshot]:
    """Returns a snapshot of each run at that epoch, or at its last epoch if it stopped earlier."""
    ends = {}
    for report in in_lockstep(problem, settings, seeds):
        has_arrived = report.progress.epoch >= epoch
        for place in range(len(report.runs)) if has_arrived else report.stops:
            ends[report.runs[place]] = report.snapshot(place, settings)
        if has_arrived:
            break
    return [ends[run] for run in range(len(seeds))]


class _Records(NamedTuple):
    """Holds the best result of each run so far."""

    best: Array
    ranks: Array
    improved_at: Indices
    summed: Array

    def after(self, best: Array, ranks: Array, epoch: int, problem: Problem) -> _Records:
        has_changed = ranks != self.ranks
        if not problem.is_moving:
            best = np.where(has_changed[:, None], best, self.best)
        return _Records(
            best, ranks, np.where(has_changed, epoch, self.improved_at), self.summed + problem.costs_in(ranks)
        )


def _lowest(problem: Problem, swarm: Swarm[Any], evaluate: Evaluator) -> tuple[Array, Array]:
    points, ranks = problem.candidates(swarm, evaluate.ranking)
    leaders = ranks.argmin(axis=1) + np.arange(0, ranks.size, ranks.shape[1])
    return points.reshape(ranks.size, -1).take(leaders, axis=0), ranks.take(leaders)


def _reasons_to_stop(progress: Progress, rules: list[tuple[str, StopRule, float]]) -> dict[int, str]:
    tests = [(name, rule.is_met(progress, value, progress.problem)) for name, rule, value in rules]
    stops: dict[int, str] = {}
    for name, met in [("diverged", progress.diverged), *tests]:
        if met is True or (met is not False and np.any(met)):
            stops = dict.fromkeys(np.flatnonzero(np.broadcast_to(met, len(progress.best))).tolist(), name) | stops
    return stops


def _only(swarm: Swarm[Any], runs: Mask | int) -> Swarm[Any]:
    arrays: Any = {name: value[runs] for name, value in swarm._asdict().items() if isinstance(value, np.ndarray)}
    # The swaps of a tour's last move are its velocity, so the next step needs them.
    move = swarm.move._replace(steps=swarm.move.steps[runs]) if isinstance(swarm.move, TourMove) else None
    return swarm._replace(move=move, **arrays)
