"""Names for the kinds of array that the core passes around."""

from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]  # coordinates, or the cities of tours
Indices = np.ndarray[Any, np.dtype[np.integer[Any]]]
Mask = np.ndarray[Any, np.dtype[np.bool_]]

_ARRAY_OVERHEAD_BYTES = 200


def read_only(value: Any) -> Any:
    """The same array or named tuple, seen through views that cannot be written to."""
    if isinstance(value, np.ndarray):
        view = value.view()
        view.flags.writeable = False
        return view
    if isinstance(value, tuple):
        return getattr(type(value), "_make", tuple)(map(read_only, value))
    return value


def bytes_held(value: object) -> int:
    """An upper estimate of the memory that an array or a named tuple of arrays keeps alive."""
    if isinstance(value, np.ndarray):
        return value.nbytes + _ARRAY_OVERHEAD_BYTES
    if isinstance(value, tuple):
        return sum(map(bytes_held, value), _ARRAY_OVERHEAD_BYTES)
    return 0


def distinct_rows(points: Array) -> Array:
    """Like np.unique along the first axis, but quicker, and other threads can run meanwhile."""
    ordered = points[np.lexsort(points.T[::-1])]
    return ordered[(np.diff(ordered, axis=0, prepend=np.nan) != 0).any(axis=1)]
