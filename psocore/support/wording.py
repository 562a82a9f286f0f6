"""Numbers as people read them, the same in the window and on the console."""

import math
from collections.abc import Iterable
from itertools import islice


def number(value: float, digits: int = 6) -> str:
    if math.isnan(value) or math.isinf(value):
        return "undefined"
    if 10**digits <= abs(value) < 1e12:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"  # adding zero turns -0 into 0


def exact(value: float) -> str:
    """The shortest text that reads back as the same float."""
    return repr(float(value)).removesuffix(".0")


def vector(values: Iterable[float], digits: int = 6) -> str:
    return f"({listing(number(value, digits) for value in values)})"


def listing(items: Iterable[object], most: int = 8, separator: str = ", ") -> str:
    shown = [str(item) for item in islice(items, most + 1)]
    return separator.join(shown if len(shown) <= most else [*shown[:most], "..."])


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
