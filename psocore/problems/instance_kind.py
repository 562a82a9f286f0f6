"""What the kinds of problem that are read from files have in common."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

from psocore.core.kinds import ProblemKind, Sample, Selection
from psocore.core.problem import Optimum, Problem
from psocore.files.embedding import instance_table, read_embedded
from psocore.files.sources import open_instance
from psocore.files.text import about, read_bytes
from psocore.files.toml import Section
from psocore.support.arrays import Array
from psocore.support.datafiles import files_by_name


class InstanceKind(ProblemKind):
    sample_folder: ClassVar[Path]
    sample_suffixes: ClassVar[tuple[str, ...]]
    sample_titles: ClassVar[Mapping[str, tuple[str, str]]]  # a title and a one-line description for each sample

    def samples(self) -> dict[str, Sample]:
        files = files_by_name(self.sample_folder, *self.sample_suffixes)
        in_natural_order = sorted(files, key=lambda name: re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name))
        return {name: Sample(*self.sample_titles.get(name, (name, "")), files[name]) for name in in_natural_order}

    def find(self, source: Any, selection: Selection) -> Any:
        return open_instance(source, selection, self)

    def read(self, table: Mapping[str, Any], folder: Path) -> Problem:
        section = Section(table, "problem")
        if "instance" in section:
            return self.open(self.embedded(section.section("instance")), section.rest())
        source = section.required("source", str)
        selection = Selection(section.optional("columns", list), section.optional("sheet", str))
        return self.open(self.find(_beside(source, folder), selection), section.rest())

    def upgraded(self, table: dict[str, Any], version: int, folder: Path) -> dict[str, Any]:
        """Keeps the meaning of an older file.

        Older formats also read hidden sheets, and did not reorder columns y and x.
        """
        from psocore.files.reader import open_document
        from psocore.files.workbook import first_sheet_with_numbers, is_workbook

        source, sheet = table.get("source"), table.get("sheet")
        if not isinstance(source, str) or not os.path.isfile(path := Path(_beside(source, folder))):
            return table
        with about(path):
            if sheet is None and is_workbook(data := read_bytes(path)) and (sheet := first_sheet_with_numbers(data)):
                table = table | {"sheet": sheet}
        document = open_document(path, sheet if isinstance(sheet, str) else None)
        columns = list(document.table.suggested) if document.has_columns and not document.distances else []
        return table if columns == sorted(columns) else {"columns": sorted(columns)} | table

    def embedded(self, section: Section) -> Any:
        return read_embedded(section)

    def write(self, problem: Any) -> dict[str, Any]:
        """Returns a table that holds the whole instance, so that the saved file works without the data file."""
        return {"instance": instance_table(problem.instance)}


def _beside(source: str, folder: Path) -> str:
    """Returns the path relative to `folder`, which holds the TOML file, if a file is there.

    Otherwise returns `source`.
    """
    return str(folder / source) if os.path.isfile(folder / source) else source


def description(kind: str, subject: Any, count: int, points: Array | None) -> dict[str, Any]:
    """Returns the keys that `describe` gives for every kind of problem."""
    dimensions = None if points is None else points.shape[1]
    sizes = {"count": count, "dimensions": dimensions}
    return {"kind": kind, "name": subject.name, **sizes, "points": points, "notes": list(subject.notes)}


def about_optimum(optimum: Optimum | None) -> dict[str, Any]:
    return {"optimum": optimum and optimum.cost, "optimum_label": optimum and optimum.label}
