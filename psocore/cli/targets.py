"""Checks, before a run starts, that its output files can be saved safely."""

import os
from argparse import Namespace
from itertools import combinations, product
from pathlib import Path

from psocore.core.kinds import KINDS
from psocore.core.problem import Problem
from psocore.files.results import files_in_the_way
from psocore.files.sources import locate
from psocore.files.text import check_name, is_same_file
from psocore.support.errors import InputError


def check_targets(arguments: Namespace, problem: Problem) -> None:
    kind, out = KINDS[problem.kind], arguments.out
    for path, suffixes in (
        (out, kind.result_suffixes),
        (arguments.history, [".csv"]),
        (arguments.trace, [".csv"]),
        (arguments.save_scenario, [".toml"]),
    ):
        if path:
            check_name(path, *suffixes)
    results = [*filter(None, [out, arguments.history, arguments.trace]), *(kind.companions(out) if out else ())]
    targets = results + ([arguments.save_scenario] if arguments.save_scenario else [])
    source = locate(arguments.source or arguments.file)
    for target in targets if arguments.source else results:  # a scenario may be saved over itself
        if source and is_same_file(target, source):
            raise InputError(f"{target} is the input; save under another name")
    for name in ("x0", "v0", "p0", "r1", "r2"):
        for text, target in product(getattr(arguments, f"={name}", None) or (), targets):
            if os.path.isfile(text) and is_same_file(target, Path(text)):
                raise InputError(f"{target} holds {name}; save under another name")
    for first, second in combinations(targets, 2):
        if is_same_file(first, second):
            raise InputError(f"{first} is named for two different outputs")
    for path in files_in_the_way(kind.name, out) if out else ():
        if not (out.exists() and _was_saved_by_us(path)):
            raise InputError(f"saving {out} would also replace {path}; remove that, or choose another name")


def _was_saved_by_us(centres: Path) -> bool:
    try:
        with centres.open(encoding="utf-8-sig", errors="replace") as file:
            header = file.readline(100_000).strip()
    except OSError:
        return False
    return header.startswith("cluster,") and header.endswith(",points")
