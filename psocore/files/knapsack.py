"""Reads and writes knapsack files: a table of items, or a list of weights and a list of values."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from psocore.core.problem import Origin
from psocore.files.cells import looks_numeric
from psocore.files.knapsack_lines import Line, lines_of, meaning_of, number_on
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, at_line, quoted
from psocore.support.wording import Remark, counted, exact

SUFFIX = ".kp"
_MOST_NUMBERS = 6 * limits.ITEMS
_ORDER_ASSUMED = (
    "Nothing says which numbers are which, so the values were taken to come first and the weights second. "
    "For the other order, set swapped (--swapped, or --columns weight,value)."
)


@dataclass(frozen=True, eq=False)
class Items:
    name: str
    capacity: float  # NaN if the file does not give it
    values: Array
    weights: Array
    notes: tuple[str, ...] = ()
    origin: Origin | None = None
    names: tuple[str, ...] | None = None  # the name of each item, if the file has names
    columns: tuple[int, ...] | None = None  # the columns of the values and the weights, if the user chose them

    @property
    def is_order_assumed(self) -> bool:
        return _ORDER_ASSUMED in self.notes

    def swapped(self) -> "Items":
        notes = tuple(note for note in self.notes if note != _ORDER_ASSUMED)
        return replace(self, values=self.weights, weights=self.values, notes=notes)


class _Columns(NamedTuple):
    """Every layout of items is converted to this form. A list of numbers becomes a column."""

    titles: list[str]
    cells: list[list[tuple[str, int]]]  # each cell with its line number
    others: list[Line]  # the lines that hold no items
    first_line: int


def read_knapsack(text: str, name: str, columns: Sequence[str | int] | None = None) -> Items:
    """Reads the items and the capacity.

    `columns` names the column of the values and the column of the weights. It may instead hold the words "value" and
    "weight", in the order that the file uses.
    """
    if len(text) > _MOST_NUMBERS and next(islice(re.finditer(r"[0-9][0-9.,]{0,8}", text), _MOST_NUMBERS, None), None):
        raise InputError(f"too many items: there are far more than the limit of {limits.ITEMS:,}")
    lines, notes = lines_of(text), list[str]()
    table = _from_lists(lines) or _from_rows(lines, notes)
    limits.check(count := len(table.cells[0]), limits.ITEMS, "items")
    places = _chosen(table, columns) if columns else _recognised(table, notes)
    values, weights = (np.array([_amount(*cell) for cell in table.cells[place]]) for place in places)
    texts = [column for column in table.cells if not any(looks_numeric(cell) for cell, _ in column)]
    names = tuple(cell for cell, _ in texts[0]) if texts and all(cell for cell, _ in texts[0]) else None
    capacity = _capacity(table, count, notes)
    chosen = tuple(place + 1 for place in places) if columns else None
    return Items(name, capacity, values, weights, tuple(notes), names=names, columns=chosen)


def _from_lists(lines: list[Line]) -> _Columns | None:
    """Reads lists such as "weights: 2 4 7", which may continue on the next lines. Returns None if there are none."""
    lists: dict[str, tuple[str, list[tuple[str, int]]]] = {}
    others, growing = list[Line](), None
    for line in lines:
        meaning = meaning_of(line.label) if len(line.numbers) < len(line.cells) else ""
        is_a_list = meaning in ("weight", "value") and len(line.numbers) == len(line.cells) - 1 and line.is_labelled
        if is_a_list and meaning not in lists:
            growing = lists[meaning] = line.label, [(cell, line.number) for cell in line.numbers]
        elif re.fullmatch(r"(?i)(item )?names|items?|name", line.label) and len(line.cells) > 2 and not line.numbers:
            lists["name"], growing = (line.label, [(cell, line.number) for cell in line.cells[1:]]), None
        elif growing and len(line.numbers) == len(line.cells) and not _is_complete(growing[1], lists):
            growing[1].extend((cell, line.number) for cell in line.numbers)
        else:
            others.append(line)
            growing = None
    if not (lists.keys() >= {"weight", "value"} and all(cells for _, cells in lists.values())):
        return None
    weights, values = len(lists["weight"][1]), len(lists["value"][1])
    if weights != values:
        raise InputError(f"there are {counted(weights, 'weight')}, but {counted(values, 'value')}")
    kept = [each for each in lists.values() if len(each[1]) == values]
    others = [line for line in others if len(line.numbers) == 1]
    return _Columns([title for title, _ in kept], [cells for _, cells in kept], others, kept[0][1][0][1])


def _is_complete(cells: list[tuple[str, int]], lists: dict[str, tuple[str, list[tuple[str, int]]]]) -> bool:
    return lists.keys() >= {"weight", "value"} and len(lists["weight"][1]) == len(lists["value"][1]) and bool(cells)


def _from_rows(lines: list[Line], notes: list[str]) -> _Columns:
    rows = [line for line in lines if len(line.numbers) > 1 and meaning_of(line.label) not in ("capacity", "total")]
    if not rows:
        raise InputError("no items were found: give a line with a value and a weight for each")
    if len(rows) > 2 and set(rows[-1].cells) <= {"0", "1"} and _is_a_solution(rows, lines):
        notes.append(Remark(f"Line {rows.pop().number} was read as a solution, and left out."))
    above = [line for line in lines if line.number < rows[0].number]
    is_bare_pair = len(rows[0].cells) == 2 and not any(line.numbers or _is_a_header(line, True) for line in above)
    if is_bare_pair and len(rows) > 1 and _announces(rows, lines):
        head = rows.pop(0)
        lines = [*(head._replace(cells=[cell]) for cell in head.cells), *(each for each in lines if each is not head)]
    first, last = rows[0].number, rows[-1].number
    others = [line for line in lines if len(line.numbers) == 1 and not first <= line.number <= last]
    headers = [line for line in lines if line.number < first and _is_a_header(line)]
    width = len(rows[0].cells)
    counts = [number_on(line.numbers[0], line.number) for line in others]
    if len(rows) == 2 and not headers and width == len(rows[0].numbers) > 2 and (width > 3 or 2 not in counts):
        if len(rows[1].cells) != width:  # The two lines are lists.
            raise at_line(last, f"expected {counted(width, 'number')}, but found {len(rows[1].cells)}")
        return _Columns(["", ""], [[(cell, row.number) for cell in row.cells] for row in rows], others, first)
    titles = [line for line in lines if line.number < first and not line.numbers and len(line.cells) == width]
    body = [line for line in lines if first <= line.number <= last and line.cells]
    edges = [line for line in others if len(line.cells) == width > 2 and not meaning_of(line.label)]
    for line in lines if headers else ():  # A damaged first item must not pass for a remark above the table.
        if headers[-1].number < line.number < first and re.search("[0-9]", "".join(line.cells)):
            edges += [] if meaning_of(line.label) or line.cells == line.numbers else [line]
    for line in (*body, *edges):
        if len(line.cells) != width or len(line.numbers) < 2:
            cause = f"an item has {counted(width, 'cell')} as on line {first}, with a value and a weight"
            raise at_line(line.number, f"{cause}; not {quoted(' '.join(line.cells))}")
    cells = [[(row.cells[index], row.number) for row in rows] for index in range(width)]
    return _Columns(_titles(headers or titles, rows[0]), cells, others, first)


def _is_a_solution(rows: list[Line], lines: list[Line]) -> bool:
    """Returns whether the last row, which holds only 0 and 1, is a solution with an entry for each item.

    With two items, such a row looks like an item. Then only the count that the file gives can decide.
    """
    count = len(rows[-1].cells)
    announced = any(str(count) in line.cells for line in lines if line.number <= rows[0].number)
    return count in (len(rows) - 1, len(rows) - 2) and (count != len(rows[-2].cells) or announced)


def _announces(rows: list[Line], lines: list[Line]) -> bool:
    """Returns whether the first pair of numbers is the count and the capacity.

    It is if one of the two equals the number of items, or if no other line gives the capacity.
    """
    return any(number_on(cell, rows[0].number) == len(rows) - 1 for cell in rows[0].cells) or not any(
        meaning_of(line.label) == "capacity" for line in lines
    )


def _is_a_header(line: Line, of_cells: bool = False) -> bool:
    words = line.cells if of_cells else line.cells or line.comment
    return not line.numbers and {"weight", "value"} <= set(map(meaning_of, words))


def _titles(headers: list[Line], row: Line) -> list[str]:
    """Returns a title for each column.

    A header in a comment gives only the order of "value" and "weight". These name the last two numeric columns.
    """
    if not headers or len(headers[-1].cells) == len(row.cells):
        return headers[-1].cells if headers else [""] * len(row.cells)
    meanings = [
        each for each in map(meaning_of, headers[-1].cells or headers[-1].comment) if each in ("weight", "value")
    ]
    numeric = [index for index, cell in enumerate(row.cells) if looks_numeric(cell)][-2:]
    named = dict(zip(numeric, list(dict.fromkeys(reversed(meanings)))[::-1], strict=True))
    return [named.get(index, "") for index in range(len(row.cells))]


def _amounts(table: _Columns) -> list[int]:
    """Returns the indices of the numeric columns, except a column that numbers the items or marks a solution."""
    numeric = [index for index, cells in enumerate(table.cells) if any(looks_numeric(cell) for cell, _ in cells)]
    texts = [[cell for cell, _ in table.cells[index]] for index in numeric]
    if len(numeric) > 2 and any(texts[0] == [str(n) for n in range(first, first + len(texts[0]))] for first in (0, 1)):
        numeric = numeric[1:]
    return numeric[:2] if len(numeric) == 3 and set(texts[-1]) <= {"0", "1"} else numeric


def _recognised(table: _Columns, notes: list[str]) -> list[int]:
    amounts, meanings = _amounts(table), [meaning_of(title) for title in table.titles]
    named = [[index for index, each in enumerate(meanings) if each == wanted] for wanted in ("value", "weight")]
    if len(named[0]) == len(named[1]) == 1:
        if unused := [index for index in amounts if [index] not in named]:
            notes.append(f"Column {unused[0] + 1} ({table.titles[unused[0]][:40]}) was left out.")
        return named[0] + named[1]
    if len(amounts) != 2:
        found = counted(len(amounts), "column")
        raise InputError(f"there are {found} of numbers; choose the value and weight columns, as in --columns 3,2")
    if "weight" in (meanings[amounts[0]], meanings[amounts[1]]) and meanings[amounts[0]] != meanings[amounts[1]]:
        return amounts[::-1] if meanings[amounts[0]] == "weight" else amounts
    if (meanings[amounts[0]] == "value") != (meanings[amounts[1]] == "value"):
        return amounts if meanings[amounts[0]] == "value" else amounts[::-1]
    notes.append(_ORDER_ASSUMED)
    return amounts


def _chosen(table: _Columns, columns: Sequence[str | int]) -> list[int]:
    words, titles = [str(each).strip().lower() for each in columns], [title.lower() for title in table.titles]
    if len(words) != 2:
        raise InputError("choose two columns: first the values, and then the weights")
    meanings, amounts = [meaning_of(word) for word in words], _amounts(table)
    if all(word.isdigit() and 1 <= int(word[:9]) <= len(titles) for word in words) and words[0] != words[1]:
        return [int(word) - 1 for word in words]
    if set(words) <= set(titles) and words[0] != words[1]:
        places = [titles.index(word) for word in words]
    elif sorted(meanings) == ["value", "weight"] and len(amounts) == 2:
        places = amounts
    else:
        raise InputError(f"there are no columns {quoted(', '.join(words))}; use two of 1 to {len(titles)}")
    return places[::-1] if meanings[0] == "weight" or meanings[1] == "value" else places


def _amount(cell: str, line: int) -> float:
    if (value := number_on(cell, line)) < 0:
        raise at_line(line, "a value or weight must not be negative")
    return value


def _capacity(table: _Columns, count: int, notes: list[str]) -> float:
    """Returns the capacity, or NaN if the file gives none.

    Numbers without a label are read as the count and the capacity, in either order, and then as the optimum.
    """
    found: dict[str, list[tuple[float, int]]] = {}
    for line in table.others:
        meaning = "capacity" if line.label == "W" else meaning_of(line.label) or ("other" if line.label else "")
        found.setdefault(meaning, []).append((number_on(line.numbers[0], line.number), line.number))
    notes += [f"Line {line} has only one number, and was left out." for _, line in found.get("other", [])[:3]]
    bare, labelled = found.get("", []), found.get("capacity", [])
    if len({value for value, _ in labelled}) > 1:
        raise at_line(labelled[-1][1], "there is a second capacity, but a knapsack has only one")
    above = [each for each in bare if each[1] < table.first_line]
    announced = found.get("count", [])
    if not announced and above and (len(bare) + len(labelled) > 1 or above[0][0] == count):
        announced = [next((each for each in above if each[0] == count), above[0])]
        bare = [each for each in bare if each is not announced[0]]
    for value, line_number in announced:
        limits.check(int(value), limits.ITEMS, "items")
        if value != count:
            raise InputError(f"line {line_number} announces {exact(value)} items, but there are {count:,}")
    if not labelled and bare and not (announced and bare[0][1] >= announced[0][1]):
        notes.append(f"The {exact(bare[0][0])} on line {bare[0][1]} was read as the capacity.")
    notes += [
        f"The {exact(value)} on line {line} was left out; it may be the optimum."
        for value, line in bare[not labelled :][:3]
    ]
    capacity, line_number = (labelled or bare or [(math.nan, 0)])[0]
    if capacity < 0:
        raise at_line(line_number, "the capacity must not be negative")
    return capacity


def looks_like_a_knapsack(text: str) -> bool:
    """Returns whether the text reads as items, and either begins with a count and a capacity or names its weights."""
    head = re.match(r"\s*([0-9]{1,5})[ \t]+[0-9.]+[ \t]*\n", text)
    is_counted = head is not None and 1 < int(head[1]) <= text.count("\n") <= int(head[1]) + 5
    if not (is_counted or re.search(r"(?is)weight.*(value|profit)|(value|profit).*weight", text[:300])):
        return False
    try:
        read_knapsack(text, "")
    except InputError:
        return False
    return True


def write_knapsack(items: Items) -> str:
    rows = [(len(items.values), items.capacity), *zip(items.values.tolist(), items.weights.tolist(), strict=True)]
    return "".join(f"{exact(first)} {exact(second)}\n" for first, second in rows)
