"""Weka's ARFF: a table whose columns are declared above it."""

import re

from psocore.files.grid import Grid
from psocore.support import limits
from psocore.support.errors import InputError, at_line, quoted
from psocore.support.wording import counted

_DATA = re.compile(r"^[ \t]*@data\b", re.I | re.M)
_ATTRIBUTE = re.compile(r"""@attribute\s+("[^"]*"|'[^']*'|[^\s{]+)\s*(.*)""", re.I)
_CELL = re.compile(r"""("[^"]*"|'[^']*'|[^,\s]+)""")


def is_arff(text: str) -> bool:
    return bool(re.search(r"^[ \t]*@attribute\s", text[:100_000], re.I | re.M) and _DATA.search(text))


def arff_grid(text: str) -> Grid:
    """Reads the table. The class column is the nominal attribute named "class", or else the last nominal attribute."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1)]
    start = next(number for number, line in lines if _DATA.match(line))
    declared = [found for _, line in lines[:start] if (found := _ATTRIBUTE.match(line))]
    names, types = [found[1].strip("\"'") for found in declared], [found[2].lower() for found in declared]
    data = [(number, line) for number, line in lines[start:] if line and not line.startswith("%")]
    if not (names and data):
        raise InputError("there are no points")
    limits.check(len(names) * len(data), limits.TABLE_CELLS, "cells")
    nominal = [index for index, kind in enumerate(types) if kind.startswith("{")]
    zeros = [_cells(found[2].strip("{} ") or "0")[0] if found[2][:1] == "{" else "0" for found in declared]
    rows = [_sparse(line, zeros, number) if line[0] == "{" else _cells(line) for number, line in data]
    for (number, _), row in zip(data, rows, strict=True):
        if len(row) != len(names):
            raise at_line(number, f"expected {counted(len(names), 'value')}, but found {len(row)}")
    numeric = [index for index, kind in enumerate(types) if kind.startswith(("numeric", "real", "integer"))]
    classes = ([index for index in nominal if names[index].lower() == "class"] or nominal)[-1:]
    return Grid(names, rows, [number for number, _ in data], numeric, ",", [], tuple(classes))


def _cells(line: str) -> list[str]:
    return [cell.strip("\"'") for cell in _CELL.findall(re.sub(r"\s%[^'\"]*$", "", line))] or [""]


def _sparse(line: str, zeros: list[str], number: int) -> list[str]:
    """Returns all cells of a sparse row. Such a row, like `{0 1.5, 3 yes}`, lists only the cells that are not zero."""
    row, words = list(zeros), _CELL.findall(line.strip("{} "))
    for index, value in zip(words[::2], [*words[1::2], "?"], strict=False):
        if not re.fullmatch(r"[0-9]{1,6}", index) or int(index) >= len(row):
            raise at_line(number, f"there is no attribute {quoted(index)}")
        row[int(index)] = value.strip("\"'")
    return row
