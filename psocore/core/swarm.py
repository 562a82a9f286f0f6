"""The state of a method after an epoch."""

from typing import Any, Generic, NamedTuple, Protocol, TypeVar, runtime_checkable

import numpy as np

from psocore.core.moves import Move
from psocore.core.networks import Network
from psocore.support.arrays import Array

State = TypeVar("State")


class Front(NamedTuple):
    """With two objectives: the points found that no other beats in both, in the order of the first."""

    positions: Array
    costs: Array  # a row of two for each


@runtime_checkable
class SharedMemory(Protocol):
    """A method's state that belongs to the whole swarm, and is lost when all of that is scattered."""

    def wiped(self) -> Any: ...


class Swarm(NamedTuple, Generic[State]):
    """One row for each particle. A step makes a new swarm and never alters the old.

    That is all that rewinding needs: keep a swarm and the generator's state, and the future repeats.
    """

    positions: Array
    costs: Array  # as ranked (see constraints.py); infinite where undefined or not evaluated
    own_bests: Array  # each particle's personal best, p
    own_best_costs: Array
    state: State  # whatever else its method must remember
    velocities: Array | None = None
    network: Network | None = None  # as used in the last move
    move: Move | None = None  # how the last move came about
    finished: bool = False  # the method has nothing left to try
    front: Front | None = None


def first_swarm(positions: Array, costs: Array, velocities: Array | None = None, state: Any = None) -> Swarm[Any]:
    """Each particle's personal best is where it stands."""
    return Swarm(positions, costs, positions, costs, state, velocities)


def next_swarm(
    swarm: Swarm[State],
    positions: Array,
    costs: Array,
    velocities: Array | None = None,
    network: Network | None = None,
    move: Move | None = None,
) -> Swarm[State]:
    """The swarm at new positions. Where a position beats the particle's personal best, it becomes that."""
    own_bests, own_best_costs = swarm.own_bests, swarm.own_best_costs
    improved = (costs < own_best_costs).nonzero()
    if len(improved[0]):
        own_bests, own_best_costs = own_bests.copy(), np.minimum(costs, own_best_costs)
        own_bests[improved] = positions[improved] if costs.ndim > 1 else positions.take(improved[0], axis=0)  # quicker
    return Swarm(positions, costs, own_bests, own_best_costs, swarm.state, velocities, network, move)
