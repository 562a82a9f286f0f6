"""Typed formulas. They are parsed against a whitelist into steps for a small stack machine."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError

LONGEST = 2000
_DEEPEST = 50

CONSTANTS = {"pi": np.pi, "π": np.pi, "e": np.e, "tau": 2 * np.pi}
OPERATIONS: dict[str, np.ufunc] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh, "exp": np.exp, "log": np.log, "ln": np.log,
    "log10": np.log10, "log2": np.log2, "sqrt": np.sqrt, "cbrt": np.cbrt, "abs": np.absolute,
    "sign": np.sign, "floor": np.floor, "ceil": np.ceil, "round": np.rint, "min": np.minimum,
    "max": np.maximum, "pow": np.power, "atan2": np.arctan2, "hypot": np.hypot, "mod": np.mod,
}  # fmt: skip
_SUMS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract}
_PRODUCTS: dict[str, np.ufunc] = {"*": np.multiply, "/": np.divide, "%": np.mod}
_SPELLINGS = {"**": "^", "−": "-", "–": "-", "×": "*", "·": "*", "÷": "/"}
_POWERS = {"²": 2.0, "³": 3.0}
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<name>[A-Za-z_][A-Za-z0-9_]*|π)|\*\*|\S"
)

Step = float | int | np.ufunc  # push a number, push the variable with this index, or apply an operation


class FormulaError(InputError):
    def __init__(self, text: str, place: int, cause: str) -> None:
        self.place = place
        before, after = text[max(0, place - 25) : place], text[place : place + 25]
        super().__init__(f"formula, character {place + 1}: {cause}: {' '.join(f'{before}>>>{after}'.split())}")


class Formula:
    """Callable on an array of shape (particles, dimensions). Gives NaN where it is undefined."""

    def __init__(self, text: str) -> None:
        limits.check(len(text), LONGEST, "characters in the formula")
        self._steps = _Parser(text).parse()
        self.dimensions = 1 + max((step for step in self._steps if isinstance(step, int)), default=0)

    def __call__(self, positions: Array) -> Array:
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self._steps:
                if isinstance(step, np.ufunc):
                    stack[-step.nin :] = [step(*stack[-step.nin :])]
                else:
                    stack.append(positions[:, step] if isinstance(step, int) else step)
        values = np.broadcast_to(stack[0], len(positions))
        return np.where(np.isfinite(values), values, np.nan)


class _Token(NamedTuple):
    text: str
    kind: str | None
    place: int


class _Parser:
    """Recursive descent, one method for each level of precedence."""

    def __init__(self, text: str) -> None:
        self._text = text
        found = [_Token(_SPELLINGS.get(m[0], m[0].lower()), m.lastgroup, m.start()) for m in _TOKEN.finditer(text)]
        self._tokens = [_Token("", None, len(text)), *reversed(found)]
        self._steps: list[Step] = []
        self._depth = 0

    def parse(self) -> list[Step]:
        self._sum()
        if self._next.text == ",":
            raise self._error("unexpected comma; write decimals with a point")
        if self._next.text:
            raise self._error(f"unexpected {self._next.text!r}")
        return self._steps

    @property
    def _next(self) -> _Token:
        return self._tokens[-1]

    def _take(self, text: str) -> bool:
        return self._next.text == text and bool(self._tokens.pop())

    def _error(self, cause: str, token: _Token | None = None) -> FormulaError:
        return FormulaError(self._text, (token or self._next).place, cause)

    def _chain(self, operators: dict[str, np.ufunc], operand: Callable[[], None]) -> None:
        operand()
        while self._next.text in operators:
            operation = operators[self._tokens.pop().text]
            operand()
            self._steps.append(operation)

    def _sum(self) -> None:
        self._chain(_SUMS, self._product)

    def _product(self) -> None:
        self._chain(_PRODUCTS, self._signed)

    def _signed(self) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise self._error(f"nested more than {_DEEPEST} deep")
        if self._take("-"):
            self._signed()
            self._steps.append(np.negative)
        elif self._take("+"):
            self._signed()
        else:
            self._power()
        self._depth -= 1

    def _power(self) -> None:
        self._atom()
        if self._next.text in _POWERS:
            self._steps += [_POWERS[self._tokens.pop().text], np.power]
        elif self._take("^"):
            self._signed()
            self._steps.append(np.power)
        if self._next.kind == "number":
            raise self._error("an operator such as * is missing")
        if self._next.kind == "name" or self._next.text == "(":
            self._imply_product()

    def _imply_product(self) -> None:
        """Read `2x` as `2*x`."""
        self._tokens.append(_Token("*", None, self._next.place))

    def _atom(self) -> None:
        token = self._next
        if self._take("("):
            self._sum()
            self._close(token)
        elif token.kind == "number":
            self._steps.append(float(self._tokens.pop().text))
        elif token.text in OPERATIONS:
            self._call(self._tokens.pop())
        elif token.kind == "name":
            self._steps.append(self._value_of(self._tokens.pop()))
        else:
            found = repr(token.text) if token.text else "the end"
            raise self._error(f"expected a number, a variable or '(' but found {found}")

    def _close(self, opening: _Token) -> None:
        if not self._next.text:
            raise self._error("this bracket is never closed", opening)
        if not self._take(")"):
            raise self._error(f"expected ')' but found {self._next.text!r}")

    def _call(self, name: _Token) -> None:
        operation, opening = OPERATIONS[name.text], self._next
        if not self._take("("):
            raise self._error(f"{name.text} needs brackets, as in {name.text}(x)", name)
        self._sum()
        arguments = 1
        while self._take(","):
            self._sum()
            arguments += 1
        self._close(opening)
        folded = name.text in ("min", "max") and arguments > 2
        if arguments != operation.nin and not folded:
            raise self._error(f"{name.text} takes {operation.nin} argument(s), not {arguments}", name)
        self._steps += [operation] * (arguments - 1 if folded else 1)

    def _value_of(self, name: _Token) -> Step:
        if name.text in CONSTANTS:
            return CONSTANTS[name.text]
        if name.text in ("x", "y", "z"):
            return "xyz".index(name.text)
        if numbered := re.fullmatch(r"x_?([0-9]+)", name.text):
            if not 1 <= int(numbered[1]) <= limits.DIMENSIONS:
                raise self._error(f"variables run from x1 to x{limits.DIMENSIONS}", name)
            return int(numbered[1]) - 1
        if set(name.text) <= set("xyz"):
            hint = f"write {'*'.join(name.text)} for a product"
        elif self._next.text == "(":
            hint = f"the functions are {', '.join(OPERATIONS)}"
        else:
            hint = "use x, y, z or x1, x2, ... and the constants pi and e"
        raise self._error(f"unknown name {name.text!r} ({hint})", name)
