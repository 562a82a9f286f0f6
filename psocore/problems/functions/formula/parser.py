"""Parses the tokens of a formula into steps by recursive descent, with one method for each level of precedence."""

import re
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from psocore.problems.functions.formula.steps import CONSTANTS, FOLDS, OPERATIONS, Element, Fold, Step, Variable
from psocore.problems.functions.formula.tokens import FormulaError, Token, is_function, tokens_of
from psocore.support import lazy, limits

_DEEPEST, _MOST_STEPS = 50, 20_000
_SUMS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract}
_PRODUCTS: dict[str, np.ufunc] = {"*": np.multiply, "/": np.divide, "%": np.mod}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_INDEX = lazy.pattern(r"([0-9]{1,6})|i(?:([+-][0-9]{1,3}))?")
_LIMITS = lazy.pattern(r"\{[ijk](?:=([0-9]{1,4}))?\}(?:\^(?:\{([^{}]+)\}|([nd]|[0-9]+)))?|[ijk]")
_FOLD_WORDS = {*FOLDS, "sum_", "prod_", "sum_i", "prod_i"}


class Naming(NamedTuple):
    """The names of the variables, which are shared by all formulas of one problem."""

    arguments: tuple[str, ...] = ()  # the user's own names, in place of x, y, z
    from_zero: bool = False
    definitions: Mapping[str, list[Step]] = {}  # further names, each standing for a formula
    is_vector: bool = False  # x and x_i stand for each variable in turn, even outside a sum


def counts_from_zero(text: str) -> bool:
    return bool(re.search(r"\bx_?0+\b|\bx_? [\[({] 0+ [\])}]", " ".join(each.text for each in tokens_of(text))))


class _Doubt(NamedTuple):
    """Marks an ambiguous expression such as x/2y, where the user may have meant x/(2y).

    The fields are the places in the text where the expression, the operand and the rest begin.
    """

    start: int
    operand: int
    rest: int


