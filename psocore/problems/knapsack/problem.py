"""The 0/1 knapsack. A position has a bit for each item: 1 if it is packed."""

from typing import Any

import numpy as np

from psocore.core.constraints import Misses
from psocore.core.problem import Fact, Optimum, Problem
from psocore.files.knapsack import Items
from psocore.problems.knapsack.exact import best_value
from psocore.support.arrays import Array
from psocore.support.wording import listing, number

_ROUNDING = 1e-12  # 0.1 + 0.2 fits into 0.3


class KnapsackProblem(Problem):
    kind = "knapsack"
    sign, cost_label = -1.0, "Value"
    usual_method = "binary"
    is_constrained = True

    def __init__(self, items: Items) -> None:
        self.items, self.name, self.origin, self.notes = items, items.name, items.origin, items.notes
        self.dimensions, self.diameter = len(items.values), float(len(items.values))
        self._room = items.capacity * (1 + _ROUNDING)
        with np.errstate(over="ignore"):
            worth_per_weight = items.values / np.maximum(items.weights, 1e-300)
        self.by_worth = np.argsort(-worth_per_weight, kind="stable")
        best = best_value(items.values, items.weights, self._room)
        self.optimum = None if best is None else Optimum(best)

    def costs(self, positions: Array) -> Array:
        return -(positions * self.items.values).sum(axis=-1)

    def loads(self, positions: Array) -> Array:
        return (positions * self.items.weights).sum(axis=-1)

    def misses(self, positions: Array) -> Misses:
        loads = self.loads(positions)
        return Misses.of(len(positions), [np.where(loads <= self._room, 0, self.items.capacity - loads)], [])

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        """Each item is packed by the toss of a coin; more rarely, if half of them would not fit."""
        capacity, weight = self.items.capacity, self.items.weights.sum()
        chance = 0.5 if weight <= 2 * capacity else capacity / weight
        return (rng.random((count, self.dimensions)) < chance).astype(np.int8)

    def lightened(self, positions: Array) -> Array:
        """Items are taken out until the rest fit, beginning with the least valuable for their weight."""
        fits = np.empty(positions.shape, bool)
        fits[:, self.by_worth] = (positions * self.items.weights)[:, self.by_worth].cumsum(axis=1) <= self._room
        return positions * fits

    def distances(self, a: Array, b: Array) -> Array:
        """The number of bits that differ."""
        return (a != b).sum(axis=-1)

    def facts(self, position: Array) -> list[Fact]:
        packed, load = (position.nonzero()[0] + 1).tolist(), float(self.loads(position))
        return [
            Fact("best", position.tolist()),
            Fact("items", packed, "Items", listing(packed, most=40, separator=" ")),
            Fact("weight", load, "Weight", number(load, 10)),
            Fact("capacity", self.items.capacity, "Capacity", number(self.items.capacity, 10)),
        ]

    def defaults(self) -> dict[str, Any]:
        return {"max_epochs": 1000}
