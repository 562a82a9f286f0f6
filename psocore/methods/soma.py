"""SOMA, Zelinka's self-organising migrating algorithm (2000). An individual moves to the best of the points

    x + t·(leader − x)·mask      for t = Step, 2·Step, … PathLength

where each coordinate is in the mask with chance PRT.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.networks import Groups
from psocore.core.parameters import Choice, Declared, Number, Switch, declare
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, first_swarm
from psocore.support.arrays import Array, Indices
from psocore.support.errors import InputError

_CLUSTER_REACH = 0.25  # as a share of each axis' range
_NUMBERS_AT_ONCE = 1_000_000

# Yields, for each round of journeys, everyone's leader. Whoever is their own leader stays at home.
Itinerary = Callable[[Swarm[None], BoxProblem, np.random.Generator], Iterator[Indices]]


def _to_the_best(swarm: Swarm[None], box: BoxProblem, rng: np.random.Generator) -> Iterator[Indices]:
    yield np.full(len(swarm.costs), swarm.costs.argmin())


def _to_anyone(swarm: Swarm[None], box: BoxProblem, rng: np.random.Generator) -> Iterator[Indices]:
    size = len(swarm.costs)
    yield (np.arange(size) + rng.integers(1, size, size=size)) % size


def _to_everyone(swarm: Swarm[None], box: BoxProblem, rng: np.random.Generator) -> Iterator[Indices]:
    for leader in range(len(swarm.costs)):
        yield np.full(len(swarm.costs), leader)


def _within_clusters(swarm: Swarm[None], box: BoxProblem, rng: np.random.Generator) -> Iterator[Indices]:
    x, size = swarm.positions, len(swarm.costs)
    groups = np.full(size, -1)
    for founder in swarm.costs.argsort(kind="stable"):
        if groups[founder] < 0:
            groups[(groups < 0) & (abs(x - x[founder]) <= _CLUSTER_REACH * box.widths).all(axis=1)] = founder
    yield Groups(groups).leaders(swarm.costs)
    alone = np.bincount(groups, minlength=size)[groups] == 1
    for leaders in _to_everyone(swarm, box, rng) if alone.any() else ():
        yield np.where(alone, leaders, np.arange(size))


class Strategy(NamedTuple):
    help: str
    itinerary: Itinerary
    adaptive: bool = False


STRATEGIES = {
    "all-to-one": Strategy("Everyone travels toward the best individual.", _to_the_best),
    "all-to-one-rand": Strategy("Everyone travels toward a random other individual.", _to_anyone),
    "all-to-all": Strategy("Each travels toward every other, always from its start point.", _to_everyone),
    "all-to-all-adaptive": Strategy(
        "Each travels toward every other, always from its best point so far.", _to_everyone, True
    ),
    "clusters": Strategy(
        "Individuals follow the best of those near them. One that is alone visits everyone.", _within_clusters
    ),
}


@dataclass(frozen=True)
class SomaParameters(Declared):
    strategy: str = declare("all-to-one", "Strategy", Choice(STRATEGIES), "Who travels toward whom.", prominent=True)
    path_length: float = declare(
        3.0,
        "Path length",
        Number(0.1, 10),
        "How far a journey goes; at 1 it reaches the leader.",
        live=True,
        prominent=True,
        tuned=(1, 5),
    )
    path_step: float = declare(
        0.11,
        "Step",
        Number(0.01, 10, 0.01),
        "The gap between samples on a journey.",
        live=True,
        prominent=True,
        tuned=(0.05, 1),
    )
    prt: float = declare(
        0.1,
        "Perturbation PRT",
        Number(0, 1, 0.05),
        "The chance that a coordinate takes part in a jump.",
        live=True,
        prominent=True,
        tuned=(0, 1),
    )
    mask_per_jump: bool = declare(
        True, "Mask per jump", Switch(), "Draw the moving coordinates for each jump, not once a journey.", live=True
    )


@method
class Soma(Method[BoxProblem, None]):
    name = "soma"
    title = "SOMA"
    help = "Each individual samples a path toward and past a leader, and moves to the best point on it."
    member = "individual"
    solves = BoxProblem
    parameters = SomaParameters.parameters()
    fewest_particles = 2

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        own = settings.of(SomaParameters)
        strategy = STRATEGIES[own.strategy]
        best, costs = swarm.positions.copy(), swarm.costs.copy()
        jumps = own.path_step * np.arange(1, int(own.path_length / own.path_step + 1e-9) + 1)
        at_once = max(1, _NUMBERS_AT_ONCE // (len(jumps) * self.problem.dimensions))
        for leaders in strategy.itinerary(swarm, self.problem, self.rng):
            travellers = np.flatnonzero(leaders != np.arange(len(leaders)))
            for first in range(0, 0 if self.evaluate.spent else len(travellers), at_once):
                rows = travellers[first : first + at_once]
                starts = (best if strategy.adaptive else swarm.positions)[rows]
                found, found_costs = self._travel(starts, swarm.positions[leaders[rows]], jumps, own)
                better = found_costs < costs[rows]
                best[rows[better]], costs[rows[better]] = found[better], found_costs[better]
        return first_swarm(best, costs)

    def _travel(self, starts: Array, goals: Array, jumps: Array, own: SomaParameters) -> tuple[Array, Array]:
        """Returns the best of the points x + t·(leader − x)·mask on each journey, and its cost."""
        box, journeys = self.problem, np.arange(len(starts))
        chances = self.rng.random((len(starts), len(jumps) if own.mask_per_jump else 1, box.dimensions))
        # An empty mask would spend an evaluation on the start point, so one coordinate always moves.
        mask = (chances < own.prt) | (chances == chances.min(axis=2, keepdims=True))
        samples = (starts[:, None] + jumps[:, None] * (goals - starts)[:, None] * mask).reshape(-1, box.dimensions)
        samples = np.where(box.beyond(samples), box.random_positions(len(samples), self.rng), samples)
        costs = self.evaluate(samples)
        chosen = journeys * len(jumps) + costs.reshape(len(starts), -1).argmin(axis=1)
        return samples[chosen], costs[chosen]

    @classmethod
    def kind_of_epoch(cls, settings: Settings) -> str:
        return f"{cls.name} {settings.strategy}"

    @classmethod
    def check(cls, problem: BoxProblem, settings: Settings) -> None:
        if settings.path_step > settings.path_length:
            raise InputError(
                f"path_step must be at most path_length ({settings.path_length:g}), not {settings.path_step:g}"
            )
