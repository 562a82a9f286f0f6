"""The common knapsack file: the count and the capacity, then a value and a weight on each line."""

import re
from dataclasses import dataclass

import numpy as np

from psocore.core.problem import Origin
from psocore.files.numbers import real, whole
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, at_line
from psocore.support.wording import counted, exact

SUFFIX = ".kp"


@dataclass(frozen=True, eq=False)
class Items:
    name: str
    capacity: float
    values: Array
    weights: Array
    notes: tuple[str, ...] = ()
    origin: Origin | None = None


def read_knapsack(text: str, name: str) -> Items:
    lines = [(number, _words(line)) for number, line in enumerate(text.split("\n"), 1)]
    lines = [(number, words) for number, words in lines if words]
    if len(lines) > 1 and len(lines[0][1]) == len(lines[1][1]) == 1:  # each on a line of its own
        lines[:2] = [(lines[1][0], lines[0][1] + lines[1][1])]
    if not lines or len(lines[0][1]) != 2:
        raise at_line(lines[0][0] if lines else 1, "a knapsack file starts with the count of items and the capacity")
    (first, head), rows = lines[0], lines[1:]
    count, capacity = whole(head[0], first, "the count of items"), real(head[1], first)
    if count < 1 or capacity < 0:
        raise at_line(first, "there must be an item, and the capacity must not be negative")
    limits.check(count, limits.ITEMS, "items")

    notes = []
    if len(rows) == count + 1 and len(rows[-1][1]) == count and set(rows[-1][1]) <= {"0", "1"}:
        notes.append(f"Line {rows.pop()[0]} was taken for a solution, and left out.")
    if len(rows) != count:
        raise InputError(f"line {first} announces {counted(count, 'item')}, but {counted(len(rows), 'line')} follow")
    values, weights = np.array([_item(words, number) for number, words in rows]).T.copy()
    return Items(name, capacity, values, weights, tuple(notes))


def looks_like_a_knapsack(text: str) -> bool:
    head = re.match(r"\s*([0-9]{1,5})[ \t]+[0-9.]+[ \t]*\n", text)
    if head is None or not 1 < int(head[1]) <= text.count("\n") <= int(head[1]) + 5:
        return False
    try:
        read_knapsack(text, "")
    except InputError:
        return False
    return True


def write_knapsack(items: Items) -> str:
    rows = [(len(items.values), items.capacity), *zip(items.values.tolist(), items.weights.tolist(), strict=True)]
    return "".join(f"{exact(first)} {exact(second)}\n" for first, second in rows)


def _words(line: str) -> list[str]:
    """A comma parts two numbers only where nothing else does; otherwise it may be a decimal comma, which is refused."""
    content = re.split("#|//", line)[0].replace('"', " ").strip()
    words = [word.strip(",") for word in re.split(r"[\s;]+", content) if word.strip(",")]
    return words[0].split(",") if len(words) == 1 else words


def _item(words: list[str], line: int) -> tuple[float, float]:
    if len(words) != 2:
        raise at_line(line, f"an item is a value and a weight, not {counted(len(words), 'number')}")
    value, weight = real(words[0], line), real(words[1], line)
    if value < 0 or weight < 0:
        raise at_line(line, "a value or weight must not be negative")
    return value, weight
