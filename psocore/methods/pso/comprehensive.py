"""Comprehensive learning, CLPSO (Liang, Qin, Suganthan and Baskar, 2006). For each coordinate d:

    v_d ← w·v_d + c·r·(p[e(d)]_d − x_d)

There is no g. Each coordinate learns from the personal best of its own exemplar e(d), which keeps the swarm diverse.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from psocore.core.common_settings import Weights
from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.moves import Terms, VelocityMove
from psocore.core.parameters import Declared, Number, Whole, declare
from psocore.core.problem import BoxProblem
from psocore.core.progress import share_done
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, first_swarm, next_swarm
from psocore.methods.pso.rules import W_END
from psocore.methods.pso.speed import Speed, has_run_away, limit_speed, start_velocities
from psocore.methods.pso.walls import WALL, WALLS
from psocore.support.arrays import Array, Indices, distinct_others


@dataclass(frozen=True)
class Learning(Declared):
    learning_pull: float = declare(
        1.49445,
        "Pull c",
        Number(0, 100),
        "The pull toward the exemplars.",
        live=True,
        prominent=True,
        slider=(0, 4),
        tuned=(0, 4),
    )
    refresh_gap: int = declare(
        7, "Refresh after", Whole(1, 10**6), "New exemplars after so many evaluations with no new best.", live=True
    )


class Teachers(NamedTuple):
    exemplars: Indices  # For each particle and coordinate, this says whose personal best p it learns from.
    failures: Indices  # for each particle, the evaluations since its personal best improved


@method
class ComprehensiveLearning(Method[BoxProblem, Teachers]):
    name = "clpso"
    title = "Comprehensive learning PSO"
    help = "Each coordinate learns from another particle's personal best p. It is slow, but rarely gets stuck."
    solves = BoxProblem
    parameters = {"w": Weights.parameter("w"), "w_end": W_END, **Learning.parameters(), "wall": WALL}
    parameters |= Speed.parameters()
    fewest_particles = 3
    explains_moves = True

    def start(self, settings: Settings) -> Swarm[Teachers]:
        x = self.start_positions(settings)
        v, costs = start_velocities(x.shape, settings.of(Speed), self.problem, self.rng), self.evaluate(x)
        return first_swarm(x, costs, v, Teachers(self._exemplars(costs), np.zeros(len(x), int)))

    def step(self, swarm: Swarm[Teachers], settings: Settings, epoch: int) -> Swarm[Teachers]:
        box, rng, own = self.problem, self.rng, settings.of(Learning)
        x, old_v, (exemplars, failures) = swarm.positions, swarm.velocities, swarm.state
        assert old_v is not None
        if (stale := failures >= own.refresh_gap).any():
            exemplars = np.where(stale[:, None], self._exemplars(swarm.own_best_costs), exemplars)
            failures = failures * ~stale

        w = settings.w - (settings.w - settings.w_end) * share_done(settings, epoch, self.evaluate.count)
        guides = np.take_along_axis(swarm.own_bests, exemplars, axis=0)
        terms = Terms({"inertia": w * old_v, "exemplars": own.learning_pull * rng.random(x.shape) * (guides - x)})
        v = limit_speed(terms.total(), settings.of(Speed), box, rng)
        new = WALLS[settings.wall].apply(x + v, v, box, rng)
        costs = self.evaluate(new.x, skip=new.outside)

        was_evaluated = True if new.outside is None else ~new.outside
        failures = np.where(costs < swarm.own_best_costs, 0, failures + was_evaluated)
        move = VelocityMove(x, old_v, swarm.own_bests, guides, None, terms, v, new.x, new.x, "", "its exemplars")
        return next_swarm(swarm, new.x, costs, new.v, move=move)._replace(state=Teachers(exemplars, failures))

    def _exemplars(self, costs: Array) -> Indices:
        """Returns the particle from which each particle learns each coordinate.

        It is the better of two other particles, with a probability that rises from 0 for the first particle to ½ for
        the last. Otherwise it is the particle itself.
        """
        size, dimensions = len(costs), self.problem.dimensions
        chances = 0.5 * np.expm1(5 * np.linspace(0, 1, size)) / np.expm1(5)
        learns = self.rng.random((size, dimensions)) < chances[:, None]
        alone = np.flatnonzero(~learns.any(axis=1))
        learns[alone, self.rng.integers(dimensions, size=len(alone))] = True
        a, b = np.moveaxis(distinct_others(self.rng.random((size, dimensions, 2))), -1, 0)
        return np.where(learns, np.where(costs[a] <= costs[b], a, b), np.arange(size)[:, None])

    def has_diverged(self, swarm: Swarm[Teachers]) -> Any:
        return has_run_away(swarm.velocities, self.problem)

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        return (*super().uses(settings), *(["schedule"] if settings.max_evaluations else []))

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: Settings) -> dict[str, Any]:
        return {"population": 40, "w": 0.9, "w_end": 0.2, "speed_limit": 0.2, "wall": "invisible"}
