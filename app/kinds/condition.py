"""What a swarm is doing, in words."""

from enum import Enum
from typing import NamedTuple

import numpy as np

from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.wording import counted, short

_GATHERED = 0.002  # as a share of the diagonal: about a pixel and a half
_CLOSING = 0.06
_PATIENCE = 80  # epochs


class State(Enum):
    SEARCHING = "ink"  # the values are the colours of their words
    ON_THE_OPTIMUM = "good"
    SETTLED = "agreed"
    LOST = "warning"
    EXPLODING = "alert"
    FINISHED = "link"


class Condition(NamedTuple):
    state: State
    text: str

    @property
    def has_converged(self) -> bool:
        return self.state in (State.ON_THE_OPTIMUM, State.SETTLED)


def gap_to_optimum(snapshot: Snapshot) -> float | None:
    """Zero where it is too small to matter."""
    if (optimum := snapshot.problem.optimum) is None or not snapshot.found_any:
        return None
    gap = snapshot.best_cost - optimum.cost
    return 0.0 if gap <= 1e-3 + 1e-7 * abs(optimum.cost) else gap


def of_stopped(snapshot: Snapshot) -> Condition:
    if snapshot.stop_reason == "diverged":
        return Condition(State.EXPLODING, "Exploded: its speeds grew without bound")
    gap = gap_to_optimum(snapshot)
    where = "" if gap is None else f" {short(gap)} above the optimum" if gap else " on the optimum"
    return Condition(State.FINISHED, f"Finished{where}: {snapshot.stop_message}")


def with_doubts(condition: Condition, snapshot: Snapshot) -> Condition:
    """A poor run must not look like a good one. A young one is given time."""
    is_judged = snapshot.stop_reason or snapshot.epoch >= _PATIENCE / 2
    doubts = snapshot.doubts if is_judged and condition.state not in (State.EXPLODING, State.ON_THE_OPTIMUM) else {}
    if not doubts:
        return condition
    doubt = (
        "most moves end outside the bounds; try another wall"
        if "outside" in doubts
        else "it never improved on its start"
    )
    return Condition(State.LOST, f"Finished, but {doubt}" if snapshot.stop_reason else f"Lost: {doubt}")


def spread_of(snapshot: Snapshot) -> float:
    """How far from their leader most particles are, as a share of the diagonal."""
    swarm, problem = snapshot.swarm, snapshot.problem
    return _most(problem.distances(swarm.positions, swarm.own_bests[swarm.own_best_costs.argmin()])) / problem.diameter


def of_points(snapshot: Snapshot, history: Array) -> Condition:
    """For a swarm whose distances can be seen."""
    swarm, problem = snapshot.swarm, snapshot.problem
    if exploding := _exploding(snapshot):
        return exploding
    leading, spread = swarm.own_bests[swarm.own_best_costs.argmin()], spread_of(snapshot)
    gap, optimum = gap_to_optimum(snapshot), problem.optimum
    if spread < _GATHERED:
        here = problem.sign * swarm.own_best_costs.min()  # after a scatter it may be worse than the best found
        if gap is None or optimum is None:
            return Condition(State.SETTLED, "Converged. Whether on the optimum is not known")
        if gap == 0 and here - snapshot.best_cost <= 1e-3:
            return Condition(State.ON_THE_OPTIMUM, "Converged on the optimum")
        places = optimum.positions
        far = places is not None and problem.distances(places, leading).min() > 10 * spread * problem.diameter
        if far or _idle_epochs(snapshot, history) >= 20:
            return Condition(State.SETTLED, f"Converged elsewhere: {short(here - optimum.cost)} above the optimum")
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
    """For a swarm that is judged by its results alone. `better` is what it looks for, such as "shorter tour"."""
    if exploding := _exploding(snapshot):
        return exploding
    gap, idle = gap_to_optimum(snapshot), _idle_epochs(snapshot, history)
    if gap == 0:
        return Condition(State.ON_THE_OPTIMUM, "Found the optimum")
    if idle >= _PATIENCE:
        verdict = "Converged" if gap is None else "Stuck above the optimum"
        return Condition(State.SETTLED, f"{verdict}: no {better} for {counted(idle, 'epoch')}")
    if idle >= 10:
        return Condition(State.SEARCHING, f"Exploring: no {better} for {counted(idle, 'epoch')}")
    return Condition(State.SEARCHING, f"Just found a {better}" if snapshot.epoch else "Ready: press Run")


def _exploding(snapshot: Snapshot) -> Condition | None:
    velocities, problem = snapshot.swarm.velocities, snapshot.problem
    if velocities is not None and np.median(abs(velocities).max(axis=1)) > problem.diameter:
        return Condition(State.EXPLODING, "Exploding: the particles overshoot ever further")
    return None


def _most(values: Array) -> float:
    """What three in four do not exceed."""
    return float(np.sort(values)[int(0.75 * (len(values) - 1))])


def _idle_epochs(snapshot: Snapshot, history: Array) -> int:
    """Since the best last changed in its fourth digit."""
    past = history[: history["epoch"].searchsorted(snapshot.epoch, "right")]
    with np.errstate(invalid="ignore"):
        differs = np.flatnonzero(abs(past["best"] - snapshot.best_cost) > 1e-4 * abs(snapshot.best_cost))
    return int(snapshot.epoch - (past["epoch"][differs[-1]] + 1 if len(differs) else 0))
