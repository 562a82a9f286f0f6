"""Opens a problem from what the user names: a function, a formula, a sample or a file."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from psocore.core.kinds import KINDS, ProblemKind, Selection, claimant, natural_kind
from psocore.core.problem import Origin, Problem
from psocore.files.instances import Cities, Instance
from psocore.support.datafiles import CLUSTER_DATA, TSP_DATA
from psocore.support.errors import InputError, look_up, suggestion


def open_problem(
    kind: str | None,
    source: Any,
    /,
    *,
    columns: Sequence[str | int] | None = None,
    sheet: str | None = None,
    **options: Any,
) -> Problem:
    """Open a problem for `Run`.

    Args:
        kind: "fun", "tsp", "cluster" or "knapsack"; or None, to tell from the source.
        source: a function's name, a formula, a sample's name, the path of a file; or points, as an array
            or a data frame.
        columns: the columns of a table to use, by number from 1 or by name.
        sheet: the sheet of a workbook, if not the first with numbers.
        **options: those of the kind, such as `dim` and `bounds`, or `clusters` and `objective`.

    Returns:
        The problem, with its `name`, `dimensions` and known `optimum`.

    >>> import psocore
    >>> psocore.open_problem("fun", "rastrigin", dim=5).dimensions
    5
    >>> psocore.open_problem(None, "cities11").kind
    'tsp'
    """
    selection = Selection(columns, sheet)
    if kind is None and (claiming := claimant(source, options)):
        kind = claiming.name
    if kind is None and (not isinstance(source, str) or locate(source) or _looks_like_path(source)):
        instance = open_instance(source, selection)
        return natural_kind(instance).open(instance, options)
    chosen = natural_kind(str(source)) if kind is None else look_up("problem kind", kind, KINDS)
    return chosen.open(chosen.find(source, selection), options)


def locate(source: str | Path) -> Path | None:
    """Returns the file with that name, or else the sample, or else a file in ./tsp_data or ./cluster_data, or None."""
    if os.path.exists(source) and not os.path.isdir(source):
        return Path(source)
    files = _sample_files(*KINDS.values())
    sample = files.get(str(source)) or {path.name: path for path in files.values()}.get(str(source))
    nearby = (Path(folder.name, source) for folder in (TSP_DATA, CLUSTER_DATA))
    return sample or next(filter(os.path.isfile, nearby), None)


def located(source: str, kind: ProblemKind | None) -> Path:
    """Returns the path that `locate` finds. If there is none, the error suggests the samples of `kind`."""
    path = locate(source)
    if path is None and not os.path.isdir(source):
        names = _sample_files(kind) if kind else _sample_files(*KINDS.values())
        raise InputError(
            f"{source}: no such file or sample{suggestion(source, names)}; the samples are {', '.join(names)}"
        )
    return path or Path(source)


def open_instance(source: Any, selection: Selection, kind: ProblemKind | None = None) -> Instance:
    from psocore.files.in_memory import instance_of  # the readers would slow the start of a run on a function
    from psocore.files.reader import open_document

    if not isinstance(source, str | os.PathLike):
        return instance_of(source, selection.columns, may_be_distances=kind is None or kind.subject is Cities)
    path = located(source := os.fspath(source), kind)
    instance = open_document(path, selection.sheet).instance(selection.columns)
    if path != Path(source) and path in _sample_files(*KINDS.values()).values() and instance.origin:
        return replace(instance, origin=Origin(instance.name, instance.origin.columns))
    return instance


def _sample_files(*kinds: ProblemKind) -> dict[str, Path]:
    return {name: sample.path for kind in kinds for name, sample in kind.samples().items() if sample.path}


def _looks_like_path(source: str) -> bool:
    is_constant = re.search(r"\b(np|numpy|math)\.(pi|e|tau)\s*$", source)
    return (Path(source).suffix[1:].isalpha() and not is_constant) or os.path.isdir(source)
