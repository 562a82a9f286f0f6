"""Arrays as programs write them: Python, numpy, JSON, Matlab, Julia or C, pasted or saved."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from psocore.files.cells import MISSING, looks_numeric
from psocore.files.grid import Grid
from psocore.files.numbers import NUMBER
from psocore.support import limits
from psocore.support.errors import InputError, at_line, quoted
from psocore.support.wording import counted

# An apostrophe after a bracket is Matlab's transpose, not a quote.
_QUOTED = r""" "[^"\n]*" | (?<![\])\w.])'[^'\n]*' """
_COMMENT = re.compile(rf"({_QUOTED}) | (?://|[\#%]).*", re.X)
_WRAPPED_NUMBER = re.compile(r"\b(?:np|numpy)\.(?:float|int|uint)[0-9]*\(([^()]*)\)")
_NAMING = r"(?:[A-Za-z_][\w.$ \[\]]{0,60}(?:=|<-|:=)[ \t]*)"
_CALL = r"(?:[\w.]{0,20}(?:array|matrix|tensor|frame|list|bind)(?=\())"
_OPENING = re.compile(
    rf"^[ \t]*(?:(?:In|Out) ?\[[0-9]*\]: *|>+ *)?({_NAMING}?)\s{{0,9}}{_CALL}?(?=[\[({{])", re.M | re.I
)
_BARE_ROWS = re.compile(rf"\s*({_NAMING}?)([-+.0-9eE,;\s]+)")
_TOKEN = re.compile(
    rf"""({_QUOTED} | [A-Za-z_]\w*) [ ]*[:=]  # a key
    | {_QUOTED} | \.\.\. | [-+]?(?:\.?\w)+ (?:\.(?!\.\.))? (?:(?<=[eE])[-+]\w+)? | \S | \n""",
    re.X,
)
_AXIS = re.compile(r"[xyz]s?[0-9]*|lat\w*|lo?ng?\w*", re.I)
_HEAD = 20_000
_DEEPEST = 20


class ArrayRow(NamedTuple):
    line: int
    cells: list[str]
    keys: list[str]  # the key of each cell, as in {"x": 1, "y": 2}
    name: str = ""  # the name of the row, as in {"Oslo": (1, 2)} or x = [1, 2, 3]


class Rows(NamedTuple):
    rows: list[ArrayRow]
    notes: list[str]


def is_array(text: str) -> bool:
    """Returns whether most of the first numbers are inside brackets, or in rows that end with a semicolon."""
    head = _plain(text[:_HEAD])
    if _bare_rows(head):
        return True
    if not (opening := _OPENING.search(head)):
        return False
    depth, inside, outside = 0, 0, len(NUMBER.findall(head[: opening.start()]))
    for token in re.finditer(rf"[\[({{]|[\])}}]|(?<![\w.]){NUMBER.pattern}", head[opening.end() :]):
        if token[0] in "[({":
            depth += 1
        elif token[0] in "])}":
            depth = max(0, depth - 1)
        else:
            inside, outside = inside + bool(depth), outside + (not depth)
    return inside > max(1, 2 * outside)


def _plain(text: str) -> str:
    return _WRAPPED_NUMBER.sub(r"\1", _COMMENT.sub(lambda found: found[1] or "", text))


def _bare_rows(text: str) -> re.Match[str] | None:
    """Matches Matlab rows without brackets. Lines like `1,5;2,5` do not match: they are a table with decimal commas."""
    found = _BARE_ROWS.fullmatch(text)
    if found is None or not (found[1] or "..." in text or re.search(r";[ \t]*[-+.0-9]", text)):
        return None
    pieces = [piece for piece in re.split(r"[;\n]", found[2].replace("...", "")) if piece.strip()]
    spaced = all(len(piece.split()) > 1 for piece in pieces[:-1])
    one_line = "\n" not in text.strip() and all("," in piece or len(piece.split()) > 1 for piece in pieces)
    return found if pieces and (found[1] or "..." in text or one_line or spaced) else None


