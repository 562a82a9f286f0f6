"""Finds the rows of data in a text, among titles, prose, comments, a header and footnotes."""

import re
from itertools import islice
from typing import NamedTuple

from psocore.files.cells import MISSING, looks_numeric, sniff, split
from psocore.files.lines import Line, content_and_comments
from psocore.support import limits
from psocore.support.errors import InputError, at_line
from psocore.support.wording import counted, listing

_SAMPLE = 150
_TOTALS = re.compile(r"(grand |sub)?totals?:?|sum:?|mean:?|average:?", re.I)
_HEADING = re.compile(r"name|id|label|class|city|country|region|item", re.I)


class Grid(NamedTuple):
    header: list[str]
    rows: list[list[str]]
    lines: list[int]  # the line number of each row in the file
    numeric: list[int]  # the columns that hold numbers
    delimiter: str
    notes: list[str]
    classes: tuple[int, ...] = ()  # columns that the file declares to be labels


def find_grid(text: str) -> Grid:
    if text.count("\n") > limits.POINTS:  # A file that is too large is refused before any line is split.
        with_digits = sum(1 for _ in islice(re.finditer(r"[0-9].*", text), 2 * limits.POINTS))
        if with_digits > limits.POINTS + _SAMPLE:
            raise InputError(f"too many points: the rows are over the limit of {limits.POINTS:,}")
    return _Finder(*content_and_comments(text)).grid()


class _Finder:
    def __init__(self, lines: list[Line], comments: list[Line]) -> None:
        self._lines, self._comments = lines, comments
        self._notes: list[str] = []
        self._numeric: list[int] = []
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
        last = 1 + next(
            (index for index in reversed(range(first, len(self._lines))) if self._is_row(index, -1, 0.5)), first
        )
        header = self._header(self._lines[:first], last - first) or self._commented_header(self._lines[first][0])
        if last < len(self._lines):
            self._notes.append(f"Skipped the text below the table, from line {self._lines[last][0]}.")
        if among := [n for n, line in self._comments if n > self._lines[first][0] and re.search("[0-9]", line)]:
            self._notes.append(f"Skipped the comments on line {listing(among)}.")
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
            return line.split()  # This row was typed with spaces, although the others have tabs.
        return self._with_name_joined(row) if len(row) != self._width and self._delimiter == " " else row

    def _with_name_joined(self, row: list[str]) -> list[str]:
        """Joins the words of a name before or after the numbers into one cell, if spaces separate the cells."""
        count, spare = len(self._numeric), self._width - len(self._numeric)
        if count > 1 and spare and len(row) > count:
            if (
                self._numeric[0] == spare
                and all(map(looks_numeric, row[-count:]))
                and not looks_numeric(row[-count - 1])
            ):
                return [" ".join(row[:-count]), *[""] * (spare - 1), *row[-count:]]
            if (
                self._numeric[-1] == count - 1
                and all(map(looks_numeric, row[:count]))
                and not looks_numeric(row[count])
            ):
                return [*row[:count], " ".join(row[count:]), *[""] * (spare - 1)]
        return row

    def _likeness(self, index: int) -> float:
        """Returns how much a line looks like data, from 0 to 1.

        It is 1 if each numeric cell is a number or is missing.
        """
        row = self._split(self._lines[index][1])
        cells = [row[column] for column in self._numeric if column < len(row)] + row[self._width :]
        numbers, blanks = sum(map(looks_numeric, cells)), sum(cell.lower() in MISSING for cell in cells)
        if not numbers or _TOTALS.fullmatch(row[0]):
            return 0
        share = (numbers + blanks) / len(cells)
        return share if len(row) == self._width else float(share == 1 and (index > 0 or len(row) > 2))

    def _is_row(self, index: int, inward: int, least: float) -> bool:
        """Returns whether the line is a row of the table.

        A line of another width counts only if it is next to the table, so a single number in the text is not a row.
        """
        if self._likeness(index) < least:
            return False
        is_whole, neighbour = len(self._split(self._lines[index][1])) == self._width, index + inward
        return is_whole or not 0 <= neighbour < len(self._lines) or self._likeness(neighbour) >= 0.5

    def _first_row(self) -> int:
        indices = range(len(self._lines))
        first = next((index for index in indices if self._is_row(index, 1, 1)), None)
        if first is None:
            raise InputError("no rows of numbers were found")
        row = self._split(self._lines[first][1])
        if self._is_numeric_header(row) and first + 1 < len(self._lines) and self._likeness(first + 1) >= 0.5:
            return first + 1
        counts = [str(len(self._lines) - first - 1), str(self._width)]
        if len(row) > 1 and row in (counts, list(map(str, range(len(row))))):
            self._notes.append(f"Line {self._lines[first][0]} was read as a point, though it may be a header.")
        # Damaged rows between the header and the first clean row are data too, and their errors must be reported.
        damaged = first
        while damaged and self._likeness(damaged - 1) >= 0.5:
            damaged -= 1
        return damaged if damaged and len(self._split(self._lines[damaged - 1][1])) == self._width else first

    def _is_numeric_header(self, row: list[str]) -> bool:
        """Returns whether a row with numbers is a header, such as one with years or with pandas' column numbers."""
        words = [cell for column, cell in enumerate(row) if column not in self._numeric]
        years = [int(cell) for cell in row if re.fullmatch(r"(19|20)[0-9][0-9]", cell)]
        by_year = len(years) == len(row) - 1 > 1 and years == sorted(set(years)) and not looks_numeric(row[0])
        numbered = len(row) > 2 and row == ["", *map(str, range(len(row) - 1))]
        return by_year or numbered or (bool(words) and all(map(_HEADING.fullmatch, words)))

    def _header(self, above: list[Line], rows: int) -> list[str]:
        """Returns the column names from the nearest line above the data that has a name for each column."""
        for number, line in above[-1:]:
            words = self._split(line)
            # A line that begins with the number of rows is allowed.
            if len(words) > 1 and all(map(looks_numeric, words)) and words[0] != str(rows):
                raise self._ragged(words, number)
        names: list[str] = []
        for number, line in reversed(above[-2:]):
            cells, spaced = self._split(line), self._delimiter == " "
            if spaced and 2 < len(cells) + 1 == self._width:
                cells.insert(0, "")  # R writes no heading above the row names.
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

    def _commented_header(self, first_line: int) -> list[str]:
        """Returns the column names from a comment just above the data, which is where numpy.savetxt writes them."""
        names = self._split(dict(self._comments).get(first_line - 1, "").lstrip("#%/ "))
        fits = len(names) == self._width and not any(map(looks_numeric, names))
        return names if fits else [""] * self._width

    def _evened(self, row: list[str], number: int) -> list[str]:
        if any(row[self._width :]):
            raise self._ragged(row, number)
        if (
            self._delimiter == " "
            and self._numeric[-1] >= len(row)
            and all(map(looks_numeric, row[self._numeric[0] :]))
        ):
            row = []  # Without delimiters, we cannot know which value is missing.
        return (row + [""] * self._width)[: self._width]

    def _ragged(self, row: list[str], number: int) -> InputError:
        return at_line(number, f"expected {counted(self._width, 'value')}, but found {len(row)}")
