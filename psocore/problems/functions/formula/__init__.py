"""Typed formulas. They are parsed against a whitelist into steps for a small stack machine, and never run as code."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from psocore.problems.functions.formula.parser import FormulaParser, Naming
from psocore.problems.functions.formula.steps import (
    OPERATIONS,
    Element,
    Fold,
    Step,
    Variable,
    evaluate,
    every_step,
    written_out,
)
from psocore.problems.functions.formula.tokens import FormulaError
from psocore.support.arrays import Array

__all__ = ["OPERATIONS", "Formula", "FormulaError", "Naming"]


class Formula:
    """A parsed formula. Call it with an array of shape (particles, dimensions); it gives NaN where it is undefined."""

    def __init__(self, steps: list[Step], notes: tuple[str, ...] = ()) -> None:
        self.steps, self.notes = steps, notes  # The notes tell the user about parts that could be read in another way.
        self.folds = [step for step in steps if isinstance(step, Fold)]
        self.named = {step.index for step in every_step(steps) if isinstance(step, Variable)}
        # These are the offsets of each x_i that is outside a sum.
        self.offsets = [step.offset for step in steps if isinstance(step, Element)]
        self.offsets += [0] * ("i" in steps)
        folded = [(fold.last or 1 + fold.before) + fold.after for fold in self.folds]
        # This is the smallest number of variables that the formula can take.
        self.dimensions = max([1, *(index + 1 for index in self.named), *folded])

    @classmethod
    def read(cls, text: str, naming: Naming) -> Formula:
        parser = FormulaParser(text, naming)
        return cls(parser.parse(), tuple(parser.notes))

    @property
    def lone_variable(self) -> int | None:
        return self.steps[0].index if len(self.steps) == 1 and isinstance(self.steps[0], Variable) else None

    @property
    def is_constant(self) -> bool:
        return not (self.named or self.folds or self.offsets)

    def variables(self, dimensions: int) -> list[int]:
        return list(range(dimensions)) if self.folds else sorted(self.named)

    def at(self, index: int) -> Formula:
        """Returns the formula with x_i replaced by the variable that has this index."""
        steps = [Variable(index + step.offset) if isinstance(step, Element) else step for step in self.steps]
        return Formula([index + 1.0 if step == "i" else step for step in steps], self.notes)

    def written(self, names: Sequence[str]) -> str:
        return written_out(self.steps, names)

    def __call__(self, positions: Array) -> Array:
        with np.errstate(all="ignore"):
            values = np.broadcast_to(evaluate(self.steps, positions), (len(positions), 1))[:, 0]
        return np.where(np.isfinite(values), values, np.nan)
