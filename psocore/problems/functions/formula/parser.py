"""From a formula's tokens to its steps, by recursive descent: one method for each level of precedence."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from psocore.problems.functions.formula.steps import CONSTANTS, FOLDS, OPERATIONS, Element, Fold, Step, Variable
from psocore.problems.functions.formula.tokens import FormulaError, Token, tokens_of
from psocore.support import limits

_DEEPEST = 50
_SUMS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract}
_PRODUCTS: dict[str, np.ufunc] = {"*": np.multiply, "/": np.divide, "%": np.mod}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_HEAD = re.compile(  # z =, f(x, y) =, f = @(x), lambda x:
    r"\s*(?:(?P<result>\w+)\s*(?:\((?P<declared>[\w\s,]*)\))?\s*:?=(?!=))?\s*"
    r"(?:@\((?P<matlab>[\w\s,]*)\)|lambda\s(?P<python>[\w\s,]*):)?"
)
_INDEX = re.compile(r"([0-9]{1,6})|i(?:([+-][0-9]{1,3}))?")


class Naming(NamedTuple):
    """How formulas that belong together call their variables."""

    arguments: tuple[str, ...] = ()  # as a head such as f(a, b) names them
    from_zero: bool = False


class Parser:
    def __init__(self, text: str, naming: Naming) -> None:
        self._text, head = text, _HEAD.match(text)
        assert head is not None
        self._result = (head["result"] or "").lower() if head["declared"] is None else ""
        declared = (head["declared"] or head["matlab"] or head["python"] or "").lower().replace(",", " ").split()
        self.arguments = tuple(declared) if declared != ["x"] else ()  # a lone x may stand for all the variables
        self.arguments = self.arguments or naming.arguments
        found = list(tokens_of(text.rstrip().removesuffix(";"), head.end(), self.arguments))
        self._tokens = [Token("", None, len(text)), *reversed(found)]
        self._steps: list[Step] = []
        self._depth, self._in_bars, self._in_fold = 0, False, False
        self.notes: dict[str, None] = {}
        words = " ".join(token.text for token in found)
        self.first_index = 0 if naming.from_zero or re.search(r"\bx_?0+\b|\bx_? [\[({] 0+ [\])}]", words) else 1
        outside_folds = not any(token.text in FOLDS for token in found)
        self._has_letters = outside_folds and bool(re.search(r"\b[yz]\b|\bx\b(?! [\[(] ([0-9]+|i) [\])])", words))

    def parse(self) -> list[Step]:
        self._sum()
        if self._next.text == ",":
            raise self._error("unexpected comma; write decimals with a point")
        if self._next.text:
            raise self._error(f"unexpected {self._next.text!r}")
        return self._steps

    @property
    def _next(self) -> Token:
        return self._tokens[-1]

    def _take(self, text: str) -> bool:
        return self._next.text == text and bool(self._tokens.pop())

    def _error(self, cause: str, token: Token | None = None) -> FormulaError:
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
        elif self._take("√"):
            self._signed()
            self._steps.append(np.sqrt)
        elif self._take("+"):
            self._signed()
        else:
            self._power()
        self._depth -= 1

    def _power(self) -> None:
        self._atom()
        if self._next.kind == "raised":
            self._steps += [float(self._tokens.pop().text), np.power]
        elif self._take("^"):
            self._signed()
            self._steps.append(np.power)
        if self._next.kind == "number":
            raise self._error("an operator such as * is missing")
        if self._next.text == "for":
            raise self._error("leave the loop out, as in sum(x_i^2)")
        if self._next.kind == "name" or self._next.text in ("(", "√") or (self._next.text == "|" and not self._in_bars):
            self._tokens.append(Token("*", None, self._next.place))  # 2x is 2*x

    def _atom(self) -> None:
        token = self._next
        if token.text in _BRACKETS or token.text == "|":
            self._enclosed(self._tokens.pop(), self._sum)
            self._steps += [np.absolute] if token.text == "|" else []
        elif token.kind == "number":
            self._steps.append(float(self._tokens.pop().text))
        elif token.text in self.arguments:
            self._steps.append(Variable(self.arguments.index(self._tokens.pop().text)))
        elif token.text in OPERATIONS:
            self._call(self._tokens.pop())
        elif token.text in FOLDS:
            self._fold(self._tokens.pop())
        elif token.kind == "name":
            self._steps.append(self._value_of(self._tokens.pop()))
        else:
            found = repr(token.text) if token.text else "the end"
            raise self._error(f"expected a number, a variable or '(' but found {found}")

    def _enclosed(self, opening: Token, inside: Callable[[], None]) -> None:
        outer, self._in_bars, closing = self._in_bars, opening.text == "|", _BRACKETS.get(opening.text, "|")
        inside()
        self._in_bars = outer
        if not self._next.text:
            raise self._error("this bracket is never closed", opening)
        if not self._take(closing):
            raise self._error(f"expected {closing!r} but found {self._next.text!r}")

    def _opening_after(self, name: Token) -> Token:
        if self._next.text not in _BRACKETS:
            raise self._error(f"{name.text} needs brackets, as in {name.text}(x)", name)
        return self._tokens.pop()

    def _call(self, name: Token) -> None:
        operation, count = OPERATIONS[name.text], 0

        def arguments() -> None:
            nonlocal count
            while not count or self._take(","):
                self._sum()
                count += 1

        self._enclosed(self._opening_after(name), arguments)
        folded = name.text in ("min", "max") and count > 2
        if count != operation.nin and not folded:
            raise self._error(f"{name.text} takes {operation.nin} argument(s), not {count}", name)
        self._steps += [operation] * (count - 1 if folded else 1)

    def _fold(self, name: Token) -> None:
        if self._in_fold:
            raise self._error("one sum or product cannot stand within another", name)
        outer, self._steps, self._in_fold = self._steps, [], True
        self._enclosed(self._opening_after(name), self._sum)
        offsets = [0, *(step.offset for step in self._steps if isinstance(step, Element))]
        self._steps, self._in_fold = [*outer, Fold(name.text, self._steps, -min(offsets), max(offsets))], False

    def _value_of(self, name: Token) -> Step:
        if name.text == self._result and name.text in "xyz":
            raise self._error(f"{name.text} stands on both sides of the equals sign", name)
        if name.text in CONSTANTS or (name.text == "i" and self._in_fold):
            return name.text
        if name.text in ("n", "d", "dim"):
            return "n"
        if name.text == "len" and [token.text for token in self._tokens[-3:]] == [")", "x", "("]:
            del self._tokens[-3:]
            return "n"
        if name.text in ("x", "x_") and (step := self._indexed(name)) is not None:
            return step
        if name.text.startswith("x") and (index := _INDEX.fullmatch(name.text[1:].removeprefix("_"))):
            return self._variable(index, name)
        if name.text in ("x", "y", "z") and not self.arguments:
            return Element(0) if name.text == "x" and self._in_fold else Variable("xyz".index(name.text))
        if self._next.text == "(":
            hint = f"the functions are {', '.join([*OPERATIONS, *FOLDS])}"
        else:
            hint = f"use {', '.join(self.arguments) or 'x, y, z or x1, x2, ...'} and the constants pi and e"
        raise self._error(f"unknown name {name.text!r} ({hint})", name)

    def _indexed(self, name: Token) -> Step | None:
        """x(2), x[i + 1] or x_{i}, if that is what follows."""
        opening, ahead = self._next.text, [token.text for token in self._tokens[:-6:-1]]
        if opening not in _BRACKETS or _BRACKETS[opening] not in ahead:
            return None
        inside = ahead[1 : ahead.index(_BRACKETS[opening])]
        if not (index := _INDEX.fullmatch("".join(inside))):
            return None
        if index[1] and opening == "(" and name.text == "x":
            if self._has_letters:
                self.notes[f"x({index[1]}) was read as x times {index[1]}; for a variable write x{index[1]}."] = None
                return None
            self.notes["x(1), x(2), … were read as variables, as in Matlab; for a product write x*2."] = None
        elif index[1] and opening == "[" and self.first_index:
            self.notes["There is no x[0], so x[1] was read as the first variable."] = None
        del self._tokens[-len(inside) - 2 :]
        return self._variable(index, name)

    def _variable(self, index: re.Match[str], name: Token) -> Step:
        if index[1] is None:
            if not self._in_fold:
                raise self._error("x_i means something only within sum(…) or prod(…)", name)
            return Element(int(index[2] or 0))
        if not 0 <= int(index[1]) - self.first_index < limits.DIMENSIONS:
            raise self._error(f"variables run from x1 to x{limits.DIMENSIONS}", name)
        if not self.first_index:
            self.notes["The variables were counted from 0; results count them from 1."] = None
        return Variable(int(index[1]) - self.first_index)
