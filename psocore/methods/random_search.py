"""The floor that every method must beat."""

from psocore.core.method import Method, PopulationSettings, Swarm, next_swarm
from psocore.core.problem import Problem


class RandomSearch(Method[Problem, PopulationSettings]):
    name = "random"
    help = "Random search: fresh guesses in every epoch. Any method worth its name beats this."
    solves = Problem

    def step(self, swarm: Swarm, settings: PopulationSettings, epoch: int) -> Swarm:
        guesses = self.problem.random_positions(len(swarm.positions), self.rng)
        return next_swarm(swarm, guesses, self.evaluate(guesses))
