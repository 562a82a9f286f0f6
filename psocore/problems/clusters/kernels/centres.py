"""Loops that find the nearest centres. `columns` has a row for each feature, so that the loops can be vectorised."""

import math

import numpy as np

from psocore.support.arrays import Array, Indices
from psocore.support.jit import compiled, inner

_BLOCK = 512  # points handled at a time, so that the scratch space stays in the processor's cache


@inner
def _assign(columns: Array, centres: Array, labels: Indices, squared: Array, scratch: Array) -> None:
    for start in range(0, len(labels), _BLOCK):
        block_labels, nearest = labels[start : start + _BLOCK], squared[start : start + _BLOCK]
        size = len(nearest)
        for i in range(size):
            nearest[i], block_labels[i] = np.inf, 0
        for centre in range(len(centres)):
            for i in range(size):
                scratch[i] = 0.0
            for feature in range(len(columns)):
                values, middle = columns[feature][start : start + size], centres[centre, feature]
                for i in range(size):
                    scratch[i] += (values[i] - middle) ** 2
            for i in range(size):
                closer = scratch[i] < nearest[i]
                block_labels[i] = centre if closer else block_labels[i]
                nearest[i] = scratch[i] if closer else nearest[i]


@compiled
def assign(columns: Array, centres: Array) -> tuple[Indices, Array]:
    """Returns the nearest centre of each point, and the squared distance to that centre."""
    labels, squared = np.empty(columns.shape[1], np.int64), np.empty(columns.shape[1])
    _assign(columns, centres, labels, squared, np.empty(_BLOCK))
    return labels, squared


@compiled
def measure(columns: Array, solutions: Array) -> tuple[Array, Array, Array, Array]:
    """Returns four measures for each set of centres.

    They are the size of each cluster, the sum of the distances in each cluster, the total of the squared distances, and
    the smallest distance between two centres.
    """
    sizes, distances = np.zeros(solutions.shape[:2]), np.zeros(solutions.shape[:2])
    squares, gaps = np.zeros(len(solutions)), np.zeros(len(solutions))
    for row in range(len(solutions)):
        centres = solutions[row]
        labels, squared = assign(columns, centres)
        total, closest = 0.0, np.inf
        for i in range(len(labels)):
            sizes[row, labels[i]] += 1
            distances[row, labels[i]] += math.sqrt(squared[i])
            total += squared[i]
        for a in range(len(centres)):
            for b in range(a):
                closest = min(closest, _squared_gap(centres[a], centres[b]))
        squares[row], gaps[row] = total, math.sqrt(closest)
    return sizes, distances, squares, gaps


@inner
def _squared_gap(a: Array, b: Array) -> float:
    total = 0.0
    for feature in range(len(a)):
        total += (a[feature] - b[feature]) ** 2
    return total


@compiled
def lloyd_step(columns: Array, centres: Array) -> Array:
    """Returns the centres after one k-means step.

    A centre with no points moves to the point farthest from its centre.
    """
    labels, squared = assign(columns, centres)
    means, sizes = np.zeros(centres.shape), np.zeros(len(centres))
    for i in range(len(labels)):
        sizes[labels[i]] += 1
        for feature in range(len(columns)):
            means[labels[i], feature] += columns[feature, i]
    for centre in range(len(centres)):
        worst = 0
        if not sizes[centre]:
            for i in range(len(labels)):
                worst = i if squared[i] > squared[worst] else worst
            squared[worst] = -1.0
        for feature in range(len(columns)):
            means[centre, feature] = (
                means[centre, feature] / sizes[centre] if sizes[centre] else columns[feature, worst]
            )
    return means


@compiled
def match(solutions: Array, others: Array) -> Array:
    """Returns `others` with the centres of each row reordered to match the centres of the same row of `solutions`.

    Two centres are paired if each is the nearest to the other. This is repeated with the rest until all are paired.
    """
    matched = np.empty(others.shape)
    count = solutions.shape[1]
    gaps = np.empty((count, count))
    for row in range(len(solutions)):
        for a in range(count):
            for b in range(count):
                gaps[a, b] = _squared_gap(solutions[row, a], others[row, b])
        paired = 0
        while paired < count:
            for a in range(count):
                b = _smallest(gaps[a])
                if gaps[a, b] < np.inf and _smallest(gaps[:, b]) == a:
                    for feature in range(others.shape[2]):
                        matched[row, a, feature] = others[row, b, feature]
                    gaps[a, :] = np.inf
                    gaps[:, b] = np.inf
                    paired += 1
    return matched


@inner
def _smallest(values: Array) -> int:
    best = 0
    for i in range(len(values)):
        best = i if values[i] < values[best] else best
    return best
