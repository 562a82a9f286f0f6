"""Binary PSO (Kennedy and Eberhart, 1997). The velocity is computed as usual, but it sets a probability:

v ← w·v + c1·r1·(p − x) + c2·r2·(g − x),   held within ±4
each bit is 1 with the chance 1 / (1 + exp(−v))
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.common_settings import Weights
from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.moves import BitMove
from psocore.core.parameters import Declared, Number, Switch, declare
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, first_swarm, next_swarm
from psocore.methods.pso.topology import TOPOLOGY, network_for
from psocore.methods.pso.update import inertia
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.arrays import Array, rows_of

_MOST_ITEMS_UNREPAIRED = 50


@dataclass(frozen=True)
class Bits(Declared):
    certainty: float = declare(
        4.0,
        "Velocity limit",
        Number(0, 50, 0.5),
        "How sure a bit can become. At 4 it still differs once in 55 draws. At 0 it is purely random.",
        live=True,
        prominent=True,
        slider=(0, 10),
        tuned=(1, 10),
    )
    repair: bool = declare(
        False,
        "Repair",
        Switch(),
        "For knapsacks: unpack an overfull sack until it fits, starting with the items least worth their weight.",
        live=True,
    )


def chances(velocities: Array) -> Array:
    return 1 / (1 + np.exp(-velocities))


@method
class BinarySwarm(Method[Problem, None]):
    name = "binary"
    title = "Binary PSO"
    help = "A position is a string of bits, and a velocity sets the chance that each of them is 1."
    solves = Problem
    parameters = Weights.parameters() | Bits.parameters() | {"topology": TOPOLOGY}
    setting_help = {
        "w": "How much of its velocity a bit keeps. At 1 a bit stays sure; below 1 its chance drifts back to a half.",
        "c1": "How strongly each bit's chance is pulled toward that bit in the particle's personal best.",
        "c2": "How strongly each bit's chance is pulled toward that bit in the neighbourhood best.",
    }

    def start(self, settings: Settings) -> Swarm[None]:
        x = self.start_positions(settings)
        x = self._repaired((x > 0.5).astype(x.dtype), settings)
        swarm = first_swarm(x, self.evaluate(x), np.zeros(x.shape))
        return swarm._replace(network=network_for(self, swarm, settings, 0))

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        network, limit = network_for(self, swarm, settings, epoch), settings.of(Bits).certainty
        leaders = network.leaders(swarm.own_best_costs)
        old = self.particles(swarm, settings, epoch, (swarm.own_bests, rows_of(swarm.own_bests, leaders)))
        terms = inertia(old, self.rng, settings.w, settings.c1, settings.c2)
        v = np.clip(terms.total(), -limit, limit)
        x = self._repaired((self.rng.random(v.shape) < chances(v)).astype(swarm.positions.dtype), settings)
        return next_swarm(swarm, x, self.evaluate(x), v, network, BitMove(leaders, (x != old.x).sum(axis=-1)))

    def _repaired(self, x: Array, settings: Settings) -> Array:
        is_repaired = isinstance(self.problem, KnapsackProblem) and settings.of(Bits).repair
        return self.problem.lightened(x) if is_repaired else x  # type: ignore[attr-defined]

    @classmethod
    def accepts(cls, problem: Problem) -> bool:
        return problem.is_binary and not problem.cost_shape

    @classmethod
    def steps_together(cls, problem: Problem, settings: Settings) -> bool:
        return bool(settings.part("topology").fixed)

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return super().phases(moved) | {
            "velocity": "Build the velocity: p and g change the chance that each bit is 1",
            "move": "Move: draw every bit anew, with its chance",
        }

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        return (*super().uses(settings), *settings.part("topology").parameters)

    @classmethod
    def defaults(cls, problem: Problem, chosen: Settings) -> dict[str, Any]:
        """Turns repair on for a large knapsack.

        With many items, randomly set bits are enough to overfill a small sack.
        """
        is_large = isinstance(problem, KnapsackProblem) and problem.dimensions > _MOST_ITEMS_UNREPAIRED
        return {"w": 1.0, "topology": "global", "repair": is_large}
