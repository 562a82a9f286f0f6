"""Problems with two objectives. The answer is a front of trade-offs, and its hypervolume says how good that is.

ZDT1 to ZDT3 are Zitzler, Deb and Thiele's (2000).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from psocore.core.constraints import Judge
from psocore.core.parameters import Parameter
from psocore.core.problem import Best, BoxProblem, Fact, Optimum, Origin
from psocore.core.swarm import Swarm
from psocore.files.instances import axis_names
from psocore.problems.functions.formula import Formula, Naming
from psocore.problems.functions.function import Pairs
from psocore.problems.functions.options import BoxOptions, FunctionOptions
from psocore.problems.functions.pareto import dominates, hypervolume, non_dominated
from psocore.problems.functions.problem import FORMULA_BOUNDS, FunctionProblem
from psocore.support.arrays import Array, Mask
from psocore.support.errors import InputError
from psocore.support.wording import counted, number, vector

_PROBES = 4000  # points from which a reference point is worked out
_FRONT_POINTS = 20_001  # of a known front; its hypervolume is then right to four digits


class Objectives(NamedTuple):
    title: str
    help: str
    costs: Callable[[Array], Array]  # a row of two for each position
    bounds: Pairs
    usual_dimensions: int = 2
    fewest_dimensions: int = 2
    dimensions: int | None = None  # None: any number
    pareto_set: Callable[[Array, int], Array] | None = None  # points along it, for shares from 0 to 1
    ends: tuple[str, str] = ("lowest f₁", "lowest f₂")  # what the ends of its front are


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
        "Two goals",
        "Two objectives: live near school, and near work.",
        _two_goals,
        [(-0.6, 0.8), (-1, 0.9)],
        dimensions=2,
        pareto_set=_between_the_goals,
        ends=("nearest to school", "nearest to work"),
    ),
} | {
    name: Objectives(name.upper(), f"Two objectives, {front}.", costs, [(0, 1)], 30, pareto_set=_along_the_first_axis)
    for name, front, costs in (
        ("zdt1", "with a convex front", _zdt1),
        ("zdt2", "with a concave front", _zdt2),
        ("zdt3", "with a front in five pieces", _zdt3),
    )
}


class _TwoFormulas:
    def __init__(self, first: str, second: str) -> None:
        namings = [Formula(text).naming for text in (first, second) if not _needs_names(text)]
        shared = Naming(max((each.arguments for each in namings), default=()), any(each.from_zero for each in namings))
        self.formulas = Formula(first, shared), Formula(second, shared)

    def __call__(self, positions: Array) -> Array:
        return np.column_stack([formula(positions) for formula in self.formulas])


def _needs_names(text: str) -> bool:
    """It may use the variables that the other formula's head names. If not, reading it again will say what is wrong."""
    try:
        Formula(text)
    except InputError:
        return True
    return False


def find_objectives(source: str) -> Objectives | None:
    """A name, or two formulas parted by a semicolon. None for anything else."""
    texts = [text.strip() for text in source.split(";") if text.strip()]
    if len(texts) > 2:
        raise InputError(f"there may be one formula or two, not {len(texts)}")
    if len(texts) < 2:
        return OBJECTIVES.get(source.strip().lower())
    pair = _TwoFormulas(*texts)
    usual, fewest = (max(getattr(each, n) for each in pair.formulas) for n in ("usual_dimensions", "dimensions"))
    return Objectives(source, "Two typed formulas.", pair, FORMULA_BOUNDS, usual, fewest)


