"""Opening a file of any kind. Its content decides what it is, not its extension."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from psocore.core.problem import Origin
from psocore.files.instances import Instance
from psocore.files.matrix import is_matrix, read_matrix
from psocore.files.table import Table, read_table
from psocore.files.text import Text, about, read_text
from psocore.files.tsplib import is_tour, is_tsplib, read_tour, read_tsplib
from psocore.support.arrays import Indices
from psocore.support.errors import InputError

_TOML = re.compile(r"^[ \t]*(format[ \t]*=|\[\[?(problem|settings|vary|cases)\])", re.M)
_EXPERIMENT = re.compile(r"^[ \t]*(repeats[ \t]*=|\[\[?(vary|cases)\])", re.M)


class Document(NamedTuple):
    path: Path
    text: Text
    kind: str  # "experiment", "scenario", "tour", "tsplib", "matrix" or "table"

    def table(self) -> Table:
        with about(self.path):
            table = read_table(self.text.content, self.path.stem)
        return table._replace(notes=self.text.notes + table.notes)

    def instance(self, columns: Sequence[str | int] | None = None, table: Table | None = None) -> Instance:
        """`table` saves reading it again where it has been shown as a preview."""
        source = str(self.path.resolve())
        if self.kind == "table":
            table = table or self.table()
            with about(self.path):
                numbers = None if columns is None else table.numbers_of(columns)
                return replace(table.points(numbers), origin=Origin(source, numbers))
        with about(self.path):
            if self.kind in ("scenario", "experiment"):
                raise InputError(f"this is a Swarmscope {self.kind}, not a set of points or cities")
            if columns is not None:
                raise InputError("columns can be chosen only in a table")
            found = (read_matrix if self.kind == "matrix" else read_tsplib)(self.text.content, self.path.stem)
        return replace(found, notes=self.text.notes + found.notes, origin=Origin(source))

    def tour(self) -> Indices:
        with about(self.path):
            if self.kind not in ("tour", "tsplib"):
                raise InputError("this is not a TSPLIB tour: it has no TOUR_SECTION")
            return read_tour(self.text.content)


def open_document(path: Path) -> Document:
    with about(path):
        return document_of(path, read_text(path))


def document_of(path: Path, text: Text) -> Document:
    return Document(path, text, _kind(text.content))


def _kind(content: str) -> str:
    if _TOML.search(content[:100_000]):
        return "experiment" if _EXPERIMENT.search(content) else "scenario"
    if is_tsplib(content):
        return "tour" if is_tour(content) else "tsplib"
    return "matrix" if is_matrix(content) else "table"
