"""Numbers as people read them, the same in the window and on the console."""

import math
from collections.abc import Iterable
from itertools import islice

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 6) -> str:
    if math.isnan(value) or math.isinf(value):
        return "undefined"
    if 10**digits <= abs(value) < 1e12:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"  # adding zero turns -0 into 0


def short(value: float) -> str:
    """Returns the value with three significant digits. Whole numbers, such as tour lengths, keep all their digits."""
    if not math.isfinite(value):
        return "undefined"
    if value == 0:
        return "0"
    if abs(value) < 1e9 and (abs(value) >= 999.5 or value == round(value)):
        return f"{value:,.0f}".replace("-", "−")
    if 0.001 <= abs(value) < 999.5:
        return f"{value:#.3g}".removesuffix(".").replace("-", "−")
    mantissa, _, exponent = f"{value:.2e}".partition("e")
    return f"{mantissa.replace('-', '−')} × 10{str(int(exponent)).translate(_RAISED)}"


def exact(value: float) -> str:
    """Returns the shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")


def vector(values: Iterable[float], digits: int = 6) -> str:
    return f"({listing(number(value, digits) for value in values)})"


def listing(items: Iterable[object], most: int = 8, separator: str = ", ") -> str:
    shown = [str(item) for item in islice(items, most + 1)]
    return separator.join(shown if len(shown) <= most else [*shown[:most], "..."])


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


class Remark(str):
    """Marks a note about a file that cannot affect the answer. Any other note reports a guess that can affect it."""


def guesses(notes: Iterable[str]) -> list[str]:
    return [note for note in notes if not isinstance(note, Remark)]
