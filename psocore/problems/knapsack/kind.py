"""The knapsack as a kind of problem."""

import math
import os
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from psocore.core.kinds import Selection, problem_kind
from psocore.core.parameters import Parameter
from psocore.core.problem import Origin
from psocore.core.snapshot import Snapshot
from psocore.files.knapsack import SUFFIX, Items, looks_like_a_knapsack, read_knapsack, write_knapsack
from psocore.files.sources import located
from psocore.files.spreadsheet import write_csv
from psocore.files.text import about, normalised
from psocore.files.toml import Section
from psocore.problems.instance_kind import InstanceKind, about_optimum, description
from psocore.problems.knapsack.problem import KnapsackOptions, KnapsackProblem
from psocore.support.datafiles import RESOURCES
from psocore.support.errors import InputError, quoted
from psocore.support.wording import counted

if TYPE_CHECKING:
    from psocore.files.reader import Document

_MOST_BYTES_CLAIMED = 200_000


@problem_kind
class Knapsacks(InstanceKind):
    name = KnapsackProblem.kind
    title = "Knapsack"
    subject = Items
    first_sample = "items20"
    list_key = "knapsack_samples"
    result_suffixes = (".csv",)
    sample_folder, sample_suffixes = RESOURCES / "knapsacks", (SUFFIX,)
    sample_titles = {
        "items10": ("10 items", "The classic test: 1,024 ways to pack."),
        "items20": ("20 items", "A million ways to pack."),
        "items50": ("50 items", "Every bit keeps flickering."),
        "items200": ("200 items", "A small sack, and much to choose from."),
        "heavy30": ("Heavy is precious", "30 items whose value grows with weight."),
    }

    def claims(self, source: str, options: Collection[str]) -> bool:
        if source.lower().endswith(SUFFIX) or ("capacity" in options and os.path.isfile(source)):
            return True
        if not os.path.isfile(source):
            return source in self.samples() or _is_pasted(source)
        with suppress(InputError, OSError), open(source, "rb") as file:
            head = file.read(_MOST_BYTES_CLAIMED).decode(errors="ignore")
            has_capacity = re.search(r"(?im)^\W*capacity\W+[0-9]", head) and "format" not in head
            return bool(
                has_capacity and len(head) < _MOST_BYTES_CLAIMED and not read_knapsack(head, "").is_order_assumed
            )
        return False

    def takes(self, path: Path, is_asked: bool) -> bool:
        tables = ".csv", ".tsv", ".xlsx", ".xls", ".ods"
        return path.suffix.lower() in ("", ".txt", ".dat", ".in") or (
            path.suffix.lower() in tables and (is_asked or _reads_as_items(path))
        )

    def options(self) -> dict[str, Parameter]:
        return KnapsackOptions.parameters()

    def describe(self, subject: Items) -> dict[str, Any]:
        rows = np.column_stack([subject.values, subject.weights])
        found = description("knapsack", subject, len(rows), rows) | {"features": ("value", "weight")}
        if math.isnan(subject.capacity):
            return found | {"notes": [*subject.notes, "It gives no capacity, so a run needs --capacity."]}
        return found | {"capacity": subject.capacity} | about_optimum(KnapsackProblem(subject).optimum)

    def find(self, source: Any, selection: Selection) -> Items:
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"a knapsack must be a sample, a file or lists as text, not {quoted(source)}")
        if ("\n" in (source := os.fspath(source)) or _is_pasted(source)) and not os.path.exists(source):
            items = read_knapsack(normalised(source), "pasted items", selection.columns)
            return replace(items, origin=Origin(source, items.columns))
        path = located(source, self)
        text = _document(path, selection.sheet).text
        with about(path):
            items = read_knapsack(text.content, path.stem, selection.columns)
        if path.parent == self.sample_folder:
            return replace(items, notes=(), origin=Origin(path.stem, items.columns))
        origin = Origin(str(path.resolve()), items.columns, selection.sheet)
        return replace(items, notes=text.notes + items.notes, origin=origin)

    def make(self, subject: Items, options: Mapping[str, Any]) -> KnapsackProblem:
        return KnapsackProblem(subject, **options)

    def upgraded(self, table: dict[str, Any], version: int, folder: Path) -> dict[str, Any]:
        """Keeps the meaning of an older file.

        Older formats read the value first, even if a comment gave another order.
        """
        return (
            {"columns": [1, 2]} | table if "source" in table and table["source"] not in list(self.samples()) else table
        )

    def embedded(self, section: Section) -> Items:
        name, text = section.required("name", str), section.required("items", str)
        names = tuple(map(str, section.optional("names", list) or ())) or None
        section.finish()
        with about("problem.instance.items"):
            items = read_knapsack(text, name, (1, 2))
        if names and len(names) != len(items.values):
            raise InputError(f"there are {len(names)} names for {counted(len(items.values), 'item')}")
        return replace(items, names=names, notes=())

    def write(self, problem: KnapsackProblem) -> dict[str, Any]:
        items = problem.as_read
        text = write_knapsack(replace(items, capacity=problem.items.capacity) if math.isnan(items.capacity) else items)
        return {"instance": {"name": problem.name, "items": text} | ({"names": items.names} if items.names else {})}

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        assert isinstance(snapshot.problem, KnapsackProblem)
        items = snapshot.problem.items
        columns: dict[str, Any] = {"item": range(1, len(items.values) + 1), "value": items.values.tolist()}
        columns |= {"weight": items.weights.tolist(), "packed": snapshot.best.tolist()}
        columns |= {"name": items.names} if items.names else {}
        return {path: write_csv(list(columns), zip(*columns.values(), strict=True))}


def _is_pasted(source: str) -> bool:
    """Returns whether the source is the text of the items, and not the name of a file."""
    has_lists = re.search(r"(?i)\b(weights?|wt|w)\W+[0-9][0-9., ]*[ ,][0-9]", source)
    return bool(has_lists or re.search(r"(?m)^[\w ]*[ ,;\t]*[0-9.]+[ ,;\t]+[0-9.]+\s*\n", source)) and not re.search(
        "[<>≤≥^]", source
    )


def _reads_as_items(path: Path) -> bool:
    """Returns whether the file looks like knapsack items. A large file is not read, because this must be quick."""
    with suppress(InputError, OSError):
        return path.stat().st_size < _MOST_BYTES_CLAIMED and looks_like_a_knapsack(_document(path).text.content)
    return False


def _document(path: Path, sheet: str | None = None) -> "Document":
    from psocore.files import reader  # The readers would slow the start of a run on a function.

    return reader.open_document(path, sheet)
