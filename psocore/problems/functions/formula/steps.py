"""Evaluates the steps of a parsed formula, and writes them back as text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from psocore.support.arrays import Array
from psocore.support.wording import exact

CONSTANTS = {"pi": np.pi, "e": np.e, "tau": 2 * np.pi}
OPERATIONS: dict[str, np.ufunc] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh, "exp": np.exp, "log": np.log, "ln": np.log,
    "log10": np.log10, "log2": np.log2, "sqrt": np.sqrt, "cbrt": np.cbrt, "abs": np.absolute,
    "sign": np.sign, "floor": np.floor, "ceil": np.ceil, "round": np.rint, "min": np.minimum,
    "max": np.maximum, "pow": np.power, "atan2": np.arctan2, "hypot": np.hypot, "mod": np.mod, "square": np.square,
}  # fmt: skip
FOLDS = {"sum": np.sum, "prod": np.prod, "mean": np.mean}


class Variable(NamedTuple):
    index: int  # type: ignore[assignment]


class Element(NamedTuple):
    """Stands for x_i, or for its neighbour x_(i + offset), inside a sum or product."""

    offset: int


class Fold(NamedTuple):
    """A sum or product over i. It skips `before` variables at the start and `after` variables at the end.

    For example, a term with x_(i+1) skips the last variable.
    """

    name: str
    steps: list[Step]
    before: int
    after: int
    last: int | None = None  # the last i, where it is a fixed number


Step = float | str | Variable | Element | Fold | np.ufunc  # A string is "i", "n" or the name of a constant.


def every_step(steps: list[Step]) -> Iterator[Step]:
    for step in steps:
        yield from step.steps if isinstance(step, Fold) else [step]


def evaluate(steps: list[Step], positions: Array, within: range = range(0)) -> Any:
    """Returns the value of the steps, as a number or as a column with a row for each position.

    Inside a sum or product, the result has one column for each variable in the range `within`.
    """
    stack: list[Any] = []
    count = positions.shape[1]
    for step in steps:
        if isinstance(step, np.ufunc):
            stack[-step.nin :] = [step(*stack[-step.nin :])]
        elif isinstance(step, Variable):
            stack.append(positions[:, step.index, None])
        elif isinstance(step, Element):
            stack.append(positions[:, within.start + step.offset : within.stop + step.offset])
        elif isinstance(step, Fold):
            span = range(step.before, step.last or count - step.after)
            terms = np.broadcast_to(evaluate(step.steps, positions, span), (len(positions), len(span)))
            stack.append(FOLDS[step.name](np.ascontiguousarray(terms), axis=1, keepdims=True))  # type: ignore[operator]
        elif isinstance(step, str):
            stack.append(np.array(within) + 1.0 if step == "i" else float(count) if step == "n" else CONSTANTS[step])
        else:
            stack.append(step)
    return stack[0]


_SUM, _PRODUCT, _SIGNED, _POWER, _ATOM = range(5)  # how tightly each binds
_OPERATORS = {
    np.add: (" + ", _SUM),
    np.subtract: (" − ", _SUM),
    np.multiply: ("·", _PRODUCT),
    np.divide: ("/", _PRODUCT),
}
_NAMES = {operation: name for name, operation in reversed(OPERATIONS.items())} | {np.log: "ln"}
_LOWERED = str.maketrans("0123456789+-", "₀₁₂₃₄₅₆₇₈₉₊₋")


def written_out(steps: list[Step], names: Sequence[str]) -> str:
    """Returns the formula as text, with every multiplication sign, and with brackets wherever the order is unclear."""
    stack: list[tuple[str, int]] = []

    def pop(least: int) -> str:
        text, binding = stack.pop()
        return text if binding >= least else f"({text})"

    for step in steps:
        if not isinstance(step, np.ufunc):
            stack.append((_atom(step, names), _ATOM))
        elif step in _OPERATORS:
            symbol, binding = _OPERATORS[step]
            right = pop(_POWER if binding == _PRODUCT else _PRODUCT)
            after_a_fraction = binding == _PRODUCT and stack[-1][1] == _PRODUCT and "/" in stack[-1][0]
            stack.append((pop(_SIGNED if after_a_fraction else binding) + symbol + right, binding))
        elif step is np.power:
            exponent = pop(_ATOM)
            stack.append((pop(_ATOM) + {"2": "²", "3": "³"}.get(exponent, f"^{exponent}"), _POWER))
        elif step is np.negative:
            stack.append(("−" + pop(_POWER), _SIGNED))
        else:
            arguments = [pop(_SUM) for _ in range(step.nin)]
            stack.append((f"{_NAMES[step]}({', '.join(reversed(arguments))})", _ATOM))
    return stack[0][0]


def _atom(step: Step, names: Sequence[str]) -> str:
    if isinstance(step, Variable):
        return re.sub(r"(?<=^x)[0-9]+$", lambda digits: digits[0].translate(_LOWERED), names[step.index])
    if isinstance(step, Element):
        return "xᵢ" + f"{step.offset:+}".translate(_LOWERED) * bool(step.offset)
    if isinstance(step, Fold):
        offsets = [0, *(each.offset for each in step.steps if isinstance(each, Element))]
        has_limits = step.last or (step.before, step.after) != (-min(offsets), max(offsets))
        limits = (
            f"_{{i={step.before + 1}}}^{{{step.last or f'n-{step.after}'.removesuffix('-0')}}}" if has_limits else ""
        )
        return f"{step.name}{limits}({written_out(step.steps, names)})"
    return exact(step) if isinstance(step, float) else "π" if step == "pi" else str(step)