def array_rows(text: str) -> Rows:
    text, notes = _plain(text), []
    if bare := _bare_rows(text):
        text = "\n" * text[: bare.start(2)].count("\n") + f"[{bare[2]}]"
        notes.append("Semicolons were read as the ends of rows, as in Matlab.")
    opening = _OPENING.search(text)
    if opening is None:
        raise InputError("no rows of numbers were found")
    if re.search(r"\w", re.sub(r"(?m)^\s*(import|from|using)\b.*", "", text[: opening.start()])):
        notes.append("Skipped the text above the array.")
    arrays: list[list[ArrayRow]] = []
    while True:
        rows, end = _read_brackets(text, opening.end(), re.split(r"[\s=<:\[]", opening[1])[0])
        arrays.append(rows)
        # The next array may be on the same line, as in x = [1 2 3]; y = [4 5 6].
        if not (following := _OPENING.search(text, end)):
            broken = text[:end] + "\n" + text[end:].split(";", 1)[-1].removeprefix(",")
            if following := _OPENING.search(broken, end):
                text = broken
        if not (following and len(rows) == 1 and rows[0].name and following[1] and len(arrays) < limits.DIMENSIONS):
            break
        opening = following
    if len(arrays) > 1 and len(arrays[-1]) > 1:  # The earlier arrays were other variables, such as a size.
        notes.append(f"Skipped the array {arrays[0][0].name[:40]}.")
        arrays = arrays[-1:]
    rows, rest = [row for each in arrays for row in each], text[end:]
    if re.match(r"[^\n]*\b(reshape|ncol|nrow|byrow)\b", rest):
        raise InputError("the array is reshaped by code, which is not run; write one row for each point")
    if re.match(r"[)\s]*('|\.T\b|\.')", rest) or len(arrays) > 1 or _are_columns(rows):
        rows = _transposed(rows)
        notes.append("Each list was read as one coordinate of all the points.")
    if NUMBER.search(rest.partition("\n")[2]):
        notes.append(f"Skipped the text after the array, from line {text[:end].count(chr(10)) + 2}.")
    if not rows:
        raise InputError("there are no points")
    return Rows(rows, notes)


def _read_brackets(text: str, start: int, name: str) -> tuple[list[ArrayRow], int]:
    """Returns the rows of one array, and the place in the text where it ends.

    Each innermost pair of brackets is a row. Several such rows with no outer brackets also count as one array.
    """
    rows: list[ArrayRow] = []
    line, depth, end, key, continued = text.count("\n", 0, start) + 1, 0, len(text), name, False
    # These are the parts of the bracket that was opened last, split at semicolons and line ends.
    pieces: list[ArrayRow] = []
    has_semicolon, is_nested, is_innermost, last = False, False, False, ""
    for word, key_word, stop in _tokens(text, start):
        if continued and word != "\n":
            if depth > 1 or is_nested:
                raise at_line(line, "the array was shortened with '...' when it was printed; save all of it")
            continue
        if not depth and word not in ("[", "(", "{", ",", ";", "\n"):
            break
        if word.endswith(("array", "list", "tensor")):  # An inner row may be written as array(…).
            continue
        if key_word:
            key = key_word
        elif word in "[({":
            depth, is_nested = depth + 1, is_nested or (word != "(" and last == "[") or (bool(depth) and word == "(")
            limits.check(depth, _DEEPEST, "brackets within each other")
            first = next((piece.cells[0] for piece in pieces if piece.cells), "") if is_innermost else ""
            pieces, has_semicolon, is_innermost, key = [ArrayRow(line, [], [], first or key)], False, True, ""
        elif word in "])}":
            if is_innermost:
                rows += _rows_of(pieces, by_line=has_semicolon or not (is_nested or rows))
            depth, is_innermost, end = depth - 1, False, stop
        elif word == "...":
            continued = True
        elif word in (";", "\n"):
            has_semicolon, line = has_semicolon or word == ";", line + (word == "\n")
            if is_innermost and not (continued and word == "\n"):
                pieces.append(ArrayRow(line, [], [], pieces[0].name))
            continued = False
        elif word == ",":
            if last == "," and depth:
                raise at_line(line, "a value is missing between two commas")
        elif is_innermost:
            pieces[-1].cells.append(word.strip("\"'") if word[0] in "\"'" else _number(word, line))
            pieces[-1].keys.append(key)
            key = ""
        elif NUMBER.fullmatch(word):
            raise at_line(line, f"{quoted(word)} stands between the rows")
        last = word if word != "\n" else last
        limits.check(len(rows), limits.POINTS, "points")
    if depth and is_innermost:  # The closing bracket may be missing.
        rows += _rows_of(pieces, by_line=has_semicolon or not (is_nested or rows))
    return [row for row in rows if row.keys[:1] != ["shape"] and row.name != "shape"], len(text) if depth else end


