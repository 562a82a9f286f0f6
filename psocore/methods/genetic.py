"""A genetic algorithm, for functions, tours and knapsacks. In each generation:

1. Each parent is the better of two individuals that are drawn at random.
2. Each pair of parents has two children, by crossover and then mutation. A mere copy is bred again.
3. The best of the parents' generation and the children survive, so the population keeps its size.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.parameters import Declared, Number, declare
from psocore.core.problem import BoxProblem, Problem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, first_swarm
from psocore.methods import variation
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array

_FURTHER_TRIES = 5  # A child that is only a copy would waste an evaluation, so it is made again.


@dataclass(frozen=True)
class GeneticParameters(Declared):
    crossover: float = declare(
        0.9,
        "Crossover chance",
        Number(0, 1, 0.05),
        "How often two parents are mixed. Otherwise their children start as copies of them.",
        live=True,
        prominent=True,
        slider=(0, 1),
        tuned=(0, 1),
    )
    mutation: float = declare(
        1.0,
        "Mutations per child",
        Number(0, 100, 0.1),
        "How many variables or bits of a child are changed, on average. For a tour, the chance of one reversal.",
        live=True,
        prominent=True,
        slider=(0, 3),
        tuned=(0, 3),
    )


@method
class GeneticAlgorithm(Method[Problem, None]):
    name = "ga"
    title = "Genetic algorithm"
    help = "Mix good individuals into children, change those a little at random, and keep the best of all."
    member = "individual"
    solves = Problem
    parameters = GeneticParameters.parameters()
    fewest_particles = 2

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        own, known = settings.of(GeneticParameters), {each.tobytes() for each in swarm.positions}
        children = self._children(swarm, own)
        for _ in range(_FURTHER_TRIES):
            if not any(is_a_copy := [child.tobytes() in known for child in children]):
                break
            children[is_a_copy] = self._children(swarm, own)[is_a_copy]
        return _survivors(swarm, children, self.evaluate(children))

    def _children(self, swarm: Swarm[None], own: GeneticParameters) -> Array:
        """Returns the children.

        The population is shuffled twice and paired, so each individual enters two tournaments.
        """
        size = len(swarm.positions)
        entrants = np.concatenate([self.rng.permutation(size) for _ in range(2)])
        first, second = np.resize(entrants, (2, (size + 1) // 2, 2)).transpose(2, 0, 1)
        mothers, fathers = swarm.positions[np.where(swarm.costs[first] <= swarm.costs[second], first, second)]
        is_crossed = self.rng.random((len(mothers), 1)) < own.crossover
        children = np.where(is_crossed, self._crossed(mothers, fathers), (mothers, fathers))
        return self._mutated(children.reshape(-1, self.problem.dimensions)[:size], own.mutation)

    def _crossed(self, a: Array, b: Array) -> tuple[Array, Array]:
        if isinstance(self.problem, TourProblem):
            stretches = variation.random_stretches(len(a), self.problem.dimensions, self.rng)
            return variation.order_crossover(a, b, stretches), variation.order_crossover(b, a, stretches)
        if isinstance(self.problem, BoxProblem):
            return variation.simulated_binary_crossover(a, b, self.problem, self.rng)
        return variation.uniform_crossover(a, b, self.rng)

    def _mutated(self, children: Array, expected: float) -> Array:
        count, dimensions = children.shape
        if isinstance(self.problem, TourProblem):
            stretches = variation.random_stretches(count, dimensions, self.rng)
            return variation.reversed_stretches(children, stretches & (self.rng.random((count, 1)) < expected))
        if isinstance(self.problem, BoxProblem):
            chances, u = self.rng.random((2, count, dimensions))
            return variation.polynomial_mutation(children, self.problem, chances, u, expected)
        return np.where(self.rng.random(children.shape) < expected / dimensions, 1 - children, children)

    @classmethod
    def accepts(cls, problem: Problem) -> bool:
        return super().accepts(problem) and problem.kind != "cluster"

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return {
            "evaluate": "Evaluate: work out how good each individual is",
            "move": "Breed: children that are better take the places of the worst individuals",
        }

    @classmethod
    def defaults(cls, problem: Problem, chosen: Settings) -> dict[str, Any]:
        return {"population": 50}


def _survivors(swarm: Swarm[None], children: Array, costs: Array) -> Swarm[None]:
    """Returns the best of the parents and children.

    A child wins a tie. A survivor keeps its row, so that it can be followed in the window.
    """
    size = len(children)
    survives = np.zeros(2 * size, bool)
    survives[np.concatenate([costs, swarm.costs]).argsort(kind="stable")[:size]] = True
    entering, leaving = survives[:size], ~survives[size:]
    positions, ranks = swarm.positions.copy(), swarm.costs.copy()
    positions[leaving], ranks[leaving] = children[entering], costs[entering]
    return first_swarm(positions, ranks)
