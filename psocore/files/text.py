"""Opens files. It decodes the text that is read, and replaces a file atomically when writing."""

import codecs
import os
import stat
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from psocore.support import lazy, limits
from psocore.support.errors import InputError
from psocore.support.wording import Remark

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LOOKALIKES = {"\r\n": "\n", "\r": "\n", "\ufeff": "", "\u200b": "", "\x1a": "", "\x0c": "", "−": "-"}
_LOOKALIKES |= {"\xa0": " ", "\u202f": " "}
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}  # as typed on East Asian keyboards
_FORMAT = lazy.pattern(
    r"\.(arff|bmp|csv|docx|gif|gz|html|jpe?g|json|m|mat|mp4|np[yz]|ods|pdf|png|py|sol|svg|tiff?|toml|tour|tsp|tsv|webp"
    r"|xlsx?|xml|yaml|zip)"
)
_CONTROL = lazy.pattern("[\x00-\x08\x0e-\x19]")


class DecodedText(NamedTuple):
    content: str
    notes: tuple[str, ...] = ()


@contextmanager
def about(name: object) -> Iterator[None]:
    """Puts the name of the file before the message of every `InputError` or `OSError` that the block raises."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{name}: {error.strerror or error}") from None
    except InputError as error:
        error.args = (f"{name}: {error}",)  # The error keeps its class.
        raise


def read_text(path: Path) -> DecodedText:
    return decode(read_bytes(path))


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError("this is a folder, not a file")
    limits.check(path.stat().st_size, limits.FILE_BYTES, "bytes")
    with path.open("rb") as file:
        data = file.read(limits.FILE_BYTES + 1)  # a pipe has no size to check beforehand
    limits.check(len(data), limits.FILE_BYTES, "bytes")
    return data


def decode(data: bytes) -> DecodedText:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not text")
    if data.startswith(b"\x1f\x8b"):
        raise InputError("this file is compressed; unpack it first")
    encoding, notes = _encoding(data), []
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"this is not a text file, or it is damaged {encoding.upper()}") from None
        content = data.decode("cp1252", errors="replace")
        notes.append(Remark("The file is not Unicode; it was read as Windows-1252, which may garble accents in names."))
    content = normalised(content.rstrip("\x00"))
    if _CONTROL.search(content):
        raise InputError("this is not a text file")
    if not content.strip():
        raise InputError("the file is empty")
    return DecodedText(content, tuple(notes))


def normalised(content: str) -> str:
    for lookalike, plain in _LOOKALIKES.items():
        content = content.replace(lookalike, plain)
    return content if content.isascii() else unicodedata.normalize("NFC", content.translate(_FULL_WIDTH))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:  # UTF-16 with no mark: most high bytes are zero
            return encoding
    return "utf-8"


def check_name(path: Path, *suffixes: str) -> None:
    """Refuses a name whose suffix belongs to another format. A neutral suffix, such as .txt or .dat, is accepted."""
    if _FORMAT.fullmatch(path.suffix.lower()) and path.suffix.lower() not in suffixes:
        raise InputError(f"{path.name} would not be a {path.suffix} file; end its name in {' or '.join(suffixes)}")


def is_same_file(first: str | Path, second: str | Path) -> bool:
    """Returns whether two paths lead to the same file, even if they differ in spelling or in case."""
    try:
        return os.path.samefile(first, second)
    except (OSError, ValueError):  # One of the files does not exist yet.
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def write_file(path: Path, content: str | bytes) -> None:
    with replacing(path) as write:
        write(content)


@contextmanager
def replacing(path: Path) -> Iterator[Callable[[str | bytes], None]]:
    """Yields a function that writes to the file.

    The new file replaces the old one only at the end of the block, so a failure leaves the old file as it was.
    """
    failure = f"cannot save {path}"
    with about(failure):
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise InputError("it is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("the file is read-only")
        draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
        file = draft.open("xb")

    def write(content: str | bytes) -> None:
        with about(failure):
            file.write(content.encode(errors="replace") if isinstance(content, str) else content)

    try:
        yield write
        with about(failure):
            file.flush()
            os.fsync(file.fileno())
            file.close()
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            os.replace(draft, target)
    finally:
        for tidy_up in (file.close, draft.unlink):
            with suppress(OSError):
                tidy_up()