def _tokens(text: str, start: int) -> Iterator[tuple[str, str, int]]:
    for found in _TOKEN.finditer(text, start):
        yield found[0], (found[1] or "").strip("\"'"), found.end()


def _number(word: str, line: int) -> str:
    if NUMBER.fullmatch(word.rstrip("fL")):
        return word.rstrip("fL")  # C and R mark the type of a number with these letters.
    if word.lower().removeprefix("np.") in MISSING - {"-", "."}:
        return ""
    raise at_line(line, f"{quoted(word)} is not a number")


def _rows_of(pieces: list[ArrayRow], by_line: bool) -> list[ArrayRow]:
    """Returns the rows of one bracket.

    In Matlab each line is a row, but in numpy and JSON a row may have many lines.
    """
    filled = [piece for piece in pieces if piece.cells]
    if by_line or not filled:
        return filled if len(filled) == 1 else [piece._replace(name="") for piece in filled]
    cells, keys = [cell for each in filled for cell in each.cells], [key for each in filled for key in each.keys]
    return [filled[0]._replace(cells=cells, keys=keys)]


def _are_columns(rows: list[ArrayRow]) -> bool:
    return len(rows) > 1 and all(_AXIS.fullmatch(row.name) for row in rows)


def _transposed(rows: list[ArrayRow]) -> list[ArrayRow]:
    _check_widths(rows)
    names = [row.name if len(rows) > 1 else "" for row in rows]
    return [ArrayRow(rows[0].line, list(cells), names) for cells in zip(*(row.cells for row in rows), strict=True)]


def _check_widths(rows: list[ArrayRow]) -> None:
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            wanted = counted(len(rows[0].cells), "value")
            raise at_line(row.line, f"expected {wanted} in the row, but found {len(row.cells)}")


def grid_of(found: Rows) -> Grid:
    rows, header = found.rows, found.rows[0].keys
    _check_widths(rows)
    limits.check(len(header) - 10, limits.DIMENSIONS, "features")
    if all(header):  # JSON objects may list their keys in any order
        for row in rows:
            if sorted(row.keys) != sorted(header):
                raise at_line(row.line, f"expected the keys {quoted(header)}, but found {quoted(row.keys)}")
        rows = [row._replace(cells=[row.cells[row.keys.index(key)] for key in header]) for row in rows]
    elif len(rows) > 1 and not any(map(looks_numeric, rows[0].cells)) and all(rows[0].cells):
        header, rows = rows[0].cells, rows[1:]
    named = len(rows) > 1 and all(row.name for row in rows)
    cells = [[row.name] * named + row.cells for row in rows]
    numeric = [index for index in range(named, len(cells[0])) if any(looks_numeric(row[index]) for row in cells[:200])]
    return Grid([""] * named + header, cells, [row.line for row in rows], numeric, "\t", found.notes)
