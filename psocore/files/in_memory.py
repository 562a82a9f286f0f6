"""Reads points that a program passes in: an array, a list of rows, or a data frame."""

from typing import Any

import numpy as np

from psocore.files.distances import distances_in
from psocore.files.grid import Grid
from psocore.files.instances import Instance, PointSet
from psocore.files.table import table_of
from psocore.support.errors import InputError, quoted
from psocore.support.wording import exact


def instance_of(data: Any, columns: Any = None, may_be_distances: bool = False) -> Instance:
    """Returns the data as an instance.

    The columns of a data frame get their roles like those of a file. Every column of a plain array is a feature.
    """
    if hasattr(data, "columns") and hasattr(data, "to_numpy"):
        rows = [[_text(cell) for cell in row] for row in data.to_numpy().tolist()]
        names = [str(name) for name in data.columns]
        if may_be_distances and columns is None and (cities := distances_in([names, *rows], "data")):
            return cities
        numeric = [index for index, name in enumerate(data.columns) if np.asarray(data[name]).dtype.kind in "iuf"]
        table = table_of(Grid(names, rows, list(range(1, len(rows) + 1)), numeric, "\t", []), "data")
        return table.points(None if columns is None else table.numbers_of(columns))
    try:
        points = np.array(data, dtype=float)
    except (TypeError, ValueError):
        points = np.empty(())
    if points.ndim not in (1, 2) or not points.size:
        raise InputError(f"the source must be a name, a path, or rows of numbers of one length; not {quoted(data)}")
    if columns is not None:
        raise InputError("columns can be chosen only in a table")
    points = points.reshape(len(points), -1)
    is_square = may_be_distances and len(points) == points.shape[1]
    return (is_square and distances_in([list(map(exact, row)) for row in points], "data")) or PointSet("data", points)


def _text(cell: Any) -> str:
    return exact(cell) if isinstance(cell, float) else str(cell)
