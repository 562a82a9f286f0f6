"""Reads and writes an instance as a table inside a TOML file."""

from typing import Any

import numpy as np

from psocore.files.instances import Cities, Instance, PointSet
from psocore.files.metrics import Metric
from psocore.files.numbers import real
from psocore.files.text import about
from psocore.files.toml import Section
from psocore.support.arrays import Array
from psocore.support.errors import InputError, look_up
from psocore.support.wording import exact


def read_embedded(section: Section) -> Instance:
    name, metric = section.required("name", str), section.optional("metric", str)
    points = _read_rows(section.optional("points", str), "points")
    instance: Instance
    if metric is not None:
        distances = _read_rows(section.optional("distances", str), "distances")
        names = tuple(map(str, section.optional("names", list) or ())) or None
        instance = Cities(name, look_up("metric", metric, Metric.__members__), points, distances, names=names)
    else:
        features, labels = section.optional("features", list), section.optional("labels", list)
        labelled = tuple(map(str, labels)) if labels else None
        instance = PointSet(name, np.empty(0) if points is None else points, tuple(map(str, features or ())), labelled)
    section.finish()
    return instance


def _read_rows(text: str | None, key: str) -> Array | None:
    if text is None:
        return None
    with about(f"problem.instance.{key}"):
        lines = enumerate(text.split("\n"), 1)
        rows = [[real(word, number) for word in line.split()] for number, line in lines if line.strip()]
        if len(set(map(len, rows))) > 1:
            raise InputError("the rows are not all of one length")
    return np.array(rows)


def instance_table(instance: Instance) -> dict[str, Any]:
    def rows(numbers: Array | None) -> str | None:
        return None if numbers is None else "".join(" ".join(map(exact, row)) + "\n" for row in numbers.tolist())

    table: dict[str, Any] = {"name": instance.name, "points": rows(instance.points)}
    if isinstance(instance, Cities):
        table |= {"metric": instance.metric.name, "distances": rows(instance.matrix), "names": instance.names}
    else:
        table |= {"features": instance.features, "labels": instance.labels}
    return {key: value for key, value in table.items() if value is not None}
