"""Tables of points as people save them: CSV, TSV or text with spaces, perhaps with other text around the numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from psocore.files.cells import MISSING, decimal_mark, looks_numeric, number_in
from psocore.files.columns import Column, with_roles
from psocore.files.grid import Grid
from psocore.files.instances import PointSet
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, at_line, quoted
from psocore.support.wording import counted, listing

_AXIS = re.compile(
    r"(?:(?:pos|position|coord|coordinate)[ _.-]?)?([xyz])(?:[ _.-]?(?:pos\w*|coord\w*|axis)| ?\(.*\))?", re.I
)


class Table(NamedTuple):
    name: str
    columns: list[Column]
    lines: Array  # the line number of each row in the file
    notes: tuple[str, ...]

    @property
    def suggested(self) -> tuple[int, ...]:
        """Returns the numbers of the columns that look like features, counted from 1."""
        return self.in_order([column.number for column in self.columns if column.role == "feature"])

    def in_order(self, numbers: Sequence[int]) -> tuple[int, ...]:
        """Returns the column numbers, in the order x, y, z if the columns have those names."""
        axes = [_AXIS.fullmatch(self.columns[number - 1].name) for number in numbers]
        letters = [found[1].lower() if found else "" for found in axes]
        if sorted(letters) in (["x", "y"], ["x", "y", "z"]):
            return tuple(numbers[letters.index(letter)] for letter in sorted(letters))
        return tuple(numbers)

    def numbers_of(self, wanted: Sequence[str | int]) -> tuple[int, ...]:
        """Returns the column numbers for a list of numbers, ranges such as `2-5`, and header names."""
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
        naming = next((column for column in unused if column.role == "text"), None)
        worth_a_word = [column for column in unused if column.role != "empty" or column.name][:20]
        notes += [column.why_unused(column is classes, column is naming) for column in worth_a_word]
        names = [self.columns[number - 1].name for number in numbers]
        features = tuple(name or f"column {n}" for name, n in zip(names, numbers, strict=True)) if any(names) else ()
        labels = None if classes is None else tuple(np.array(classes.cells, object)[complete])
        titles = None if naming is None else tuple(np.array(naming.cells, object)[complete])
        return PointSet(self.name, values[complete], features, labels, notes=tuple(notes), names=titles)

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


def table_of(grid: Grid, name: str) -> Table:
    cells = [[row[index] for row in grid.rows] for index in range(len(grid.header))]
    mark, guesses = decimal_mark([cell for index in grid.numeric for cell in cells[index][:2000]], grid.delimiter)
    columns = [
        Column(index + 1, grid.header[index], column, _to_numbers(column, mark) if index in grid.numeric else None)
        for index, column in enumerate(cells)
    ]
    columns = [each._replace(role="class") if index in grid.classes else each for index, each in enumerate(columns)]
    return Table(name, with_roles(columns), np.array(grid.lines), (*grid.notes, *guesses))


def _to_numbers(cells: list[str], mark: str) -> Array:
    """Returns the cells as numbers, with NaN for a cell that is missing or is not a number."""
    return np.array([number_in(cell, mark) for cell in cells], dtype=float)
