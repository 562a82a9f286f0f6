"""Cuts a formula into tokens. Its text is already in the plain form that `spelling` makes."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from psocore.problems.functions.formula.steps import CONSTANTS, FOLDS, OPERATIONS
from psocore.support import lazy
from psocore.support.errors import InputError

_SYNONYMS = {"π": "pi", "product": "prod", "fabs": "abs", "absolute": "abs", "power": "pow", "lg": "log10"}
_SYNONYMS |= {"minimum": "min", "maximum": "max", "sgn": "sign", "numel": "len", "length": "len"}
_SYNONYMS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2")}
_ON_THE_LINE = str.maketrans("₀₁₂₃₄₅₆₇₈₉ᵢ₊₋⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789i+-0123456789-")
NAME = r"[A-Za-z_α-ορ-ωΔΩ][A-Za-z0-9_]*(?:[₀-₉]+|ᵢ(?:[₊₋][₀-₉]+)?)?"
_TOKEN = lazy.pattern(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<name>{NAME}|π)|\S"
)
STANDARD_VARIABLE = lazy.pattern(r"x_?[0-9]+|x_?i(?:[+-][0-9]+)?|x_|[xyz]")
_FACTOR = r"x_?[0-9]+|x_?i|[xyz]|pi"
_FUNCTION = "|".join(sorted(OPERATIONS, key=len, reverse=True))
# The length in characters is limited, because the search for factors may try every way to split the word.
_LONGEST_PRODUCT = 12


class FormulaError(InputError):
    def __init__(self, text: str, place: int, cause: str) -> None:
        self.place = place
        before, after = text[max(0, place - 25) : place], text[place : place + 25]
        super().__init__(f"formula, character {place + 1}: {cause}: {' '.join(f'{before}>>>{after}'.split())}")


class Token(NamedTuple):
    text: str
    kind: str | None  # "number", "name", "own" for a name that the user gave, or "raised" for an exponent such as ²
    place: int


def on_the_line(name: str) -> str:
    return name.translate(_ON_THE_LINE)


def is_standard(name: str) -> bool:
    """Returns whether the name is one that the user need not declare: x, y, z, x1, x_i and so on."""
    return bool(STANDARD_VARIABLE.fullmatch(on_the_line(name).lower()))


def is_function(name: str) -> bool:
    word = _SYNONYMS.get(name.lower(), name.lower())
    return word in OPERATIONS or word in FOLDS or bool(re.fullmatch(r"(sum|prod)_|log_?[0-9]+|log_|len", word))


def tokens_of(text: str, own_names: Collection[str] = ()) -> Iterator[Token]:
    """Yields the tokens of the text. The user's own names keep their case, and all other names become lower case."""
    for found in _TOKEN.finditer(text):
        word, place = on_the_line(found[0]), found.start()
        if not found["name"]:
            yield Token(word, found.lastgroup, place)
            continue
        for part in _factors(word, own_names):
            own = _own_name(part, own_names)
            yield Token(own or _SYNONYMS.get(part.lower(), part.lower()), "own" if own else "name", place)
            place += len(part)


def _own_name(word: str, own_names: Collection[str]) -> str | None:
    """Returns the user's own name that the word means, or None.

    Upper and lower case may differ, if only one name matches and the word is not a built-in name.
    """
    if word in own_names:
        return word
    same = [name for name in own_names if name.replace("_", "") == word.replace("_", "")]
    if not same and word.lower() not in (*CONSTANTS, "i", "n") and not is_function(word):
        same = [name for name in own_names if name.lower() == word.lower()]
    return same[0] if len(same) == 1 else None


def _factors(word: str, own_names: Collection[str]) -> list[str]:
    """Splits a word into its parts. `xy`, `x1x2`, `rh` and `xsin` are products, and `sinx` is sin with its argument."""
    if _own_name(word, own_names) or is_function(word):
        return [word]
    own = sorted(own_names, key=len, reverse=True) if len(word) <= _LONGEST_PRODUCT else []
    factor = re.compile("|".join([*map(re.escape, own), f"(?i:{_FACTOR})"]))
    found = re.fullmatch(rf"((?i:{_FUNCTION}))?((?:{factor.pattern})+?)((?i:{_FUNCTION}|e))?", word)
    if found is None or "".join(parts := factor.findall(found[2])) != found[2]:
        return [word]
    return list(filter(None, [found[1], *parts, found[3]]))
