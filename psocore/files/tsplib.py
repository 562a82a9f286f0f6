"""TSPLIB instances and tours."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from psocore.files.instances import Cities
from psocore.files.metrics import Metric
from psocore.files.numbers import real, whole
from psocore.support import limits
from psocore.support.arrays import Array, Indices
from psocore.support.errors import InputError, at_line, quoted
from psocore.support.wording import counted, exact

_KEYS = {"NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"}
_KEYS |= {"NODE_COORD_TYPE", "DISPLAY_DATA_TYPE"}
_SECTIONS = {"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION"}
_SIGN = re.compile(
    r"^[ \t]*(?:\w+_SECTION[ \t:]*(?:$|[0-9])|(?:EDGE_WEIGHT_TYPE|DIMENSION)[ \t]*:|TYPE[ \t]*:[ \t]*TSP)", re.I | re.M
)
_KEYWORD = re.compile(r"([A-Za-z]\w*)\s*:?\s*(.*)")
_METRICS = {metric.name: metric for metric in Metric if metric not in (Metric.EXACT, Metric.SPHERE)}

# For each format: whether the numbers fill the upper triangle row by row, and whether they include the diagonal.
# A triangle read by columns is the other triangle read by rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False), "LOWER_ROW": (False, False),
    "UPPER_DIAG_ROW": (True, True), "LOWER_DIAG_ROW": (False, True),
    "UPPER_COL": (False, False), "LOWER_COL": (True, False),
    "UPPER_DIAG_COL": (False, True), "LOWER_DIAG_COL": (True, True),
}  # fmt: skip


class _Entry(NamedTuple):
    line: int
    value: str
    rows: list[tuple[int, str]]  # the lines of a section, with their numbers

    @property
    def word(self) -> str:
        """Returns the first word of the value in capitals, without any remark after it."""
        return re.split(r"[\s(]", self.value.upper(), maxsplit=1)[0]

    def words(self) -> Iterator[tuple[str, int]]:
        return ((word, line) for line, row in self.rows for word in row.split())


def is_tsplib(text: str) -> bool:
    return bool(_SIGN.search(text[:100_000]))


def _entries(text: str) -> tuple[dict[str, _Entry], list[str]]:
    entries: dict[str, _Entry] = {}
    notes: list[str] = []
    section: _Entry | None = None
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    for number, line in lines:
        if not line or line.startswith(("#", "//")):
            continue
        keyword = _KEYWORD.fullmatch(line)
        if keyword is None and section is not None:
            section.rows.append((number, line))
            continue
        key, value = (keyword[1].upper(), keyword[2]) if keyword else ("", "")
        if key == "EOF":
            if any(rest for _, rest in lines):
                notes.append(f"The text after EOF on line {number} was ignored.")
            break
        if key in entries and key != "COMMENT" and (key.endswith("_SECTION") or entries[key].value != value):
            raise at_line(number, f"{key} appears a second time")
        if key.endswith("_SECTION"):
            section = entries[key] = _Entry(number, "", [(number, value)] if value else [])
        elif key in _KEYS:
            section, entries[key] = None, _Entry(number, value, [])
            _refuse_early(key, entries[key])
        elif section is not None and ":" not in line:
            raise at_line(number, f"expected numbers, but found {quoted(line)}")
        else:
            notes.append(f"Line {number} was ignored: {quoted(line)}.")
    return entries, notes[:10]


def _refuse_early(key: str, entry: _Entry) -> None:
    if key == "TYPE" and entry.word not in ("TSP", "TOUR"):
        raise at_line(entry.line, f"TYPE {entry.word[:20]} is not supported; only the symmetric TSP is")
    if key == "DIMENSION":
        limits.check(whole(entry.word, entry.line, "DIMENSION"), limits.CITIES, "cities")


def read_tsplib(text: str, name: str) -> Cities:
    entries, notes = _entries(text)
    for key, entry in entries.items():
        if key.endswith("_SECTION") and key not in _SECTIONS:
            raise at_line(entry.line, f"{key[:40]} is not supported")
    metric = _metric(entries, notes)
    stated = entries.get("DIMENSION")
    count = whole(stated.word, stated.line, "DIMENSION") if stated else None
    name = entries["NAME"].value or name if "NAME" in entries else name
    if metric is not Metric.EXPLICIT:
        points = _coordinates(_needed(entries, "NODE_COORD_SECTION"), count, metric.dimensions, notes)
        return Cities(name, metric, points, notes=tuple(notes))
    if count is None or count < 1:
        raise InputError("a distance matrix needs a DIMENSION of at least 1")
    matrix = _matrix(_needed(entries, "EDGE_WEIGHT_SECTION"), _needed(entries, "EDGE_WEIGHT_FORMAT"), count)
    display = entries.get("DISPLAY_DATA_SECTION") or entries.get("NODE_COORD_SECTION")
    if display is None:
        notes.append("The file has no coordinates: the cities are laid out from their distances.")
    return Cities(name, metric, _coordinates(display, count, 2, notes) if display else None, matrix, tuple(notes))


def _needed(entries: dict[str, _Entry], key: str) -> _Entry:
    if key not in entries:
        raise InputError(f"{key} is missing")
    return entries[key]


def _metric(entries: dict[str, _Entry], notes: list[str]) -> Metric:
    entry = entries.get("EDGE_WEIGHT_TYPE")
    if entry is None:
        guess = Metric.EXPLICIT if "EDGE_WEIGHT_SECTION" in entries else Metric.EUC_2D
        notes.append(f"EDGE_WEIGHT_TYPE is missing; {guess.name} was assumed.")
        return guess
    if entry.word not in _METRICS:
        raise at_line(entry.line, f"EDGE_WEIGHT_TYPE {entry.word[:20]} is not supported; use {', '.join(_METRICS)}")
    return _METRICS[entry.word]


def _coordinates(section: _Entry, count: int | None, dimensions: int, notes: list[str]) -> Array:
    limits.check(len(section.rows), limits.CITIES, "cities")
    cities: dict[int, list[float]] = {}
    for line, row in section.rows:
        words = row.split()
        if len(words) != dimensions + 1:
            raise at_line(line, f"expected a city's number and {dimensions} coordinates, but found {quoted(row)}")
        city = whole(words[0], line, "a city's number")
        if city in cities:
            raise at_line(line, f"city {city} appears a second time")
        cities[city] = [real(word, line) for word in words[1:]]
    if count is not None and len(cities) != count:
        raise at_line(
            section.line, f"DIMENSION is {count}, but this section has {counted(len(cities), 'city', 'cities')}"
        )
    ids = sorted(cities)
    if ids != list(range(1, len(ids) + 1)):
        notes.append(f"The cities were numbered from {ids[0]} to {ids[-1]}; they are now 1 to {len(ids)}.")
    return np.array([cities[city] for city in ids])


def _matrix(section: _Entry, layout: _Entry, count: int) -> Array:
    limits.check(count, limits.MATRIX_CITIES, "cities for an explicit matrix")
    if layout.word != "FULL_MATRIX" and layout.word not in _TRIANGLES:
        raise at_line(layout.line, f"EDGE_WEIGHT_FORMAT {layout.word[:20]} is not a layout of a matrix")
    upper, diagonal = _TRIANGLES.get(layout.word, (None, True))
    expected = count**2 if upper is None else count * (count + (1 if diagonal else -1)) // 2
    numbers = np.fromiter((real(word, line) for word, line in section.words()), float)
    if len(numbers) != expected:
        raise at_line(section.line, f"{layout.word} for {count} cities takes {expected} numbers, not {len(numbers)}")
    if upper is None:
        matrix = numbers.reshape(count, count)
        for row, column in np.argwhere(matrix != matrix.T)[:1] + 1:
            raise at_line(section.line, f"the matrix is not symmetric: {row} to {column} differs from the way back")
    else:
        matrix, lower = np.zeros((count, count)), np.tri(count, k=0 if diagonal else -1, dtype=bool)
        filled = lower.T if upper else lower
        matrix[filled] = matrix.T[filled] = numbers
    np.fill_diagonal(matrix, 0)
    return matrix


def read_tour(text: str) -> Indices:
    """Returns the cities in the order of the visits, counted from 0."""
    entries, _ = _entries(text)
    section = _needed(entries, "TOUR_SECTION")
    lines: dict[int, int] = {}
    for word, line in section.words():
        city = whole(word, line, "a city's number")
        if city == -1:
            break
        if city in lines:
            raise at_line(line, f"city {city} is visited twice")
        lines[city] = line
    stated = entries.get("DIMENSION")
    if stated and whole(stated.word, stated.line, "DIMENSION") != len(lines):
        raise at_line(stated.line, f"DIMENSION is {stated.word}, but the tour visits {len(lines)} cities")
    if not lines:
        raise at_line(section.line, "the tour is empty")
    first = 0 if 0 in lines else 1  # some programs count from 0
    for city, line in lines.items():
        if not first <= city < first + len(lines):
            raise at_line(line, f"there is no city {city} in a tour of {len(lines)} cities")
    return np.array(list(lines), np.int32) - first


def is_tour(text: str) -> bool:
    sections = {section.upper() for section in re.findall(r"(?im)^[ \t]*(\w+_SECTION)", text[:100_000])}
    return sections == {"TOUR_SECTION"}


def write_tsplib(points: Array, name: str, comment: str = "Made with Swarmscope") -> str:
    header = _header(NAME=name, COMMENT=comment, TYPE="TSP", DIMENSION=len(points), EDGE_WEIGHT_TYPE="EUC_2D")
    rows = "".join(f"{city} {exact(x)} {exact(y)}\n" for city, (x, y) in enumerate(points.tolist(), 1))
    return f"{header}NODE_COORD_SECTION\n{rows}EOF\n"


def write_tour(tour: Indices, name: str, length: float) -> str:
    header = _header(NAME=f"{name}.tour", COMMENT=f"Length {exact(length)}", TYPE="TOUR", DIMENSION=len(tour))
    rows = "".join(f"{city + 1}\n" for city in tour.tolist())
    return f"{header}TOUR_SECTION\n{rows}-1\nEOF\n"


def _header(**fields: object) -> str:
    """Returns the header lines. Keywords inside a value are put in lower case, because other programs split at them."""
    keywords = re.compile("|".join([*_KEYS, "EOF", "CAPACITY", "_SECTION"]))
    values = (keywords.sub(lambda found: found[0].lower(), " ".join(str(value).split())) for value in fields.values())
    return "".join(f"{key}: {value}\n" for key, value in zip(fields, values, strict=True))
