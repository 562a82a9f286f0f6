"""Takes a run from one epoch to the next. It calls the method's step, and updates the best and the counters."""

from typing import Any

import numpy as np

from psocore.core.constraints import INFEASIBLE, ConstraintRanking, Handling
from psocore.core.method import Method
from psocore.core.problem import Problem
from psocore.core.progress import DIVERGENCE_CHECK_EPOCHS, Progress, has_converged, share_done
from psocore.core.settings import Settings
from psocore.core.swarm import Front, Swarm, first_swarm
from psocore.support import clock


def first_ranking(problem: Problem, settings: Settings) -> ConstraintRanking:
    return (
        ConstraintRanking.at_first(settings.of(Handling), problem.has_equalities)
        if problem.is_constrained
        else ConstraintRanking()
    )


def first_epoch(method: Method[Any, Any], problem: Problem, settings: Settings) -> Progress:
    began, evaluate = clock.now(), method.evaluate
    ranking = first_ranking(problem, settings)
    method.problem, evaluate.problem, evaluate.ranking, evaluate.count = problem, problem, ranking, 0
    swarm = method.start(settings)
    if ranking.is_lenient:
        swarm, ranking = _narrowed(swarm, problem, ranking, float(settings.max_epochs == 0))
    best = problem.best_after(swarm, None, ranking)
    progress = Progress(0, swarm, swarm, problem, *best, 0, evaluate.count, clock.now() - began, ranking=ranking)
    return progress.with_best(best)


def next_epoch(method: Method[Any, Any], last: Progress, settings: Settings) -> Progress:
    began, evaluate = clock.now(), method.evaluate
    epoch, old, _, posed, best, _, improved_at, count, seconds, _, outside, rank, ranking, summed = last
    method.problem = evaluate.problem = problem = posed.at(epoch + 1)
    evaluate.ranking, evaluate.count, evaluate.skipped = ranking, count, outside
    evaluate.further.clear()

    restarts = settings.restart and method.may_restart
    if restarts and has_converged(last, settings.restart_spread):
        old = swarm = method.start(settings)
    else:
        swarm = method.step(old, settings, epoch)
    epoch += 1

    lenience = ranking.tolerance
    if ranking.is_lenient:
        swarm, ranking = _narrowed(swarm, problem, ranking, share_done(settings, epoch, evaluate.count))
    best, rank = problem.best_after(swarm, (best, rank), ranking)
    for points, ranks in evaluate.further if not problem.is_moving else ():
        best, rank = problem.best_after(first_swarm(points, ranks), (best, rank), ranking._replace(tolerance=lenience))
    if rank != last.best_rank or ranking.is_lenient:  # A run has not stalled while the tolerance is still shrinking.
        improved_at = epoch
    cost = float(problem.costs_in(rank))
    diverged = epoch % DIVERGENCE_CHECK_EPOCHS == 0 and bool(method.has_diverged(swarm))
    seconds += clock.now() - began
    return Progress(
        epoch, swarm, old, posed, best, cost, improved_at, evaluate.count, seconds, diverged, evaluate.skipped,
        rank, ranking, summed + cost,
    )  # fmt: skip


def _narrowed(
    swarm: Swarm[Any], problem: Problem, ranking: ConstraintRanking, done: float
) -> tuple[Swarm[Any], ConstraintRanking]:
    """Narrows the tolerance of the equalities, and returns the re-ranked swarm and the new ranking.

    This can only make a personal best p infeasible, so no cost has to be evaluated again.
    """
    misses = problem.misses(swarm.own_bests)
    ranking = ranking.narrowed(misses, done)
    ranks = np.fmin(ranking.ranks(swarm.own_best_costs, misses), np.inf)
    if swarm.front and len(swarm.front.costs):
        on_front = np.fmin(ranking.ranks(swarm.front.costs, problem.misses(swarm.front.positions)), np.inf)
        # Keep the feasible points. If there are none, keep those that are nearest to feasible.
        kept = on_front[:, 0] <= max(np.nextafter(INFEASIBLE, 0), on_front[:, 0].min())
        swarm = swarm._replace(front=Front(swarm.front.positions[kept], on_front[kept]))
    at_their_bests = swarm.positions is swarm.own_bests
    return swarm._replace(own_best_costs=ranks, costs=ranks if at_their_bests else swarm.costs), ranking
