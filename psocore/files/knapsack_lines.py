"""Splits the lines of a knapsack file into cells, and finds out what their labels mean."""

import re
from typing import NamedTuple

from psocore.files.cells import looks_numeric, split
from psocore.files.numbers import real
from psocore.support import lazy

_MEANINGS = {
    "capacity": r".*(capaci|kapasit|kapazit|limit|budget|max|knapsack (size|weight)).*|cap|c|m|b",
    "total": r"(grand )?totals?|sum|.*(optim|best|solution).*|opt|z|time",
    "count": r"n|(num|no|number|count)\b.*|n_?items|num_?items|items|size of.*",
    "weight": r".*(weight|peso|poids|gewicht|berat).*|wts?|wgt|w|w_?i|mass|sizes?|volumes?|costs?|kg",
    "value": r".*(value|profit|benefit|price|utility|worth|valor|valeur|wert|nilai).*|vals?|v|p|[vp]_?i|points|gain",
}
_ASSIGNMENT = lazy.pattern(
    r"(?:^|(?<=[\s,;\]})]))(?:(?:int|float|double|let|var|const) )?\"?([^\W\d][\w ]*?)\"? ?(?:\[\d*\])? ?[:=]"
)


class Line(NamedTuple):
    number: int
    cells: list[str]
    comment: list[str]  # the words of the comment

    @property
    def numbers(self) -> list[str]:
        return [cell for cell in self.cells if looks_numeric(cell)]

    @property
    def is_labelled(self) -> bool:
        return bool(self.cells) and not looks_numeric(self.cells[0])

    @property
    def label(self) -> str:
        return self.cells[0] if self.is_labelled else ""


def meaning_of(label: str) -> str:
    """Returns the key of `_MEANINGS` that fits the label, or an empty text. A unit in brackets is ignored."""
    words = re.sub(r"\(.*?\)", "", label[:80]).strip(" :.").lower()
    return next((meaning for meaning, pattern in _MEANINGS.items() if re.fullmatch(pattern, words)), "")


def number_on(cell: str, line: int) -> float:
    """Returns the number in a cell. A comma is read as a decimal mark, unless it could be a thousands separator."""
    return real(cell if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", cell) else cell.replace(",", "."), line)


def lines_of(text: str) -> list[Line]:
    """Splits the text into lines. Each of several assignments, as in `w = [2, 4]; c = 10`, becomes its own line."""
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        content, *comment = re.split(r"#(?![,;\t]|DIV/0|N/A|VALUE!|REF!|NUM!|NAME\?)|//|^%", line, maxsplit=1)
        if not content.strip(" \t,;") and comment:
            lines.append(Line(number, [], re.findall(r"[^\W\d]\w*", comment[0])))
            content = comment[0] if meaning_of(re.split("[:=]", comment[0])[0]) == "capacity" else ""
            content *= bool(re.search(r"[:=]\s*[0-9.]+\s*$", content))
        content = content.lstrip(" {") if ":" in content else content
        starts = list(_ASSIGNMENT.finditer(content)) if ":" in content or "=" in content else []
        if starts and (cells := _cells(content[: starts[0].start()])):  # A list from the line before ends here.
            lines.append(Line(number, cells, []))
        for start, end in zip(starts, [*(each.start() for each in starts[1:]), None], strict=False):
            lines.append(Line(number, [start[1].strip(), *_listed(content[start.end() : end])], []))
        if not starts and (cells := _cells(content)):
            lines.append(Line(number, cells, []))
    return lines


def _listed(text: str) -> list[str]:
    """Returns the entries of a list, with or without brackets. For one number with a unit, it returns the number."""
    cells = _cells(re.sub(r"(?:np\.)?array|'", " ", text).strip(" \t;,"))
    return cells[:1] if len(cells) == 2 and looks_numeric(cells[0]) and cells[1].isalpha() else cells


def _cells(text: str) -> list[str]:
    """Splits a line into cells. A comma separates cells only if nothing else does, or if a space follows it."""
    is_bracketed = bool(re.match(r"\s*[\[({]", text))
    text = re.sub(r"[\[\]{}]" if re.search(r"[^\W\d]", text) else r"[\[\]{}()]", " ", text).strip()
    if "\t" in text or ";" in text.rstrip(";"):
        cells = split(text, "\t" if "\t" in text else ";")
    elif is_bracketed or ", " in text or not re.search(r"[0-9] +[0-9]|^[^,]*$", text):
        cells = split(text.rstrip(";"), ",")
    else:
        cells = [text.rstrip(";")]
    cells = [cell.strip(" ,") for cell in cells if cell.strip(" ,-")]
    return _spaced(cells[0]) if len(cells) == 1 else cells


def _spaced(text: str) -> list[str]:
    """Splits at spaces. The words before the first number stay together as one name, as in "sleeping bag 4 8"."""
    words = split(text, " ")
    count = next((index for index, word in enumerate(words) if looks_numeric(word)), 0)
    return [" ".join(words[:count]), *words[count:]] if count > 1 else words
