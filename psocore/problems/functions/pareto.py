"""Compares points by two costs. A point dominates another if it is no worse in both costs, and better in one."""

import numpy as np

from psocore.support.arrays import Array, Indices, Mask


def dominates(costs: Array, others: Array) -> Mask:
    return np.asarray((costs <= others).all(axis=-1) & (costs < others).any(axis=-1))


def non_dominated(costs: Array) -> Indices:
    """Returns the indices of the rows that no other row dominates, sorted by the first cost.

    If rows are equal, only the first is kept. Rows with an infinite cost are left out.
    """
    order = np.lexsort(costs.T[::-1])
    order = order[np.isfinite(costs[order]).all(axis=1)]
    second = costs[order, 1]
    return order[second < np.minimum.accumulate(np.append(np.inf, second))[:-1]]


def crowding(front: Array) -> Array:
    """Returns Deb's crowding distance, the gap between the two neighbours of each point.

    It is infinite at both ends.
    """
    room = np.full(len(front), np.inf)
    if len(front) > 2:
        room[1:-1] = (abs(front[2:] - front[:-2]) / abs(front[-1] - front[0])).sum(axis=1)
    return room


def hypervolume(front: Array, reference: Array) -> float:
    """Returns the area that the front dominates, up to the reference point. The area has the shape of a staircase."""
    first, second = front[(front < reference).all(axis=1)].T
    return float((np.diff(first, append=reference[0]) * (reference[1] - second)).sum())


def dominated_by(costs: Array, levels: int = 200) -> Array:
    """Estimates how many rows dominate each row, by counting on a grid of ranks. It gives NaN for an undefined row."""
    counts, is_defined = np.full(len(costs), np.nan), np.isfinite(costs).all(axis=1)
    if not is_defined.any():
        return counts
    first, second = (np.sort(each).searchsorted(each) * levels // len(each) for each in costs[is_defined].T)
    cells = np.bincount(first * levels + second, minlength=levels**2).reshape(levels, levels)
    counts[is_defined] = (cells.cumsum(axis=0).cumsum(axis=1) - cells)[first, second]
    return counts