class FormulaParser:
    def __init__(self, text: str, naming: Naming) -> None:
        self._text, self._naming = text, naming
        found = list(tokens_of(text, (*naming.arguments, *naming.definitions)))
        self._tokens = [Token("", None, len(text)), *reversed(found)]
        self._steps: list[Step] = []
        self._depth, self._in_bars, self._in_fold = 0, False, False
        self._doubt: _Doubt | None = None
        self.notes: dict[str, None] = {}
        words = " ".join(token.text for token in found)
        self._has_folds = any(token.text in _FOLD_WORDS for token in found)
        self._has_letters = not self._has_folds and bool(re.search(r"\b[yz]\b|\bx\b(?! [\[(] ([0-9]+|i) [\])])", words))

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

    def _sum(self) -> None:
        self._product()
        while self._next.text in _SUMS:
            operation = _SUMS[self._tokens.pop().text]
            self._product()
            self._steps.append(operation)

    def _product(self, is_a_term: bool = False) -> None:
        """Parses a product.

        With `is_a_term`, it is the term of a Σ without brackets, and ends where the next Σ begins.
        """
        start, doubt, operator = self._next.place, None, None
        while True:
            operand = self._next
            self._signed()
            self._steps += [_PRODUCTS[operator.text]] if operator else []
            doubt, self._doubt = doubt or self._doubt, None
            if self._next.kind == "implied" and operator and operator.text == "/":
                is_a_fraction = re.search(r"[0-9]\s?/\s?[0-9]+\s$", self._text[: self._next.place])
                doubt = doubt or (None if is_a_fraction else _Doubt(start, operand.place, self._next.place))
            if doubt and self._next.kind != "implied" and self._next.place > doubt.rest:
                self._note_both_readings(doubt)
                doubt = None
            if self._next.text not in _PRODUCTS or (is_a_term and self._tokens[-2].text in _FOLD_WORDS):
                return
            operator = self._tokens.pop()

    def _note_both_readings(self, doubt: _Doubt) -> None:
        ends = (*doubt, self._next.place)
        first, operand, rest = (self._text[a:b].strip() for a, b in pairwise(ends))
        joined = rest if rest.startswith("/") else f"·{rest}"
        self.notes[
            f"{self._text[doubt.start : ends[-1]].strip()} was read as ({first}{operand}){joined}. "
            f"If you mean {first}({operand}{joined}), write those brackets."
        ] = None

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
        base = self._next
        self._atom()
        if self._next.kind == "raised":
            self._steps += [float(self._tokens.pop().text), np.power]
        elif self._take("^"):
            exponent = self._next
            self._signed()
            self._steps.append(np.power)
            if self._may_go_on(base, self._text[exponent.place : self._next.place]):
                self._doubt = _Doubt(base.place, exponent.place, self._next.place)
        if self._next.kind == "number":
            raise self._error("an operator such as * or ^ is missing")
        if self._next.text == "for":
            raise self._error("leave the loop out, as in sum(x_i^2)")
        starts_a_factor = self._next.text in ("√", *_BRACKETS) or (self._next.text == "|" and not self._in_bars)
        if self._next.kind in ("name", "own") or starts_a_factor:
            self._tokens.append(Token("*", "implied", self._next.place))  # 2x is 2*x

    def _may_go_on(self, base: Token, exponent: str) -> bool:
        """Returns whether the user may have meant a longer exponent than was read, as in e^2x and x^1/2."""
        if exponent.lstrip("-")[:1] in _BRACKETS or exponent.endswith(" "):
            return False
        is_exponential = base.kind == "number" or (base.kind == "name" and base.text == "e")
        if self._next.text == "/":
            return exponent in ("1", "-1") or (base.text == "e" and is_exponential)
        return self._next.kind == "implied" and is_exponential and not is_function(self._tokens[-2].text)

    def _atom(self) -> None:
        token = self._next
        if token.text in _BRACKETS or token.text == "|":
            self._enclosed(self._tokens.pop(), self._sum)
            self._steps += [np.absolute] if token.text == "|" else []
        elif token.kind == "number":
            self._steps.append(float(self._tokens.pop().text))
        elif token.kind == "own":
            self._own_name(self._tokens.pop())
        elif token.text in _FOLD_WORDS:
            self._fold(self._tokens.pop())
        elif token.kind == "name" and is_function(token.text) and token.text != "len":
            self._call(self._tokens.pop())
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

    def _call(self, name: Token) -> None:
        word, power = name.text.replace("_", ""), self._power_of_a_function()
        if power == -1:
            if f"a{word}" not in OPERATIONS:
                raise self._error(f"write 1/{word}(x), or the name of the inverse function", name)
            word, power = f"a{word}", None
        count = self._arguments(name)
        if word.startswith("log") and count == 2:
            self._steps += [np.log, np.divide]  # `_arguments` has already taken the logarithm of the first argument.
        elif word not in OPERATIONS and count == 1:
            self._steps += [np.log, float(word[3:] or "nan"), np.log, np.divide]
        else:
            operation = OPERATIONS.get(word, np.log)
            folded = word in ("min", "max") and count > 2
            if count != operation.nin and not folded:
                raise self._error(f"{word} takes {operation.nin} argument(s), not {count}", name)
            self._steps += [operation] * (count - 1 if folded else 1)
        self._steps += [] if power is None else [power, np.power]

    def _power_of_a_function(self) -> float | None:
        """Parses and returns a power such as the 2 in sin^2(x). Returns None if there is no power."""
        if self._next.kind == "raised":
            return float(self._tokens.pop().text)
        if not self._take("^"):
            return None
        closing = _BRACKETS[self._tokens.pop().text] if self._next.text in _BRACKETS else ""
        sign, digits = -1 if self._take("-") else 1, self._next
        if digits.kind != "number" or not self._tokens.pop() or (closing and not self._take(closing)):
            raise self._error("the power of a function must be a number, as in sin^2(x)", digits)
        return sign * float(digits.text)

    def _arguments(self, name: Token) -> int:
        """Parses the arguments of a function, and returns how many there were."""
        if name.text == "log_":
            raise self._error("give the base as a number, as in log_3(x) or log(x, 3)", name)
        if self._next.text not in _BRACKETS:
            self._bare_argument(name)
            return 1
        count = 0

        def arguments() -> None:
            nonlocal count
            while not count or self._take(","):
                self._steps += [np.log] if count == 1 and name.text in ("log", "log10") else []
                self._sum()
                count += 1

        self._enclosed(self._tokens.pop(), arguments)
        if count == 2 and name.text.startswith("log") and name.text not in ("log", "log10"):
            raise self._error(f"{name.text} takes 1 argument, not 2", name)
        return count

    def _bare_argument(self, name: Token) -> None:
        """Parses an argument without brackets, as in cos 2πx.

        It includes all adjacent factors up to the next function.
        """
        needs_brackets = self._error(f"{name.text} needs brackets here, as in {name.text}(x)", name)
        if self._next.kind not in ("number", "name", "own") and self._next.text not in ("|", "√"):
            raise needs_brackets
        self._signed()
        while self._next.kind == "implied" and not is_function(self._tokens[-2].text):
            self._tokens.pop()
            if self._next.text in _BRACKETS:
                self.notes[
                    f"The bracket after {name.text} and its first factor was read as a part of its argument."
                ] = None
            self._signed()
            self._steps.append(np.multiply)
        if self._next.text in _PRODUCTS and not is_function(self._tokens[-2].text):
            raise needs_brackets

    def _fold(self, name: Token) -> None:
        if self._in_fold:
            raise self._error("one sum or product cannot stand within another", name)
        first, last = self._limits(name) if name.text.endswith("_") else (None, None)
        outer, self._steps, self._in_fold = self._steps, [], True
        if name.text in FOLDS and self._next.text in _BRACKETS:
            self._enclosed(self._tokens.pop(), self._sum)
        else:  # As in textbooks, the sum ends at the next plus or minus sign.
            self._product(is_a_term=True)
        offsets = [0, *(step.offset for step in self._steps if isinstance(step, Element))]
        before, after = -min(offsets), max(offsets)
        is_counted_back = last is None or last <= 0
        if (first or before + 1) <= before or (last is not None and -after < last <= 0):
            raise self._error("with these limits it would use a variable that does not exist", name)
        fold = Fold(
            name.text.partition("_")[0],
            self._steps,
            before if first is None else first - 1,
            -last if is_counted_back and last is not None else after,
            None if is_counted_back else last,
        )
        self._steps, self._in_fold = [*outer, fold], False

    def _limits(self, name: Token) -> tuple[int | None, int | None]:
        """Returns the first and the last i of sum_{i=1}^{n}. A last i of n is returned as 0, and n - 1 as -1."""
        ahead = [token.text.lower() for token in self._tokens[:-14:-1] if token.text]
        for count in range(len(ahead), 0, -1):
            if found := _LIMITS.fullmatch("".join(ahead[:count])):
                last = re.fullmatch(r"(?:n|d|dim)(-[0-9]{1,3})?|([1-9][0-9]{0,3})", found[2] or found[3] or "n")
                if last is None or int(found[1] or 1) < 1 or int(last[2] or 9999) < int(found[1] or 1):
                    break
                del self._tokens[-count:]
                has_last = found[2] or found[3]
                return found[1] and int(found[1]), int(last[1] or last[2] or 0) if has_last else None  # type: ignore[return-value]
        raise self._error("write the limits as in sum_{i=1}^{n}, from 1 or more", name)

    def _own_name(self, name: Token) -> None:
        if (
            not self._text.startswith(name.text, name.place)
            and name.text.lower() == (typed := self._text[name.place : name.place + len(name.text)]).lower()
        ):
            self.notes[f"{typed} and {name.text} were read as the same name."] = None
        if name.text in self._naming.definitions:
            self._steps += self._naming.definitions[name.text]
            limits.check(len(self._steps), _MOST_STEPS, "steps in the formula, with its definitions written out")
        else:
            self._steps.append(Variable(self._naming.arguments.index(name.text)))

    def _value_of(self, name: Token) -> Step:
        arguments, has_elements = self._naming.arguments, self._in_fold or self._naming.is_vector
        if name.text in CONSTANTS or (name.text == "i" and has_elements):
            return name.text
        if name.text in ("n", "d", "dim"):
            if not (self._has_folds or self._naming.is_vector or name.text == "dim"):
                self.notes[f"{name.text} was read as the number of variables. For a variable, give it a range."] = None
            return "n"
        if name.text == "len" and [token.text for token in self._tokens[-3:]] == [")", "x", "("]:
            del self._tokens[-3:]
            return "n"
        if name.text in ("x", "x_") and (step := self._indexed(name)) is not None:
            return step
        if name.text.startswith("x") and (index := _INDEX.fullmatch(name.text[1:].removeprefix("_"))):
            return self._variable(index, name)
        if name.text in ("x", "y", "z") and not arguments:
            return Element(0) if name.text == "x" and has_elements else Variable("xyz".index(name.text))
        typed = self._text[name.place : name.place + len(name.text)]
        if self._next.text == "(":
            hint = f"the functions are {', '.join([*OPERATIONS, *FOLDS])}"
        elif typed[-1] in "234" and typed[:-1] in (arguments or "xyz"):
            hint = f"for a power write {typed[:-1]}^{typed[-1]}"
        else:
            known = ", ".join(arguments[:8]) or "x, y, z or x1, x2, ..."
            hint = f"use {known}, or give it a range or a value; a heading such as f(a, b) must name every variable"
        raise self._error(f"unknown name {typed!r} ({hint})", name)

    def _indexed(self, name: Token) -> Step | None:
        """Parses a variable such as x(2), x[i + 1] or x_{i}. Returns None if no index follows the name."""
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
        elif index[1] and opening == "[" and not self._naming.from_zero:
            self.notes["There is no x[0], so x[1] was read as the first variable."] = None
        del self._tokens[-len(inside) - 2 :]
        return self._variable(index, name)

    def _variable(self, index: re.Match[str], name: Token) -> Step:
        if index[1] is None:
            if not (self._in_fold or self._naming.is_vector):
                raise self._error("x_i can be used only within sum(…) or prod(…), or in a constraint", name)
            return Element(int(index[2] or 0))
        place = int(index[1]) - (not self._naming.from_zero)
        if not 0 <= place < limits.DIMENSIONS:
            raise self._error(f"variables run from x1 to x{limits.DIMENSIONS}", name)
        return Variable(place)
