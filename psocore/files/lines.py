"""Separates the lines of a table from its comments, and drops the empty lines."""

import re
from collections.abc import Iterator

from psocore.support import lazy

Line = tuple[int, str]  # its number in the file, and its text

_COMMENT = lazy.pattern(r"//|%|#(?!n/a|div/0!|value!|ref!|num!|name\?|null!|[0-9a-f]{6}\b[,;\t]|[,;\t]\w)", re.I)
_COMMENT_AFTER_NUMBER = lazy.pattern(r"(?<=[0-9])\s+(#|//).*")
_OPEN_QUOTE = lazy.pattern(r'(^|[,;\t])"[^"]*$')


def content_and_comments(text: str) -> tuple[list[Line], list[Line]]:
    if not re.search(r";[ \t]*\S", text):  # Semicolons that only end the rows are not delimiters.
        text = text.replace(";", "")
    content, comments = [], []
    for number, line in _joined_within_quotes(text.split("\n")):
        bare = line.strip(' \t,;|"[]')
        if bare and _COMMENT.match(bare):
            comments.append((number, bare))
        elif bare:
            content.append((number, _trimmed(line)))
    return content, comments


def _joined_within_quotes(lines: list[str]) -> Iterator[Line]:
    """Yields the numbered lines. Lines are joined if a quoted cell continues from one to the next."""
    index = 0
    while index < len(lines):
        end = index
        if lines[index].count('"') % 2 and _OPEN_QUOTE.search(lines[index]):
            end = next((i for i in range(index + 1, min(index + 10, len(lines))) if lines[i].count('"') % 2), index)
        yield index + 1, " ".join(lines[index : end + 1])
        index = end + 1


def _trimmed(line: str) -> str:
    plain = '"' not in line and "\t#" not in line and ("#" in line or "/" in line)
    return _COMMENT_AFTER_NUMBER.sub("", line) if plain or "\t# " in line else line
