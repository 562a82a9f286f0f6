"""Tables of points as people save them: CSV, TSV or spaced text, with whatever stands around the numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from psocore import limits
from psocore.arrays import Array
from psocore.errors import InputError, at_line, quoted
from psocore.formats.cells import MISSING, Dialect, decimal_mark, looks_numeric, number_in, sniff, split
from psocore.formats.columns import Column, with_roles
from psocore.instances import PointSet
from psocore.wording import counted, listing

_SAMPLE = 150
_COMMENT_STARTS = ("#", "//", "%")
_TOTALS = re.compile(r"(grand |sub)?totals?:?|sum:?|mean:?|average:?", re.I)

Line = tuple[int, str]


class Table(NamedTuple):
    name: str
    columns: list[Column]
    lines: Array  # where each row stands in the file
    notes: tuple[str, ...]

    @property
    def suggested(self) -> tuple[int, ...]:
        """The numbers, from 1, of the columns that look like features."""
        return tuple(number for number, column in enumerate(self.columns, 1) if column.role == "feature")

    def numbers_of(self, wanted: Sequence[str | int]) -> tuple[int, ...]:
        """Column numbers from numbers, ranges such as `2-5`, and header names."""
        names = {column.name.lower(): number for number, column in enumerate(self.columns, 1) if column.name}
        numbers: list[int] = []
        for item in (str(item).strip() for item in wanted):
            span = re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?", item)
            found = range(int(span[1]), int(span[2] or span[1]) + 1) if span else [names.get(item.lower(), 0)]
            if not found or found[0] < 1 or found[-1] > len(self.columns):
                named = f" or the names {listing(names, 20)}" if names else ""
                raise InputError(f"there is no column {quoted(item)}; use 1 to {len(self.columns)}{named}")
            numbers += found
        return tuple(numbers)

    def points(self, chosen: Sequence[int] | None = None) -> PointSet:
        numbers = self.suggested if chosen is None else chosen
        if not numbers:
            raise InputError("no column of numbers is chosen" if self.suggested else "no column holds numbers")
        values = np.column_stack([self._values(self.columns[number - 1]) for number in numbers])
        complete = ~np.isnan(values).any(axis=1)
        notes = list(self.notes)
        if not complete.any():
            raise InputError("every row has a missing value")
        if not complete.all():
            rows = counted(int((~complete).sum()), "row")
            notes.append(f"Left out {rows} with missing values, on line {listing(self.lines[~complete])}.")
        unused = [column for number, column in enumerate(self.columns, 1) if number not in numbers]
        classes = next((column for column in reversed(unused) if column.role == "class"), None)
        notes += [column.why_unused(column is classes) for column in unused if column.role != "empty"][:20]
        names = [self.columns[number - 1].name for number in numbers]
        features = tuple(name or f"column {n}" for name, n in zip(names, numbers, strict=True)) if any(names) else ()
        labels = None if classes is None else tuple(np.array(classes.cells, object)[complete])
        return PointSet(self.name, values[complete], features, labels, notes=tuple(notes))

    def _values(self, column: Column) -> Array:
        if column.values is None:
            raise InputError(f"{column.title} holds text, which cannot be a feature")
        for row in np.flatnonzero(~(np.abs(column.values) <= limits.MAGNITUDE)).tolist():
            cell = column.cells[row]
            if cell.lower() not in MISSING:
                cause = (
                    "is too large" if looks_numeric(cell) and not np.isnan(column.values[row]) else "is not a number"
                )
                raise at_line(int(self.lines[row]), f"{quoted(cell)} in {column.title} {cause} like the others")
        return column.values


def read_table(text: str, name: str) -> Table:
    limits.check(len(re.findall(r"[0-9].*", text)) - _SAMPLE, limits.POINTS, "points")
    lines = list(_content(text))
    sample = lines if len(lines) <= 2 * _SAMPLE else lines[:_SAMPLE] + lines[-_SAMPLE:]
    dialect = sniff([line for _, line in sample])
    limits.check(dialect.width - 10, limits.DIMENSIONS, "features")
    limits.check(dialect.width * len(lines), limits.TABLE_CELLS, "cells")
    numeric = _numeric_columns([split(line, dialect.delimiter) for _, line in sample], dialect)
    first, last = _extent(lines, dialect, numeric)
    header, notes = _header(lines[:first], dialect, last - first)
    if last < len(lines):
        notes.append(f"Skipped the text below the table, from line {lines[last][0]}.")
    numbers, rows = _rows(lines[first:last], dialect, numeric, header, notes)
    cells = [[row[index] for row in rows] for index in range(dialect.width)]
    mark, guesses = decimal_mark([cell for index in numeric for cell in cells[index][:2000]], dialect.delimiter)
    columns = [
        Column(index + 1, header[index], column, _to_numbers(column, mark) if index in numeric else None)
        for index, column in enumerate(cells)
    ]
    return Table(name, with_roles(columns), np.array(numbers), (*notes, *guesses))


def _content(text: str) -> Iterator[Line]:
    """The lines that hold something. A quoted cell may run over a few lines."""
    raw = text.split("\n")
    index = 0
    while index < len(raw):
        number, line = index + 1, raw[index]
        if line.count('"') % 2 and re.search(r'(^|[,;\t])"[^"]*$', line):
            end = next((i for i in range(index + 1, min(index + 10, len(raw))) if raw[i].count('"') % 2), index)
            line, index = " ".join(raw[index : end + 1]), end
        index += 1
        bare = line.strip(' \t,;|"')
        is_header = number == 1 and line.startswith(("#,", "#;", "#\t"))
        if bare and (is_header or not bare.startswith(_COMMENT_STARTS) or bare.upper().startswith("#N/A")):
            yield (
                number,
                re.sub(r"\s+(# |//).*", "", line) if ("#" in line or "/" in line) and '"' not in line else line,
            )


def _numeric_columns(rows: list[list[str]], dialect: Dialect) -> list[int]:
    """Those in which most cells that are filled in are numbers."""
    full = [row for row in rows if len(row) == dialect.width and any(map(looks_numeric, row))]
    filled = [[cell for cell in column if cell.lower() not in MISSING] for column in zip(*full, strict=True)]
    return [index for index, cells in enumerate(filled) if cells and 2 * sum(map(looks_numeric, cells)) >= len(cells)]


def _extent(lines: list[Line], dialect: Dialect, numeric: list[int]) -> tuple[int, int]:
    """From the first row of data to just past the last."""

    def is_data(index: int) -> bool:
        row = split(lines[index][1], dialect.delimiter)
        cells = [row[column] for column in numeric if column < len(row)]
        numbers, blanks = sum(map(looks_numeric, cells)), sum(cell.lower() in MISSING for cell in cells)
        if _TOTALS.fullmatch(row[0]):
            return False
        if len(row) == dialect.width:
            return numbers > 0 and 2 * (numbers + blanks) >= len(cells)
        return (
            numbers > 0
            and numbers + blanks == len(cells)
            and (index > 0 or len(row) > 2)
            and all(looks_numeric(cell) or cell.lower() in MISSING for cell in row[dialect.width :])
        )

    first = next(filter(is_data, range(len(lines))), None)
    if first is None:
        raise InputError("no rows of numbers were found")
    return first, 1 + next(filter(is_data, reversed(range(len(lines)))))


def _header(above: list[Line], dialect: Dialect, rows: int) -> tuple[list[str], list[str]]:
    """The column names, from the nearest line above the data that has one for each column."""
    names = [""] * dialect.width
    for number, line in above:
        words = split(line, dialect.delimiter)
        if all(map(looks_numeric, words)) and words[0] != str(rows):
            raise at_line(number, f"expected {counted(dialect.width, 'value')}, but found {len(words)}")
    for candidate in reversed(above[-2:]):
        cells = split(candidate[1], dialect.delimiter)
        cells += [""] * (dialect.width - len(cells) if dialect.delimiter != " " and len(cells) > 2 else 0)
        cells = [""] * (dialect.delimiter == " " and 2 < len(cells) + 1 == dialect.width) + cells  # as R writes
        if len(cells) == dialect.width and any(re.search(r"\w", cell) for cell in cells):
            names, above = cells, [other for other in above if other != candidate]
            break
    skipped = f"Skipped {counted(len(above), 'line')} above the table: line {listing(n for n, _ in above)}."
    return names, [skipped] if above else []


def _rows(
    lines: list[Line], dialect: Dialect, numeric: list[int], header: list[str], notes: list[str]
) -> tuple[list[int], list[list[str]]]:
    numbers, rows = [], []
    for number, line in lines:
        row = split(line, dialect.delimiter)
        if row == header:
            notes.append(f"Skipped the repeated header on line {number}.")
            continue
        if len(row) != dialect.width:
            if any(row[dialect.width :]):
                raise at_line(number, f"expected {counted(dialect.width, 'value')}, but found {len(row)}")
            if dialect.delimiter == " " and all(looks_numeric(row[i]) for i in numeric if i < len(row)):
                row = [cell if numeric[-1] < len(row) else "" for cell in row]  # which one is missing is unknown
            row = (row + [""] * dialect.width)[: dialect.width]
        numbers.append(number)
        rows.append(row)
    return numbers, rows


def _to_numbers(cells: list[str], mark: str) -> Array:
    """NaN where a cell is missing or not a number."""
    return np.array([number_in(cell, mark) for cell in cells], dtype=float)
