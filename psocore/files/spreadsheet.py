"""Writing CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from itertools import chain

from psocore.files.numbers import NUMBER
from psocore.support.wording import exact


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    content = csv_lines(chain([header], rows))
    # Without the byte order mark, Excel shows accented letters wrongly.
    return content if content.isascii() else "\ufeff" + content


def csv_lines(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return exact(value + 0.0) if math.isfinite(value) else ""
    text = "" if value is None else str(value).replace("\r", " ")
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text)
    return "'" + text if is_formula else text
