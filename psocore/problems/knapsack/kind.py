"""The knapsack as a kind of problem."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.kinds import Selection, problem_kind
from psocore.core.problem import Origin
from psocore.core.snapshot import Snapshot
from psocore.files.knapsack import SUFFIX, Items, read_knapsack, write_knapsack
from psocore.files.sources import located
from psocore.files.spreadsheet import write_csv
from psocore.files.text import about, read_text
from psocore.files.toml import Section
from psocore.problems.instance_kind import InstanceKind, about_optimum, description
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.datafiles import RESOURCES
from psocore.support.errors import InputError, quoted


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
        "heavy30": ("Heavy is precious", "30 items whose value follows their weight."),
    }

    def claims(self, source: str) -> bool:
        return source.lower().endswith(SUFFIX) or (source in self.samples() and not os.path.exists(source))

    def takes(self, path: Path, is_asked: bool) -> bool:
        return path.suffix.lower() in ("", ".txt", ".dat", ".in", *[".csv"] * is_asked)

    def describe(self, subject: Items) -> dict[str, Any]:
        rows = np.column_stack([subject.values, subject.weights])
        facts = {"features": ("value", "weight"), "capacity": subject.capacity}
        return (
            description("knapsack", subject, len(rows), rows) | facts | about_optimum(KnapsackProblem(subject).optimum)
        )

    def find(self, source: Any, selection: Selection) -> Items:
        if selection != Selection():
            raise InputError("columns and sheets can be chosen only in a table")
        if not isinstance(source, str | os.PathLike):
            raise InputError(f"a knapsack must be a sample or a file, not {quoted(source)}")
        path = located(os.fspath(source), self)
        with about(path):
            text = read_text(path)
            items = read_knapsack(text.content, path.stem)
        is_sample = path.parent == self.sample_folder
        return replace(
            items, notes=text.notes + items.notes, origin=Origin(path.stem if is_sample else str(path.resolve()))
        )

    def make(self, subject: Items, options: Mapping[str, Any]) -> KnapsackProblem:
        return KnapsackProblem(subject)

    def embedded(self, section: Section) -> Items:
        name, text = section.required("name", str), section.required("items", str)
        section.finish()
        with about("problem.instance.items"):
            return read_knapsack(text, name)

    def write(self, problem: KnapsackProblem) -> dict[str, Any]:
        return {"instance": {"name": problem.name, "items": write_knapsack(problem.items)}}

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        assert isinstance(snapshot.problem, KnapsackProblem)
        items = snapshot.problem.items
        columns = range(1, len(items.values) + 1), items.values.tolist(), items.weights.tolist(), snapshot.best.tolist()
        return {path: write_csv(["item", "value", "weight", "packed"], zip(*columns, strict=True))}
