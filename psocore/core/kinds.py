"""From what a user names, be it a function, a formula, a sample or a file, to a problem."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from psocore.core.parameters import Declared
from psocore.core.problem import NoOptions, Problem
from psocore.files.instances import Cities, Instance, Origin
from psocore.problems.clusters.problem import ClusterOptions, ClusterProblem
from psocore.problems.functions.problem import FunctionOptions, FunctionProblem, named_functions
from psocore.problems.samples.catalogue import samples
from psocore.problems.tours.problem import TourProblem
from psocore.support.errors import InputError, look_up, quoted


class ProblemKind(NamedTuple):
    title: str
    make: Callable[..., Problem]  # from a function's name or formula, or else from an instance
    options: type[Declared]
    first_source: str  # what the window opens on


KINDS = {
    "fun": ProblemKind("Function", FunctionProblem, FunctionOptions, "rastrigin"),
    "tsp": ProblemKind("Tour", TourProblem, NoOptions, "cities14"),
    "cluster": ProblemKind("Clusters", ClusterProblem, ClusterOptions, "five"),
}
PROBLEM_OPTIONS = {name: parameter for kind in KINDS.values() for name, parameter in kind.options.parameters().items()}


def source_names(kind: str) -> list[str]:
    return list(named_functions() if kind == "fun" else samples(kind))


def open_problem(
    kind: str | None, source: str | Path, /, *, columns: Sequence[str | int] | None = None, **options: Any
) -> Problem:
    """`kind` is `fun`, `tsp` or `cluster`, or None to tell from the source."""
    if kind == "fun" or (kind is None and locate(source) is None and not _looks_like_path(source)):
        if columns is not None:
            raise InputError("columns can be chosen only in a table")
        return make_problem("fun", str(source), options)
    instance = open_instance(source, columns, kind)
    return make_problem(kind or natural_kind(instance), instance, options)


def make_problem(kind: str, subject: str | Instance, options: dict[str, Any]) -> Problem:
    chosen = look_up("problem kind", kind, KINDS)
    for name in options.keys() - chosen.options.parameters().keys():
        valid = ", ".join(chosen.options.parameters()) or "none"
        raise InputError(f"{quoted(name)} is not an option of a {kind} problem; its options are: {valid}")
    return chosen.make(subject, **options)


def natural_kind(instance: Instance) -> str:
    return "tsp" if isinstance(instance, Cities) else "cluster"


def locate(source: str | Path) -> Path | None:
    """The file of that name or, failing that, the sample."""
    if os.path.exists(source) and not os.path.isdir(source):
        return Path(source)
    every = samples("tsp") | samples("cluster")
    return every.get(str(source)) or {path.name: path for path in every.values()}.get(str(source))


def open_instance(source: str | Path, columns: Sequence[str | int] | None = None, kind: str | None = None) -> Instance:
    from psocore.files.reader import open_document  # the readers would slow the start of a run on a function

    path = locate(source)
    if path is None and not os.path.isdir(source):
        names = samples(kind) if kind in KINDS else samples("tsp") | samples("cluster")
        raise InputError(f"{source}: no such file or sample; the samples are {', '.join(names)}")
    instance = open_document(path or Path(source)).instance(columns)
    if path != Path(source) and instance.origin:
        return replace(instance, origin=Origin(instance.name, instance.origin.columns))
    return instance


def _looks_like_path(source: str | Path) -> bool:
    return isinstance(source, Path) or Path(source).suffix[1:].isalpha() or os.path.isdir(source)
