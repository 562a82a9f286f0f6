"""Defines `Swarm`, which holds the state of a method after an epoch."""

from typing import Any, Generic, NamedTuple, Protocol, TypeVar, runtime_checkable

import numpy as np

from psocore.core.moves import Move
from psocore.core.networks import Network
from psocore.support.arrays import Array

State = TypeVar("State")


class Front(NamedTuple):
    """Holds the Pareto front: the points found that no other point beats in both objectives.

    They are sorted by the first objective.
    """

    positions: Array
    costs: Array  # Each point has a row of two costs.


@runtime_checkable
class SharedMemory(Protocol):
    """Marks a method's state that belongs to the whole swarm. It is wiped when all the particles are scattered."""

    def wiped(self) -> Any: ...


class Swarm(NamedTuple, Generic[State]):
    """Holds the swarm, with one row for each particle. A step makes a new swarm and never changes the old one.

    That is all that rewinding needs: keep a swarm and the generator's state, and the future repeats.
    """

    positions: Array
    costs: Array  # These are ranks (see constraints.py). They are infinite if undefined or not evaluated.
    own_bests: Array  # each particle's personal best, p
    own_best_costs: Array
    state: State  # whatever else its method must remember
    velocities: Array | None = None
    network: Network | None = None  # This is the network that the last move used.
    move: Move | None = None  # how the last move came about
    finished: bool = False  # the method has nothing left to try
    front: Front | None = None


def first_swarm(positions: Array, costs: Array, velocities: Array | None = None, state: Any = None) -> Swarm[Any]:
    """Returns a new swarm in which each particle's personal best p is its start position."""
    return Swarm(positions, costs, positions, costs, state, velocities)


def next_swarm(
    swarm: Swarm[State],
    positions: Array,
    costs: Array,
    velocities: Array | None = None,
    network: Network | None = None,
    move: Move | None = None,
) -> Swarm[State]:
    """Returns the swarm at new positions. A position that beats the particle's personal best p replaces it."""
    own_bests, own_best_costs = swarm.own_bests, swarm.own_best_costs
    improved = (costs < own_best_costs).nonzero()
    if len(improved[0]):
        own_bests, own_best_costs = own_bests.copy(), np.minimum(costs, own_best_costs)
        # For a single run, `take` is quicker than indexing.
        own_bests[improved] = positions[improved] if costs.ndim > 1 else positions.take(improved[0], axis=0)
    return Swarm(positions, costs, own_bests, own_best_costs, swarm.state, velocities, network, move)
