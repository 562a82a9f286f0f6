"""The built-in test functions. Each takes an array of shape (particles, dimensions)."""

from functools import partial

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

from psocore.problems.functions.function import built_in, function
from psocore.support.arrays import Array, row_sums

benchmark = partial(function, vectorized=True, lower_outside=False)


@benchmark(5.12, 0, minima=[[0]])
def rastrigin(x: Array) -> Array:
    """A bowl covered in a regular grid of local minima."""
    return row_sums(x**2 + 10 * (1 - cos(2 * pi * x)))


@benchmark([(-2, 2)] * 2, 3, minima=[[0, -1]], title="Goldstein–Price")
def goldstein(points: Array) -> Array:
    """Four minima, and values that span six orders of magnitude."""
    x, y = points.T
    s, t = x + y, 2 * x - 3 * y  # The usual expanded form loses precision far from the origin.
    return (1 + (s + 1) ** 2 * (19 - 14 * s + 3 * s**2)) * (30 + t**2 * (18 - 16 * t + 3 * t**2))


@benchmark(2.048, 0, minima=[[1]], fewest_dimensions=2)
def rosenbrock(x: Array) -> Array:
    """A curved valley: easy to find, slow to follow."""
    return row_sums(100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2)


@benchmark([(-5, 10), (0, 15)], minima=[[-pi, 12.275], [pi, 2.275], [3 * pi, 2.475]])
def branin(points: Array) -> Array:
    """Three equally good minima along one valley."""
    x, y = points.T
    return (y - 5.1 * x**2 / (4 * pi**2) + 5 * x / pi - 6) ** 2 + 10 * (1 - 1 / (8 * pi)) * cos(x) + 10


@benchmark([(-5, 5)] * 2, 0, minima=[[3, 2], [-2.805118, 3.131313], [-3.779310, -3.283186], [3.584428, -1.848127]])
def himmelblau(points: Array) -> Array:
    """Four equally good minima: the test for methods that find several."""
    x, y = points.T
    return (x**2 + y - 11) ** 2 + (x + y**2 - 7) ** 2


@benchmark([(-3, 3), (-2, 2)], minima=[[0.08984201, -0.71265640], [-0.08984201, 0.71265640]], title="Six-hump camel")
def sixhump(points: Array) -> Array:
    """Six minima, two of them global."""
    x, y = points.T
    return (4 - 2.1 * x**2 + x**4 / 3) * x**2 + x * y + (4 * y**2 - 4) * y**2


@benchmark(32.768, 0, minima=[[0]])
def ackley(x: Array) -> Array:
    """Almost flat and wavy, with one deep hole."""
    return 20 * (1 - exp(-0.2 * sqrt((x**2).mean(axis=1)))) + (np.e - exp(cos(2 * pi * x).mean(axis=1)))


@benchmark([(-5.12, 5.12)] * 2, -1, minima=[[0, 0]], title="Drop-wave")
def dropwave(points: Array) -> Array:
    """Rings like waves on water; the first ring is a trap."""
    squared = (points**2).sum(axis=1)
    return -(1 + cos(12 * sqrt(squared))) / (0.5 * squared + 2)


@benchmark(600, 0, minima=[[0]])
def griewank(x: Array) -> Array:
    """A smooth bowl, but rough when you zoom in."""
    return (x**2).sum(axis=1) / 4000 + 1 - cos(x / sqrt(np.arange(1, x.shape[1] + 1))).prod(axis=1)


@benchmark([(-512, 512)] * 2, minima=[[512, 404.231805]], lower_outside=True)
def eggholder(points: Array) -> Array:
    """Very rugged, with its minimum on the wall."""
    x, y = points.T
    return -(y + 47) * sin(sqrt(abs(x / 2 + y + 47))) - x * sin(sqrt(abs(x - y - 47)))


@benchmark(10, 0, minima=[[1]])
def levy(x: Array) -> Array:
    """Ridges that grow higher away from the minimum."""
    w = 1 + (x - 1) / 4
    middle = ((w[:, :-1] - 1) ** 2 * (1 + 10 * sin(pi * w[:, :-1] + 1) ** 2)).sum(axis=1)
    return sin(pi * w[:, 0]) ** 2 + middle + (w[:, -1] - 1) ** 2 * (1 + sin(2 * pi * w[:, -1]) ** 2)


@benchmark(500, minima=[[420.968746]], lower_outside=True)
def schwefel(x: Array) -> Array:
    """Deceptive: the best minimum lies far from the second best."""
    return row_sums(418.9829 - x * sin(sqrt(abs(x))))


@benchmark(5.12, 0, minima=[[0]])
def sphere(x: Array) -> Array:
    """One smooth bowl: the simplest case."""
    return row_sums(x**2)


@benchmark(
    [(-10, 10)] * 2,
    minima=[[x, y] for x in (-7.589893, -1.306708, 4.976478) for y in (-7.708314, -1.425128, 4.858057)],
    title="Levy no. 3",
)
def levy3(points: Array) -> Array:
    """Hundreds of local minima, nine of them global."""
    x, y, i = points[:, :1], points[:, 1:], np.arange(1, 6)
    return (i * cos((i - 1) * x + i)).sum(axis=1) * (i * cos((i + 1) * y + i)).sum(axis=1)


@benchmark([(-10, 10)] * 2, minima=[[-1.306853, -1.424845]], title="Levy no. 5")
def levy5(points: Array) -> Array:
    """No. 3 in a shallow bowl, which leaves one global minimum."""
    x, y = points.T
    return levy3(points) + (x + 1.42513) ** 2 + (y + 0.80032) ** 2


@benchmark([(2, 5)], -6, minima=[[2]], lower_outside=True)
def quadratic(x: Array) -> Array:
    """x² - 10 on [2, 5], whose minimum is on the wall."""
    return x[:, 0] ** 2 - 10


@benchmark(5.12, 0, minima=[[0]], fewest_dimensions=2, title="Narrow valley")
def ellipsoid(x: Array) -> Array:
    """A bowl 100 times as long as it is wide. Try rotating it."""
    return row_sums(np.logspace(0, 4, x.shape[1]) * x**2)


@built_in("Drifting cone", [(-5, 5)], dimensions=None, minima=[[0]], minimum=0, drift=0.01)
def drifting(x: Array) -> Array:
    """A cone that moves while the swarm searches."""
    return sqrt((x**2).sum(axis=1))
