"""What an exercise may fix besides the start positions: velocities, bests, random numbers and the order of updating."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from psocore.core.evaluator import Evaluator
from psocore.core.given import PerEpoch, PerParticle, Rows, as_array, as_positions
from psocore.core.parameters import Choice, Declared, declare
from psocore.core.problem import BoxProblem
from psocore.core.swarm import Swarm
from psocore.support.arrays import Array

ONE_BY_ONE = "one-by-one"
ORDERS = {
    "all-at-once": "All particles move, and then the bests are updated.",
    ONE_BY_ONE: "The particles move in turn, and each sees the bests of those before it.",
}
_RANDOM_HELP = (
    "The random numbers of the {} term: one for all, one for each particle, or one for each coordinate of each. "
    "Further ones, after a | or by repeating the flag, are for the next epochs, and the last hold from then on."
)


@dataclass(frozen=True)
class ByHand(Declared):
    update: str = declare(
        "all-at-once", "Updating", Choice(ORDERS), "When the other particles learn of a new personal best p.", live=True
    )
    v0: tuple[tuple[float, ...], ...] | None = declare(
        None, "Start velocities", PerParticle(), "Each particle's velocity at the start."
    )
    p0: tuple[tuple[float, ...], ...] | None = declare(
        None, "Start personal bests", PerParticle(), "Each particle's personal best at the start, if not its position."
    )
    r1: tuple[Rows, ...] | None = declare(None, "Given r1", PerEpoch(), _RANDOM_HELP.format("cognitive"), live=True)
    r2: tuple[Rows, ...] | None = declare(None, "Given r2", PerEpoch(), _RANDOM_HELP.format("social"), live=True)

    @cached_property
    def given(self) -> list[str]:
        """Returns the names of those of v0, p0, r1 and r2 that the user has given."""
        return [name for name in ("v0", "p0", "r1", "r2") if getattr(self, name)]

    def check(self, box: BoxProblem, population: int) -> None:
        shape = population, box.dimensions
        if self.v0:
            as_array("v0", self.v0, shape, may_repeat=True)
        if self.p0:
            as_positions("p0", self.p0, population, box)
        for name in ("r1", "r2"):
            for rows in set(getattr(self, name) or ()):
                as_array(name, rows, shape, may_repeat=True)

    def started(self, swarm: Swarm[Any], box: BoxProblem, evaluate: Evaluator) -> Swarm[Any]:
        """Returns the swarm with the given velocities and personal bests. A p that equals x is not evaluated again."""
        x = swarm.positions
        if self.v0:
            swarm = swarm._replace(velocities=as_array("v0", self.v0, x.shape, may_repeat=True))
        if self.p0:
            p, costs = as_positions("p0", self.p0, len(x), box), swarm.costs.copy()
            if (apart := (p != x).any(axis=1)).any():
                costs[apart] = evaluate(p[apart])
            swarm = swarm._replace(own_bests=p, own_best_costs=costs)
        return swarm

    def random_numbers(self, epoch: int, shape: tuple[int, ...]) -> list[Array]:
        """Returns r1 and r2 for the move from this epoch, with NaN where a number must be drawn."""
        return [
            as_array(name, each[min(epoch, len(each) - 1)], shape, may_repeat=True) if each else np.full(shape, np.nan)
            for name, each in (("r1", self.r1), ("r2", self.r2))
        ]


class WatchedGenerator(Generator):
    """Continues another generator's stream, and records each array of uniform numbers that has the swarm's shape.

    The first two are a rule's r1 and r2, and any `given` numbers take their places.
    """

    def watch(self, shape: tuple[int, ...], given: list[Array]) -> "WatchedGenerator":
        self._shape, self._given, self.drawn = shape, given, list[Array]()
        return self

    def random(self, *arguments: Any, **keywords: Any) -> Any:
        numbers = super().random(*arguments, **keywords)
        if np.ndim(numbers) in (2, 3) and numbers.shape[-2:] == self._shape:
            for each in numbers if numbers.ndim == 3 else [numbers]:
                for given in self._given[len(self.drawn) :][:1]:
                    np.copyto(each, given, where=~np.isnan(given))
                self.drawn.append(each.copy())
        return numbers
