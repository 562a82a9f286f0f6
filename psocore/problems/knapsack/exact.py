"""Finds the highest value that fits into a knapsack, by dynamic programming."""

import numpy as np

from psocore.support.arrays import Array

_MOST_CELLS = 1_000_000_000  # A table of this size takes about a second.
_WIDEST_TABLE = 10_000_000
_MOST_FILLINGS = 5_000_000


def best_value(values: Array, weights: Array, capacity: float) -> float | None:
    """Returns the highest total value that fits, or None if finding it would take too long."""
    room = int(min(capacity, weights.sum()))
    if (weights == weights.round()).all() and room <= min(_WIDEST_TABLE, _MOST_CELLS / len(values)):
        return _by_capacity(values, weights, room)
    return _by_fillings(values, weights, capacity)


def _by_capacity(values: Array, weights: Array, capacity: int) -> float:
    """Uses Bellman's table, which holds the best value for each whole capacity and is updated item by item."""
    best = np.zeros(capacity + 1)
    for value, weight in zip(values.tolist(), map(int, weights), strict=True):
        if weight <= capacity:
            np.maximum(best[weight:], best[: capacity + 1 - weight] + value, out=best[weight:])
    return float(best[-1])


def _by_fillings(values: Array, weights: Array, capacity: float) -> float | None:
    """Uses Nemhauser and Ullmann's method, which works for any weights. Returns None if it takes too long.

    It keeps a list of only those fillings that are worth more than every lighter filling.
    """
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
