"""Function minimisation: a named function or a typed formula, as it is placed and restricted."""

from __future__ import annotations

import copy
import re
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from psocore.core.constraints import Judge, Misses
from psocore.core.keywords import own_keywords
from psocore.core.parameters import Parameter
from psocore.core.problem import Best, BoxProblem, Fact, Origin
from psocore.core.swarm import Swarm, first_swarm
from psocore.files.instances import axis_names
from psocore.problems.functions import optimum
from psocore.problems.functions.bumps import Bump, heights
from psocore.problems.functions.formula import Formula, FormulaError, Naming
from psocore.problems.functions.function import FUNCTIONS, Function
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.pen import Pen
from psocore.problems.functions.placement import Placement, drifted
from psocore.problems.functions.restrictions import Constraint, notes_on, read_constraints, whole_variables
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, unknown
from psocore.support.wording import counted, vector

FORMULA_BOUNDS = [(-5.0, 5.0)]
_MOST_NAMED = 3  # variables, in the label of a solution


class FunctionProblem(BoxProblem):
    kind = "fun"
    options: FunctionOptions
    bumps: tuple[Bump, ...] = ()
    forbidden: tuple[Bump, ...] = ()  # painted spots; a point's violation is their height there

    def __init__(self, function: Function, /, **options: Any) -> None:
        self.function, self.name, self.code, self.origin = function, function.name, function.code, Origin(function.name)
        self.keywords = {
            name: each.check(options.pop(name, each.default)) for name, each in function.parameters.items()
        }
        self.options = chosen = FunctionOptions.from_values(options)
        self.sign, self.cost_label = (-1.0, "Value") if chosen.maximise else (1.0, "Cost")

        formula = function.function if isinstance(function.function, Formula) else None
        naming = self._read_constraints(formula)
        fewest = max([function.fewest_dimensions, *(each.dimensions for each in self.constraints)])
        dimensions = chosen.dimensions_of(self.name, function.dimensions, fewest, function.usual_dimensions)
        if fewest > dimensions:
            raise InputError(f"a constraint names variable {fewest}, but {self.name} has {dimensions}")
        self.axes = function.variables or axis_names(dimensions)
        self.whole = whole_variables(chosen.integer or (), self.axes, naming)
        super().__init__(*self._box_with_whole_steps(*chosen.box(function.bounds, dimensions)))

        self.drift = function.drift if chosen.drift is None else chosen.drift
        self.is_moving, self.usual_method = bool(self.drift), "tracking" if self.drift else "pso"
        self.suits_lockstep = not (self.code or self.is_constrained or self.is_moving)
        self._place(np.full(dimensions, chosen.shift))
        if formula:
            self.reading = f"{formula.understood}, of {counted(dimensions, 'variable')}"
        if self.constraints:
            self.reading = f"{self.reading or self.name}, with {', '.join(each.text for each in self.constraints)}"

    # Its values

    def values(self, positions: Array) -> Array:
        """The function itself, whether it is minimised or maximised."""
        with np.errstate(all="ignore"):  # wide bounds overflow; such places count as undefined
            points = self.solution(positions)
            values = self.function.evaluate(self.placement.own(points), **self.keywords)
            values = values + heights(self.bumps, points) if self.bumps else values
        return np.where(np.isfinite(values), values, np.nan)

    def costs(self, positions: Array) -> Array:
        return -self.values(positions) if self.options.maximise else self.values(positions)

    def slice(self, through: Array, axes: tuple[int, ...], *ticks: Array) -> Array:
        """The values on a `grid`."""
        grid = self.grid(through, axes, *ticks)
        return self.values(grid.reshape(-1, self.dimensions)).reshape(grid.shape[:-1])

    def solution(self, positions: Array) -> Array:
        if not self.options.integer:
            return positions
        return np.where(self.whole, np.clip(np.rint(positions), *self._ends) + 0.0, positions)

    def margins(self, positions: Array) -> list[tuple[Constraint, Array]]:
        """The function's own constraints move with it; those that were typed stay where they are."""
        points = self.solution(positions)
        own = [(each, each.margins(self.placement.own(points))) for each in self._own_constraints]
        return own + [(each, each.margins(points)) for each in self.constraints]

    def misses(self, positions: Array) -> Misses:
        found = self.margins(positions)
        painted = [-heights(self.forbidden, self.solution(positions))] if self.forbidden else []
        margins = [margins for each, margins in found if not each.is_equality] + painted
        return Misses.of(len(positions), margins, [margins for each, margins in found if each.is_equality])

    def facts(self, position: Array) -> list[Fact]:
        facts, point = super().facts(position), self.placement.own(position)
        if 0 < len(self.function.variables) <= _MOST_NAMED:
            facts = [Fact("best", position.tolist(), ", ".join(self.axes), vector(position))]
        return facts + (self.function.facts(point) if self.function.facts else [])

    def picture(self, position: Array) -> Pen:
        """Only for a function that has one."""
        return self.function.draw(self.placement.own(self.solution(position)), **self.keywords)

    # Its motion

    def at(self, epoch: int) -> FunctionProblem:
        if not (self.is_moving and epoch):
            return self
        moved = copy.copy(self)
        moved._place(self.options.shift + drifted(self.widths, self.drift, epoch))
        return moved

    def best_after(self, swarm: Swarm[Any], earlier: Best | None, judge: Judge) -> Best:
        """On a moving landscape no record stands. What the swarm takes for its best is looked at afresh."""
        if not self.is_moving:
            return super().best_after(swarm, earlier, judge)
        believed = np.array([swarm.own_bests[swarm.own_best_costs.argmin()], swarm.positions[swarm.costs.argmin()]])
        believed = self.clip(believed)
        return super().best_after(first_swarm(believed, self.ranks(believed, judge)), None, judge)

    # Its options

    def defaults(self) -> dict[str, Any]:
        own = {} if self.code else dict(self.function.defaults)  # a plug-in's are those of its keywords
        return super().defaults() | own | (constrained_defaults(self) if self.is_constrained else {})

    def format_1_defaults(self) -> dict[str, Any]:
        return {"wall": "invisible"} if super().defaults() else {}

    def option_values(self) -> dict[str, Any]:
        return super().option_values() | self.keywords

    def options_used(self) -> dict[str, Parameter]:
        idle = {"dim": self.function.dimensions, "rotation": self.dimensions == 1}
        common = {name: each for name, each in super().options_used().items() if not idle.get(name)}
        return common | {name: each._replace(live=False) for name, each in self.function.parameters.items()}

    def own_keywords(self) -> dict[str, Parameter]:
        return own_keywords([self.function])

    def option_hints(self) -> dict[str, Any]:
        return {"dim": self.dimensions, "bounds": self.function.bounds, "drift": self.function.drift}

    def with_options(self, /, **values: Any) -> FunctionProblem:
        """Pits, hills and forbidden spots stay, as far as their axes do."""
        problem = FunctionProblem(self.function, **self.option_values() | values)
        bumps, forbidden = (
            [each for each in made if max(each.axes) < problem.dimensions] for made in (self.bumps, self.forbidden)
        )
        return problem.with_bumps(bumps).with_forbidden(forbidden)

    # What a person does to it

    def with_forbidden(self, spots: Sequence[Bump]) -> FunctionProblem:
        if not spots:
            return self
        limits.check(len(self.forbidden) + len(spots), limits.BUMPS, "forbidden spots")
        problem = copy.copy(self)
        problem.forbidden, problem.is_constrained, problem.suits_lockstep = (*self.forbidden, *spots), True, False
        problem.untouched, problem.origin = self.untouched or self, None
        problem.optimum = optimum.if_allowed(self.optimum, problem)
        return problem

    def with_bumps(self, bumps: list[Bump]) -> FunctionProblem:
        return reduce(FunctionProblem.with_bump, bumps, self)

    def with_bump(self, bump: Bump) -> FunctionProblem:
        problem = copy.copy(self)
        if self.bumps and self.bumps[-1][:3] == bump[:3]:  # the mouse has been held still
            problem.bumps = (*self.bumps[:-1], bump._replace(height=self.bumps[-1].height + bump.height))
        else:
            limits.check(len(self.bumps) + 1, limits.BUMPS, "pits and hills")
            problem.bumps = (*self.bumps, bump)
        problem.untouched, problem.origin = self.untouched or self, None
        may_search = not (self.code or self.is_constrained or self.options.integer or self.is_moving)
        problem.optimum = optimum.after_bump(self.optimum, bump, problem, may_search)
        return problem

    # Setting it up

    def _read_constraints(self, formula: Formula | None) -> Naming:
        texts, naming = self.options.constraint or (), formula.naming if formula else Naming()
        self._own_constraints = read_constraints(self.function.constraints, Naming())
        self.constraints = read_constraints(texts, naming)
        shared = self.constraints[0].left.naming if self.constraints else naming
        if formula and shared != naming and Formula(self.name, shared).understood != formula.understood:
            raise InputError("a constraint counts the variables from x0, but the formula counts them from x1")
        every = self._own_constraints + self.constraints
        self.is_constrained, self.has_equalities = bool(every), any(each.is_equality for each in every)
        self.notes = tuple(dict.fromkeys((*(formula.notes if formula else ()), *notes_on(texts, self.constraints))))
        return shared

    def _box_with_whole_steps(self, low: Array, high: Array) -> tuple[Array, Array]:
        """Half a step is added at each end, so that the end values are as likely as the others."""
        self._ends = np.where(self.whole, np.ceil(low), low), np.where(self.whole, np.floor(high), high)
        if (empty := self._ends[0] > self._ends[1]).any():
            raise InputError(f"the bounds of {self.axes[empty.argmax()]} hold no whole number")
        return self._ends[0] - self.whole / 2, self._ends[1] + self.whole / 2

    def _place(self, shift: Array) -> None:
        minima, degrees = self.function.minima, self.options.rotation * (self.dimensions > 1)
        pivot = np.zeros(self.dimensions) + (minima[0] if minima else np.mean(self.function.bounds, axis=1))
        self.placement = Placement(shift if shift.any() else None, degrees, pivot)
        as_declared = all(value == self.function.parameters[name].default for name, value in self.keywords.items())
        is_known = as_declared and not (self.options.maximise or self.bumps)
        self.optimum = optimum.as_placed(self.function, self.placement, *self._ends) if is_known else None
        if self.constraints or self.forbidden or self.options.integer:
            self.optimum = optimum.if_allowed(self.optimum, self)


def constrained_defaults(problem: BoxProblem) -> dict[str, Any]:
    """Optima tend to lie on borders. Equalities narrow over the whole run, which must therefore not be endless."""
    return {"wall": "damping"} | ({"max_epochs": 1000} if problem.has_equalities else {})


def find_function(source: str) -> Function:
    """The function of that name, in any case of letters, or else the text as a formula."""
    source = source.strip()
    named = FUNCTIONS.get(source) or {name.lower(): each for name, each in FUNCTIONS.items()}.get(source.lower())
    if named:
        return named
    try:
        formula = Formula(source)
    except FormulaError as error:
        if error.place == 0 and re.fullmatch(r"[A-Za-z]{4,}[\w-]*", source):
            raise unknown("function", source, [*FUNCTIONS, "or type a formula such as x^2 + 3*sin(y)"]) from None
        raise
    return Function(
        source,
        source,
        "A typed formula.",
        {},
        {},
        None,
        formula,
        FORMULA_BOUNDS,
        None,
        formula.dimensions,
        formula.usual_dimensions,
    )
