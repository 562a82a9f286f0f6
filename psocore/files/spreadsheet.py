"""Writing CSV that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable, Sequence

from psocore.files.numbers import NUMBER
from psocore.support.wording import exact


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    content = text.getvalue()
    return content if content.isascii() else "\ufeff" + content  # without the mark, Excel garbles accents


def _cell(value: object) -> str:
    if isinstance(value, float):
        return exact(value) if math.isfinite(value) else ""
    text = "" if value is None else str(value).replace("\r", " ")
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not NUMBER.fullmatch(text)
    return "'" + text if is_formula else text
