"""Splits the lines of a table into cells, and finds out which cells are numbers."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from psocore.files.numbers import NUMBER
from psocore.support import lazy
from psocore.support.errors import InputError

MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "?", "-", "--", ".", "–", "—"}
MISSING |= {"#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"}  # a spreadsheet's errors
DELIMITERS = ("\t", ";", ",", "|", " ")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[, '’][0-9]{3})+(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[. '’][0-9]{3})+(?:,[0-9]*)?"),
}
_TORN = lazy.pattern(r"(?=.*[\s;,|])[-+.0-9eE\s;,|]+")
_WORD = lazy.pattern(r'"([^"]*)"|(\S+)')


def number_in(cell: str, decimal_mark: str) -> float | None:
    plain = cell if decimal_mark == "." else cell.replace(".", "?").replace(",", ".")
    if NUMBER.fullmatch(plain):
        return float(plain)
    if _GROUPED[decimal_mark].fullmatch(cell):
        return float(re.sub(rf"[^-0-9{decimal_mark}]", "", cell).replace(",", "."))
    return None


def looks_numeric(cell: str) -> bool:
    return number_in(cell, ".") is not None or number_in(cell, ",") is not None


def split(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split() if delimiter == " " else [cell.strip() for cell in line.split(delimiter)]
    if delimiter == " ":
        return [inside or bare for inside, bare in _WORD.findall(line)]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return [line]


class Dialect(NamedTuple):
    delimiter: str  # a space stands for any run of spaces and tabs
    width: int


def sniff(lines: Sequence[str]) -> Dialect:
    """Returns the delimiter and the number of columns.

    It chooses the first of `DELIMITERS` that fits the lines nearly as well as the best one does.
    """
    fits = dict(filter(None, (_fit(lines, delimiter) for delimiter in DELIMITERS)))
    if not fits:
        raise InputError("no rows of numbers were found")
    good = [dialect for dialect, fit in fits.items() if fit >= 0.6 * max(fits.values())]
    return next((dialect for dialect in good if dialect.width > 1), good[0])


def _fit(lines: Sequence[str], delimiter: str) -> tuple[Dialect, float] | None:
    """Returns the most common width of the rows with numbers, and how many rows of that width split cleanly."""
    rows = [row for row in (split(line, delimiter) for line in lines) if any(map(looks_numeric, row))]
    if not rows:
        return None
    width = max(Counter(map(len, rows)).items(), key=lambda item: (item[1], item[0]))[0]
    clean = [0.1 if any(map(_is_torn, row)) else 1 for row in rows if len(row) == width]
    return Dialect(delimiter, width), sum(clean)


def _is_torn(cell: str) -> bool:
    """Returns whether the cell shows that the line was split wrongly, as `5;2` from `1,5;2,5` or `1,` from `1, 2`."""
    return bool(_TORN.fullmatch(cell)) and not looks_numeric(cell)


def decimal_mark(cells: Sequence[str], delimiter: str) -> tuple[str, list[str]]:
    """Returns the decimal mark of the file, "." or ",", and notes on anything that had to be guessed."""
    if spaced := next((cell for cell in cells if " " in cell and looks_numeric(cell)), None):
        mark, notes = decimal_mark([cell.replace(" ", "") for cell in cells], delimiter)
        return mark, [f"Spaces inside numbers were read as thousands separators, as in {spaced}.", *notes]
    marked = [cell for cell in cells if "," in cell or "." in cell]
    readings = [(number_in(cell, ".") is not None, number_in(cell, ",") is not None) for cell in marked]
    points, commas = readings.count((True, False)), readings.count((False, True))
    if points or commas:
        return ("," if commas > points else "."), []
    doubtful = [cell for cell, reading in zip(marked, readings, strict=True) if all(reading)]
    with_comma = next((cell for cell in doubtful if "," in cell), None)
    if with_comma is None:
        doubt = doubtful and delimiter == ";"
        return ".", [f"Points were read as decimal marks, as in {doubtful[0]}."] if doubt else []
    if delimiter == ",":
        return ".", [f"Commas inside numbers were read as thousands separators, as in {with_comma}."]
    return ",", [f"Commas were read as decimal marks, as in {with_comma}."]
