"""Defines the current state of a run, and the rules that stop it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from psocore.core.constraints import ConstraintRanking
from psocore.core.problem import Best, Problem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.support.arrays import Array

_ROUNDING = 1e-13
DIVERGENCE_CHECK_EPOCHS = 8  # In so few epochs, no allowed weights can take a swarm from the limit to an overflow.


class Progress(NamedTuple):
    """Holds the state of a run.

    Counters are here and not in the stop rules, so that they are rewound with the swarm.
    """

    epoch: int
    swarm: Swarm[Any]
    previous: Swarm[Any]  # before the last move
    problem: Problem  # touches may have altered it
    best: Array
    best_cost: float  # as minimised; infinite until a feasible point is found
    improved_at: int
    evaluations: int
    seconds: float
    diverged: bool = False
    moves_outside: int = 0
    best_rank: float = np.inf
    ranking: ConstraintRanking = ConstraintRanking()
    summed_best: float = 0.0  # This is the sum of the best costs of all epochs after the first.

    def with_best(self, best: Best) -> "Progress":
        return self._replace(best=best[0], best_cost=float(self.problem.costs_in(best[1])), best_rank=best[1])


def share_done(settings: Settings, epoch: int, evaluations: Any) -> Any:
    """Returns how much of the run is done, from 0 to 1. `evaluations` is an array if several runs step together."""
    share = min(1.0, epoch / max(1, settings.max_epochs))
    if settings.max_evaluations and settings.schedule == "budget":
        spent = evaluations / settings.max_evaluations
        return min(1.0, max(share, spent)) if isinstance(spent, float) else np.clip(spent, share, 1)
    return share


def has_converged(progress: Progress, spread: float) -> bool:
    """Returns whether more than half of the personal bests are near the best one, or have the same cost.

    Near means within `spread` times the problem's diameter.
    """
    swarm, problem = progress.swarm, progress.problem
    ranks, leader = swarm.own_best_costs, swarm.own_best_costs.argmin()
    is_near = problem.distances(swarm.own_bests, swarm.own_bests[leader][None]) <= spread * problem.diameter
    is_level = ranks <= ranks[leader] + _ROUNDING * abs(ranks[leader]) if np.isfinite(ranks[leader]) else False
    return swarm.finished or 2 * int(np.count_nonzero(is_near | is_level)) > len(ranks) + 1


class StopRule(NamedTuple):
    setting: str
    # It is given the value of its setting. In lockstep it returns a flag for each run.
    is_met: Callable[[Progress, float, Problem], Any]
    message: str


def _at_rest(progress: Progress, least: float, problem: Problem) -> Any:
    return (
        progress.epoch > 0 and problem.distances(progress.swarm.positions, progress.previous.positions).max(-1) < least
    )


def _level(progress: Progress, least: float, problem: Problem) -> Any:
    with np.errstate(invalid="ignore", over="ignore"):
        return np.isfinite(progress.swarm.costs).all(-1) & (np.ptp(progress.swarm.costs, -1) < least)


STOP_RULES = {
    "target": StopRule(
        "target", lambda progress, cost, problem: progress.best_cost <= problem.sign * cost, "reached the target"
    ),
    "evaluations": StopRule(
        "max_evaluations", lambda progress, most, _: progress.evaluations >= most, "used all its evaluations"
    ),
    "epochs": StopRule("max_epochs", lambda progress, most, _: progress.epoch >= most, "reached max epochs"),
    "stalled": StopRule(
        "stall_epochs",
        lambda progress, most, _: progress.epoch - progress.improved_at >= most,
        "the best stopped improving",
    ),
    "rest": StopRule("min_step", _at_rest, "the swarm came to rest"),
    "spread": StopRule("min_spread", _level, "best and worst particle cost nearly the same"),
    "time": StopRule("max_seconds", lambda progress, most, _: progress.seconds >= most, "used all its time"),
}

STOP_MESSAGES = {name: rule.message for name, rule in STOP_RULES.items()} | {
    "diverged": "the swarm diverged (speeds grew without bound); lower w, c1 or c2, or set a speed limit",
    "converged": "no further step helps",
    "user": "stopped by the user",
}


_FEWEST_EPOCHS = 5  # Before this many epochs, it is too early to warn.


def warnings_of(
    problem: Problem, epoch: int, evaluations: int, moves_outside: int, best: float, improved: bool
) -> dict[str, str]:
    """Returns the reasons not to trust a result, as a dict from names to messages."""
    found, moves = {}, evaluations + moves_outside
    if epoch >= _FEWEST_EPOCHS and 2 * moves_outside > moves:
        found["outside"] = (
            f"{100 * moves_outside / moves:.0f}% of the moves ended outside the bounds and were not evaluated; "
            "try the damping wall, or lower weights"
        )
    is_optimal = problem.gap(best) <= 0 or evaluations > 3 * problem.answer_count  # Nearly all have been tried.
    if epoch >= _FEWEST_EPOCHS and not (improved or is_optimal):
        found["unimproved"] = "the search never improved on its best starting point"
    return found


def active_rules(settings: Settings) -> list[tuple[str, StopRule, float]]:
    rules = ((name, rule, getattr(settings, rule.setting)) for name, rule in STOP_RULES.items())
    return [(name, rule, value) for name, rule, value in rules if value is not None]
