"""PSO with a genetic algorithm's crossover, after Løvbjerg, Rasmussen and Krink (2001).

Parents a and b have two children, with q uniform in [0, 1):

    x = q·x_a + (1 − q)·x_b,   v = |v_a|·(v_a + v_b) / |v_a + v_b|,   and the same with a and b exchanged
"""

from dataclasses import dataclass

import numpy as np

from psocore.core.method_registry import method
from psocore.core.networks import Network
from psocore.core.parameters import Declared, Number, declare
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.pso.walls import Moved
from psocore.support.arrays import Array


@dataclass(frozen=True)
class BreedingParameters(Declared):
    breeding_share: float = declare(
        0.2,
        "Share bred",
        Number(0, 1, 0.05),
        "The share of the swarm, poorest first, that children replace in each epoch.",
        live=True,
        tuned=(0, 1),
    )


def children(xa: Array, xb: Array, va: Array, vb: Array, q: Array) -> tuple[Array, Array]:
    """Returns the positions and velocities of two children for each pair of parents.

    The children lie between the parents and move along the sum of their velocities, each at one parent's speed.
    """
    speed_a, speed_b, together = (np.linalg.norm(v, axis=1, keepdims=True) for v in (va, vb, va + vb))
    heading = (va + vb) / np.where(together > 0, together, 1)
    return np.vstack([q * xa + (1 - q) * xb, q * xb + (1 - q) * xa]), np.vstack([heading * speed_a, heading * speed_b])


@method
class Breeding(ParticleSwarm[BoxProblem, None]):
    name = "breeding"
    title = "PSO with breeding"
    help = "In each epoch, children of random parents replace the poorest particles."
    parameters = ParticleSwarm.parameters | BreedingParameters.parameters()
    fewest_particles = 2
    adjustment = "breeding"

    def adjust(self, moved: Moved, swarm: Swarm[None], network: Network, settings: Settings) -> Moved:
        size = len(moved.x)
        count = round(settings.of(BreedingParameters).breeding_share * size)
        a = self.rng.integers(size, size=(count + 1) // 2)
        b = (a + self.rng.integers(1, size, size=len(a))) % size
        x, v = children(moved.x[a], moved.x[b], moved.v[a], moved.v[b], self.rng.random((len(a), 1)))
        poorest = swarm.costs.argsort(kind="stable")[size - count :]
        return moved.with_particles(poorest, self.problem.clip(x[:count]), v[:count])
