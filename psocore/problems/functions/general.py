"""A Python function as a problem, with integer, tied and fixed inputs and constraints."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from psocore.core.constraints import Misses, equality_scales
from psocore.core.given import typed_rows
from psocore.core.parameters import Bounds, Parameter
from psocore.core.problem import BoxProblem
from psocore.problems.functions.python_constraints import Between, constraints_of
from psocore.problems.functions.stated_problem import StatedProblem, constrained_defaults
from psocore.support import limits
from psocore.support.arrays import Array, Mask
from psocore.support.errors import InputError, quoted

_REDRAWS = 100
_LAYOUT = (
    "a vectorized function gets the layout (particles, inputs), the transpose of scipy's, and must return one row for "
    "each particle; for scipy's layout use lambda x: f(x.T)"
)
_BOUNDS = Parameter("bounds", (), "", Bounds(may_be_equal=True), "")


class Variables:
    """Maps the variables that the swarm moves to the inputs that the function takes."""

    def __init__(
        self,
        bounds: Any,
        integrality: Any = None,
        tied: Iterable[Sequence[int]] = (),
        fixed: Mapping[int, float] | None = None,
    ) -> None:
        if hasattr(bounds, "lb"):  # scipy.optimize.Bounds
            bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        low, high = np.array(_BOUNDS.check(list(bounds) if isinstance(bounds, Iterator) else bounds)).T.copy()
        limits.check(len(low), limits.DIMENSIONS, "dimensions")
        try:
            whole = np.broadcast_to(np.array(False if integrality is None else integrality, bool), len(low)).copy()
        except ValueError:
            raise InputError(f"integrality needs one flag for each of the {len(low)} bounds") from None
        if not isinstance(fixed or {}, Mapping):
            raise InputError(f"fixed must be a dict of index: value, not {quoted(fixed)}")
        for index, value in (fixed or {}).items():
            if not low[_checked_index("fixed", index, len(low))] <= value <= high[index]:
                raise InputError(f"fixed input {index} is {value}, which is outside its bounds")
            low[index] = high[index] = value
        leaders = np.arange(len(low))
        for group in tied or ():
            if not isinstance(group, Iterable):
                raise InputError(f"tied must be a list of groups, such as [(0, 1)], not {quoted(tied)}")
            members = np.isin(leaders, leaders[[_checked_index("tied", index, len(low)) for index in group]])
            leaders[members] = members.argmax()
            low[members], high[members] = low[members].max(initial=-np.inf), high[members].min(initial=np.inf)
            whole[members] = whole[members].any()
        low[whole], high[whole] = np.ceil(low[whole]), np.floor(high[whole])
        if (low > high).any():
            raise InputError(f"bounds leave no value for input {(low > high).argmax()}, which is tied or integer")
        self._low, self._high, self._whole = low, high, whole
        self._free, self._variable_of = np.unique(leaders, return_inverse=True)
        self.are_bits = bool((whole & (low == 0) & (high == 1)).all())
        self._plain = len(self._free) == len(low) and not whole.any()
        # The margin makes the two end values as likely as the other whole numbers.
        margin = 0.5 * (whole & (low < high))
        self.low, self.high = (low - margin)[self._free], (high + margin)[self._free]

    @property
    def bounds(self) -> Array:
        """Returns the bounds of the inputs, as rows of (low, high)."""
        return np.column_stack([self._low, self._high])

    def inputs(self, positions: Array) -> Array:
        """Returns the inputs for these positions. They are always a copy, so the function may safely change them."""
        if self._plain:
            return positions.copy()
        inputs = positions[..., self._variable_of]
        return np.clip(np.where(self._whole, np.rint(inputs), inputs), self._low, self._high)

    def positions(self, start_inputs: Any) -> Array:
        try:
            inputs = np.atleast_2d(
                np.array(typed_rows(start_inputs) if isinstance(start_inputs, str) else start_inputs, dtype=float)
            )
        except (TypeError, ValueError):
            inputs = np.empty(0)
        # With one input, a flat list has a number for each particle.
        inputs = inputs.T if len(self._low) == 1 and len(inputs) == 1 else inputs
        if inputs.ndim != 2 or inputs.shape[1] != len(self._low):
            raise InputError(f"x0 must be a point, or rows of points, with {len(self._low)} coordinates")
        for particle, axis in np.argwhere(~((self._low <= inputs) & (inputs <= self._high)))[:1]:
            raise InputError(
                f"x0 must lie within the bounds, but particle {particle + 1} has {inputs[particle, axis]:g}"
            )
        return inputs[:, self._free]


def _checked_index(field: str, index: Any, count: int) -> int:
    if not isinstance(index, int | np.integer) or not 0 <= index < count:
        raise InputError(f"{field} names input {quoted(index)}, but the inputs run from 0 to {count - 1}")
    return int(index)


class GeneralProblem(BoxProblem):
    kind = StatedProblem.kind

    def __init__(
        self,
        func: Callable[[Array], Any],
        variables: Variables,
        *,
        vectorized: bool = False,
        x0: Any = None,
        constraints: Any = (),
        hard_constraints: Any = (),
        weights: Sequence[float] | None = None,
        maximise: bool = False,
        equality_tolerance: float | None = None,
        mapper: Callable[[Any, Array], Iterable[Any]] = map,
    ) -> None:
        super().__init__(variables.low, variables.high)
        self.name, self.sign = "function", -1.0 if maximise else 1.0
        self.variables, self._known_layouts = variables, set[int]()
        self._func, self._vectorized, self._mapper = func, vectorized, mapper
        self._soft = constraints_of("constraints", constraints)
        self._hard = constraints_of("hard_constraints", hard_constraints)
        if any(each.has_equalities for each in self._hard):
            raise InputError("no point drawn at random meets an equality; put it in constraints, not hard_constraints")
        self.is_constrained, self.has_hard_constraints = bool(self._soft), bool(self._hard)
        self.has_equalities = any(each.has_equalities for each in self._soft)
        if any(each.is_to_be_kept for each in self._soft):
            self.notes = (
                "keep_feasible is ignored, so func is called at infeasible points too; hard_constraints prevents that",
            )
        self.is_binary = variables.are_bits
        self._scales: Any = 1.0
        if self.has_equalities:
            self._scales = equality_scales(self, lambda points: self.misses(points).errors, equality_tolerance)
        self._starts = np.empty((0, self.dimensions)) if x0 is None else variables.positions(x0)
        self._weights = None if weights is None else np.array(weights, dtype=float)
        if self._weights is not None and not (self._weights.ndim == 1 and np.isfinite(self._weights).all()):
            raise InputError(f"weights must be a list of finite numbers, not {quoted(weights)}")
        self._plain = self._weights is None and not maximise  # the cost is what `func` gives

    def costs(self, positions: Array) -> Array:
        values = self._call(self._func, positions).astype(float, copy=False)
        if self._plain and values.ndim == 1:
            return values
        criteria = 1 if self._weights is None else len(self._weights)
        if values.size != criteria * len(positions):
            raise InputError(
                f"func must return {criteria} value(s) for each point; several criteria need as many weights"
            )
        costs = values.ravel() if self._weights is None else values.reshape(-1, criteria) @ self._weights
        return -costs if self.sign < 0 else costs

    def values(self, inputs: Array) -> Array:
        """Returns the value of `func` for each row of inputs, or NaN where an inequality is violated."""
        positions, values = self.variables.positions(inputs), np.full(len(inputs), np.nan)
        if (allowed := self._misses(self._hard + self._soft, positions).shortfalls == 0).any():
            values[allowed] = self.sign * self.costs(positions[allowed])
        return values

    def misses(self, positions: Array) -> Misses:
        return self._misses(self._soft, positions)

    def defaults(self) -> dict[str, Any]:
        """Chooses a penalty if all constraints are plain functions, because earlier versions did so."""
        if all(each.is_plain for each in self._soft):
            return super().defaults() | {"handling": "penalty"}
        return super().defaults() | constrained_defaults(self)

    def usual_preset(self) -> str | None:
        return "constrained" if self.has_equalities else None

    def _misses(self, constraints: Sequence[Between], positions: Array) -> Misses:
        found = [each.margins_and_errors(self._call(each.function, positions)) for each in constraints]
        margins, errors = ([array for pair in found for array in pair[part]] for part in (0, 1))
        return Misses.of(len(positions), margins, errors, self._scales)

    def start_positions(self, count: int, rng: np.random.Generator, within: tuple[Array, Array] | None = None) -> Array:
        if len(self._starts) > count:
            raise InputError(f"x0 has {len(self._starts)} points, more than the population of {count}")
        positions = super().start_positions(count, rng, within)
        positions[: len(self._starts)] = self._starts
        return positions

    def redraw_forbidden(self, positions: Array, skip: Mask | None, rng: np.random.Generator) -> Mask | None:
        skip = np.zeros(len(positions), bool) if skip is None else skip.copy()
        rows = np.flatnonzero(~skip)
        for redraws in range(_REDRAWS):
            if not len(rows):
                break
            if redraws:
                positions[rows] = self.random_positions(len(rows), rng)
            rows = rows[self._misses(self._hard, positions[rows]).shortfalls != 0]
        skip[rows] = True
        return skip

    def _call(self, func: Callable[[Array], Any], positions: Array) -> Array:
        inputs = self.variables.inputs(positions)
        if not self._vectorized:
            return np.asarray(list((self._mapper if func is self._func else map)(func, inputs)))
        if id(func) not in self._known_layouts:
            self._known_layouts.add(id(func))
            if len(inputs) == inputs.shape[1] > 1:
                return self._call_in_two(func, inputs)
        values = func(inputs)
        return (
            values
            if type(values) is np.ndarray and values.shape[:1] == positions.shape[:1]
            else _one_row_each(values, inputs)
        )

    def _call_in_two(self, func: Callable[[Array], Any], inputs: Array) -> Array:
        """Calls the function on two parts of the inputs, to check that it takes its points as rows.

        With as many points as inputs, a single call would not reveal a function that expects columns.
        """
        try:
            values = np.concatenate([_one_row_each(func(part), part) for part in (inputs[:-1], inputs[-1:])])
        except (IndexError, ValueError) as error:
            raise (
                error if isinstance(error, InputError) else InputError(f"{_LAYOUT} (it failed with: {error})")
            ) from None
        return values


def _one_row_each(result: Any, inputs: Array) -> Array:
    values = np.asarray(result)
    if values.shape[:1] != (len(inputs),):
        raise InputError(f"{_LAYOUT}; for the shape {inputs.shape} it returned the shape {values.shape}")
    return values
