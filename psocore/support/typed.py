"""Numbers and lists as people type them, with either decimal mark. What could mean two things is refused."""

import math
import re
from collections.abc import Callable

from psocore.support.errors import InputError, quoted

Fits = Callable[[float], bool]  # whether a value is one that the setting could take

_GROUPED = r"[+-]?[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+(?:{1}[0-9]*)?"
_BETWEEN_THOUSANDS = re.compile(r"(?<=[0-9])[ \xa0\u202f'’_](?=[0-9]{3}(?![0-9]))")


def typed_number(text: str, fits: Fits = lambda value: True, whole: bool = False) -> float | None:
    """Returns the number that a text stands for, or None if it is not a number.

    `1,000` is a thousand if a whole number is wanted. Otherwise it is refused if both 1 and 1000 would fit.
    """
    text = _BETWEEN_THOUSANDS.sub("", text.strip().replace("−", "-"))
    decimal = _plain(text.replace(",", ".")) if text.count(",") + text.count(".") <= 1 else None
    grouped = None
    if re.fullmatch(_GROUPED.format(",", r"\."), text):
        grouped = _plain(text.replace(",", ""))
    elif re.fullmatch(_GROUPED.format(r"\.", ","), text) and (decimal is None or whole):
        grouped = _plain(text.replace(".", "").replace(",", "."))
    if decimal is None or grouped is None:
        return grouped if decimal is None else decimal
    if whole and ("," in text or decimal != round(decimal)):
        return grouped
    if fits(decimal) and fits(grouped):
        raise InputError(f"{quoted(text)} could mean {grouped:g} or {decimal:g}; type one of those")
    return grouped if fits(grouped) else decimal


def _plain(text: str) -> float | None:
    for convert in (int, float):
        try:
            value = convert(text)
        except ValueError:
            continue
        return value if isinstance(value, int) or not math.isnan(value) else None
    return None


def split_list(text: str) -> list[list[str]]:
    """Returns the possible ways to cut the text into numbers. A comma may be a decimal mark or a separator."""
    text = text.strip().replace("−", "-")
    if ";" in text or re.search(r"[0-9]\s+to\s|\bto\b", text):
        words = [word for part in re.split(r";|\bto\b|,\s", text) for word in part.split()]
        return [[piece for word in words for piece in _pieces(word)]]
    is_bracketed, text = bool(re.search(r"[\[\]()]", text)), re.sub(r"[\[\]()]", " ", text)
    words, at_every_comma = re.sub(r",(?=\s|$)", " ", text).split(), text.replace(",", " ").split()
    kept = [piece for word in words for piece in _pieces(word)]
    if any(re.fullmatch(r"0[0-9].*", piece) for piece in at_every_comma) or re.search(r",\s", text):
        return [at_every_comma if is_bracketed else kept]
    return [at_every_comma] if is_bracketed or kept == at_every_comma else [kept, at_every_comma]


def _pieces(word: str) -> list[str]:
    """Splits a word at its commas, unless it can be one number.

    So 0,4 and 1,000,000 are numbers, while 0.1,0.4 and 5,10,20 are lists.
    """
    word = word.strip(",")
    is_thousands = re.fullmatch(r"[+-]?[0-9]{1,3}(,[0-9]{3})*,0[0-9]{2}(,[0-9]{3})*", word)
    return (
        [word]
        if is_thousands or re.fullmatch(r"[+-]?[0-9]*,?[0-9]+(e[+-]?[0-9]+)?", word)
        else list(filter(None, word.split(",")))
    )
