"""The 0/1 knapsack. A position has a bit for each item: 1 if it is packed."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from psocore.core.constraints import Misses
from psocore.core.kinds import OptionNeeded
from psocore.core.parameters import Declared, Number, Switch, declare
from psocore.core.problem import Alternative, Fact, Optimum, Problem
from psocore.files.knapsack import Items
from psocore.problems.knapsack.exact import best_value
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.wording import listing, number

_ROUNDING = 1e-12  # With this tolerance, 0.1 + 0.2 fits into 0.3.


@dataclass(frozen=True, kw_only=True)
class KnapsackOptions(Declared):
    capacity: float | None = declare(
        None,
        "Capacity",
        Number(0, limits.MAGNITUDE, 1),
        "The most weight that the sack holds. Unless it is set, the file gives it.",
    )
    swapped: bool = declare(
        False,
        "Swap columns",
        Switch(),
        "Use the values in the file as the weights, and the weights as the values.",
    )


class KnapsackProblem(Problem):
    kind = "knapsack"
    sign, cost_label = -1.0, "Value"
    usual_method = "binary"
    is_constrained = is_binary = suits_lockstep = True

    options: KnapsackOptions

    def __init__(self, items: Items, **options: Any) -> None:
        self.as_read, self.options = items, KnapsackOptions.from_values(options)
        items = items.swapped() if self.options.swapped else items
        if self.options.capacity is not None:
            items = replace(items, capacity=self.options.capacity)
        if math.isnan(items.capacity):
            raise OptionNeeded(
                f"{items.name} gives no capacity; say how much the sack holds, as in --capacity 10",
                KnapsackOptions.parameter("capacity"),
                "These items come without a capacity. How much weight does the sack hold?",
            )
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

    def flaw(self, rank: float) -> str:
        return super().flaw(rank) and "too heavy"

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        """Packs each item with probability 0.5, or a lower one if half of the total weight would not fit."""
        capacity, weight = self.items.capacity, self.items.weights.sum()
        chance = 0.5 if weight <= 2 * capacity else capacity / weight
        return (rng.random((count, self.dimensions)) < chance).astype(np.int8)

    def lightened(self, positions: Array) -> Array:
        """Returns the positions with items removed until the rest fit. The lowest value per weight is removed first."""
        fits = np.empty(positions.shape, bool)
        fits[..., self.by_worth] = (positions * self.items.weights)[..., self.by_worth].cumsum(axis=-1) <= self._room
        return positions * fits

    def distances(self, a: Array, b: Array) -> Array:
        """Returns the number of bits that differ."""
        return (a != b).sum(axis=-1)

    def facts(self, position: Array) -> list[Fact]:
        packed, load = (position.nonzero()[0] + 1).tolist(), float(self.loads(position))
        names = [self.items.names[item - 1] for item in packed] if self.items.names else None
        return [
            Fact("best", position.tolist()),
            Fact(
                "items", packed, "Items", listing(names, most=40) if names else listing(packed, most=40, separator=" ")
            ),
            *([] if names is None else [Fact("item_names", names)]),
            Fact("weight", load, "Weight", number(load, 10)),
            Fact("capacity", self.items.capacity, "Capacity", number(self.items.capacity, 10)),
        ]

    def alternative(self) -> Alternative | None:
        return Alternative("Weights come first", "swapped", True) if self.items.is_order_assumed else None

    def option_hints(self) -> dict[str, Any]:
        return {"capacity": self.items.capacity}

    def with_options(self, /, **values: Any) -> "KnapsackProblem":
        return KnapsackProblem(self.as_read, **self.options.values() | values)

    def defaults(self) -> dict[str, Any]:
        return {"max_epochs": 1000}
