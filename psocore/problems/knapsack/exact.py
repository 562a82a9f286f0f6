"""The most valuable filling, by dynamic programming."""

import numpy as np

from psocore.support.arrays import Array

_MOST_CELLS = 1_000_000_000  # about a second
_WIDEST_TABLE = 10_000_000
_MOST_FILLINGS = 5_000_000


def best_value(values: Array, weights: Array, capacity: float) -> float | None:
    """None where it would take too long."""
    room = int(min(capacity, weights.sum()))
    if (weights == weights.round()).all() and room <= min(_WIDEST_TABLE, _MOST_CELLS / len(values)):
        return _by_capacity(values, weights, room)
    return _by_fillings(values, weights, capacity)


def _by_capacity(values: Array, weights: Array, capacity: int) -> float:
    """Bellman's table: the best value for each whole capacity, item by item."""
    best = np.zeros(capacity + 1)
    for value, weight in zip(values.tolist(), map(int, weights), strict=True):
        if weight <= capacity:
            np.maximum(best[weight:], best[: capacity + 1 - weight] + value, out=best[weight:])
    return float(best[-1])


def _by_fillings(values: Array, weights: Array, capacity: float) -> float | None:
    """Nemhauser and Ullmann's list, for any weights: only fillings that no lighter one equals in value."""
    loads, worths, work = np.zeros(1), np.zeros(1), 0
    for value, weight in zip(values.tolist(), weights.tolist(), strict=True):
        fits = loads + weight <= capacity
        loads, worths = np.append(loads, loads[fits] + weight), np.append(worths, worths[fits] + value)
        order = np.lexsort((-worths, loads))
        kept = order[worths[order] > np.maximum.accumulate(np.append(-1, worths[order]))[:-1]]
        loads, worths, work = loads[kept], worths[kept], work + len(loads)
        if work > _MOST_FILLINGS:
            return None
    return float(worths[-1])
