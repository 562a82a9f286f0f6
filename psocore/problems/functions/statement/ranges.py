"""Finds the box to search. Each end is typed, given as a bound, implied by the constraints, or else assumed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from psocore.problems.functions.statement.constraints import Constraint
from psocore.support import limits
from psocore.support.arrays import Array, Mask
from psocore.support.errors import InputError
from psocore.support.wording import number

USUAL_REACH = 5.0  # how far from 0 a variable is searched if nothing says otherwise
_MOST_EXAMINED = 50  # At most this many variables, and this many constraints, are examined for implied ends.


class Box(NamedTuple):
    ends: Array  # a row of lows and a row of highs
    assumed: Mask  # the ends that nobody gave, in the same shape
    implied: Mask  # the ends that follow from the constraints
    needs_room: bool = False  # a range or a constraint reaches beyond the box that would otherwise be assumed


def typed_ends(ranges: Sequence[tuple[int, str, float]], whole: Mask, names: Sequence[str]) -> Array:
    """Returns a row of lows and a row of highs, infinite where nothing was typed."""
    ends = np.array([[-np.inf], [np.inf]]).repeat(len(names), axis=1)
    for index, sign, value in ranges:
        if not abs(value) <= limits.MAGNITUDE:
            raise InputError(f"the range of {names[index]} must lie within ±{limits.MAGNITUDE:g}")
        if whole[index] and sign in "<>":
            value = np.ceil(value) - 1 if sign == "<" else np.floor(value) + 1
        if sign in "<≤":
            ends[1, index] = min(ends[1, index], value)
        else:
            ends[0, index] = max(ends[0, index], value)
    for index in np.flatnonzero(ends[0] > ends[1]).tolist():
        low, high = map(number, ends[:, index])
        raise InputError(f"{names[index]} cannot be at least {low} and also at most {high}")
    return ends


def filled(typed: Array, given: Array | None, constraints: Sequence[Constraint], reach: float) -> Box:
    """Returns the box with all its ends filled in.

    An end that was not typed is taken from `given`, if the range is then not empty. Any other end is implied by the
    constraints, or assumed.
    """
    ends = typed.copy()
    if given is not None:
        leaves_room = np.array([given[0] < typed[1], given[1] > typed[0]])
        ends = np.where(np.isinf(ends) & leaves_room, given, ends)
    if np.isfinite(ends).all():
        return Box(ends, np.isinf(ends), np.isinf(ends))
    rows = _linear_rows(constraints, ends.shape[1])
    is_open, ends = np.isinf(ends), _with_implied_ends(ends, rows)
    assumed, near = np.isinf(ends), np.clip(0, *ends)
    span = np.maximum(USUAL_REACH, 2 * abs(near)) * np.where(assumed.all(axis=0), 1, 2)
    needs_room = bool((abs(ends[~assumed]) >= reach).any())
    for weights, limit in rows:  # The box is widened if one variable alone would have to go far to meet a constraint.
        if (excess := weights @ near - limit) > 0:
            needed = np.divide(excess, abs(weights), out=0 * span, where=abs(weights) > 1e-100)
            needs_room |= bool((needed > 0.8 * reach).any())
            span = np.where(needed > 0.8 * span, 2 * needed, span)
    span = _rounded_up(np.minimum(span, limits.MAGNITUDE)) * reach / USUAL_REACH
    wide = np.clip([near - span, near + span], -limits.MAGNITUDE, limits.MAGNITUDE)
    return Box(np.where(assumed, wide, ends), assumed, is_open & ~assumed, needs_room)


def _linear_rows(constraints: Sequence[Constraint], dimensions: int) -> list[tuple[Array, float]]:
    """Returns each linear constraint as (a, b), which asks for a·x ≤ b. An equality gives two."""
    if dimensions > _MOST_EXAMINED or not constraints:
        return []
    trials = np.random.default_rng(0).normal(size=(12, dimensions)) * np.logspace(-1, 4, 12)[:, None]
    points, rows = np.vstack([np.zeros(dimensions), np.eye(dimensions), trials]), []
    with np.errstate(all="ignore"):
        for constraint in constraints[:_MOST_EXAMINED]:
            margins = constraint._replace(is_whole=False).margins(points)
            limit, weights = float(margins[0]), margins[0] - margins[1 : 1 + dimensions]
            errors = abs(limit - trials @ weights - margins[1 + dimensions :])
            if (errors <= 1e-7 * (abs(limit) + abs(trials) @ abs(weights))).all() and abs(limit) < limits.MAGNITUDE:
                rows += [(weights, limit), *([(-weights, -limit)] if constraint.is_equality else [])]
    return rows


def _with_implied_ends(ends: Array, rows: list[tuple[Array, float]]) -> Array:
    """Fills in the open ends that the constraints imply. With x, y ≥ 0, x + 2y ≤ 6 implies x ≤ 6 and y ≤ 3."""
    known, is_open = ends.copy(), np.isinf(ends)
    with np.errstate(all="ignore"):
        for weights, limit in rows * 3:
            least = np.where(weights == 0, 0, weights * np.where(weights > 0, known[0], known[1]))
            for index in np.flatnonzero(weights):
                end = float(f"{(limit - np.delete(least, index).sum()) / weights[index]:.9g}")
                side = int(weights[index] > 0)
                is_inside = known[0, index] < end < known[1, index] and abs(end) < limits.MAGNITUDE
                if is_open[side, index] and is_inside:
                    known[side, index] = end
    return known


def _rounded_up(values: Array) -> Array:
    """Rounds each value up to 1, 2 or 5 times a power of ten."""
    steps = np.multiply.outer(10.0 ** np.floor(np.log10(values)), [1, 2, 5, 10])
    return np.where(steps >= values[:, None] * (1 - 1e-9), steps, np.inf).min(axis=1)
