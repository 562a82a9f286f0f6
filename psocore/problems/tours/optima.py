"""Looks up optimal tour lengths. An instance is recognised by its fingerprint if we have one, or else by its name."""

import hashlib
import tomllib
from functools import cache
from typing import Any

import numpy as np

from psocore.core.problem import Optimum
from psocore.files.instances import Cities
from psocore.support.datafiles import RESOURCES, TSP_DATA


def fingerprint(cities: Cities) -> str:
    """Returns a hash of the metric and the data. The order in which the coordinates are listed does not change it."""
    data = cities.data if cities.matrix is not None else cities.data[np.lexsort(cities.data.T)]
    return hashlib.sha256(cities.metric.name.encode() + (data + 0.0).astype("<f8").tobytes()).hexdigest()[:16]


def known_optimum(cities: Cities) -> Optimum | None:
    digest, name = fingerprint(cities), cities.name.lower().removesuffix(".tsp")
    alike = {
        listed.lower(): entry
        for listed, entry in _table().items()
        if (entry["cities"], entry["type"]) == (len(cities), cities.metric.name)
    }
    for entry in alike.values():
        if entry.get("fingerprint") == digest:
            return Optimum(float(entry["length"]))
    if name in alike and "fingerprint" not in alike[name]:
        return Optimum(float(alike[name]["length"]), "Listed optimum for this name")
    return None


@cache
def _table() -> dict[str, dict[str, Any]]:
    paths = RESOURCES / "tsplib_optima.toml", TSP_DATA / "optima.toml"
    return {name: entry for path in paths for name, entry in tomllib.loads(path.read_text("utf-8")).items()}
