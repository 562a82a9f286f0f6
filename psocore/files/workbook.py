"""Reads .xlsx, .xls and .ods files. One sheet is converted to text with tabs, which the table reader then reads."""

import io
import re
import zipfile
from typing import Any, NamedTuple

from psocore.files.text import DecodedText, normalised
from psocore.support import limits
from psocore.support.errors import InputError, unknown
from psocore.support.wording import exact, listing

# This matches a cell that has a value.
_PLACE = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,7})([0-9]{1,10})"[^>]*(?<!/)>(?!\s*</)')
_REPEATED = re.compile(rb'number-(?:rows|columns)-repeated="([0-9]{1,18})"[^>/]*(?:office:value|><[^>]*office:value)')


class Sheet(NamedTuple):
    text: DecodedText
    choices: tuple[str, ...]  # the sheets that hold numbers


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheet(data: bytes, wanted: str | None) -> Sheet:
    """Reads the sheet with that name or number (from 1). The default is the first visible sheet that holds numbers."""
    sheets, hidden = _sheets(data)
    filled = tuple(name for name in _with_numbers(sheets) if name not in hidden) or _with_numbers(sheets)
    by_name = {str(number): name for number, name in enumerate(sheets, 1)} | {name.lower(): name for name in sheets}
    if wanted is not None and wanted.lower() not in by_name:
        raise unknown("sheet", wanted, sheets)
    name = (
        next(iter(filled or [name for name, rows in sheets.items() if rows]), "")
        if wanted is None
        else by_name[wanted.lower()]
    )
    content = normalised("\n".join("\t".join(map(_text, row)) for row in sheets.get(name, ())))
    if not content.strip():
        raise InputError(f"the sheet {name} is empty" if name else "the workbook is empty")
    others = [other for other in sheets if other != name and other not in hidden]
    notes = (f"Read the sheet {name}, not {listing(others)}.",) if others else ()
    return Sheet(DecodedText(content, notes), filled)


def first_sheet_with_numbers(data: bytes) -> str | None:
    """Returns the name of the first sheet with numbers, even if it is hidden. Format 2 used this sheet by default."""
    return next(iter(_with_numbers(_sheets(data)[0])), None)


def _with_numbers(sheets: dict[str, list[list[Any]]]) -> tuple[str, ...]:
    return tuple(
        name for name, rows in sheets.items() if sum(type(cell) in (int, float) for row in rows for cell in row) > 1
    )


def _sheets(data: bytes) -> tuple[dict[str, list[list[Any]]], set[str]]:
    """Returns the rows of every sheet, and the names of those that are hidden."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            _check_unpacked_size(data)
        book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
        for name in book.sheet_names:
            sheet = book.get_sheet_by_name(name)
            rows, columns = sheet.end or (0, 0)
            limits.check((rows + 1) * (columns + 1), limits.TABLE_CELLS, "cells")
            # Empty rows are kept, so that line numbers in messages equal row numbers.
            sheets[name] = sheet.to_python(skip_empty_area=False)
        return sheets, {each.name for each in book.sheets_metadata if each.visible != SheetVisibleEnum.Visible}
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A damaged file can make the library panic, and a panic is not an `Exception`.
        raise InputError(
            "this is an archive, or a workbook that is damaged or has a password; save the table as CSV"
        ) from None


def _check_unpacked_size(data: bytes) -> None:
    """Refuses a small file that unpacks to a huge sheet, because the library would fill that sheet cell by cell."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check(sum(part.file_size for part in archive.infolist()), limits.FILE_BYTES, "bytes once unpacked")
        for name in archive.namelist():
            content = archive.read(name) if name.endswith(".xml") else b""
            rows = columns = repeats = 1
            for place in _PLACE.finditer(content):
                rows, columns = max(rows, int(place[2])), max(columns, _column_number(place[1]))
            for repeated in _REPEATED.finditer(content):
                repeats = max(repeats, int(repeated[1]))
            limits.check(max(rows * columns, repeats * limits.DIMENSIONS), limits.TABLE_CELLS, "cells")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def _text(cell: Any) -> str:
    return exact(cell) if type(cell) is float else " ".join(str(cell).replace('"', "'").split())
