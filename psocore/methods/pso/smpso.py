"""SMPSO, a swarm for two objectives (Nebro and others, 2009).

    v ← χ·(0.1·v + c1·r1·(p − x) + c2·r2·(g − x)),   held within half the range

There is no one best. The swarm keeps a front of points that no other dominates, and g is the less crowded of two of
them. c1 and c2 are drawn from [1.5, 2.5]; where their sum is above 4, χ is negative and turns the particle round.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.moves import Terms, VelocityMove
from psocore.core.parameters import Declared, Whole, declare
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import Front, Swarm, first_swarm
from psocore.methods.pso.walls import WALLS
from psocore.methods.variation import polynomial_mutation
from psocore.problems.functions.pareto import crowding, dominates, non_dominated
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_INERTIA = 0.1
_MUTATED = slice(None, None, 6)  # every sixth particle


@dataclass(frozen=True)
class Archive(Declared):
    front_size: int = declare(
        100,
        "Front size",
        Whole(2, 1000, 10),
        "The front keeps at most this many points. It drops the most crowded first.",
        live=True,
        prominent=True,
    )


def updated_front(positions: Array, costs: Array, most: int) -> Front:
    kept = non_dominated(costs)
    while len(kept) > most:
        kept = np.delete(kept, crowding(costs[kept]).argmin())
    return Front(positions[kept], costs[kept])


@method
class Smpso(Method[BoxProblem, None]):
    name = "smpso"
    title = "SMPSO"
    help = "For two objectives: the swarm keeps the best trade-offs, and follows the least crowded ones."
    solves, cost_shape = BoxProblem, (2,)
    parameters = Archive.parameters()
    explains_moves, may_restart = True, False

    def start(self, settings: Settings) -> Swarm[None]:
        x = self.start_positions(settings)
        costs = self.evaluate(x)
        return first_swarm(x, costs, 0 * x)._replace(front=updated_front(x, costs, settings.front_size))

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        box, rng, x, old_v, p, front = (
            self.problem, self.rng, swarm.positions, swarm.velocities, swarm.own_bests, swarm.front,
        )  # fmt: skip
        assert old_v is not None and front is not None
        g = self._guides(front, len(x))
        (c1, c2), (r1, r2) = rng.uniform(1.5, 2.5, (2, len(x), 1)), rng.random((2, len(x), 1))
        phi = np.maximum(c1 + c2, 4)
        chi = np.where(c1 + c2 > 4, 2 / (2 - phi - np.sqrt(phi**2 - 4 * phi)), 1)
        pulls = {"inertia": _INERTIA * old_v, "cognitive": c1 * r1 * (p - x), "social": c2 * r2 * (g - x)}
        terms = Terms({name: chi * pull for name, pull in pulls.items()})
        v = np.clip(terms.total(), -box.widths / 2, box.widths / 2)

        walled = WALLS["reflecting"].apply(x + v, v, box, rng)
        new = walled.x.copy()
        new[_MUTATED] = polynomial_mutation(new[_MUTATED], box, *rng.random((2, *new[_MUTATED].shape)))
        costs = self.evaluate(new)

        keeps = dominates(swarm.own_best_costs, costs)[:, None]
        return Swarm(
            new,
            costs,
            np.where(keeps, p, new),
            np.where(keeps, swarm.own_best_costs, costs),
            None,
            walled.v,
            move=VelocityMove(x, old_v, p, g, None, terms, v, walled.x, new, "mutation", "guide g, on the front"),
            front=updated_front(
                np.vstack([front.positions, new]), np.vstack([front.costs, costs]), settings.front_size
            ),
        )

    def _guides(self, front: Front, count: int) -> Array:
        if not len(front.costs):  # No point has had defined costs so far.
            return self.problem.random_positions(count, self.rng)
        room, (a, b) = crowding(front.costs), self.rng.integers(len(front.costs), size=(2, count))
        return front.positions[np.where(room[a] >= room[b], a, b)]

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: Settings) -> dict[str, Any]:
        return {"population": 100} | ({} if chosen.max_evaluations else {"max_epochs": 250})

    @classmethod
    def check(cls, problem: BoxProblem, settings: Settings) -> None:
        if settings.min_spread is not None:
            raise InputError("min_spread compares single costs, and here there are two objectives")
