"""Reads a plain matrix of distances. It may be full or a triangle, and may have names for its rows and columns."""

import re
from collections.abc import Iterator
from itertools import product

import numpy as np

from psocore.files.cells import DELIMITERS, MISSING, decimal_mark, looks_numeric, number_in, split
from psocore.files.instances import Cities
from psocore.files.lines import content_and_comments
from psocore.files.metrics import Metric
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.wording import exact, listing

Cells = list[list[str]]
_BLANK = MISSING | {"x", "inf"}
_AXIS = re.compile(r"[xyz][0-9]*", re.I)
_AROUND = 20  # how many lines of other text may be above or below the matrix


def distances_in_text(text: str, name: str) -> Cities | None:
    if text.count("\n") > 2 * limits.MATRIX_CITIES + _AROUND:
        return None
    lines = [line for _, line in content_and_comments(text)[0]]
    widest = max((len(re.findall(r"[0-9][^\s;|,]*", line)) for line in lines[:_AROUND] + lines[-_AROUND:]), default=0)
    if widest < len(lines) - 2 * _AROUND:  # The numbers are far from forming a square.
        return None
    delimiters = [each for each in DELIMITERS if each == " " or any(each in line for line in lines[-3:])]
    found = (distances_in([split(line, each) for line in lines], name, each) for each in delimiters)
    return next(filter(None, found), None)


def distances_in(rows: Cells, name: str, delimiter: str = "\t") -> Cities | None:
    """Returns the cities if the rows form a distance matrix with an empty or zero diagonal, and otherwise None."""
    if not 3 <= len(rows) <= limits.MATRIX_CITIES + _AROUND:
        return None
    mark, notes = decimal_mark([cell for row in rows[:50] for cell in row], delimiter)
    readings = list(_readings(rows))
    if readings and {len(row) for row in readings[0][2]} != {len(readings[0][2])}:
        readings.reverse()  # If the matrix is not square as it is, a line of 1, 2, 3… is read as names.
    readings += [
        (header, sides, body) for header, sides, body in _readings(rows, "-1") if body and len(body) == len(body[0])
    ]
    for header, sides, body in readings:
        numbers = [[number_in(cell, mark) for cell in row] for row in body]
        if any(value is None or (value < 0 and value != -1) for row in numbers for value in row):
            continue
        if (matrix := _square([np.array(row, float) for row in numbers])) is None:
            continue
        if (matrix < 0).any() and not np.array_equal(matrix, matrix.T):
            continue
        if header and all(map(_AXIS.fullmatch, header)):
            return None
        names = next(
            (tuple(each) for each in (sides, header, header[1:]) if len(each) == len(matrix) and all(each)), None
        )
        refuse_gaps_and_asymmetry(matrix, names)
        notes.append(f"Read as the distances between {len(matrix):,} cities. If its rows are points, choose columns.")
        return Cities(name, Metric.EXPLICIT, None, matrix, tuple(notes), names=names)
    return None


def _readings(rows: Cells, gap: str = "") -> Iterator[tuple[list[str], list[str], Cells]]:
    """Yields each possible reading of the rows: the column names, the row names and the filled cells.

    Names may be numbers. A blank cell is replaced by `gap`, or left out if `gap` is empty.
    """
    mostly_numbers = [2 * sum(map(looks_numeric, row[1:] or row)) > sum(map(_is_word, row)) - 3 for row in rows]
    filled = [index for index, row in enumerate(rows) if mostly_numbers[index] and any(map(looks_numeric, row))]
    if not filled:
        return
    # A title, a count or a line of column numbers may come before the matrix.
    for skipped, numbered in product(range(3), (False, True)):
        first, last = filled[min(skipped, len(filled) - 1)], filled[-1] + 1
        if not numbered:  # In a triangle with no diagonal, the row of the first or the last city holds only its name.
            first, last = (
                first - _is_lone_name(rows[first - 1 : first], rows[first]),
                last + _is_lone_name(rows[last:], rows[last - 1]),
            )
        above = [[cell for cell in row if cell] for row in rows[max(0, first - 2) : first]]
        if skipped and not all(_may_head(rows[index]) for index in filled[:skipped]):
            continue
        sides, body = [], []
        for row in rows[first:last]:
            words = numbered or next(
                (i for i, cell in enumerate(row) if looks_numeric(cell) or not _is_word(cell)), len(row)
            )
            sides.append(" ".join(row[:words]))
            body.append(list(filter(None, (gap if cell.lower() in _BLANK else cell for cell in row[words:]))))
        if not numbered or _counts(sides):
            yield max(above, key=len, default=[]), sides, [row for row in body if row]


