"""Cuts a formula into tokens, and brings the spellings of Python, Matlab and print to one."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from psocore.problems.functions.formula.steps import OPERATIONS
from psocore.support.errors import InputError

_SPELLINGS = {"**": "^", ".^": "^", ".*": "*", "./": "/", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/"}
_SPELLINGS |= {"π": "pi", "σ": "sum", "∑": "sum", "∏": "prod", "product": "prod", "fabs": "abs", "absolute": "abs"}
_SPELLINGS |= {"power": "pow", "minimum": "min", "maximum": "max", "sgn": "sign", "numel": "len", "length": "len"}
_SPELLINGS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2")}
_PLAIN = str.maketrans("₀₁₂₃₄₅₆₇₈₉ᵢ₊₋⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789i+-0123456789-")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?:(?:np|numpy|[Mm]ath|torch)\.)?(?P<name>[A-Za-z_][A-Za-z0-9_]*(?:[₀-₉]+|ᵢ(?:[₊₋][₀-₉]+)?)?|[πΣ∑∏])|\*\*|\.[*/^]|\S"
)
_FACTOR = r"x_?[0-9]+|x_?i|[xyz]|pi"


class FormulaError(InputError):
    def __init__(self, text: str, place: int, cause: str) -> None:
        self.place = place
        before, after = text[max(0, place - 25) : place], text[place : place + 25]
        super().__init__(f"formula, character {place + 1}: {cause}: {' '.join(f'{before}>>>{after}'.split())}")


class Token(NamedTuple):
    text: str
    kind: str | None  # "number", "name", or "raised" for an exponent such as ²
    place: int


def tokens_of(text: str, start: int = 0, known: tuple[str, ...] = ()) -> Iterator[Token]:
    """`known` are further names, which are never split."""
    for found in _TOKEN.finditer(text, start):
        word = (found["name"] or found[0]).lower().translate(_PLAIN)
        word = _SPELLINGS.get(word, word)
        for part in _factors(word) if found["name"] and word not in known else [word]:
            yield Token(part, found.lastgroup, found.start())


def _factors(name: str) -> list[str]:
    """`xy`, `x1x2` and `xsin` are products."""
    found = re.fullmatch(rf"((?:{_FACTOR})+?)({'|'.join(OPERATIONS)}|e)?", name)
    return [*re.findall(_FACTOR, found[1]), *filter(None, [found[2]])] if found else [name]


def with_products_written_out(text: str) -> str:
    """Format 1 knew no indices: it read x(2) as x*2."""
    names = [found for found in _TOKEN.finditer(text) if found[0] in ("x", "X")]
    for found in reversed(names):
        if re.match(r"\s*\(\s*[0-9]+\s*\)", text[found.end() :]):
            text = f"{text[: found.end()]}*{text[found.end() :]}"
    return text
