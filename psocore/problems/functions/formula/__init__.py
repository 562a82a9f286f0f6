"""Typed formulas. They are parsed against a whitelist into steps for a small stack machine, and never run as code."""

import numpy as np

from psocore.problems.functions.formula.parser import Naming, Parser
from psocore.problems.functions.formula.steps import OPERATIONS, Fold, Variable, evaluate, every_step, written_out
from psocore.problems.functions.formula.tokens import FormulaError, with_products_written_out
from psocore.support import limits
from psocore.support.arrays import Array

__all__ = ["LONGEST", "OPERATIONS", "Formula", "FormulaError", "Naming", "with_products_written_out"]

LONGEST = 2000
_USUAL = Naming()


class Formula:
    """Callable on an array of shape (particles, dimensions). Gives NaN where it is undefined."""

    def __init__(self, text: str, naming: Naming = _USUAL) -> None:
        limits.check(len(text), LONGEST, "characters in the formula")
        parser = Parser(text, naming)
        self._steps = parser.parse()
        self.notes = tuple(parser.notes)  # on what could have been read otherwise
        named = [step.index + 1 for step in every_step(self._steps) if isinstance(step, Variable)]
        folded = [1 + step.before + step.after for step in self._steps if isinstance(step, Fold)]
        self.dimensions = max([1, len(parser.arguments), *named, *folded])  # the fewest that it can take
        self.usual_dimensions = max(self.dimensions, 2) if folded else self.dimensions
        self.naming = Naming(parser.arguments, parser.first_index == 0)
        self.lone_variable = named[0] - 1 if named and len(self._steps) == 1 and not folded else None
        self.understood = written_out(self._steps, lettered=self.dimensions <= 2 and not folded)

    def __call__(self, positions: Array) -> Array:
        with np.errstate(all="ignore"):
            values = np.broadcast_to(evaluate(self._steps, positions), (len(positions), 1))[:, 0]
        return np.where(np.isfinite(values), values, np.nan)
