"""PSO with a genetic algorithm's crossover."""

import numpy as np

from psocore.core.method import Network, Swarm, settings_part
from psocore.core.parameters import Number, declare
from psocore.core.problem import BoxProblem
from psocore.methods.pso.update import ParticleSwarm, SwarmSettings
from psocore.methods.pso.walls import Moved
from psocore.support.arrays import Array


@settings_part
class BreedingSettings(SwarmSettings):
    breeding_share: float = declare(
        0.2,
        "Share bred",
        Number(0, 1, 0.05),
        "The share of the swarm, poorest first, that children replace in each epoch.",
        live=True,
    )


def children(xa: Array, xb: Array, va: Array, vb: Array, q: Array) -> tuple[Array, Array]:
    """Two for each pair of parents: between them, heading their common way, each at one parent's speed."""
    speed_a, speed_b, together = (np.linalg.norm(v, axis=1, keepdims=True) for v in (va, vb, va + vb))
    heading = (va + vb) / np.where(together > 0, together, 1)
    return np.vstack([q * xa + (1 - q) * xb, q * xb + (1 - q) * xa]), np.vstack([heading * speed_a, heading * speed_b])


class Breeding(ParticleSwarm[BoxProblem, BreedingSettings]):
    name = "breeding"
    help = "PSO with crossover: in each epoch, children of random parents replace the poorest particles."
    fewest_particles = 2
    adjustment = "breeding"

    def adjust(self, moved: Moved, swarm: Swarm, network: Network, settings: BreedingSettings) -> Moved:
        size = len(moved.x)
        count = round(settings.breeding_share * size)
        a = self.rng.integers(size, size=(count + 1) // 2)
        b = (a + self.rng.integers(1, size, size=len(a))) % size
        x, v = children(moved.x[a], moved.x[b], moved.v[a], moved.v[b], self.rng.random((len(a), 1)))
        poorest = swarm.costs.argsort(kind="stable")[size - count :]
        return moved.with_particles(poorest, self.problem.clip(x[:count]), v[:count])

    @classmethod
    def uses(cls, settings: BreedingSettings) -> tuple[str, ...]:
        return (*super().uses(settings), "breeding_share")
