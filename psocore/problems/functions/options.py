"""The options of a function problem."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.parameters import Bounds, Declared, Number, Switch, Texts, Whole, declare
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.typed import split_list, typed_number
from psocore.support.wording import counted, exact


class DecimalComma(float):
    """A number typed with a comma, such as 1,5. The user may have meant two numbers."""


class OneOrEach(Number):
    """One number for all variables, or a number for each."""

    def check(self, value: Any) -> Any:
        if not isinstance(value, list | tuple | np.ndarray) or not np.size(value):
            return value if isinstance(value, DecimalComma) else Number.check(self, value)
        limits.check(len(value), limits.DIMENSIONS, "numbers")
        values = tuple(Number.check(self, each) for each in value)
        return values if len(values) > 1 else values[0]

    def parse(self, text: str) -> Any:
        if (one := typed_number(text)) is not None:
            return DecimalComma(one) if "," in text and abs(one) < self.high else one
        numbers = [typed_number(word) for word in split_list(text)[0]]
        return text if None in numbers else numbers

    def write(self, value: Any) -> str:
        return "; ".join(map(exact, np.atleast_1d(value)))


@dataclass(frozen=True, kw_only=True)
class FunctionOptions(Declared):
    dim: int | None = declare(
        None, "Dimensions", Whole(1, limits.DIMENSIONS), "The number of variables. Each one makes the search harder."
    )
    bounds: tuple[tuple[float, float], ...] | None = declare(
        None, "Bounds", Bounds(), "The box to search, as low and high: one pair for all axes, or one for each."
    )
    shift: float | tuple[float, ...] = declare(
        0.0,
        "Shift optimum",
        OneOrEach(-limits.MAGNITUDE, limits.MAGNITUDE, 0.5),
        "Moves the landscape this far: one number for all axes, or one for each. A central optimum is easier to find.",
    )
    rotation: float = declare(
        0.0,
        "Rotation",
        Number(-360, 360, 15),
        "Turns the landscape about its optimum by this many degrees. Most swarms prefer valleys that follow the axes.",
    )
    drift: float | None = declare(
        None,
        "Drift",
        Number(0, 0.5, 0.005),
        "Moves the landscape along a figure of eight, by up to this share of the range in each epoch.",
    )
    maximise: bool = declare(False, "Maximise", Switch(), "Look for the highest value, by minimising -f.")
    constraint: tuple[str, ...] | None = declare(
        None,
        "Constraints",
        Texts(limits.CONSTRAINTS, "x + y >= 1"),
        "What a solution must meet, with >=, <= or ==, such as x + y >= 1. Separate several with semicolons.",
    )
    integer: tuple[str, ...] | None = declare(
        None,
        "Whole numbers",
        Texts(limits.DIMENSIONS, "x, y", separators=";, "),
        "The variables that must be whole numbers, such as x, y; or all.",
    )
    equality_tolerance: float | None = declare(
        None,
        "Equal within",
        Number(1e-100, limits.MAGNITUDE, 0.0001),
        "By how much an equality may be missed. Unless it is set, that is 0.0001, or less for a small-scale equality.",
    )
    assumed_range: float | None = declare(
        None,
        "Assumed range",
        Number(1e-50, 1e50, 5),
        "How far from 0 a variable is searched if nothing gives its range. Unless it is set, that is 5.",
    )

    def dimensions_of(self, name: str, fixed: int | None, fewest: int, usual: int) -> int:
        if self.dim is None:
            return fixed or max(usual, fewest)
        if fixed and self.dim != fixed:
            raise InputError(f"dim must be {fixed}: {name} has exactly {counted(fixed, 'variable')}")
        if self.dim < fewest:
            raise InputError(f"dim must be at least {fewest} for {name}")
        return self.dim

    def box(self, usual: Any, dimensions: int) -> tuple[Array, Array]:
        pairs = self.bounds or usual
        if len(pairs) not in (1, dimensions):
            raise InputError(f"bounds must be one pair, or one for each of the {dimensions} axes, not {len(pairs)}")
        return corners(pairs, dimensions)


def corners(pairs: Any, dimensions: int) -> tuple[Array, Array]:
    low, high = np.broadcast_to(np.array(pairs, dtype=float), (dimensions, 2)).T
    return low.copy(), high.copy()