def _is_lone_name(rows: Cells, neighbour: list[str]) -> bool:
    words = [cell for row in rows[:1] for cell in row if cell.lower() not in _BLANK]
    return len(words) == 1 == sum(map(looks_numeric, neighbour)) and _is_word(words[0]) and _is_word(neighbour[0])


def _is_word(cell: str) -> bool:
    return not looks_numeric(cell) and (cell.lower() not in _BLANK or cell == "X")


def _may_head(row: list[str]) -> bool:
    numbers = [cell for cell in row if looks_numeric(cell)]
    return len(numbers) == 1 or _counts(numbers)


def _counts(cells: list[str]) -> bool:
    return any(cells == [str(first + index) for index in range(len(cells))] for first in (0, 1))


def _square(rows: list[Array]) -> Array | None:
    count, lengths = len(rows), [len(row) for row in rows]
    if count < 3:
        return None
    if lengths == [count] * count:
        matrix = np.array(rows)
        diagonal = matrix.diagonal().copy()
        np.fill_diagonal(matrix, 0)
        # Some files have a huge number on the diagonal.
        if np.ptp(diagonal) or 0 < diagonal[0] < max(999, matrix.max()):
            return None
        matrix = matrix + matrix.T if not (np.triu(matrix).any() and np.tril(matrix).any()) else matrix
    elif lengths == [count - 1] * count and count > 3:  # the diagonal is left blank
        matrix = np.array([np.insert(row, index, 0) for index, row in enumerate(rows)])
        if not np.array_equal(matrix, matrix.T):  # It is then an ordinary table with one more row than columns.
            return None
    elif sorted(lengths) == list(range(1, count + 1)) and lengths in (sorted(lengths), sorted(lengths)[::-1]):
        lower = lengths[0] == 1
        has_diagonal = not any(row[-1 if lower else 0] for row in rows)
        size = count + (not has_diagonal)
        matrix, triangle = np.zeros((size, size)), np.tri(size, k=has_diagonal - 1, dtype=bool)
        matrix[triangle if lower else triangle.T] = np.concatenate(rows)
        matrix = matrix + matrix.T
    else:
        return None
    return matrix if np.count_nonzero(matrix) > 0.7 * len(matrix) * (len(matrix) - 1) else None


def refuse_gaps_and_asymmetry(matrix: Array, names: tuple[str, ...] | None) -> None:
    """Raises an error if a distance is missing, which a negative number marks, or differs from the way back."""
    if len(gaps := np.argwhere(np.triu(matrix < 0))):
        roads = (
            " to ".join(names[city][:40] if names else f"city {city + 1}" for city in pair)
            for pair in gaps[:5].tolist()
        )
        raise InputError(
            f"there is no distance from {listing(roads, 4)}. Every two cities need one: "
            "give the length of the detour, or a very large number for a road that must not be used"
        )
    for row, column in np.argwhere(matrix != matrix.T)[:1].tolist():
        start, end = (names[city][:40] if names else f"city {city + 1}" for city in (row, column))
        raise InputError(
            f"the distance matrix is asymmetric: {start} to {end} is {exact(matrix[row, column])}, but the way back is "
            f"{exact(matrix[column, row])}. Only the symmetric TSP is supported; if its rows are points, choose columns"
        )
