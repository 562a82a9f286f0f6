"""Opens a file of any kind. The content of the file, not its extension, decides how it is read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from psocore.core.problem import Origin
from psocore.files.arff import arff_grid, is_arff
from psocore.files.arrays import Rows, array_rows, grid_of, is_array
from psocore.files.distances import distances_in, distances_in_text
from psocore.files.grid import find_grid
from psocore.files.instances import Cities, Instance
from psocore.files.knapsack import looks_like_a_knapsack
from psocore.files.matrix import is_matrix, read_matrix
from psocore.files.plain_tour import is_plain_tour, read_plain_tour
from psocore.files.roads import roads_in
from psocore.files.table import Table, table_of
from psocore.files.text import DecodedText, about, decode, read_bytes
from psocore.files.tsplib import is_tour, is_tsplib, read_tour, read_tsplib
from psocore.files.workbook import is_workbook, read_sheet
from psocore.support.arrays import Indices
from psocore.support.errors import InputError

_TOML = re.compile(r"^[ \t]*(format[ \t]*=|\[\[?(problem|settings|vary|cases)\])", re.M)
_MAY_BE_A_KNAPSACK = (
    "Its rows were read as points. If they are the items of a knapsack, use that tab, or -prob knapsack."
)
_EXPERIMENT = re.compile(r"^[ \t]*(repeats[ \t]*=|\[\[?(vary|cases)\])", re.M)


@dataclass(frozen=True)
class Document:
    path: Path
    text: DecodedText
    kind: str  # "experiment", "scenario", "tour", "tsplib", "matrix", "arff", "array" or "table"
    sheet: str | None = None  # the sheet of a workbook, if the user chose one
    sheets: tuple[str, ...] = ()  # the sheets that the user can choose from

    @property
    def has_columns(self) -> bool:
        return self.kind in ("arff", "array", "table")

    @cached_property
    def table(self) -> Table:
        with about(self.path):
            read = {"arff": arff_grid, "array": lambda _: grid_of(self._array), "table": find_grid}[self.kind]
            table = table_of(read(self.text.content), self.path.stem)
        doubt = (_MAY_BE_A_KNAPSACK,) if looks_like_a_knapsack(self.text.content) else ()
        return table._replace(notes=self.text.notes + table.notes + doubt)

    @cached_property
    def distances(self) -> Cities | None:
        """Returns the cities if the file holds a distance matrix or a list of roads, and otherwise None."""
        with about(self.path):
            if self.kind == "array":
                return distances_in([row.cells for row in self._array.rows], self.path.stem)
            content, name = self.text.content, self.path.stem
            return distances_in_text(content, name) or roads_in(content, name) if self.kind == "table" else None

    def instance(self, columns: Sequence[str | int] | None = None) -> Instance:
        origin = Origin(str(self.path.resolve()), sheet=self.sheet)
        if self.has_columns and (columns is not None or self.distances is None):
            table = self.table
            with about(self.path):
                numbers = None if columns is None else table.numbers_of(columns)
                return replace(table.points(numbers), origin=origin._replace(columns=numbers))
        with about(self.path):
            if self.kind in ("scenario", "experiment"):
                raise InputError(f"this is a Swarmscope {self.kind}, not a set of points or cities")
            if self.kind == "tour":
                raise InputError("this is a tour, not an instance; open the instance that it belongs to first")
            if columns is not None:
                raise InputError("columns can be chosen only in a table")
            read = read_matrix if self.kind == "matrix" else read_tsplib
            found = self.distances or read(self.text.content, self.path.stem)
        return replace(found, notes=self.text.notes + found.notes, origin=origin)

    def tour(self, cities: int | None = None) -> Indices:
        with about(self.path):
            content = self.text.content
            return read_tour(content) if is_tsplib(content) else read_plain_tour(content, cities)

    @cached_property
    def _array(self) -> Rows:
        return array_rows(self.text.content)


def open_document(path: Path, sheet: str | None = None) -> Document:
    with about(path):
        if is_workbook(data := read_bytes(path)):
            text, sheets = read_sheet(data, sheet)
            return Document(path, text, "table", sheet, sheets)
        if sheet is not None:
            raise InputError("a sheet can be chosen only in a workbook")
        return document_of(path, decode(data))


def document_of(path: Path, text: DecodedText) -> Document:
    return Document(path, text, _kind(text.content, path.suffix.lower()))


def _kind(content: str, suffix: str) -> str:
    if _TOML.search(content[:100_000]):
        return "experiment" if _EXPERIMENT.search(content) else "scenario"
    if is_tsplib(content):
        return "tour" if is_tour(content) else "tsplib"
    # Only the suffix can show that a single column of numbers is a tour.
    if suffix in (".sol", ".tour") or is_plain_tour(content):
        return "tour"
    tests = {"arff": is_arff, "matrix": is_matrix, "array": is_array}
    return next((kind for kind, test in tests.items() if test(content)), "table")
