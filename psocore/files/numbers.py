"""Strict reading of the numbers in a file. Python's own `float` accepts too much: `1_0`, `nan`, `٣`."""

from psocore.support import lazy, limits
from psocore.support.errors import at_line, quoted

NUMBER = lazy.pattern(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_WHOLE = lazy.pattern(r"[+-]?[0-9]{1,18}(?:\.0*)?")


def real(word: str, line: int) -> float:
    if not NUMBER.fullmatch(word):
        hint = "; write decimals with a point" if NUMBER.fullmatch(word.replace(",", ".")) else ""
        raise at_line(line, f"{quoted(word)} is not a number{hint}")
    value = float(word)
    if abs(value) > limits.MAGNITUDE:
        raise at_line(line, f"{quoted(word)} is larger than {limits.MAGNITUDE:g}")
    return value


def whole(word: str, line: int, what: str) -> int:
    if not _WHOLE.fullmatch(word):
        raise at_line(line, f"{what} must be a whole number, not {quoted(word)}")
    return int(word.partition(".")[0])
