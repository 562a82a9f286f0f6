"""What problems with one objective and with two have in common: their box, whole numbers and constraints."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from psocore.core.constraints import EQUAL_WITHIN, Misses, equality_scales
from psocore.core.parameters import Parameter
from psocore.core.problem import BoxProblem, Fact, Origin
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.statement.constraints import Constraint
from psocore.problems.functions.statement.ranges import USUAL_REACH
from psocore.problems.functions.statement.statement import Named, Statement
from psocore.problems.functions.statement.writing import lines_of, reading_of
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.wording import listing, number, vector

_AT_THE_END = 0.005  # A point is on a bound if it is within this share of the range.
_MOST_NAMED = 12  # The text of a solution names at most this many variables.


class StatedProblem(BoxProblem):
    kind = "fun"
    options: FunctionOptions
    named: Named | None  # None for formulas

    def __init__(self, source: str, statement: Statement, options: FunctionOptions) -> None:
        self.source, self.statement, self.options, self.origin = source, statement, options, Origin(source)
        self.axes, self.whole, self.constraints = statement.names, statement.whole, statement.constraints
        self.notes, self._has_whole_numbers = statement.notes, bool(self.whole.any())
        low, high = statement.ends
        self._ends = np.where(self.whole, np.ceil(low), low), np.where(self.whole, np.floor(high), high)
        if (empty := self._ends[0] > self._ends[1]).any():
            raise InputError(f"the bounds of {self.axes[empty.argmax()]} hold no whole number")
        # Half a step is added at each end, so that the end values are as likely as the others.
        super().__init__(self._ends[0] - self.whole / 2, self._ends[1] + self.whole / 2)
        self.is_binary = bool((self.whole & (self._ends[0] == 0) & (self._ends[1] == 1)).all())
        if self.whole.all():
            self.answer_count = math.prod(self.widths.tolist())
        self.is_constrained = bool(self.constraints)
        self.has_equalities = any(each.is_equality for each in self.constraints)
        self._scales: Any = 1.0
        if equalities := [each for each in self.constraints if each.is_equality]:
            self._scales = equality_scales(
                self,
                lambda positions: np.column_stack([each.margins(self.solution(positions)) for each in equalities]),
                options.equality_tolerance,
            )

    def solution(self, positions: Array) -> Array:
        if not self._has_whole_numbers:
            return positions
        return np.where(self.whole, np.clip(np.rint(positions), *self._ends) + 0.0, positions)

    def margins(self, positions: Array) -> list[tuple[Constraint, Array]]:
        points = self.solution(positions)
        return [(each, each.margins(points)) for each in self.constraints]

    def misses(self, positions: Array) -> Misses:
        found = self.margins(positions)
        margins, errors = ([values for each, values in found if each.is_equality == kind] for kind in (False, True))
        return Misses.of(len(positions), margins + self._further_margins(positions), errors, self._scales)

    def _further_margins(self, positions: Array) -> list[Array]:
        return []

    def read_back(self) -> tuple[dict[str, Any], list[tuple[str, str]]]:
        reading = reading_of(self.statement)
        return reading, lines_of(reading)

    def point_in_words(self, position: Array) -> str:
        """Returns the position as text. For a typed formula with few variables, each value comes with its name."""
        if not self.statement.objectives[0].formula or self.dimensions > _MOST_NAMED:
            return vector(position, 5)
        return ", ".join(f"{name} = {number(value)}" for name, value in zip(self.axes, position.tolist(), strict=True))

    def defined_values(self, position: Array) -> list[Fact]:
        """Returns the value at this position of each name that the statement defines as a formula of the variables."""
        formulas = {name: each for name, (_, each) in self.statement.definitions.items() if not each.is_constant}
        values = {name: float(formula(position[None])[0]) for name, formula in formulas.items()}
        text = listing((f"{name} = {number(value)}" for name, value in values.items()), _MOST_NAMED)
        return [Fact("defined", values, "With", text)] if values else []

    def doubt_about_bounds(self, points: Array, is_feasible: bool) -> str:
        assumed = self.statement.assumed
        if not assumed.any():
            return ""
        if not is_feasible:
            return (
                f"the range of {listing(np.array(self.axes)[assumed.any(axis=0)])} was assumed, and may be too narrow"
            )
        gaps = abs(points[:, None] - np.array(self._ends)).min(axis=0, initial=np.inf)
        ends = [
            f"{self.axes[index]} = {number(self._ends[side][index])}"
            for index, side in np.argwhere((assumed & (gaps <= _AT_THE_END * self.widths)).T)
        ]
        cause = "which you did not set; a wider range may hold a better point"
        return f"the best rests on the assumed bound{'s' * (len(ends) > 1)} {listing(ends, 4)}, {cause}" if ends else ""

    def own_bounds(self) -> list[tuple[float, ...]] | None:
        """Returns the bounds of a named function (one pair in all, or one for each variable), or None for a formula."""
        return [tuple(pair) for pair in self.named.bounds] if self.named else None

    def wider(self) -> dict[str, Any]:
        return {"assumed_range": min(1e50, 10 * (self.options.assumed_range or USUAL_REACH))}

    def defaults(self) -> dict[str, Any]:
        """Chooses damping walls if there are typed ranges or constraints, as the optimum often lies on a border."""
        walled = {"wall": "damping"} if self.statement.has_typed_ranges else {}
        return super().defaults() | walled | (constrained_defaults(self) if self.is_constrained else {})

    def usual_preset(self) -> str | None:
        """Returns "constrained" for the problems that the classic swarm solves badly, and otherwise None.

        These have equalities, or constraints in more than two dimensions, where the classic swarm cannot follow a
        border that is not parallel to the axes. Inequalities that are given only as options keep the classic swarm, so
        that commands from earlier releases give the same runs.
        """
        is_hard = self.constraints and self.dimensions > 2 and self.statement.has_conditions
        return "constrained" if self.has_equalities or is_hard else None

    def idle_options(self) -> Sequence[str]:
        idle = {"equality_tolerance": not self.has_equalities, "assumed_range": not self.statement.assumed.any()}
        return [name for name, is_idle in idle.items() if is_idle]

    def option_hints(self) -> dict[str, Any]:
        return {"equality_tolerance": EQUAL_WITHIN * float(np.max(self._scales))}

    def options_used(self) -> dict[str, Parameter]:
        idle = self.idle_options()
        return {name: each for name, each in self.options.parameters().items() if name not in idle}


def constrained_defaults(problem: BoxProblem) -> dict[str, Any]:
    """Returns the default settings for a problem with constraints.

    The walls are damping, because optima often lie on a border. With equalities the number of epochs is limited,
    because their tolerance shrinks over the whole run.
    """
    return {"wall": "damping"} | ({"max_epochs": 1000} if problem.has_equalities else {})
