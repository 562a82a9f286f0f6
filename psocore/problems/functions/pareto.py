"""Comparing points by two costs. One dominates another if it is no worse in both, and better in one."""

import numpy as np

from psocore.support.arrays import Array, Indices, Mask


def dominates(costs: Array, others: Array) -> Mask:
    return np.asarray((costs <= others).all(axis=-1) & (costs < others).any(axis=-1))


def non_dominated(costs: Array) -> Indices:
    """The rows of the front, by rising first cost. Of equal rows the first is kept, and of infinite ones none."""
    order = np.lexsort(costs.T[::-1])
    order = order[np.isfinite(costs[order]).all(axis=1)]
    second = costs[order, 1]
    return order[second < np.minimum.accumulate(np.append(np.inf, second))[:-1]]


def crowding(front: Array) -> Array:
    """Deb's crowding distance: the gap between each point's two neighbours. The ends have all the room there is."""
    room = np.full(len(front), np.inf)
    if len(front) > 2:
        room[1:-1] = (abs(front[2:] - front[:-2]) / abs(front[-1] - front[0])).sum(axis=1)
    return room


def hypervolume(front: Array, reference: Array) -> float:
    """The area that the front dominates, up to the reference point: a staircase."""
    first, second = front[(front < reference).all(axis=1)].T
    return float((np.diff(first, append=reference[0]) * (reference[1] - second)).sum())


def dominated_by(costs: Array, levels: int = 200) -> Array:
    """About how many of the rows dominate each, counted on a grid of their ranks. NaN where one is undefined."""
    counts, is_defined = np.full(len(costs), np.nan), np.isfinite(costs).all(axis=1)
    if not is_defined.any():
        return counts
    first, second = (np.sort(each).searchsorted(each) * levels // len(each) for each in costs[is_defined].T)
    cells = np.bincount(first * levels + second, minlength=levels**2).reshape(levels, levels)
    counts[is_defined] = (cells.cumsum(axis=0).cumsum(axis=1) - cells)[first, second]
    return counts
