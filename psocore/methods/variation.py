"""Crossover and mutation, for real numbers, tours and bits. Each works on a row for every child."""

import numpy as np
from numpy.random import Generator

from psocore.core.problem import BoxProblem
from psocore.support.arrays import Array, Indices, Mask

_CROSSOVER_INDEX, _MUTATION_INDEX = 15, 20  # The higher they are, the closer a child stays to its parent.


def simulated_binary_crossover(a: Array, b: Array, box: BoxProblem, rng: Generator) -> tuple[Array, Array]:
    """Returns two children for each pair.

    In half of the variables, the children lie around their parents' mean, about as far apart as the parents.
    """
    u, crossing, exchanging = rng.random((3, *a.shape))
    spread = np.where(u <= 0.5, 2 * u, 1 / (2 * (1 - u))) ** (1 / (_CROSSOVER_INDEX + 1))
    mean, half = (a + b) / 2, np.where(exchanging < 0.5, -1, 1) * spread * (a - b) / 2
    return np.where(crossing < 0.5, box.clip(mean + half), a), np.where(crossing < 0.5, box.clip(mean - half), b)


def polynomial_mutation(x: Array, box: BoxProblem, chances: Array, u: Array, expected: float = 1) -> Array:
    """Applies Deb's mutation to `expected` coordinates on average. Most steps are small, and none crosses a bound."""
    below, power = (x - box.low) / box.widths, _MUTATION_INDEX + 1
    down = (2 * u + (1 - 2 * u) * (1 - below) ** power).clip(0) ** (1 / power) - 1
    up = 1 - (2 * (1 - u) + (2 * u - 1) * below**power).clip(0) ** (1 / power)
    return box.clip(x + (chances < expected / box.dimensions) * np.where(u <= 0.5, down, up) * box.widths)


def uniform_crossover(a: Array, b: Array, rng: Generator) -> tuple[Array, Array]:
    exchanged = rng.random(a.shape) < 0.5
    return np.where(exchanged, b, a), np.where(exchanged, a, b)


def random_stretches(count: int, cities: int, rng: Generator) -> Mask:
    ends = np.sort(rng.integers(cities, size=(count, 2)))
    return (ends[:, :1] <= np.arange(cities)) & (np.arange(cities) <= ends[:, 1:])


def order_crossover(a: Indices, b: Indices, stretches: Mask) -> Indices:
    """A child keeps a stretch of a, and has the other cities in the order in which b visits them."""
    is_kept = np.zeros(a.shape, bool)  # for each city
    np.put_along_axis(is_kept, a, stretches, axis=1)
    children = a.copy()
    children[~stretches] = b[~np.take_along_axis(is_kept, b, axis=1)]
    return children


def reversed_stretches(tours: Indices, stretches: Mask) -> Indices:
    changed = tours.copy()
    changed[stretches] = tours[:, ::-1][stretches[:, ::-1]]
    return changed
