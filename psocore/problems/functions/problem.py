"""Function minimisation: a named function, a chaos-control task or a typed formula."""

from __future__ import annotations

import copy
import re
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from psocore.core.parameters import Bounds, Declared, Number, Parameter, Switch, Whole, declare
from psocore.core.problem import BoxProblem, Fact, Optimum, Origin
from psocore.files.instances import axis_names
from psocore.problems.functions import chaos
from psocore.problems.functions.bumps import Bump, heights, lowest_within, shares
from psocore.problems.functions.formula import Formula, FormulaError
from psocore.problems.functions.function import FUNCTIONS, Function
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, unknown
from psocore.support.wording import counted, number, vector

_FORMULA_BOUNDS = [(-5.0, 5.0)]


@dataclass(frozen=True, kw_only=True)
class FunctionOptions(Declared):
    dim: int | None = declare(
        None, "Dimensions", Whole(1, limits.DIMENSIONS), "The number of variables. Each one makes the search harder."
    )
    bounds: tuple[tuple[float, float], ...] | None = declare(
        None, "Bounds", Bounds(), "The box to search, as low and high: one pair for all axes, or one for each."
    )
    shift: float = declare(
        0.0,
        "Shift optimum",
        Number(-limits.MAGNITUDE, limits.MAGNITUDE, 0.5),
        "Moves the landscape this far along every axis. Swarms find an optimum in the centre more easily.",
    )
    maximise: bool = declare(False, "Maximise", Switch(), "Look for the highest value, by minimising -f.")


