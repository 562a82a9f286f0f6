"""Decides the role of each column of a table: a feature, a running index, class labels or other text."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from psocore.support.arrays import Array
from psocore.support.wording import Remark

_INDEX_NAME = re.compile(
    r"#|(row|city|node|point)?[ _]?(id|idx|index|no\.?|nr\.?)|row|city|node|unnamed: 0|.*[ _]id|(?-i:.*[a-z]I[dD])",
    re.I,
)
_CLASS_NAME = re.compile(r"(true[ _])?(class|label|cluster|group|category|target|species)(es|s)?([ _]?id)?", re.I)
_AXIS_NAME = re.compile(r"[xyz][0-9]*", re.I)
_MOST_CLASSES = 200


class Column(NamedTuple):
    number: int
    name: str
    cells: Sequence[str]
    values: Array | None  # None if the column holds text
    role: str = "feature"  # or "index", "class", "text" or "empty"

    @property
    def title(self) -> str:
        return f"column {self.number}" + (f" ({self.name[:40]})" if self.name else "")

    def why_unused(self, gives_labels: bool, gives_names: bool) -> str:
        subject = "C" + self.title[1:]
        if gives_names:
            return Remark(f"{subject} holds text: it gives the names.")
        if gives_labels:
            verb = "holds text" if self.values is None else "looks like class labels"
            note = f"{subject} {verb}: it labels the points and is not a feature."
            return Remark(note) if self.values is None else note
        reasons = {"index": "is a running index", "feature": "was not chosen", "empty": "is empty"}
        default = "holds text" if self.values is None else "looks like class labels"
        note = f"{subject} {reasons.get(self.role, default)}, so it is left out."
        return Remark(note) if self.values is None or self.role == "feature" else note


def with_roles(columns: list[Column]) -> list[Column]:
    declared = any(column.role == "class" for column in columns)
    columns = [
        column._replace(role="text" if declared else _text_role(column))
        if column.values is None and column.role == "feature"
        else column
        for column in columns
    ]

    def features() -> list[Column]:
        return [column for column in columns if column.role == "feature"]

    def assign(column: Column, role: str) -> None:
        columns[column.number - 1] = column._replace(role=role)

    if len(features()) > 1 and _is_index(features()[0], features()[1:]):
        assign(features()[0], "index")
    for column in features():
        if len(features()) > 1 and _CLASS_NAME.fullmatch(column.name) and _few_whole_values(column):
            assign(column, "class")
    if len(features()) > 2 and not any(column.role == "class" for column in columns):
        alike = [column for column in features() if _counts_classes(column)]
        if len(alike) == 1 and alike[0].number in (features()[0].number, features()[-1].number):
            assign(alike[0], "class")
    return columns


def _text_role(column: Column) -> str:
    distinct = set(column.cells)
    if distinct == {""}:
        return "empty"
    repeats = len(distinct) <= min(_MOST_CLASSES, len(column.cells) / 2)
    return "class" if len(distinct) > 1 and (repeats or _CLASS_NAME.fullmatch(column.name)) else "text"


def _is_index(column: Column, others: list[Column]) -> bool:
    """Returns whether the column only numbers the rows.

    If there is just one other column, 1, 2, 3… may be the x coordinate. Then only the column's name decides.
    """
    rows = np.flatnonzero(np.isfinite(np.asarray(column.values)))
    values, others_named = _known(column), all(other.name for other in others)
    if _INDEX_NAME.fullmatch(column.name) or (others_named and not column.name):
        return bool((values == np.rint(values)).all()) and len(np.unique(values)) == len(values)
    running = len(values) > 2 and values[0] - rows[0] in (0, 1) and np.array_equal(np.diff(values), np.diff(rows))
    return running and len(others) > 1 and not _AXIS_NAME.fullmatch(column.name)


def _known(column: Column) -> Array:
    values = np.asarray(column.values)
    return values[np.isfinite(values)]


def _few_whole_values(column: Column) -> bool:
    values = np.unique(_known(column))
    return 0 < len(values) <= _MOST_CLASSES and bool((values == np.rint(values)).all())


def _counts_classes(column: Column) -> bool:
    """Returns whether the column holds 0, 1, 2… or 1, 2, 3… with no gaps, and each number several times."""
    if _AXIS_NAME.fullmatch(column.name) or not _few_whole_values(column):
        return False
    values = np.unique(_known(column))
    gapless = values[0] in (-1, 0, 1) and values[-1] - values[0] == len(values) - 1
    return bool(gapless) and 2 <= len(values) <= len(column.cells) / 3
