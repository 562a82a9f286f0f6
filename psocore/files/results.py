"""Saves the results of a run as files."""

from pathlib import Path

from psocore.core.kinds import KINDS
from psocore.core.snapshot import Snapshot
from psocore.files.scenario import SIDE_NAMES
from psocore.files.spreadsheet import write_csv
from psocore.files.text import check_name, write_file
from psocore.support.arrays import Array
from psocore.support.errors import InputError


def save_result(snapshot: Snapshot, path: Path) -> list[Path]:
    """Saves the best solution in the format of its kind of problem, and returns the files that were written."""
    check_name(path, *KINDS[snapshot.problem.kind].result_suffixes)
    if not snapshot.found_any:
        raise InputError("no solution has been found, so there is none to save")
    files = KINDS[snapshot.problem.kind].result_files(snapshot, path)
    for target, content in files.items():
        write_file(target, content)
    return list(files)


def files_in_the_way(kind: str, path: Path) -> list[Path]:
    """Returns the existing files, other than `path` itself, that saving a result as `path` would replace."""
    return [companion for companion in KINDS[kind].companions(path) if companion.exists()]


def save_history(histories: list[Array], path: Path) -> None:
    """Saves the histories as CSV. With two runs side by side, the first column says A or B."""
    names = [[name] for name in SIDE_NAMES] if len(histories) > 1 else [[]]
    rows = ([*name, *row] for name, history in zip(names, histories, strict=True) for row in history.tolist())
    write_file(path, write_csv([*["run"] * len(names[0]), *(histories[0].dtype.names or ())], rows))
