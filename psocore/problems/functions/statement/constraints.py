"""Typed constraints, such as x + y >= 1."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from psocore.problems.functions.formula import Formula, Naming
from psocore.problems.functions.statement.clauses import Comparison, clauses_of
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted

_MIRRORED = {"<": ">", "≤": "≥", "=": "=", "≥": "≤", ">": "<"}
_ROUNDING = 1e-12  # Sides that differ by less than this share are equal, so 0.1 + 0.2 is not above 0.3.
_SHORTFALL = 1e-6  # This is the violation of whole numbers that lie exactly on the border of a strict inequality.


class Constraint(NamedTuple):
    left: Formula
    sign: str  # <, ≤, =, ≥ or >
    right: Formula
    typed: str  # This is the text in the plain spelling. It is empty if one typed constraint was expanded into several.
    text: str = ""  # the text as the program understood it
    is_whole: bool = False  # All its variables are whole numbers, so points can lie exactly on its border.

    @classmethod
    def read(cls, comparison: Comparison, naming: Naming) -> Constraint:
        left, sign, right, _ = comparison
        typed = f"{left} {sign} {right}"
        try:
            return cls(Formula.read(left, naming), sign, Formula.read(right, naming), typed)
        except InputError as error:
            raise InputError(f"constraint {quoted(typed)}: {error}") from None

    @property
    def is_equality(self) -> bool:
        return self.sign == "="

    @property
    def is_strict(self) -> bool:
        return self.sign in "<>"

    @property
    def dimensions(self) -> int:
        return max(self.left.dimensions, self.right.dimensions)

    def named(self, names: Sequence[str]) -> Constraint:
        return self._replace(text=f"{self.left.written(names)} {self.sign} {self.right.written(names)}")

    def for_each(self, dimensions: int, indices: Sequence[int] | None) -> list[Constraint]:
        """Returns one constraint for each variable that x_i stands for, or itself if it has no x_i."""
        if not (offsets := self.left.offsets + self.right.offsets):
            return [self]
        places = range(max(0, -min(offsets)), dimensions - max(0, *offsets))
        if indices and (beyond := [index for index in indices if index - 1 not in places]):
            raise InputError(f"constraint {quoted(self.typed)} has no variable for i = {beyond[0]}")
        places = [index - 1 for index in indices] if indices else places  # type: ignore[assignment]
        return [Constraint(self.left.at(place), self.sign, self.right.at(place), "") for place in places]

    def as_range(self) -> tuple[int, str, float] | None:
        """Returns the variable, the sign and the number, if it only compares a variable with a number."""
        for one, sign, other in ((self.left, self.sign, self.right), (self.right, _MIRRORED[self.sign], self.left)):
            if one.lone_variable is not None and other.is_constant and "n" not in other.steps:
                if np.isnan(value := float(other(np.zeros((1, 1)))[0])):
                    raise InputError(f"constraint {quoted(self.typed)}: its limit is not a number")
                return one.lone_variable, sign, value
        return None

    def margins(self, points: Array) -> Array:
        """Returns a margin for each point. An inequality is met if it is at least 0, and an equality if it is 0."""
        left, right = self.left(points), self.right(points)
        margins = -(left - right) if self.sign in "<≤" else left - right
        if self.is_whole:
            return np.where(abs(margins) <= _ROUNDING * abs(right), -_SHORTFALL * self.is_strict, margins)
        return margins


def own_constraints(texts: Sequence[str], names: Sequence[str]) -> list[Constraint]:
    """Parses the constraints that belong to a built-in function."""
    comparisons = clauses_of(";".join(texts), has_objective=False).comparisons if texts else []
    return [Constraint.read(each, Naming()).named(names) for each in comparisons]
