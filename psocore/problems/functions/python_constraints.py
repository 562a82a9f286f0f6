"""Reads the constraints given to `minimize`: plain functions, or any of scipy's forms. It does not import scipy."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted


class Between(NamedTuple):
    """A constraint that requires low <= function(x) <= high for each value that the function returns."""

    function: Callable[[Array], Any]
    low: Array
    high: Array
    is_plain: bool = False  # given as a bare function
    is_to_be_kept: bool = False  # scipy's keep_feasible

    @property
    def has_equalities(self) -> bool:
        return bool((self.low == self.high).any())

    def margins_and_errors(self, values: Array) -> tuple[list[Array], list[Array]]:
        """Returns the margins of the inequalities and the errors of the equalities.

        `values` has a row for each point.
        """
        if self.is_plain:
            return [values], []
        values = values.reshape(len(values), -1)
        if self.low.size not in (1, values.shape[1]):
            raise InputError(f"a constraint gives {values.shape[1]} value(s), but has {self.low.size} pairs of limits")
        low, high = (np.broadcast_to(end, values.shape[1]) for end in (self.low, self.high))
        has_low, has_high, equal = np.isfinite(low) & (low < high), np.isfinite(high) & (low < high), low == high
        margins = [values[:, has_low] - low[has_low], high[has_high] - values[:, has_high]]
        return [each for each in margins if each.size], [values[:, equal] - low[equal]]


def constraints_of(field: str, given: Any) -> tuple[Between, ...]:
    listed = given if isinstance(given, list | tuple) else () if given is None else (given,)
    return tuple(_constraint(field, each) for each in listed)


def _constraint(field: str, given: Any) -> Between:
    if isinstance(given, Mapping):
        kind, function, args = str(given.get("type")).lower(), given.get("fun"), given.get("args", ())
        if kind not in ("eq", "ineq") or not callable(function):
            raise InputError(f"a dict in {field} needs a 'type' of 'ineq' or 'eq', and a function as 'fun'")
        return _between(field, partial(_numbers_of, function, tuple(args)), 0, 0 if kind == "eq" else np.inf)
    if hasattr(given, "lb") and hasattr(given, "ub"):
        if hasattr(given, "A"):
            matrix = np.atleast_2d(given.A.toarray() if hasattr(given.A, "toarray") else np.asarray(given.A, float))
            function = partial(_product, matrix)
        else:
            function = partial(_plain_numbers_of, getattr(given, "fun", np.asarray))
        is_to_be_kept = bool(np.any(getattr(given, "keep_feasible", False)))
        return _between(field, function, given.lb, given.ub)._replace(is_to_be_kept=is_to_be_kept)
    if not callable(given):
        raise InputError(
            f"{field} must be functions g, each asking for g(x) >= 0, or scipy's constraints; not {quoted(given)}"
        )
    return _between(field, partial(_numbers_of, given, ()), 0, np.inf)._replace(is_plain=True)


def _between(field: str, function: Callable[[Array], Any], low: Any, high: Any) -> Between:
    try:
        low, high = np.broadcast_arrays(*(np.array(end, float).ravel() for end in (low, high)))
    except (TypeError, ValueError):
        raise InputError(f"the limits in {field} must be numbers, as many low as high") from None
    if not (low <= high).all():
        raise InputError(f"a low limit in {field} is above its high one")
    return Between(function, low, high)


def _product(matrix: Array, x: Array) -> Array:
    if matrix.shape[1] != x.shape[-1]:
        raise InputError(f"a linear constraint has {matrix.shape[1]} columns, but there are {x.shape[-1]} inputs")
    # Unlike a matrix product, this rounds in the same way for any number of points.
    return (matrix * x[..., None, :]).sum(axis=-1)


def _plain_numbers_of(function: Callable[..., Any], x: Array) -> Array:
    """Calls the function of a scipy constraint. True counts as 1 and False as 0, as they do in scipy."""
    return np.asarray(function(x), float)


def _numbers_of(function: Callable[..., Any], args: tuple[Any, ...], x: Array) -> Array:
    return _numbers(function(x, *args))


def _numbers(value: Any) -> Array:
    """Converts the result of a constraint to numbers. True becomes 0 (met) and False becomes -1, also inside a list."""
    if isinstance(value, list | tuple):
        return np.array([_numbers(each) for each in value])
    values = np.asarray(value)
    return values - 1.0 if values.dtype == bool else values.astype(float)
