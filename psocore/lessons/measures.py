"""What a lesson's verdict can be about. Each measure turns a run into a number, and numbers into words."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from psocore.core.moves import VelocityMove
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.experiments.definition import TOLERANCE
from psocore.support.arrays import Array
from psocore.support.wording import short

GATHERED_WITHIN = 0.02  # This is a share of the diagonal.


class Measure(NamedTuple):
    of: Callable[[Snapshot], float]  # higher is better
    this_time: Callable[[Snapshot, float], str]
    tally: Callable[[Array, Snapshot], str]  # This describes many runs in words. The snapshot is one of those runs.
    lead: Callable[[Snapshot], str]  # what the better of two runs does
    is_yes_or_no: bool = False
    question: str = ""  # what it answers, for a lecturer who chooses one
    looks_ahead: bool = False  # This is true if the measure is about the next move.
    sign: Callable[[Problem], float] = lambda _: (
        1
    )  # Multiplying by it gives the figure that people see, such as a cost.


def _yes_or_no(test: Callable[[Snapshot], object], does: str, did: str, did_not: Callable[[Snapshot], str]) -> Measure:
    return Measure(
        lambda end: float(bool(test(end))),
        lambda end, value: did if value else did_not(end),
        lambda values, _: f"{does[0].upper()}{does[1:]} in {values.sum():.0f} of {len(values)} runs",
        lambda _: f"{does} more often",
        is_yes_or_no=True,
        question=f"How often it {does}",
    )


def _measured(end: Snapshot) -> str:
    return end.problem.cost_label.lower().removesuffix(" in km")


def _better_result(end: Snapshot) -> str:
    if _measured(end) == "length":
        return "usually finds the shorter tour"
    return f"usually reaches the {'lower' if end.problem.sign > 0 else 'higher'} {_measured(end)}"


def _rounded(value: float) -> str:
    """Returns three digits, or one where the number is tiny."""
    return short(float(f"{value:.0e}")).replace(".00 ×", " ×") if 0 < abs(value) < 0.001 else short(value)


def _gap(end: Snapshot) -> float:
    return np.inf if end.breaks_a_constraint else end.problem.gap(end.best_cost)


def _missed(end: Snapshot) -> str:
    if end.breaks_a_constraint:
        return "ended in the forbidden region"
    return f"ended {end.problem.gap_in_words(_gap(end))}" if end.problem.optimum else "had no known optimum"


def _fact(end: Snapshot, key: str) -> float:
    return next((fact.value for fact in end.facts if fact.key == key), np.nan)


def _spread(end: Snapshot) -> float:
    """Returns the distance from the best point within which 75% of the particles lie, as a share of the diagonal."""
    return float(np.percentile(end.problem.distances(end.swarm.positions, end.best[None]), 75)) / end.problem.diameter


def _optima_found(end: Snapshot) -> float:
    optimum, swarm = end.problem.optimum, end.swarm
    if optimum is None or optimum.positions is None:
        return 0
    good = swarm.own_bests[swarm.own_best_costs <= optimum.cost + TOLERANCE.default]
    return len(np.unique(end.problem.distances(good[:, None], optimum.positions[None]).argmin(axis=1)))


def _agreement(end: Snapshot) -> float:
    return _fact(end, "adjusted_rand_index")


def _degrees_off(end: Snapshot) -> float:
    """Returns the angle between the first particle's move and the straight line to its neighbourhood best g."""
    if not isinstance(move := end.swarm.move, VelocityMove):
        return np.nan
    way, made = move.neighbourhood_bests[0] - move.start[0], move.velocity[0]
    lengths = np.linalg.norm(way) * np.linalg.norm(made)
    return float(np.degrees(np.arccos(np.clip(way @ made / lengths, -1, 1)))) if lengths else np.nan


MEASURES = {
    "success": _yes_or_no(
        lambda end: _gap(end) <= TOLERANCE.default,
        "finds the optimum",
        "found the optimum",
        _missed,
    ),
    "gathered": _yes_or_no(
        lambda end: _spread(end) < GATHERED_WITHIN,
        "gathers in one place",
        "gathered in one place",
        lambda end: "flew apart" if _spread(end) > 1 else "did not gather",
    ),
    "classes": _yes_or_no(
        lambda end: _agreement(end) > 0.8,
        "finds the true groups",
        "found the true groups",
        lambda end: "missed the true groups",
    ),
    "straight": _yes_or_no(
        lambda end: _degrees_off(end) < 10,
        "moves straight toward g",
        "moves straight toward g",
        lambda end: (
            "is the leader itself" if np.isnan(off := _degrees_off(end)) else f"misses the direction of g by {off:.0f}°"
        ),
    )._replace(looks_ahead=True),
    "best": Measure(
        lambda end: -end.problem.sign * end.best_cost,
        lambda end, _: f"reached a {_measured(end)} of {_rounded(end.best_cost)}",
        lambda values, end: (
            f"Median {_measured(end)} in {len(values)} runs: {_rounded(-end.problem.sign * np.median(values))}"
        ),
        _better_result,
        question="How good the result is",
        sign=lambda problem: -problem.sign,
    ),
    "tracking": Measure(
        lambda end: -_fact(end, "mean_tracking_error"),
        lambda _, value: f"was {_rounded(-value)} above the optimum on average",
        lambda values, _: f"Median error in {len(values)} runs: {_rounded(-np.median(values))}",
        lambda _: "usually stays closer to the optimum",
        sign=lambda _: -1,
    ),
    "optima": Measure(
        _optima_found,
        lambda _, count: f"found {count:.0f} of the minima",
        lambda values, _: f"Finds {values.mean():.1f} minima on average in {len(values)} runs",
        lambda _: "usually finds more minima",
    ),
}
