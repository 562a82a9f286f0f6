"""Methods that know they are clustering: the hybrid swarm, and k-means as its baseline.

A particle carries K centres, as in van der Merwe and Engelbrecht (2003); matching and relocating centres is ours.
One k-means step (Lloyd, 1982) gives each point to its nearest centre, and moves each centre to its points' mean.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.networks import Network
from psocore.core.parameters import Declared, Number, Whole, declare
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, first_swarm, next_swarm
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.pso.walls import Moved
from psocore.problems.clusters import kernels
from psocore.problems.clusters.problem import ClusterProblem
from psocore.support.arrays import Array, Indices


@dataclass(frozen=True)
class HybridParameters(Declared):
    relocation: float = declare(
        0.5,
        "Relocation chance",
        Number(0, 1, 0.05),
        "How often a particle moves one of its centres to a badly served point.",
        live=True,
        tuned=(0, 1),
    )
    kmeans_steps: int = declare(
        2, "k-means steps", Whole(0, 100), "How many k-means steps polish a particle after each move.", live=True
    )


@dataclass(frozen=True)
class Pace(Declared):
    kmeans_pace: float = declare(
        1.0,
        "k-means pace",
        Number(0.001, 1, 0.05),
        "How far a k-means step moves a centre toward its points' mean. Below 1 the steps can be watched.",
        live=True,
    )


def _kmeans_step(problem: ClusterProblem, centres: Array, settings: Settings) -> Array:
    means, pace = kernels.centres.lloyd_step(problem.columns, centres), settings.of(Pace).kmeans_pace
    return means if pace == 1 else centres + pace * (means - centres)


def _on_data_points(problem: ClusterProblem, count: int, rng: np.random.Generator) -> Array:
    points = problem.distinct_points
    return np.array([points[rng.choice(len(points), problem.clusters, replace=False)].ravel() for _ in range(count)])


@method
class Hybrid(ParticleSwarm[ClusterProblem, None]):
    name = "hybrid"
    counts_all_work = False
    title = "PSO with k-means"
    help = "A swarm that pairs centres up before it subtracts them, and polishes each move with k-means."
    solves = ClusterProblem
    parameters = ParticleSwarm.parameters | HybridParameters.parameters() | Pace.parameters()
    adjustment = "k-means steps"

    def start_positions(self, settings: Settings) -> Array:
        return _on_data_points(self.problem, settings.population, self.rng)

    def attractors(self, swarm: Swarm[None], network: Network, leaders: Indices) -> tuple[Array, Array]:
        """Returns the personal best p and the neighbourhood best g, with their centres put in the order of x's.

        The order of the centres in a solution is arbitrary.
        """
        x, centres = swarm.positions, self.problem.centres
        p, g = (
            kernels.centres.match(centres(x), centres(best)) for best in super().attractors(swarm, network, leaders)
        )
        return p.reshape(x.shape), g.reshape(x.shape)

    def adjust(self, moved: Moved, swarm: Swarm[None], network: Network, settings: Settings) -> Moved:
        rows = np.arange(len(moved.x)) if moved.outside is None else np.flatnonzero(~moved.outside)
        solutions, v = self.problem.centres(moved.x[rows]), moved.v[rows]
        own = settings.of(HybridParameters)
        for centres in solutions:
            self.evaluate.check_cancelled()
            if self.rng.random() < own.relocation:
                self._relocate_one(centres)
            for _ in range(own.kmeans_steps):
                centres[:] = _kmeans_step(self.problem, centres, settings)
        return moved.with_particles(rows, self.problem.clip(solutions.reshape(v.shape)), v)

    def _relocate_one(self, centres: Array) -> None:
        """Move a random centre to a data point.

        A point's chance grows with its squared distance from the nearest centre.
        """
        odds = kernels.centres.assign(self.problem.columns, centres)[1].cumsum()
        point = odds.searchsorted(self.rng.random() * odds[-1])
        centres[self.rng.integers(len(centres))] = self.problem.points[point]

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return super().phases(moved) | {"wall": "Polish: the wall and k-means steps adjust each particle's centres"}

    @classmethod
    def defaults(cls, problem: ClusterProblem, chosen: Settings) -> dict[str, Any]:
        return {"c1": 1.0, "c2": 1.0, "max_epochs": 200} | super().defaults(problem, chosen)


@method
class KMeans(Method[ClusterProblem, None]):
    name = "kmeans"
    counts_all_work = False
    title = "k-means"
    help = "The baseline, with no swarm: assign the points, move each centre to its points' mean, repeat."
    solves = ClusterProblem
    member = "clustering"
    parameters = Pace.parameters()

    def start(self, settings: Settings) -> Swarm[None]:
        position = _on_data_points(self.problem, 1, self.rng)
        return first_swarm(position, self.evaluate(position))

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        means = _kmeans_step(self.problem, self.problem.centres(swarm.positions[0]), settings)
        position = self.problem.clip(means.reshape(1, -1))
        moved = next_swarm(swarm, position, self.evaluate(position))
        return moved._replace(finished=np.array_equal(position, swarm.positions))

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return {
            "evaluate": "Assign: each point goes to its nearest centre",
            "move": "Move: each centre goes toward the mean of its points",
        }

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        return tuple(cls.parameters)