class FunctionProblem(BoxProblem):
    kind = "fun"
    options: FunctionOptions
    bumps: tuple[Bump, ...] = ()

    def __init__(self, function: Function, /, **options: Any) -> None:
        self.function, self.name, self.code, self.origin = function, function.name, function.code, Origin(function.name)
        self.keywords = {
            name: each.check(options.pop(name, each.default)) for name, each in function.parameters.items()
        }
        self.options = FunctionOptions.from_values(options)
        self.suits_lockstep = self.code is None
        self.controlled_map = chaos.MAPS.get(self.name)
        dimensions = self._dimensions()
        pairs = self.options.bounds or self.function.bounds
        if len(pairs) not in (1, dimensions):
            raise InputError(f"bounds must be one pair, or one for each of the {dimensions} axes, not {len(pairs)}")
        super().__init__(*_corners(pairs, dimensions))
        self.axes = chaos.VARIABLES if self.controlled_map else axis_names(dimensions)
        self.sign = -1.0 if self.options.maximise else 1.0
        self.cost_label = "Value" if self.options.maximise else "Cost"
        self.optimum = self._optimum()
        if isinstance(formula := function.function, Formula):
            self.notes, self.reading = formula.notes, f"{formula.understood}, of {counted(dimensions, 'variable')}"

    def values(self, positions: Array) -> Array:
        """The function itself, whether it is minimised or maximised."""
        with np.errstate(all="ignore"):  # wide bounds overflow; such places count as undefined
            shifted = positions - self.options.shift if self.options.shift else positions
            values = self.function.evaluate(shifted, **self.keywords)
            values = values + heights(self.bumps, positions) if self.bumps else values
        return np.where(np.isfinite(values), values, np.nan)

    def costs(self, positions: Array) -> Array:
        return -self.values(positions) if self.options.maximise else self.values(positions)

    def slice(self, through: Array, axes: tuple[int, ...], *ticks: Array) -> Array:
        """Values on a grid along `axes`, with the other coordinates as in `through`."""
        grid = np.empty((*map(len, ticks), self.dimensions))
        grid[...] = through
        for axis, values in zip(axes, np.meshgrid(*ticks, indexing="ij", sparse=True), strict=True):
            grid[..., axis] = values
        return self.values(grid.reshape(-1, self.dimensions)).reshape(grid.shape[:-1])

    def facts(self, position: Array) -> list[Fact]:
        if self.controlled_map is None:
            return super().facts(position)
        error = self.controlled_map.final_error(position - self.options.shift)
        return [
            Fact("best", position.tolist(), ", ".join(self.axes), vector(position)),
            Fact("orbit_error", error, "Final distance from the orbit", number(error, 3)),
        ]

    def format_1_defaults(self) -> dict[str, Any]:
        return {"wall": "invisible"} if self.defaults() else {}

    def option_values(self) -> dict[str, Any]:
        return super().option_values() | self.keywords

    def options_used(self) -> dict[str, Parameter]:
        common = {
            name: each for name, each in super().options_used().items() if name != "dim" or not self.function.dimensions
        }
        return common | {name: each._replace(live=False) for name, each in self.function.parameters.items()}

    def option_hints(self) -> dict[str, Any]:
        return {"dim": self.dimensions, "bounds": self.function.bounds}

    def with_options(self, **values: Any) -> FunctionProblem:
        """Pits and hills stay, as far as their axes do."""
        problem = FunctionProblem(self.function, **self.option_values() | values)
        return problem.with_bumps([bump for bump in self.bumps if max(bump.axes) < problem.dimensions])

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
        problem.optimum = problem._optimum_after(bump, self.optimum)
        return problem

    def _optimum_after(self, bump: Bump, earlier: Optimum | None) -> Optimum | None:
        """Only what lies under the bump has changed. Where that cannot be searched, the optimum is withdrawn."""
        if earlier is None or earlier.positions is None:
            return None
        if bump.height >= 0:
            spared = earlier.positions[shares([bump], earlier.positions)[:, 0] == 0]
            return earlier._replace(positions=spared) if len(spared) else None
        if len(bump.axes) < self.dimensions or self.dimensions > 2 or self.code:
            return None
        at, radii = (np.array(values)[np.argsort(bump.axes)] for values in (bump.at, bump.radii))
        point, cost = lowest_within(self.costs, *self.clip(np.array([at - radii, at + radii])))
        return Optimum(cost, "Optimum, by search", point[None]) if cost < earlier.cost else earlier

    def _dimensions(self) -> int:
        fixed, fewest, asked = self.function.dimensions, self.function.fewest_dimensions, self.options.dim
        if asked is None:
            return fixed or max(self.function.usual_dimensions, fewest)
        if fixed and asked != fixed:
            raise InputError(f"dim must be {fixed}: {self.name} has exactly {counted(fixed, 'variable')}")
        if asked < fewest:
            raise InputError(f"dim must be at least {fewest} for {self.name}")
        return asked

    def _optimum(self) -> Optimum | None:
        """The known minimum, where it still is the minimum within the bounds in use."""
        function, shift = self.function, self.options.shift
        as_declared = all(value == function.parameters[name].default for name, value in self.keywords.items())
        if self.options.maximise or not as_declared:
            return None
        usual_low, usual_high = _corners(function.bounds, self.dimensions)
        if function.lower_outside and ((self.low - shift < usual_low) | (self.high - shift > usual_high)).any():
            return None
        if not function.minima:  # it could lie anywhere within the usual bounds
            covered = ((self.low - shift <= usual_low) & (self.high - shift >= usual_high)).all()
            return Optimum(function.minimum) if covered and function.minimum is not None else None
        minima = np.array(function.minima, dtype=float) + np.zeros(self.dimensions)
        cost = float(function.evaluate(minima)[0] if function.minimum is None else function.minimum)
        inside = minima[~self.outside(minima + shift)] + shift
        return Optimum(cost, positions=inside) if len(inside) else None


def _corners(pairs: Any, dimensions: int) -> tuple[Array, Array]:
    low, high = np.broadcast_to(np.array(pairs, dtype=float), (dimensions, 2)).T
    return low.copy(), high.copy()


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
        _FORMULA_BOUNDS,
        None,
        formula.dimensions,
        formula.usual_dimensions,
    )
