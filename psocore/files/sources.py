"""From what a user names, be it a function, a formula, a sample or a file, to a problem."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from psocore.core.kinds import KINDS, Columns, ProblemKind, natural_kind
from psocore.core.problem import Origin, Problem
from psocore.files.instances import Instance
from psocore.support.errors import InputError, look_up


def open_problem(kind: str | None, source: str | Path, /, *, columns: Columns | None = None, **options: Any) -> Problem:
    """Open a problem for `Run`.

    Args:
        kind: "fun", "tsp" or "cluster"; or None, to tell from the source.
        source: a function's name, a formula, a sample's name, or the path of a file.
        columns: the columns of a table to use, by number from 1 or by name.
        **options: those of the kind, such as `dim` and `bounds`, or `clusters` and `objective`.

    Returns:
        The problem, with its `name`, `dimensions` and known `optimum`.

    >>> import psocore
    >>> psocore.open_problem("fun", "rastrigin", dim=5).dimensions
    5
    >>> psocore.open_problem(None, "cities11").kind
    'tsp'
    """
    if kind is None and (locate(source) or _looks_like_path(source)):
        instance = open_instance(source, columns)
        return natural_kind(instance).open(instance, options)
    chosen = natural_kind(str(source)) if kind is None else look_up("problem kind", kind, KINDS)
    return chosen.open(chosen.find(source, columns), options)


def locate(source: str | Path) -> Path | None:
    """The file of that name or, failing that, the sample."""
    if os.path.exists(source) and not os.path.isdir(source):
        return Path(source)
    files = _sample_files(*KINDS.values())
    return files.get(str(source)) or {path.name: path for path in files.values()}.get(str(source))


def open_instance(source: str | Path, columns: Columns | None = None, kind: ProblemKind | None = None) -> Instance:
    """`kind` decides which samples are suggested if there is no such file."""
    from psocore.files.reader import open_document  # the readers would slow the start of a run on a function

    path = locate(source)
    if path is None and not os.path.isdir(source):
        names = _sample_files(kind) if kind else _sample_files(*KINDS.values())
        raise InputError(f"{source}: no such file or sample; the samples are {', '.join(names)}")
    instance = open_document(path or Path(source)).instance(columns)
    if path != Path(source) and instance.origin:
        return replace(instance, origin=Origin(instance.name, instance.origin.columns))
    return instance


def _sample_files(*kinds: ProblemKind) -> dict[str, Path]:
    return {name: sample.path for kind in kinds for name, sample in kind.samples().items() if sample.path}


def _looks_like_path(source: str | Path) -> bool:
    return isinstance(source, Path) or Path(source).suffix[1:].isalpha() or os.path.isdir(source)
