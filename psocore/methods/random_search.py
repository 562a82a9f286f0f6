"""Pure random search (Brooks, 1958): every x is drawn uniformly, whatever came before."""

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, next_swarm


@method
class RandomSearch(Method[Problem, None]):
    name = "random"
    title = "Random search"
    help = "Fresh guesses in every epoch. Any method worth its name beats this."
    solves = Problem
    may_restart = False

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        guesses = self.problem.random_positions(len(swarm.positions), self.rng)
        return next_swarm(swarm, guesses, self.evaluate(guesses))
