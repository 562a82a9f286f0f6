"""What all optimisers share: the swarm, the counting of evaluations, and the step interface."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from psocore.core.parameters import Declared, Whole, declare
from psocore.core.problem import Problem
from psocore.support import limits
from psocore.support.arrays import Array, Indices, Mask
from psocore.support.errors import Cancelled

_INFINITY = np.array(np.inf)


class Network(Protocol):
    """Who hears whom."""

    @property
    def groups(self) -> Indices | None:
        """Each particle's sub-swarm (-1 for none), where the swarm is divided."""

    def informants(self, particle: int) -> Indices:
        """Those it hears, itself included."""

    def leaders(self, costs: Array) -> Indices:
        """Each particle's best informant."""


class Swarm(NamedTuple):
    """The whole state of an optimiser. A step makes a new one and never alters the old.

    That is all that rewinding needs: keep a swarm and the generator's state, and the future repeats.
    """

    positions: Array
    costs: Array  # infinite where undefined or not evaluated
    own_bests: Array
    own_best_costs: Array
    velocities: Array | None = None
    network: Network | None = None  # as used in the last move
    move: Any = None  # how the last move came about: a Flight or a TourMove
    private: Any = None  # whatever else one optimiser must remember
    finished: bool = False  # the optimiser has nothing left to try


def first_swarm(positions: Array, costs: Array, velocities: Array | None = None) -> Swarm:
    return Swarm(positions, costs, positions, costs, velocities)


def next_swarm(
    swarm: Swarm,
    positions: Array,
    costs: Array,
    velocities: Array | None = None,
    network: Network | None = None,
    move: Any = None,
) -> Swarm:
    """The swarm at new positions, each particle remembering the best place it has been."""
    own_bests, own_best_costs = swarm.own_bests, swarm.own_best_costs
    improved = (costs < own_best_costs).nonzero()[0]
    if len(improved):
        own_bests, own_best_costs = own_bests.copy(), np.minimum(costs, own_best_costs)
        own_bests[improved] = positions.take(improved, axis=0)
    return Swarm(positions, costs, own_bests, own_best_costs, velocities, network, move)


class Evaluator:
    """The one place where costs are worked out, so that every method is counted alike."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng = problem, rng
        self.count = 0
        self.budget: int | None = None
        self.cancelled = False

    def __call__(self, positions: Array, skip: Mask | None = None) -> Array:
        """Rows in `skip`, and those past the budget, cost infinity and are not evaluated."""
        self.check_cancelled()
        if self._problem.has_hard_constraints:
            skip = self._problem.redraw_forbidden(positions, skip, self._rng)
        if skip is None and (self.budget is None or self.count + len(positions) <= self.budget):
            self.count += len(positions)
            return np.fmin(self._problem.costs(positions), _INFINITY)  # turns NaN into infinity
        rows = np.arange(len(positions)) if skip is None else (~skip).nonzero()[0]
        if self.budget is not None:
            rows = rows[: max(0, self.budget - self.count)]
        costs = np.full(len(positions), np.inf)
        if len(rows):
            self.count += len(rows)
            costs[rows] = np.fmin(self._problem.costs(positions.take(rows, axis=0)), _INFINITY)
        return costs

    def check_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled

    @property
    def spent(self) -> bool:
        return self.budget is not None and self.count >= self.budget


# Each part of an optimiser declares its settings in a class made with this; `Settings` inherits them all.
settings_part = dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)


@settings_part
class PopulationSettings(Declared):
    population: int = declare(
        20,
        "Population size",
        Whole(1, limits.POPULATION, 5),
        "How many particles search at once. More of them miss less, but each epoch costs more evaluations.",
        flag="-n",
    )
    max_epochs: int = declare(
        10_000,
        "Max epochs",
        Whole(0, 1_000_000_000, 100),
        "The run stops after this many epochs. In one epoch every particle moves once.",
        live=True,
        flag="-k",
    )


P = TypeVar("P", bound=Problem)
S = TypeVar("S", bound=PopulationSettings)


class Method(ABC, Generic[P, S]):
    name: ClassVar[str]
    help: ClassVar[str]
    solves: ClassVar[type]  # the kind of problem it accepts
    fewest_particles: ClassVar[int] = 1

    def __init__(self, problem: P, evaluate: Evaluator, rng: np.random.Generator) -> None:
        self.problem, self.evaluate, self.rng = problem, evaluate, rng

    def start(self, settings: S) -> Swarm:
        positions = self.problem.start_positions(settings.population, self.rng)
        return first_swarm(positions, self.evaluate(positions))

    @abstractmethod
    def step(self, swarm: Swarm, settings: S, epoch: int) -> Swarm:
        """The swarm that follows the one of `epoch`."""

    @classmethod
    def uses(cls, settings: S) -> tuple[str, ...]:
        """The names of the settings that make a difference to it."""
        return ("population",)

    @classmethod
    def defaults(cls, problem: P, chosen: dict[str, Any]) -> dict[str, Any]:
        """Where it departs from the classic defaults, given what the user has chosen."""
        return {}

    @classmethod
    def check(cls, settings: S) -> None:
        """Refuse settings that are each valid but that this method cannot work with."""

    def has_diverged(self, swarm: Swarm) -> bool:
        return False
