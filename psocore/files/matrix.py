"""The cluster matrix: a count of objects and dimensions, then the rows between square brackets."""

import re

import numpy as np

from psocore.files.instances import PointSet
from psocore.files.numbers import real, whole
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, at_line
from psocore.support.wording import counted, exact

_COMMENT = re.compile(r"(?://|#).*")
_OPENING = re.compile(r"\s*[-+.0-9][^\s\[,;]*[\s,;]+[^\s\[,;]+[\s,;]*\[\s*(?:[-+.0-9\]]|$)")
_CLUSTERS = re.compile(r"//.*?\b([1-9][0-9]{0,2}) clusters")
_HEAD = 20_000


def is_matrix(text: str) -> bool:
    head = _COMMENT.sub("", text[:_HEAD])
    # With a bracket on every row, it would be a pasted array.
    return bool(_OPENING.match(head)) and head.count("[") == 1


def read_matrix(text: str, name: str) -> PointSet:
    header, _, rest = _COMMENT.sub("", text).partition("[")
    body, _, trailer = rest.partition("]")
    header_line, first_line = header.rstrip().count("\n") + 1, header.count("\n") + 1
    words = header.replace(",", " ").replace(";", " ").split()
    if len(words) != 2:
        raise at_line(header_line, "expected the number of objects and of dimensions before '['")
    count, dimensions = (whole(word, header_line, "a count") for word in words)
    limits.check(count, limits.POINTS, "points")
    limits.check(dimensions, limits.DIMENSIONS, "features")
    limits.check(count * dimensions, limits.TABLE_CELLS, "numbers")
    if trailer.strip("; \t\n"):
        raise at_line(first_line + body.count("\n"), "there is text after the closing ']'")
    rows = _rows(body, first_line, dimensions)
    if len(rows) != count:
        raise at_line(header_line, f"the header says {counted(count, 'object')}, but there are {len(rows):,} rows")
    if not rows:
        raise InputError("there are no points")
    clusters = _CLUSTERS.search(text[:_HEAD][: len(header) + 500])
    return PointSet(name, np.array(rows), clusters=int(clusters[1]) if clusters else None)


def _rows(body: str, line: int, dimensions: int) -> list[list[float]]:
    """Returns the rows. A row ends at a semicolon, or at the end of a line if it has all its values."""
    rows: list[list[float]] = []
    row: list[float] = []
    for number, content in enumerate((body + ";").split("\n"), line):
        pieces = content.split(";")
        for index, piece in enumerate(pieces, 1):
            if re.search(r",\s*,", piece):
                raise at_line(number, "a value is missing between two commas")
            row += [real(word, number) for word in piece.replace(",", " ").split()]
            if len(row) == dimensions and row:
                rows.append(row)
                row = []
            elif len(row) > dimensions or (row and index < len(pieces)):
                raise at_line(number, f"expected {counted(dimensions, 'value')} in the row, but found {len(row)}")
    return rows


def write_matrix(points: Array, clusters: int | None = None) -> str:
    rows = ";\n".join(", ".join(map(exact, point)) for point in points.tolist())
    comment = "objects, dimensions" + (f" (made of {clusters} clusters)" if clusters else "")
    return f"{len(points)}, {points.shape[1]}  // {comment}\n[\n{rows}\n]\n"
