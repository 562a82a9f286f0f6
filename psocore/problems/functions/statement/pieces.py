"""Cuts the plain text of a statement at its keywords, line ends, semicolons and commas."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from psocore.problems.functions.formula.tokens import NAME
from psocore.support import lazy

SIGNS = "<≤=≥>≠"
_CONDITIONS = r"subject\s+to|subj\.?\s+to|s\.\s?t\.?|st|such\s+that|so\s+that|(?:under|with)(?:\s+the)?\s+constraints?"
_HEADINGS = r"where|with|given|let|constraints?|bounds|ranges|restrictions|variables"
_BREAK = lazy.pattern(rf"(?i:(?<![\w.])(?P<keyword>{_CONDITIONS}|{_HEADINGS})(?!\w)\s*:?|\band\b)|[;,\n]")
_NUMBERED = lazy.pattern(r"^ ?\(?([0-9]{1,2})[.)] ", re.M)
_THOUSANDS = lazy.pattern(r"(?<![\w.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9,]?[0-9])")
_LABEL = lazy.pattern(r"^(?!(?i:min|max|int|bin|whole))[^\W\d][\w ]{0,30}(?:\([\w, ]*\))? ?:")
_SUBJECT = rf"(?:{NAME})(?: ?[\[(][0-9i]+[\])])?"


class Piece(NamedTuple):
    text: str
    after: str  # what stands before it: "keyword", "line" (a semicolon too) or "comma" ("and" too)


def pieces_of(text: str, notes: list[str]) -> list[Piece]:
    """Splits the text into pieces. If a part could be read in another way, a note is added to `notes`."""
    text = _without_line_numbers(_with_broken_lines_joined(text))
    text = re.sub(r"(?i)\b(?:is |are )?(?:between (\S+) and|from (\S+) to) ([^\s,;]+)", r"in [\1\2, \3]", text)
    text = re.sub(r"\((?=\s*(?:for )?[ijk] ?=)([^()]*)\)", r", \1", text)
    text = re.sub(r"(?<![{(])\b(?:for (?:all |each |every )?)(?=[ijk]\b(?! in range))", ",", text)
    outside = outside_brackets(text)
    for found in reversed(list(_THOUSANDS.finditer(outside))):
        notes.append(f"The commas in {found[0]} were read as separators of thousands.")
        text = text[: found.start()] + found[0].replace(",", "") + text[found.end() :]
    return [piece for piece in _cut(text) if piece.text]


def _cut(text: str) -> Iterator[Piece]:
    start, after, strength = 0, "line", ["comma", "line", "keyword"].index
    for found in [*_BREAK.finditer(outside_brackets(text)), None]:
        part = _LABEL.sub("", text[start : found and found.start()].strip()).strip()
        part = re.sub(r"(?<![0-9])\.$", "", part).strip()
        yield Piece(part, after)
        if found:
            kind = "keyword" if found["keyword"] else "line" if found[0] in ";\n" else "comma"
            start, after = found.end(), kind if part else max(kind, after, key=strength)


def outside_brackets(text: str) -> str:
    """Returns the text with each character inside brackets replaced by "_", so that its length stays the same."""
    depth, kept = 0, []
    for character in text:
        depth = max(0, depth - (character in ")]}"))
        kept.append("_" if depth else character)
        depth += character in "([{"
    return "".join(kept)


def is_subject(text: str) -> bool:
    """Returns whether the text could be one variable, like each entry of the list in x, y >= 0."""
    return bool(re.fullmatch(_SUBJECT, text.strip()))


def _with_broken_lines_joined(text: str) -> str:
    """Joins the lines of a formula that continues on the next line.

    A line that begins with a minus sign and has a comparison is not joined, because it is a new constraint.
    """
    text = re.sub(rf"([-+*/^{SIGNS}]) ?\n\s*", r"\1 ", text)
    text = re.sub(rf"\n\s*(?=[+*/{SIGNS}]|-[^\n{SIGNS}]*(?:\n|$))", " ", text)
    return re.sub(r"(?i)\b((?:min|max)(?:imi[sz]e)?) ?:?\s*\n\s*", r"\1 ", text)


def _without_line_numbers(text: str) -> str:
    numbers = [int(each) for each in _NUMBERED.findall(text)]
    return _NUMBERED.sub("", text) if len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)) else text
