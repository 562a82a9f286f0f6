"""A swarm for landscapes that move, where plain PSO has two problems. This method has a remedy for each.

Remembered costs go stale, so they are evaluated again (Carlisle and Dozier, 2002). A converged swarm has no spread
left to follow with, so some quantum particles are drawn afresh from a ball around g (Blackwell and Branke, 2004).
"""

from dataclasses import dataclass

import numpy as np

from psocore.core.method_registry import method
from psocore.core.networks import Network
from psocore.core.parameters import Declared, Number, Switch, declare
from psocore.core.problem import BoxProblem, Problem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.pso.walls import Moved
from psocore.support.arrays import Indices, evenly, rows_of


@dataclass(frozen=True)
class Cures(Declared):
    recheck: bool = declare(
        False,
        "Check memories again",
        Switch(),
        "Evaluate every personal best again before each move. That doubles the evaluations.",
        live=True,
        prominent=True,
    )
    quantum: bool = declare(
        False,
        "Quantum particles",
        Switch(),
        "Some particles do not fly, but are drawn afresh around the best in every epoch.",
        live=True,
        prominent=True,
    )
    quantum_share: float = declare(
        0.5,
        "Quantum share",
        Number(0, 1, 0.05),
        "The share of the particles that are quantum particles.",
        live=True,
        tuned=(0, 1),
    )
    quantum_radius: float = declare(
        0.02,
        "Quantum radius",
        Number(0, 1, 0.005),
        "How far from the best they land, as a share of the range. It should exceed the drift.",
        live=True,
        tuned=(0, 0.2),
    )


def quantum_particles(settings: Settings) -> Indices:
    """Returns the indices of the quantum particles. They are spread evenly, so that every neighbourhood has some."""
    cures = settings.of(Cures)
    return np.flatnonzero(evenly(cures.quantum_share * cures.quantum, settings.population))


@method
class Tracking(ParticleSwarm[BoxProblem, None]):
    name = "tracking"
    title = "Tracking PSO"
    help = "The plain swarm, with two cures for a moving landscape that can be switched on."
    parameters = ParticleSwarm.parameters | Cures.parameters()
    adjustment = "quantum jump"

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        if settings.of(Cures).recheck:
            swarm = swarm._replace(own_best_costs=self.evaluate(swarm.own_bests))
        return super().step(swarm, settings, epoch)

    def adjust(self, moved: Moved, swarm: Swarm[None], network: Network, settings: Settings) -> Moved:
        if not len(rows := quantum_particles(settings)):
            return moved
        box, g = self.problem, rows_of(swarm.own_bests, network.leaders(swarm.own_best_costs)[..., rows])
        directions = self.rng.standard_normal(g.shape)
        reach = settings.of(Cures).quantum_radius * self.rng.random((*g.shape[:-1], 1)) ** (1 / box.dimensions)
        jumps = reach * box.widths * directions / np.linalg.norm(directions, axis=-1, keepdims=True)
        return moved.with_particles(rows, box.clip(g + jumps), 0 * jumps)

    @classmethod
    def accepts(cls, problem: Problem) -> bool:
        return super().accepts(problem) and problem.is_moving

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        return tuple(name for name in super().uses(settings) if settings.quantum or not name.startswith("quantum_"))
