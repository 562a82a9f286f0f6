"""A worked example is a swarm with given numbers. This module creates it, fits it to a problem and reads typed text."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from psocore.core.given import RANDOM, Rows, as_array, typed_rows
from psocore.core.problem import BoxProblem, Problem
from psocore.core.settings import all_settings
from psocore.core.start import box_with_a_start
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted
from psocore.support.typed import typed_number

FORMULA = "x^2 + y^2"
FIRST_VALUES = {
    "x0": ((-3.0, 2.0), (1.0, -1.0), (4.0, 3.0)),
    "r1": (((0.5,),),), "r2": (((0.5,),),), "w": 0.7, "c1": 1.5, "c2": 1.5,
}  # fmt: skip
GIVEN = "x0", "v0", "p0", "r1", "r2"


class TypedEntry(NamedTuple):
    field: str  # "x", "v", "p", "r1" or "r2"
    particle: int
    variable: int
    value: float  # NaN makes a random number random again


def rows_of(values: Array) -> Rows:
    return tuple(tuple(RANDOM if math.isnan(each) else each for each in row) for row in values.tolist())


def entries_from(text: str, fields: Sequence[str], row: int, variables: int) -> list[TypedEntry]:
    """Returns the entries for text that is typed or pasted into the cell at `row` and `fields[0]`.

    `fields` names the editable columns from that cell to the right. A list, or rows that are as long as a position,
    fill that one column downward. Other rows from a spreadsheet also fill the columns to the right.
    """
    if "\t" in text.strip():
        rows: list[list[Any]] = [
            [each.strip() for each in line.split("\t")] for line in text.strip("\r\n").splitlines()
        ]
    else:
        rows = [[text.strip()]] if typed_number(text) is not None else typed_rows(text)
    width = max(map(len, rows), default=0)
    is_list = width == 1 or (variables > 1 and width == variables) or (len(rows) == 1 and "\t" not in text.strip())
    if is_list:
        rows = [[each] for line in rows for each in line]
    elif width > len(fields):
        raise InputError(
            f"that has {width} numbers in a row, but from this cell on only {', '.join(fields)} can be typed"
        )
    return [
        TypedEntry(field, *divmod(row + offset, variables), _value(each, field, (row + offset) // variables))
        for offset, line in enumerate(rows)
        for field, each in zip(fields, line, strict=False)
        if each != ""
    ]


def _value(given: Any, field: str, particle: int) -> float:
    if given == RANDOM and field in ("r1", "r2"):
        return math.nan
    value = typed_number(given) if isinstance(given, str) else given
    if value is None or not abs(value) < 1e100:
        raise InputError(f"{field} of particle {particle + 1} must be a number, not {quoted(given)}")
    return float(value)


def without_stray_numbers(values: dict[str, Any]) -> dict[str, Any]:
    """Returns the values without numbers that were typed into a random swarm.

    The numbers of a worked example are kept, so that they can be used for another problem.
    """
    is_stray = [name for name in GIVEN if isinstance(values.get(name), tuple | list) and not values.get("x0")]
    return {name: value for name, value in values.items() if name not in is_stray}


def refitted(problem: Problem, values: dict[str, Any], population: int | None = None) -> dict[str, Any]:
    """Returns the choices with the given numbers adapted to this problem, and to `population` if it is set.

    Numbers that fit are kept. A worked example gets round numbers in place of the others. Outside a worked example, the
    given numbers are dropped when `population` is set.
    """
    if not values.keys() & GIVEN:
        return values
    given: dict[str, Any] = {}
    for name in values.keys() & GIVEN:
        with suppress(InputError):  # a plug-in's keyword may have the same name
            given[name] = all_settings()[name].check(values[name]) if isinstance(values[name], tuple | list) else None
    others = {
        name: value for name, value in values.items() if not (given.get(name) or (name in GIVEN and value is None))
    }
    if (box := box_with_a_start(problem)) is None or not given.get("x0"):
        return others if population else values
    rows = given["x0"]
    old_shape, x = (len(rows), len(rows[0])), _round_positions(box, population or len(rows))
    x = _kept(box, x, rows, old_shape)
    fitted: dict[str, Any] = {"x0": rows_of(x)}
    if given.get("v0"):
        fitted["v0"] = rows_of(_kept(None, 0 * x, given["v0"], old_shape))
    if given.get("p0"):
        fitted["p0"] = rows_of(_kept(box, x, given["p0"], old_shape))
    for name in (each for each in ("r1", "r2") if given.get(each)):
        fitted[name] = tuple(
            each if np.shape(each) == (1, 1) else rows_of(_kept(None, 0 * x + 0.5, each, old_shape))
            for each in given[name]
        )
    return {name: value for name, value in others.items() if name != "population"} | fitted


def _kept(box: BoxProblem | None, defaults: Array, rows: Rows, old_shape: tuple[int, int]) -> Array:
    """Returns the defaults, overwritten with the old numbers wherever those exist and lie within the box."""
    values = defaults.copy()
    with suppress(InputError):
        old = as_array("", rows, old_shape, may_repeat=True)[: len(values), : values.shape[1]]
        values[: len(old), : old.shape[1]] = old
    return values + 0.0 if box is None else np.where(box.beyond(values), defaults, values)


def _round_positions(box: BoxProblem, count: int) -> Array:
    """Returns positions that are spread over the box by the golden ratio, and rounded to about a tenth of a range."""
    places = np.arange(1, count + 1)[:, None] * (1 + 2 * np.arange(box.dimensions))
    steps = 10.0 ** np.floor(np.log10(box.widths / 4))
    rounded = np.round((box.low + box.widths * (0.1 + 0.8 * (places * 0.618 % 1))) / steps) * steps
    return box.clip(np.array([[float(f"{each:.12g}") for each in row] for row in rounded.tolist()]))
