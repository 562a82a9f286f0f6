"""Reads distances from a list of roads, in which each row has two cities and the distance between them."""

import re

import numpy as np

from psocore.files.cells import DELIMITERS, MISSING, decimal_mark, looks_numeric, number_in, split
from psocore.files.distances import refuse_gaps_and_asymmetry
from psocore.files.instances import Cities
from psocore.files.lines import content_and_comments
from psocore.files.metrics import Metric
from psocore.support import limits
from psocore.support.errors import at_line
from psocore.support.wording import Remark, exact

_FROM_AND_TO = re.compile(
    r"(?i)(from|source|src|start|origin|i|u|\w+[ _]?[1a])\b.*;(to|target|dest\w*|dst|end|j|v|\w+[ _]?[2b])\b.*"
)
_SAMPLE, _MOST_SKIPPED = 20, 5


def roads_in(text: str, name: str) -> Cities | None:
    """Returns the cities if the text is a list of roads, and otherwise None.

    If the cities are named only by numbers, the list must have a heading, or a road between every two cities.
    """
    head = [line for _, line in content_and_comments(text[:4000])[0][:_SAMPLE]]
    fitting = (each for each in DELIMITERS if sum(len(split(line, each)) == 3 for line in head) > max(2, len(head) / 2))
    if (delimiter := next(fitting, None)) is None or sum(_has_two_cities(split(line, delimiter)) for line in head) < 3:
        return None
    lines = [(number, split(line, delimiter)) for number, line in content_and_comments(text)[0]]
    rows = [(number, row) for number, row in lines if _has_two_cities(row)]
    if sum(number > rows[0][0] for number, _ in lines) >= len(rows) or len(lines) - len(rows) > _MOST_SKIPPED:
        return None
    starts, ends = ([row[side] for _, row in rows] for side in (0, 1))
    names = list(dict.fromkeys(city for _, row in rows for city in row[:2]))
    pairs = {frozenset(row[:2]) for _, row in rows if row[0] != row[1]}
    is_headed = any(
        _FROM_AND_TO.fullmatch(";".join(row[:2])) and "x1" not in row for number, row in lines[: len(lines) - len(rows)]
    )
    if all(map(looks_numeric, names)) and not is_headed:
        is_a_list = 3 < len(names) <= limits.MATRIX_CITIES and len(pairs) == len(names) * (len(names) - 1) // 2
    else:
        is_a_list = bool(set(starts) & set(ends)) and len(pairs) >= len(names) - 1
    if not is_a_list or len(names) < 3:
        return None
    limits.check(len(names), limits.MATRIX_CITIES, "cities for a list of roads")
    names = sorted(names, key=int) if all(name.isdecimal() for name in names) else names
    place, matrix = {city: index for index, city in enumerate(names)}, np.full((len(names),) * 2, -1.0)
    mark, notes = decimal_mark([row[2] for _, row in rows[:2000]], delimiter)
    for number, (start, end, cell) in rows:
        length, at = number_in(cell, mark), (place[start], place[end])
        if length is not None and matrix[at] not in (-1, length):
            raise at_line(number, f"{start[:40]} to {end[:40]} was already given as {exact(matrix[at])}")
        matrix[at] = -1 if length is None or length < 0 else length
    matrix = np.where(matrix < 0, matrix.T, matrix)
    np.fill_diagonal(matrix, 0)
    refuse_gaps_and_asymmetry(matrix, tuple(names))
    notes.append(Remark(f"Read as the roads between {len(names):,} cities. If its rows are points, choose columns."))
    return Cities(name, Metric.EXPLICIT, None, matrix, tuple(notes), names=tuple(names))


def _has_two_cities(row: list[str]) -> bool:
    if len(row) != 3 or not (looks_numeric(row[2]) or row[2].lower() in (*MISSING, "inf")):
        return False
    return all(cell and (cell.isdecimal() or not looks_numeric(cell)) for cell in row[:2])