class TradeOffProblem(BoxProblem):
    kind = FunctionProblem.kind
    options: BoxOptions
    cost_shape = (2,)
    sign, cost_label = -1.0, "Hypervolume"
    usual_method = "smpso"

    def __init__(self, source: str, objectives: Objectives, /, **options: Any) -> None:
        self.objectives, self.name = objectives, source.strip().lower() if objectives.pareto_set else source.strip()
        self.origin, own = Origin(self.name), self.options_used().keys()
        for name in (name for name in options.keys() - own if options[name] != FunctionOptions.parameter(name).default):
            if name != "dim":
                raise InputError(f"{name} cannot be set for {self.name}, which has two objectives")
        self.options = BoxOptions.from_values({name: options.get(name) for name in BoxOptions.parameters()})
        dimensions = self.options.dimensions_of(
            self.name, objectives.dimensions, objectives.fewest_dimensions, objectives.usual_dimensions
        )
        super().__init__(*self.options.box(objectives.bounds, dimensions))
        self.axes = axis_names(dimensions)
        if (front := self.true_front) is not None:
            self.optimum = Optimum(round(hypervolume(front, self.reference), 4), "Of the true front")
        if isinstance(pair := objectives.costs, _TwoFormulas):
            first, second = pair.formulas
            self.reading = f"f₁ = {first.understood} and f₂ = {second.understood}, of {counted(dimensions, 'variable')}"
            self.notes = tuple(dict.fromkeys(first.notes + second.notes))

    def costs(self, positions: Array) -> Array:
        with np.errstate(all="ignore"):
            costs = self.objectives.costs(positions)
        return np.where((abs(costs) < 1e150).all(axis=1, keepdims=True), costs, np.nan)  # areas must stay finite

    def beats(self, ranks: Array, others: Array) -> Mask:
        return dominates(ranks, others)

    @cached_property
    def true_front(self) -> Array | None:
        if self.objectives.pareto_set is None:
            return None
        costs = self.costs(
            self.objectives.pareto_set(np.linspace(0, 1, _FRONT_POINTS), self.objectives.fewest_dimensions)
        )
        return costs[non_dominated(costs)]

    @cached_property
    def reference(self) -> Array:
        """(1, 1) for the named problems. For formulas, a tenth beyond the ends of the front of some fixed points."""
        if self.objectives.pareto_set:
            return np.ones(2)
        costs = self.costs(self.random_positions(_PROBES, np.random.default_rng(0)))
        if not len(front := costs[non_dominated(costs)]):
            return np.ones(2)
        spans = np.ptp(front if len(front) > 1 else costs[~np.isnan(costs[:, 0])], axis=0)
        return front.max(axis=0) + np.where(spans > 0, spans / 10, 1)

    def best_after(self, swarm: Swarm[Any], earlier: Best | None, judge: Judge) -> Best:
        """The front as it now is. Its most balanced point stands for it, where one point is asked for."""
        if swarm.front is None or not len(costs := swarm.front.costs):
            return swarm.positions[0], np.inf
        shares = (costs - costs.min(axis=0)) / np.maximum(np.ptp(costs, axis=0), 1e-300)
        return swarm.front.positions[shares.max(axis=1).argmin()], -hypervolume(costs, self.reference)

    def facts(self, position: Array) -> list[Fact]:
        return [Fact("best", position.tolist(), "A balanced point", vector(position, 5))]

    def swarm_facts(self, swarm: Swarm[Any]) -> list[Fact]:
        assert swarm.front is not None
        positions, costs = swarm.front
        return [
            Fact("front_size", len(costs), "Points on the front", number(len(costs))),
            Fact("reference_point", self.reference.tolist(), "Area measured up to", vector(self.reference)),
            Fact("front", costs.tolist()),
            Fact("front_positions", positions.tolist()),
        ]

    def options_used(self) -> dict[str, Parameter]:
        idle = {"dim": self.objectives.dimensions, "bounds": self.objectives.pareto_set}
        return {name: each for name, each in BoxOptions.parameters().items() if not idle[name]}

    def option_hints(self) -> dict[str, Any]:
        return {"dim": self.dimensions, "bounds": self.objectives.bounds}

    def with_options(self, /, **values: Any) -> TradeOffProblem:
        return TradeOffProblem(self.name, self.objectives, **self.option_values() | values)
