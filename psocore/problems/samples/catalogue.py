"""The samples that come with the program, by name."""

import re
from pathlib import Path

from psocore.support.datafiles import CLUSTER_DATA, TSP_DATA, files_by_name


def _in_natural_order(files: dict[str, Path]) -> dict[str, Path]:
    return dict(sorted(files.items(), key=lambda item: re.sub(r"[0-9]+", lambda m: m[0].zfill(9), item[0])))


def samples(kind: str) -> dict[str, Path]:
    """`kind` is `tsp` or `cluster`."""
    files = files_by_name(TSP_DATA, ".tsp") if kind == "tsp" else files_by_name(CLUSTER_DATA, ".txt", ".csv")
    return _in_natural_order(files)
