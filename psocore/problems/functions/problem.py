"""The problem of minimising a named function or a typed formula, with its shift, rotation and constraints."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from psocore.core.constraints import ConstraintRanking
from psocore.core.keywords import own_keywords
from psocore.core.parameters import Parameter
from psocore.core.problem import BoxProblem, Fact
from psocore.core.swarm import Swarm, first_swarm
from psocore.problems.functions import optimum
from psocore.problems.functions.bumps import Bump, heights
from psocore.problems.functions.function import Function
from psocore.problems.functions.options import DecimalComma, FunctionOptions
from psocore.problems.functions.pen import Pen
from psocore.problems.functions.placement import Placement, drifted
from psocore.problems.functions.stated_problem import StatedProblem
from psocore.problems.functions.statement.clauses import clauses_of_source
from psocore.problems.functions.statement.constraints import Constraint, own_constraints
from psocore.problems.functions.statement.statement import Statement, read_statement
from psocore.problems.functions.statement.writing import lines_of, reading_of
from psocore.support import limits
from psocore.support.arrays import Array, rows_of
from psocore.support.errors import InputError
from psocore.support.wording import exact, vector

_MOST_NAMED = 3  # The label of a solution names at most this many variables of a built-in function.


class FunctionProblem(StatedProblem):
    named: Function | None
    bumps: tuple[Bump, ...] = ()
    # These spots were painted by the user. Their height at a point is the violation of that point.
    forbidden: tuple[Bump, ...] = ()

    def __init__(self, source: str, named: Function | None, /, **options: Any) -> None:
        """`source` is the whole statement. `named` is the function that it names, or None if it has a formula."""
        keywords = named.parameters if named else {}
        self.keywords = {name: each.check(options.pop(name, each.default)) for name, each in keywords.items()}
        chosen = FunctionOptions.from_values(options)
        statement = read_statement(clauses_of_source(source, named.name if named else None), named, chosen)
        super().__init__(source, statement, chosen)
        objective = statement.objectives[0]
        self.function = function = named or _typed_function(statement)
        self.name, self.code, self.named = function.name, function.code, named
        self.sign, self.cost_label = (-1.0, "Value") if objective.maximise else (1.0, "Cost")
        self._own_constraints = own_constraints(function.constraints, self.axes)
        self.is_constrained = bool(self._own_constraints or self.constraints)

        self.drift = function.drift if chosen.drift is None else chosen.drift
        self.is_moving, self.usual_method = bool(self.drift), "tracking" if self.drift else "pso"
        self.suits_lockstep = not self.code
        self._shift = self._shift_of_each_axis()
        self._place(self._shift)

    # Its values

    def values(self, positions: Array) -> Array:
        """Returns the values of the function. Unlike the costs, they are not negated when the function is maximised."""
        with np.errstate(all="ignore"):  # wide bounds overflow; such places count as undefined
            points = self.solution(positions)
            values = self.function.evaluate(self.placement.own(points), **self.keywords)
            values = values + heights(self.bumps, points) if self.bumps else values
        return np.where(np.isfinite(values), values, np.nan)

    def costs(self, positions: Array) -> Array:
        return -self.values(positions) if self.sign < 0 else self.values(positions)

    def slice(self, through: Array, axes: tuple[int, ...], *ticks: Array) -> Array:
        """Returns the values of the function at the points that `grid` makes from the same arguments."""
        grid = self.grid(through, axes, *ticks)
        return self.values(grid.reshape(-1, self.dimensions)).reshape(grid.shape[:-1])

    def margins(self, positions: Array) -> list[tuple[Constraint, Array]]:
        """Returns each constraint with its margins.

        The function's own constraints move with it, but typed ones do not.
        """
        points = self.placement.own(self.solution(positions)) if self._own_constraints else positions
        return [(each, each.margins(points)) for each in self._own_constraints] + super().margins(positions)

    def _further_margins(self, positions: Array) -> list[Array]:
        return [-heights(self.forbidden, self.solution(positions))] if self.forbidden else []

    def read_back(self) -> tuple[dict[str, Any], list[tuple[str, str]]]:
        reading = reading_of(self.statement)
        reading["constraints"][:0] = [each.text for each in self._own_constraints]
        placing = {"shift": self.options.shift, "rotation": self.options.rotation, "drift": self.drift}
        said = [f"{name} {FunctionOptions.parameter(name).write(value)}" for name, value in placing.items() if value]
        return reading | placing, lines_of(reading) + [("Moved by", ", ".join(said))] * bool(said)

    def facts(self, position: Array) -> list[Fact]:
        first = Fact("best", position.tolist(), "Position", self.point_in_words(position))
        if 0 < len(self.function.variables) <= _MOST_NAMED:
            first = Fact("best", position.tolist(), ", ".join(self.axes), vector(position))
        own = self.function.facts(self.placement.own(position)) if self.function.facts else []
        return [first, *self.defined_values(position), *own]

    def picture(self, position: Array) -> Pen:
        """Draws the answer that a position stands for. Call this only if the function has a `picture`."""
        return self.function.draw(self.placement.own(self.solution(position)), **self.keywords)

    # Its motion

    def at(self, epoch: int) -> FunctionProblem:
        if not (self.is_moving and epoch):
            return self
        moved = copy.copy(self)
        moved._place(self._shift + drifted(self.widths, self.drift, epoch))
        return moved

    def candidates(self, swarm: Swarm[Any], ranking: ConstraintRanking) -> tuple[Array, Array]:
        """Returns the candidates for the best solution.

        On a moving landscape the stored costs are out of date, so the best personal best p and the best current
        position are evaluated again.
        """
        if self.is_moving:
            pairs = (swarm.own_bests, swarm.own_best_costs), (swarm.positions, swarm.costs)
            believed = self.clip(np.concatenate([rows_of(x, f.argmin(-1, keepdims=True)) for x, f in pairs], axis=-2))
            ranks = self.ranks(believed.reshape(-1, self.dimensions), ranking)
            swarm = first_swarm(believed, ranks.reshape(believed.shape[:-1]))
        return super().candidates(swarm, ranking)

    # Its options

    def defaults(self) -> dict[str, Any]:
        # The defaults of a plug-in are for its keywords, not for the settings.
        own = {} if self.code else dict(self.function.defaults)
        return super().defaults() | own

    def usual_preset(self) -> str | None:
        return None if self.is_moving or self.function.defaults else super().usual_preset()

    def format_1_defaults(self) -> dict[str, Any]:
        return {"wall": "invisible"} if BoxProblem.defaults(self) else {}

    def option_values(self) -> dict[str, Any]:
        return super().option_values() | self.keywords

    def idle_options(self) -> list[str]:
        idle = {"dim": self.function.dimensions, "rotation": self.dimensions == 1}
        return [*super().idle_options(), *(name for name, is_idle in idle.items() if is_idle)]

    def options_used(self) -> dict[str, Parameter]:
        keywords = {name: each._replace(live=False) for name, each in self.function.parameters.items()}
        return super().options_used() | keywords

    def own_keywords(self) -> dict[str, Parameter]:
        return own_keywords([self.function])

    def option_hints(self) -> dict[str, Any]:
        return {"dim": self.dimensions, "drift": self.function.drift} | super().option_hints()

    def with_options(self, /, **values: Any) -> FunctionProblem:
        """Returns a copy with these options. Pits, hills and forbidden spots are kept if their axes still exist."""
        return FunctionProblem(self.source, self.named, **self.option_values() | values)._with_marks_of(self)

    def like(self, other: FunctionProblem) -> FunctionProblem:
        """Returns a copy with the keywords, pits, hills and forbidden spots of `other`, which has the same function."""
        return self.with_options(**other.keywords)._with_marks_of(other)

    def _with_marks_of(self, other: FunctionProblem) -> FunctionProblem:
        bumps, forbidden = (
            [each for each in made if max(each.axes) < self.dimensions] for made in (other.bumps, other.forbidden)
        )
        return self.with_bumps(bumps).with_forbidden(forbidden)

    # Changes made by the user

    def with_forbidden(self, spots: Sequence[Bump]) -> FunctionProblem:
        if not spots:
            return self
        limits.check(len(self.forbidden) + len(spots), limits.BUMPS, "forbidden spots")
        problem = copy.copy(self)
        problem.forbidden, problem.is_constrained = (*self.forbidden, *spots), True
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
        may_search = not (self.code or self.is_constrained or self.whole.any() or self.is_moving)
        problem.optimum = optimum.after_bump(self.optimum, bump, problem, may_search)
        return problem

    # Setting it up

    def _shift_of_each_axis(self) -> Array:
        shift = self.options.shift
        if np.size(shift) not in (1, self.dimensions):
            raise InputError(f"shift must be one number, or one for each of the {self.dimensions} variables")
        if isinstance(shift, DecimalComma) and self.dimensions == 2:
            self.notes += (
                f"The shift was read as {exact(shift)} for both variables. Separate two numbers with a semicolon.",
            )
        return np.full(self.dimensions, shift)

    def _place(self, shift: Array) -> None:
        minima, degrees = self.function.minima, self.options.rotation * (self.dimensions > 1)
        middle = np.mean(self.function.bounds, axis=1) if self.named else 0  # A formula turns about the origin.
        pivot = np.zeros(self.dimensions) + (minima[0] if minima else middle)
        self.placement = Placement(shift if shift.any() else None, degrees, pivot)
        as_declared = all(value == self.function.parameters[name].default for name, value in self.keywords.items())
        is_known = as_declared and self.sign > 0 and not self.bumps
        self.optimum = optimum.as_placed(self.function, self.placement, *self._ends) if is_known else None
        if self.constraints or self.forbidden or self.whole.any():
            self.optimum = optimum.if_allowed(self.optimum, self)


def _typed_function(statement: Statement) -> Function:
    typed, formula, *_ = statement.objectives[0]
    assert formula is not None
    return Function(typed, typed, "A typed formula.", {}, {}, None, formula, statement.ends.T.tolist())
