"""Problems with two objectives. The answer is a front of trade-offs, and its hypervolume says how good that is.

ZDT1 to ZDT3 are Zitzler, Deb and Thiele's (2000).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from psocore.core.constraints import INFEASIBLE, ConstraintRanking
from psocore.core.problem import Best, BoxProblem, Fact, Optimum
from psocore.core.swarm import Front, Swarm
from psocore.problems.functions.function import Pairs
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.pareto import dominates, hypervolume, non_dominated
from psocore.problems.functions.stated_problem import StatedProblem
from psocore.problems.functions.statement.clauses import clauses_of_source
from psocore.problems.functions.statement.statement import read_statement
from psocore.support.arrays import Array, Mask
from psocore.support.errors import InputError
from psocore.support.wording import number, vector

_PROBES = 4000  # This many random points are used to choose the reference point.
_FRONT_POINTS = 20_001  # With this many points, the hypervolume of a known front is right to four digits.


class Objectives(NamedTuple):
    name: str
    title: str
    help: str
    costs: Callable[[Array], Array]  # returns a row of two costs for each position
    bounds: Pairs
    pareto_set: Callable[[Array, int], Array]  # returns points along the Pareto set, for shares from 0 to 1
    usual_dimensions: int = 2
    fewest_dimensions: int = 2
    dimensions: int | None = None  # None if it takes any number of variables
    cost_names: tuple[str, str] = ("f₁", "f₂")
    ends: tuple[str, ...] = ()  # labels for the two ends of the front
    places: tuple[tuple[str, tuple[float, ...]], ...] = ()  # points that are labelled on the map
    variables: tuple[str, ...] = ()


def _zdt(x: Array, shape: Callable[[Array, Array], Array]) -> Array:
    first, h = x[:, 0], 1 + 9 * x[:, 1:].mean(axis=1)
    return np.column_stack([first, h * shape(first, first / h)])


def _zdt1(x: Array) -> Array:
    return _zdt(x, lambda first, ratio: 1 - np.sqrt(ratio))


def _zdt2(x: Array) -> Array:
    return _zdt(x, lambda first, ratio: 1 - ratio**2)


def _zdt3(x: Array) -> Array:
    return _zdt(x, lambda first, ratio: 1 - np.sqrt(ratio) - ratio * np.sin(10 * np.pi * first))


def _along_the_first_axis(shares: Array, dimensions: int) -> Array:
    return np.pad(shares[:, None], ((0, 0), (0, dimensions - 1)))


_GOALS = np.array([(-0.3, -0.4), (0.3, 0.4)])  # one unit apart


def _two_goals(points: Array) -> Array:
    return ((points[:, None] - _GOALS) ** 2).sum(axis=2)


def _between_the_goals(shares: Array, dimensions: int) -> Array:
    return _GOALS[0] + shares[:, None] * (_GOALS[1] - _GOALS[0])


OBJECTIVES = {
    "two-goals": Objectives(
        "two-goals",
        "Two goals",
        "Two objectives: live near school, and near work.",
        _two_goals,
        [(-0.6, 0.8), (-1, 0.9)],
        _between_the_goals,
        dimensions=2,
        cost_names=("distance² to school", "distance² to work"),
        places=(("school", tuple(_GOALS[0])), ("work", tuple(_GOALS[1]))),
        ends=("nearest to school", "nearest to work"),
    ),
} | {
    name: Objectives(name, name.upper(), f"Two objectives, {front}.", costs, [(0, 1)], _along_the_first_axis, 30)
    for name, front, costs in (
        ("zdt1", "with a convex front", _zdt1),
        ("zdt2", "with a concave front", _zdt2),
        ("zdt3", "with a front in five pieces", _zdt3),
    )
}


class TradeOffProblem(StatedProblem):
    named: Objectives | None
    cost_shape = (2,)
    sign, cost_label = -1.0, "Hypervolume"
    usual_method = "smpso"

    def __init__(self, source: str, named: Objectives | None, /, **options: Any) -> None:
        """`source` is the whole statement.

        `named` is the pair of objectives that it names, or None for two formulas.
        """
        self.named, chosen = named, FunctionOptions.from_values(options)
        statement = read_statement(clauses_of_source(source, named and named.name), named, chosen)
        super().__init__(source, statement, chosen)
        self.name = named.name if named else "; ".join(each.typed for each in statement.objectives)
        for name in ("shift", "rotation", "drift", *(("bounds", "maximise") if named else ())):
            if getattr(chosen, name):
                raise InputError(f"{name} cannot be set for {self.name}, which has two objectives")
        if named and (statement.has_typed_ranges or statement.objectives[0].maximise):
            raise InputError(f"{self.name} has its own bounds, and is always minimised")
        self.signs = np.ones(2) * [-1.0 if each.maximise else 1.0 for each in statement.objectives]
        if (front := self.true_front) is not None:
            self.optimum = Optimum(round(hypervolume(front, self.reference), 4), "Of the true front")

    @property
    def cost_names(self) -> tuple[str, ...]:
        """Returns the names of the two costs. The name of a maximised objective gets a minus sign."""
        if self.named:
            return self.named.cost_names
        pairs = zip(self.statement.objectives, ("f₁", "f₂"), strict=True)
        labels = {each.label for each in self.statement.objectives} - {""}
        return tuple("−" * each.maximise + (each.label if len(labels) == 2 else usual) for each, usual in pairs)

    @property
    def ends(self) -> tuple[str, ...]:
        """Returns labels for the two ends of the front."""
        words = [f"highest {name[1:]}" if name[0] == "−" else f"lowest {name}" for name in self.cost_names]
        return (self.named and self.named.ends) or tuple(words)

    def costs(self, positions: Array) -> Array:
        points = self.solution(positions)
        with np.errstate(all="ignore"):
            if self.named:
                costs = self.named.costs(points)
            else:
                costs = np.column_stack([each.formula(points) for each in self.statement.objectives if each.formula])
        costs = costs * self.signs
        # The limit keeps the hypervolume finite.
        return np.where((abs(costs) < 1e150).all(axis=1, keepdims=True), costs, np.nan)

    def beats(self, ranks: Array, others: Array) -> Mask:
        return dominates(ranks, others)

    @cached_property
    def true_front(self) -> Array | None:
        if self.named is None or self.is_constrained or self.whole.any():
            return None
        costs = self.costs(self.named.pareto_set(np.linspace(0, 1, _FRONT_POINTS), self.named.fewest_dimensions))
        return costs[non_dominated(costs)]

    @cached_property
    def reference(self) -> Array:
        """Returns the reference point of the hypervolume, which is (1, 1) for the named problems.

        For formulas, it finds the front of a fixed set of random points, and goes beyond its ends by a tenth of its
        span.
        """
        if self.named:
            return np.ones(2)
        points = self.random_positions(_PROBES, np.random.default_rng(0))
        violations = np.fmin(self.misses(points).violations(), np.inf)
        # These are the feasible points or, if there are too few, the points that are nearest to feasible.
        costs = self.costs(points[violations <= np.sort(violations)[_PROBES // 50]])
        if not len(front := costs[non_dominated(costs)]):
            return np.ones(2)
        spans = np.ptp(front if len(front) > 1 else costs[~np.isnan(costs[:, 0])], axis=0)
        return front.max(axis=0) + np.where(spans > 0, spans / 10, 1)

    def best_after(self, swarm: Swarm[Any], earlier: Best | None, ranking: ConstraintRanking) -> Best:
        """Returns the most balanced point of the current front, and the front's negated hypervolume as the cost."""
        if swarm.front is None or not len(costs := swarm.front.costs):
            return swarm.positions[0], np.inf
        if self.is_constrained:  # If no point of the front is feasible, the one with the best rank is returned.
            ranks = ranking.strict.ranks(costs, self.misses(swarm.front.positions))
            if not (ranks < INFEASIBLE).any():
                return swarm.front.positions[ranks[:, 0].argmin()], float(ranks.min())
        shares = (costs - costs.min(axis=0)) / np.maximum(np.ptp(costs, axis=0), 1e-300)
        return swarm.front.positions[shares.max(axis=1).argmin()], -hypervolume(costs, self.reference)

    def facts(self, position: Array) -> list[Fact]:
        return [Fact("best", position.tolist(), "A balanced point", self.point_in_words(position))]

    def found_front(self, swarm: Swarm[Any]) -> Front:
        """Returns the feasible points of the front, with the values of the objectives.

        Maximised values are not negated.
        """
        assert swarm.front is not None
        positions, costs = swarm.front
        feasible = (costs < INFEASIBLE).all(axis=1) if self.is_constrained else slice(None)
        return Front(self.solution(positions[feasible]), costs[feasible] * self.signs)

    def swarm_facts(self, swarm: Swarm[Any]) -> list[Fact]:
        reference = self.reference * self.signs
        positions, costs = self.found_front(swarm)
        return [
            Fact("front_size", len(costs), "Points on the front", number(len(costs))),
            Fact("reference_point", reference.tolist(), "Area measured up to", vector(reference)),
            Fact("front", costs.tolist()),
            Fact("front_positions", positions.tolist()),
        ]

    def defaults(self) -> dict[str, Any]:
        return BoxProblem.defaults(self)

    def usual_preset(self) -> None:
        return None

    def idle_options(self) -> list[str]:
        fixed = ["bounds", "maximise", *["dim"] * bool(self.named.dimensions)] if self.named else []
        return [*super().idle_options(), "shift", "rotation", "drift", *fixed]

    def option_hints(self) -> dict[str, Any]:
        return {"dim": self.dimensions} | super().option_hints()

    def with_options(self, /, **values: Any) -> TradeOffProblem:
        return TradeOffProblem(self.source, self.named, **self.option_values() | values)
