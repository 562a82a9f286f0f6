"""Ant System (Dorigo, Maniezzo and Colorni, 1996): its memory is the pheromone on the edges, not in the ants.

an ant goes from i to an unvisited j with a chance proportional to τ^α / d^β
τ ← (1 − ρ)·τ,   and each ant adds 1/L to the edges of its tour of length L
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.parameters import Declared, Number, declare
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, first_swarm, next_swarm
from psocore.problems.tours.pheromone import Pheromone
from psocore.problems.tours.problem import TourProblem
from psocore.support import limits
from psocore.support.arrays import Array

_MOST_ANTS = 200  # This limit applies unless the user asks for more ants.
_TINY = 1e-300  # This keeps the probability of every edge above zero.


def _weight(default: float, label: str, help: str, reach: float, most: float) -> Any:
    span = (0, reach)
    return declare(
        default, label, Number(0, most, reach / 20), help, live=True, prominent=True, slider=span, tuned=span
    )


@dataclass(frozen=True)
class Colony(Declared):
    trail_weight: float = _weight(1.0, "Trail α", "How much ants heed the pheromone. At 0 they learn nothing.", 4, 20)
    nearness_weight: float = _weight(
        5.0, "Nearness β", "How much ants prefer a near city. At 0 they ignore distances.", 10, 20
    )
    evaporation: float = _weight(0.5, "Evaporation ρ", "The share of the pheromone that fades in each epoch.", 1, 1)


@method
class AntSystem(Method[TourProblem, Pheromone]):
    name = "ants"
    title = "Ant System"
    help = "Ants build tours city by city, and mark short ones with pheromone that later ants follow."
    solves = TourProblem
    parameters = Colony.parameters()
    member = "ant"
    setting_help = {"population": "How many ants walk a tour in each epoch."}

    def start(self, settings: Settings) -> Swarm[Pheromone]:
        """Starts with the same pheromone on every edge: the amount that the random tours would add if all used it."""
        tours, cities = self.start_positions(settings), self.problem.dimensions
        lengths = self.evaluate(tours)
        return first_swarm(tours, lengths, state=Pheromone(np.full((cities, cities), _deposits(lengths).sum())))

    def step(self, swarm: Swarm[Pheromone], settings: Settings, epoch: int) -> Swarm[Pheromone]:
        colony, levels = settings.of(Colony), swarm.state.levels
        tours = self._walk(self._appeal(levels, colony), len(swarm.positions))
        lengths = self.evaluate(tours)
        added = np.zeros(levels.shape)
        np.add.at(added, (tours, np.roll(tours, 1, axis=1)), _deposits(lengths)[:, None])
        trail = Pheromone((1 - colony.evaporation) * levels + added + added.T)
        return next_swarm(swarm, tours, lengths)._replace(state=trail)

    def _appeal(self, levels: Array, colony: Colony) -> Array:
        """Returns τ^α / d^β for every edge. Both τ and d are scaled so that nothing overflows."""
        distances = self.problem.all_distances()
        nearest = distances[distances > 0].min(initial=np.finfo(float).max)
        nearness = nearest / np.maximum(distances, nearest / 2)  # two cities may lie on one spot
        return (levels / max(levels.max(), _TINY)) ** colony.trail_weight * nearness**colony.nearness_weight + _TINY

    def _walk(self, appeal: Array, ants: int) -> Array:
        cities, everyone = len(appeal), np.arange(ants)
        tours, unvisited = np.empty((ants, cities), np.int32), np.ones((ants, cities), bool)
        tours[:, 0] = np.resize(self.rng.permutation(cities), ants)
        for leg in range(1, cities):
            self.evaluate.check_cancelled()
            unvisited[everyone, tours[:, leg - 1]] = False
            odds = (appeal[tours[:, leg - 1]] * unvisited).cumsum(axis=1)
            tours[:, leg] = (odds / odds[:, -1:] > self.rng.random((ants, 1))).argmax(axis=1)
        return tours

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return {
            "evaluate": "Evaluate: measure each ant's tour. Short tours leave more pheromone",
            "move": "Walk: each ant builds a new tour, guided by pheromone and nearness",
        }

    @classmethod
    def defaults(cls, problem: TourProblem, chosen: Settings) -> dict[str, Any]:
        return {"population": min(problem.dimensions, _MOST_ANTS), "max_epochs": 500}

    @classmethod
    def check(cls, problem: TourProblem, settings: Settings) -> None:
        limits.check(problem.dimensions, limits.ANT_CITIES, "cities for ants, which mark every edge")


def _deposits(lengths: Array) -> Array:
    return 1 / np.maximum(lengths, 1e-100)
