"""Names for the kinds of array that the core passes around."""

import math
from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]  # coordinates, or the cities of tours
Indices = np.ndarray[Any, np.dtype[np.integer[Any]]]
Mask = np.ndarray[Any, np.dtype[np.bool_]]

_ARRAY_OVERHEAD_BYTES = 200


def read_only(value: Any) -> Any:
    """Returns read-only views of an array, or of a tuple or dict of arrays."""
    if isinstance(value, np.ndarray):
        view = value.view()
        view.flags.writeable = False
        return view
    if isinstance(value, tuple):
        return getattr(type(value), "_make", tuple)(map(read_only, value))
    if isinstance(value, dict):
        return {key: read_only(each) for key, each in value.items()}
    return value


def bytes_held(value: object) -> int:
    """Returns an upper estimate of the memory that an array, or a collection of arrays, keeps in use."""
    if isinstance(value, np.ndarray):
        return value.nbytes + _ARRAY_OVERHEAD_BYTES
    if isinstance(value, (tuple, list, dict)):
        members = value.values() if isinstance(value, dict) else value
        return sum(map(bytes_held, members), _ARRAY_OVERHEAD_BYTES + 8 * len(value))
    return 0


def rows_of(points: Array, indices: Indices) -> Array:
    """Returns `points[indices]`. If both have an axis of runs in front, each run's indices pick from its own points."""
    if points.ndim == 2:
        return points.take(indices, axis=0)
    runs, count, dimensions = points.shape
    return points.reshape(-1, dimensions).take(indices + count * np.arange(runs)[:, None], axis=0)


def evenly(share: float, count: int) -> Mask:
    """Returns a mask of `count` entries in which that share is true. The true entries are evenly spread."""
    return np.diff(np.floor(np.arange(count + 1) * share + 1e-9)) > 0


def distinct_rows(points: Array) -> Array:
    """Returns the distinct rows. It is quicker than np.unique, and other threads can run meanwhile."""
    ordered = points[np.lexsort(points.T[::-1])]
    return ordered[(np.diff(ordered, axis=0, prepend=np.nan) != 0).any(axis=1)]


def typical_gap(points: Array) -> float:
    """Returns the median distance from a point to the nearest different point, estimated from up to 200 points."""
    distinct = distinct_rows(points)
    if len(distinct) < 2:
        return math.inf
    probes = distinct[:: math.ceil(len(distinct) / 200)]
    return float(np.median([np.partition(np.hypot(*(distinct - probe).T), 1)[1] for probe in probes]))


def distinct_others(chances: Array) -> Indices:
    """Turn row i of numbers from [0, 1) into as many different row numbers, none of them i.

    With an axis between, each row has several such sets.
    """
    own = np.arange(len(chances)).reshape(-1, *[1] * (chances.ndim - 1))
    taken = np.broadcast_to(own, (*chances.shape[:-1], 1))
    for drawn in range(chances.shape[-1]):
        pick = (chances[..., drawn, None] * (len(chances) - 1 - drawn)).astype(int)
        for earlier in np.split(np.sort(taken), drawn + 1, axis=-1):  # step over those already taken
            pick += pick >= earlier
        taken = np.concatenate([taken, pick], axis=-1)
    return taken[..., 1:]


def sample_of(rows: Array, most: int) -> Array:
    """Returns at most `most` random rows, the same ones each time. Taking every nth row could hit a pattern in them."""
    return rows if len(rows) <= most else rows[np.random.default_rng(0).choice(len(rows), most, replace=False)]


def row_sums(rows: Array) -> Array:
    """Gives the same numbers as `rows.sum(axis=1)`, which is several times slower for two columns."""
    return rows[:, 0] + rows[:, 1] if rows.shape[1] == 2 else rows.sum(axis=1)
