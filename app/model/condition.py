"""Describes in words what a swarm is doing."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from psocore.core.choosing import values_used
from psocore.core.problem import BoxProblem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.wording import counted, short

_GATHERED = 0.002  # This is a fraction of the diagonal of the search space: about a pixel and a half.
_CLOSING = 0.06
_PATIENCE = 80  # epochs


class State(Enum):
    """Each value holds the name of the state and the colour in which its text is shown."""

    SEARCHING = "searching", "ink"
    IMPROVING = "improving", "ink"
    ON_THE_OPTIMUM = "on the optimum", "good"
    KEEPING_UP = "keeping up", "good"
    SETTLED = "settled", "agreed"
    LOST = "lost", "warning"
    EXPLODING = "exploding", "alert"
    FINISHED = "finished", "link"

    @property
    def colour(self) -> str:
        return self.value[1]


class Condition(NamedTuple):
    state: State
    text: str

    @property
    def has_converged(self) -> bool:
        return self.state in (State.ON_THE_OPTIMUM, State.SETTLED)


def gap_to_optimum(snapshot: Snapshot) -> float | None:
    """Returns the gap between the best cost and the optimum, or None if it is unknown. A tiny gap counts as 0."""
    if (optimum := snapshot.problem.optimum) is None or not snapshot.found_any:
        return None
    gap = snapshot.problem.gap(snapshot.best_cost)
    return 0.0 if gap <= 1e-3 + 1e-7 * abs(optimum.cost) else gap


def of_stopped(snapshot: Snapshot) -> Condition:
    if snapshot.stop_reason == "diverged":
        return Condition(State.EXPLODING, "Exploded: its speeds grew without bound")
    gap = gap_to_optimum(snapshot)
    where = "" if gap is None else f" {snapshot.problem.gap_in_words(gap)}" if gap else " on the optimum"
    return Condition(State.FINISHED, f"Finished{where}: {snapshot.stop_message}")


def with_doubts(condition: Condition, snapshot: Snapshot) -> Condition:
    """Returns a warning in place of the condition if the result is doubtful, so that a poor run does not look good.

    In the first epochs of a run, only a broken constraint gives a warning.
    """
    if snapshot.breaks_a_constraint and condition.state is not State.EXPLODING:
        return _infeasible(snapshot)
    is_judged = snapshot.stop_reason or snapshot.epoch >= _PATIENCE / 2
    doubts = snapshot.doubts if is_judged and condition.state not in (State.EXPLODING, State.ON_THE_OPTIMUM) else {}
    if not doubts:
        return condition
    if "bounds" in doubts and "outside" not in doubts:
        return Condition(State.LOST, "The best rests on a bound that was only assumed")
    doubt = (
        "most moves end outside the bounds; try another wall"
        if "outside" in doubts
        else "it never improved on its start"
    )
    return Condition(State.LOST, f"Finished, but {doubt}" if snapshot.stop_reason else f"Lost: {doubt}")


def _lenient(snapshot: Snapshot) -> Condition:
    return Condition(State.SEARCHING, f"For now, particles may miss the equality by {short(snapshot.tolerance)}")


def _infeasible(snapshot: Snapshot) -> Condition:
    miss = short(snapshot.violation)
    if snapshot.found_any:
        return Condition(State.LOST, f"The best breaks a constraint by {miss}, despite the penalty")
    if snapshot.stop_reason:
        return Condition(State.LOST, f"Finished with no feasible point: the nearest misses by {miss}")
    if snapshot.is_lenient:
        return _lenient(snapshot)
    return Condition(State.SEARCHING, f"No feasible point yet: the nearest misses by {miss}")


def of_tracking(snapshot: Snapshot, history: Array) -> Condition:
    """Returns the condition of a swarm on a moving landscape, where the search is never finished."""
    problem = snapshot.problem
    if exploding := _exploding(snapshot):
        return exploding
    places = problem.optimum and problem.optimum.positions
    if places is None or snapshot.epoch < _PATIENCE / 8:
        return Condition(State.SEARCHING, "Searching, while the landscape moves")
    if problem.distances(places, snapshot.best).min() < _CLOSING / 3 * problem.diameter:
        return Condition(State.KEEPING_UP, "Keeping up with the optimum")
    why = "its memories are stale"
    if (cures := values_used(problem, snapshot.settings)).get("recheck"):
        why = "it has lost the trail" if cures["quantum"] else "it has no spread left to follow with"
    return Condition(State.LOST, f"Left behind: {why}")


def spread_of(snapshot: Snapshot) -> float:
    """Returns the distance from the best personal best within which three quarters of the particles lie.

    The distance is given as a fraction of the diagonal of the search space.
    """
    swarm, problem = snapshot.swarm, snapshot.problem
    leading = swarm.own_bests[swarm.own_best_costs.argmin()]
    return _most(problem.distances(problem.solution(swarm.positions), problem.solution(leading))) / problem.diameter


def of_points(snapshot: Snapshot, history: Array) -> Condition:
    """Returns the condition of a swarm whose particles are points, using the distances between them."""
    swarm, problem = snapshot.swarm, snapshot.problem
    if exploding := _exploding(snapshot):
        return exploding
    leading, spread = swarm.own_bests[swarm.own_best_costs.argmin()], spread_of(snapshot)
    gap, optimum = gap_to_optimum(snapshot), problem.optimum
    if snapshot.is_lenient:
        return _lenient(snapshot)
    if spread < _GATHERED and snapshot.settings.restart:
        return Condition(State.SEARCHING, "Gathered: a new swarm will soon be placed")
    if spread < _GATHERED:
        # After a scatter, this may be worse than the best cost found so far.
        here = problem.costs_in(swarm.own_best_costs.min())
        if gap is None or optimum is None:
            return Condition(State.SETTLED, "Converged, but the optimum is not known")
        if gap == 0 and here - problem.sign * snapshot.best_cost <= 1e-3:
            return Condition(State.ON_THE_OPTIMUM, "Converged on the optimum")
        places = optimum.positions
        far = places is not None and problem.distances(places, leading).min() > 10 * spread * problem.diameter
        if far or idle_epochs(snapshot, history) >= 20:
            return Condition(State.SETTLED, f"Converged elsewhere: {problem.gap_in_words(here - optimum.cost)}")
    elif (
        snapshot.epoch > 5
        and _most(problem.distances(swarm.positions, snapshot.previous_positions)) < _GATHERED * problem.diameter / 20
    ):
        return Condition(State.SETTLED, "At rest in several places" + (", the optimum among them" if gap == 0 else ""))
    if gap == 0:
        return Condition(State.SEARCHING, "Found the optimum; the others are still on the move")
    if spread < _CLOSING:
        return Condition(State.SEARCHING, "Closing in: the swarm gathers")
    return Condition(State.SEARCHING, "Exploring: still spread out")


def of_progress(snapshot: Snapshot, history: Array, better: str) -> Condition:
    """Returns the condition of a swarm, using only its best costs.

    `better` names what the swarm looks for, such as "shorter tour".
    """
    if exploding := _exploding(snapshot):
        return exploding
    gap, idle = gap_to_optimum(snapshot), idle_epochs(snapshot, history)
    if gap == 0:
        return Condition(State.ON_THE_OPTIMUM, "Found the optimum")
    if idle >= _PATIENCE:
        verdict = "Converged" if gap is None else "Stuck before the optimum"
        return Condition(State.SETTLED, f"{verdict}: no {better} for {counted(idle, 'epoch')}")
    if idle >= 10:
        return Condition(State.SEARCHING, f"Exploring: no {better} for {counted(idle, 'epoch')}")
    if snapshot.epoch == 0:
        return Condition(State.SEARCHING, "Ready: press Run")
    return Condition(State.IMPROVING, f"Just found a {better}")


def _exploding(snapshot: Snapshot) -> Condition | None:
    velocities, problem = snapshot.swarm.velocities, snapshot.problem
    if velocities is None or not isinstance(problem, BoxProblem):
        return None
    if np.median(abs(velocities).max(axis=1)) > problem.diameter:
        return Condition(State.EXPLODING, "Exploding: particles overshoot more and more")
    return None


def _most(values: Array) -> float:
    """Returns the upper quartile: three quarters of the values are not larger than it."""
    return float(np.sort(values)[int(0.75 * (len(values) - 1))])


def idle_epochs(snapshot: Snapshot, history: Array, digits: int = 4) -> int:
    """Returns the number of epochs since the best cost last changed in its first `digits` digits."""
    past = history[: history["epoch"].searchsorted(snapshot.epoch, "right")]
    with np.errstate(invalid="ignore"):
        differs = np.flatnonzero(abs(past["best"] - snapshot.best_cost) > 10.0**-digits * abs(snapshot.best_cost))
    return int(snapshot.epoch - (past["epoch"][differs[-1]] + 1 if len(differs) else 0))
