"""Finds the rows of data in a text, among titles, prose, comments, a header and footnotes."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from psocore import limits
from psocore.errors import InputError, at_line
from psocore.formats.cells import MISSING, looks_numeric, sniff, split
from psocore.wording import counted, listing

_SAMPLE = 150
_COMMENT_STARTS = ("#", "//", "%")
_TOTALS = re.compile(r"(grand |sub)?totals?:?|sum:?|mean:?|average:?", re.I)
_HEADING = re.compile(r"name|id|label|class|city|country|region|item", re.I)

Line = tuple[int, str]


class Grid(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    lines: list[int]  # where each row stands in the file
    numeric: list[int]  # the columns that hold numbers
    delimiter: str
    notes: list[str]


def find_grid(text: str) -> Grid:
    if text.count("\n") > limits.POINTS:  # refuse before splitting anything
        with_digits = sum(1 for _ in islice(re.finditer(r"[0-9].*", text), 2 * limits.POINTS))
        if with_digits > limits.POINTS + _SAMPLE:
            raise InputError(f"too many points: the rows are over the limit of {limits.POINTS:,}")
    return _Finder(list(_content(text))).grid()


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


class _Finder:
    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._notes: list[str] = []
        sample = [line for _, line in (lines if len(lines) <= 2 * _SAMPLE else lines[:_SAMPLE] + lines[-_SAMPLE:])]
        self._delimiter, self._width = sniff(sample)
        limits.check(self._width - 10, limits.DIMENSIONS, "features")
        limits.check(self._width * len(lines), limits.TABLE_CELLS, "cells")
        full = [row for row in map(self._split, sample) if len(row) == self._width and any(map(looks_numeric, row))]
        filled = [[cell for cell in column if cell.lower() not in MISSING] for column in zip(*full, strict=True)]
        self._numeric = [
            i for i, cells in enumerate(filled) if cells and 2 * sum(map(looks_numeric, cells)) >= len(cells)
        ]

    def grid(self) -> Grid:
        first = self._first_row()
        last = 1 + next(index for index in reversed(range(len(self._lines))) if self._likeness(index) >= 0.5)
        header = self._header(self._lines[:first], last - first)
        if last < len(self._lines):
            self._notes.append(f"Skipped the text below the table, from line {self._lines[last][0]}.")
        numbers, rows = [], []
        for number, line in self._lines[first:last]:
            row = self._split(line)
            if row == header and not all(map(looks_numeric, row)):
                self._notes.append(f"Skipped the repeated header on line {number}.")
            else:
                numbers.append(number)
                rows.append(row if len(row) == self._width else self._evened(row, number))
        return Grid(header, rows, numbers, self._numeric, self._delimiter, self._notes)

    def _split(self, line: str) -> list[str]:
        row = split(line, self._delimiter)
        if len(row) != self._width and self._delimiter == "\t" and len(line.split()) == self._width:
            return line.split()  # a row typed by hand among tabbed ones
        return row

    def _likeness(self, index: int) -> float:
        """How much a line looks like data: 1 if every cell that should be a number is one, or is missing."""
        row = self._split(self._lines[index][1])
        cells = [row[column] for column in self._numeric if column < len(row)] + row[self._width :]
        numbers, blanks = sum(map(looks_numeric, cells)), sum(cell.lower() in MISSING for cell in cells)
        if not numbers or _TOTALS.fullmatch(row[0]):
            return 0
        share = (numbers + blanks) / len(cells)
        return share if len(row) == self._width else float(share == 1 and (index > 0 or len(row) > 2))

    def _first_row(self) -> int:
        indices = range(len(self._lines))
        first = next((index for index in indices if self._likeness(index) == 1), None)
        if first is None:
            raise InputError("no rows of numbers were found")
        row = self._split(self._lines[first][1])
        words = [cell for column, cell in enumerate(row) if column not in self._numeric]
        numbered = len(row) > 2 and row == ["", *map(str, range(len(row) - 1))]  # as pandas writes
        if (numbered or (words and all(map(_HEADING.fullmatch, words)))) and first + 1 < len(self._lines):
            return first + 1 if self._likeness(first + 1) >= 0.5 else first
        if row == list(map(str, range(len(row)))) and len(row) > 1:
            self._notes.append(f"Line {self._lines[first][0]} was read as a point, though it may number the columns.")
        damaged = first  # rows between a header and the first clean row are data too, and must be reported
        while damaged and self._likeness(damaged - 1) >= 0.5:
            damaged -= 1
        return damaged if damaged and len(self._split(self._lines[damaged - 1][1])) == self._width else first

    def _header(self, above: list[Line], rows: int) -> list[str]:
        """The column names, from the nearest line above the data that has one for each column."""
        for number, line in above:
            words = self._split(line)
            if all(map(looks_numeric, words)) and words[0] != str(rows):  # a count of the rows may stand there
                raise self._ragged(words, number)
        names = [""] * self._width
        for number, line in reversed(above[-2:]):
            cells, spaced = self._split(line), self._delimiter == " "
            if spaced and 2 < len(cells) + 1 == self._width:
                cells.insert(0, "")  # as R writes
            elif not spaced and len(cells) > 2:
                cells += [""] * (self._width - len(cells))
            if len(cells) == self._width and any(re.search(r"\w", cell) for cell in cells):
                names, above = cells, [other for other in above if other[0] != number]
                if any(map(looks_numeric, names)):
                    self._notes.append(f"Line {number} was read as the header.")
                break
        if above:
            lines = listing(number for number, _ in above) if len(above) < 5 else f"{above[0][0]} to {above[-1][0]}"
            self._notes.append(f"Skipped the text above the table, on line {lines}.")
        return names

    def _evened(self, row: list[str], number: int) -> list[str]:
        if any(row[self._width :]):
            raise self._ragged(row, number)
        if (
            self._delimiter == " "
            and self._numeric[-1] >= len(row)
            and all(map(looks_numeric, row[self._numeric[0] :]))
        ):
            row = []  # with no delimiters to count, which value is missing is unknown
        return (row + [""] * self._width)[: self._width]

    def _ragged(self, row: list[str], number: int) -> InputError:
        return at_line(number, f"expected {counted(self._width, 'value')}, but found {len(row)}")
