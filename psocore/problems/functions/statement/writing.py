"""Writes a statement as text, either to show how it was understood or in a form that can be typed in again."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from psocore.problems.functions.statement.statement import Objective, Statement
from psocore.support.wording import exact, listing, number

_MOST_LISTED = 12


class Range(NamedTuple):
    """The range of one variable. An end that is None is open."""

    low: float | None
    high: float | None
    is_whole: bool


def aim_of(objective: Objective) -> str:
    return "maximise" if objective.maximise else "minimise"


def understood(objective: Objective, names: Sequence[str]) -> str:
    return objective.formula.written(names) if objective.formula else objective.typed


def reading_of(statement: Statement) -> dict[str, Any]:
    """Returns how the statement was understood, as data for JSON. `lines_of` turns this data into readable lines."""
    columns = statement.names, *statement.ends.tolist(), statement.whole.tolist(), *statement.assumed.tolist()
    keys = "name", "low", "high", "whole", "low_assumed", "high_assumed"
    return {
        "objectives": [
            {"aim": aim_of(each), "formula": understood(each, statement.names)} for each in statement.objectives
        ],
        "variables": [dict(zip(keys, row, strict=True)) for row in zip(*columns, strict=True)],
        "constraints": [each.text for each in statement.constraints],
    }


def lines_of(reading: dict[str, Any]) -> list[tuple[str, str]]:
    """Returns a label and a text for each line."""
    lines = [("Read as", f"{each['aim']} {each['formula']}") for each in reading["objectives"]]
    ranges = [
        f"{_listed([each['name'] for each in alike])} {words}"
        for words, alike in groupby(reading["variables"], _range_in_words)
    ]
    for label, texts in (("Bounds", ranges), ("Subject to", reading["constraints"])):
        more = [f"and {len(texts) - _MOST_LISTED:,} more"] if len(texts) > _MOST_LISTED else []
        lines += [(label, text) for text in (*texts[:_MOST_LISTED], *more)]
    return lines


def _listed(names: list[str]) -> str:
    return listing(names) if len(names) <= 6 else f"{names[0]} … {names[-1]}"


def _range_in_words(variable: dict[str, Any]) -> str:
    assumed = {
        (True, True): " (assumed)",
        (True, False): " (the lower end is assumed)",
        (False, True): " (the upper end is assumed)",
    }.get((variable["low_assumed"], variable["high_assumed"]), "")
    whole = ", in whole numbers" if variable["whole"] else ""
    return f"from {number(variable['low'], 10)} to {number(variable['high'], 10)}{whole}{assumed}"


def ranges_of(statement: Statement) -> list[Range]:
    rows = zip(
        statement.ends.T.tolist(),
        (statement.assumed | statement.implied).T.tolist(),
        statement.whole.tolist(),
        strict=True,
    )
    return [
        Range(None if assumed[0] else low, None if assumed[1] else high, whole) for (low, high), assumed, whole in rows
    ]


def text_of(statement: Statement, ranges: Sequence[Range | None]) -> str:
    """Returns the statement as text, with these ranges in place of its own. A variable with None gets no range."""
    names, naming = statement.names, statement.naming
    typed = [f"x{index}" for index in range(len(names))] if naming.from_zero else list(names)
    has_head = naming.arguments and statement.objectives[0].formula
    lines = []
    for count, each in enumerate(statement.objectives, 1):
        label = each.label or "f" + str(count) * (len(statement.objectives) > 1)
        head = f"{label}({', '.join(names)}) = " if has_head else f"{each.label} = " * bool(each.label)
        lines.append(f"{aim_of(each)} {head}{each.typed}")
    conditions = [
        each.typed or _retyped(each.left.written(typed), each.sign, each.right.written(typed))
        for each in statement.constraints
    ]
    conditions += _range_lines(typed, ranges)
    lines += ["subject to", *(f"  {text}" for text in conditions)] if conditions else []
    lines += ["where", *(f"  {name} = {text}" for name, (text, _) in statement.definitions.items())] * bool(
        statement.definitions
    )
    return "\n".join(lines).replace("≤", "<=").replace("≥", ">=")


def _retyped(*parts: str) -> str:
    return " ".join(parts).replace("·", "*").replace("−", "-")


def _range_lines(names: list[str], ranges: Sequence[Range | None]) -> Iterator[str]:
    if len(names) > 3 and len(set(ranges)) == 1 and names[-1] == f"x{len(names)}":
        names, ranges = ["x_i"], ranges[:1]
    for name, each in zip(names, ranges, strict=True):
        if each and each.high is not None:
            yield (
                f"{name} <= {exact(each.high)}"
                if each.low is None
                else f"{exact(each.low)} <= {name} <= {exact(each.high)}"
            )
        elif each and each.low is not None:
            yield f"{name} >= {exact(each.low)}"
    if whole := [name for name, each in zip(names, ranges, strict=True) if each and each.is_whole]:
        yield f"{', '.join(whole)} integer"
