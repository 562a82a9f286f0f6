"""Typed constraints, such as x + y >= 1, and the variables that are whole numbers."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from psocore.problems.functions.formula import Formula, Naming
from psocore.support.arrays import Array, Mask
from psocore.support.errors import InputError, quoted

_COMPARISON = re.compile(r"(<=|>=|=<|=>|==|!=|~=|<>|[<>=≤≥≠])")
_SIGNS = {"<=": "≤", "=<": "≤", "<": "≤", ">=": "≥", "=>": "≥", ">": "≥", "==": "="}


class Constraint(NamedTuple):
    left: Formula
    sign: str  # ≤, ≥ or =
    right: Formula

    @property
    def text(self) -> str:
        return f"{self.left.understood} {self.sign} {self.right.understood}"

    @property
    def is_equality(self) -> bool:
        return self.sign == "="

    @property
    def dimensions(self) -> int:
        return max(self.left.dimensions, self.right.dimensions)

    def margins(self, points: Array) -> Array:
        """At least 0 where an inequality is met, and 0 where an equality is."""
        difference = self.left(points) - self.right(points)
        return -difference if self.sign == "≤" else difference


def read_constraints(texts: Sequence[str], naming: Naming) -> list[Constraint]:
    """A chain such as 0 <= x <= 1 is several. If one of them has an x0, they all count from 0."""
    constraints = [each for text in texts for each in _chain(text, naming)]
    if not naming.from_zero and any(each.left.naming.from_zero or each.right.naming.from_zero for each in constraints):
        return read_constraints(texts, naming._replace(from_zero=True))
    return constraints


def notes_on(texts: Sequence[str], constraints: Sequence[Constraint]) -> tuple[str, ...]:
    is_strict = any(sign in ("<", ">") for text in texts for sign in _COMPARISON.findall(text))
    notes = [note for each in constraints for note in (*each.left.notes, *each.right.notes)]
    return (*notes, *(["< and > were read as ≤ and ≥: a point on the border is feasible."] if is_strict else []))


def _chain(text: str, naming: Naming) -> list[Constraint]:
    parts = _COMPARISON.split(text)
    signs = [_SIGNS.get(sign, sign) for sign in parts[1::2]]
    try:
        if not signs or not set(signs) <= set("≤≥="):
            raise InputError("compare two sides with >=, <= or ==, as in x + y >= 1")
        if len(signs) > 2:
            raise InputError("part several constraints by semicolons")
        sides = [Formula(side.strip(), naming) for side in parts[::2]]
    except InputError as error:
        raise InputError(f"constraint {quoted(text)}: {error}") from None
    return [Constraint(left, sign, right) for (left, right), sign in zip(pairwise(sides), signs, strict=True)]


def whole_variables(names: Sequence[str], axes: Sequence[str], naming: Naming) -> Mask:
    whole = np.zeros(len(axes), bool)
    for name in names:
        if name == "all":
            return ~np.zeros(len(axes), bool)
        try:
            index = Formula(name, naming).lone_variable
        except InputError:
            index = axes.index(name) if name in axes else None
        if index is None or index >= len(axes):
            known = ", ".join((naming.arguments or axes)[:8])
            raise InputError(f"integer names {quoted(name)}, which is none of the variables ({known})")
        whole[index] = True
    return whole
