"""The swarm at one instant of a move. Pictures and numbers both come from here, so they always agree."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from app.model.display import Instant
from psocore.core.method_registry import chosen_method
from psocore.core.moves import VelocityMove
from psocore.core.problem import BoxProblem, Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array, Mask
from psocore.support.wording import short

NOT_EVALUATED = "?"
IN_FULL = {  # These explain the words that stand in for a cost, where there is room for it.
    NOT_EVALUATED: "not evaluated yet",
    "outside": "outside the bounds",
    "empty": "a cluster is empty",
    "infeasible": "infeasible",
}


class ShownSwarm(NamedTuple):
    problem: Problem
    positions: Array
    costs: Array | None  # This is None after a slow step has moved the particles, because they are not yet evaluated.
    best: Array
    marked: Mask  # the particles that the phase of a slow step is about

    @classmethod
    def of(cls, snapshot: Snapshot, instant: Instant) -> ShownSwarm:
        """Returns the swarm at this instant.

        Outside a slow step, the move counts as finished even while the dots on the map are still moving.
        """
        problem, swarm, phase = snapshot.problem, snapshot.swarm, instant.phase
        if phase is None:
            return cls(problem, swarm.positions, swarm.costs, snapshot.best, np.zeros(len(swarm.positions), bool))
        is_moving = phase.name in ("move", "wall") and phase.operation is None
        if isinstance(problem, BoxProblem):
            positions = positions_at(snapshot, instant)
        else:  # there is nothing between two tours, or two strings of bits
            positions = swarm.positions if is_moving else snapshot.previous_positions
        costs = None if is_moving else snapshot.previous.costs
        return cls(problem, positions, costs, snapshot.previous_best[0], _marked(snapshot, phase.name))

    def cost_text(self, particle: int, written: Callable[[float], str] = short) -> str:
        if self.costs is None:
            return NOT_EVALUATED
        return (
            "outside"
            if self.problem.outside(self.positions[particle])
            else cost_text(self.problem, self.costs[particle], written)
        )

    @property
    def best_now(self) -> int | None:
        """Returns the particle with the best current position, or None if no particle has a finite cost."""
        return None if self.costs is None or not np.isfinite(self.costs.min()) else int(self.costs.argmin())


def cost_text(problem: Problem, rank: Any, written: Callable[[float], str] = short) -> str:
    if problem.cost_shape:
        return ", ".join(map(written, rank))
    return problem.flaw(rank) or written(problem.sign * float(rank))


def member_of(snapshot: Snapshot) -> str:
    """Returns the method's word for one member of the swarm, such as "particle" or "ant"."""
    return chosen_method(snapshot.problem, snapshot.settings).member


def leader_of(snapshot: Snapshot, preview: Snapshot | None, particle: int) -> int | None:
    """Returns the particle whose personal best p is the neighbourhood best g of `particle`.

    The answer is for the move that the inspector shows.
    """
    move = (preview or snapshot).swarm.move
    leaders = snapshot.leaders if move is None else move.leaders
    return None if leaders is None else int(leaders[particle])


def positions_at(snapshot: Snapshot, instant: Instant) -> Array:
    """Returns the positions of the particles at this instant of the last move. The particles must be points."""
    start, end, move = snapshot.previous_positions, snapshot.swarm.positions, snapshot.swarm.move
    if instant.phase is not None:
        unwalled = start + move.velocity if isinstance(move, VelocityMove) else end
        start, end = {"move": (start, unwalled), "wall": (unwalled, end)}.get(instant.phase.name, (start, start))
    return end if instant.fraction >= 1 else start + instant.eased * (end - start)


def trail_at(snapshot: Snapshot, instant: Instant, most: int) -> Array:
    """Returns the points of each trail: its tail, its bend and its head.

    The head travels along the last move while the tail travels along the move before it. A finished move has only the
    bend and the head.
    """
    bend, head = snapshot.previous_positions[:most], positions_at(snapshot, instant)[:most]
    if instant.fraction >= 1 or len(snapshot.trail) < 3:
        return np.array([bend, head])
    earlier = snapshot.trail[-3][:most]
    return np.array([earlier + instant.eased * (bend - earlier), bend, head])


def best_at(snapshot: Snapshot, instant: Instant) -> Array:
    """Returns the best position to show. A new best position is shown only when its particle has almost arrived."""
    return snapshot.previous_best[0] if instant.phase is not None or instant.fraction < 0.8 else snapshot.best


def _marked(snapshot: Snapshot, phase: str) -> Mask:
    before, move = snapshot.previous, snapshot.swarm.move
    if phase == "evaluate":
        return ~snapshot.problem.outside(before.positions)
    if phase == "bests":
        return np.asarray((before.own_bests == before.positions).all(axis=1))
    if phase == "wall" and isinstance(move, VelocityMove):
        return snapshot.problem.outside(move.start + move.velocity)
    return np.zeros(len(before.positions), bool)
