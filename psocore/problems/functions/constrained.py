"""Three of the constrained test problems of CEC 2006 (Liang and others)."""

from numpy import pi, sin

from psocore.problems.functions.function import built_in
from psocore.support.arrays import Array


@built_in(
    "Two islands (g24)",
    [(0, 3), (0, 4)],
    constraints=("y <= 2x^4 - 8x^3 + 8x^2 + 2", "y <= 4x^4 - 32x^3 + 88x^2 - 96x + 36"),
    minima=[[2.32952019747762, 3.17849307411774]],
    lower_outside=True,
)
def g24(points: Array) -> Array:
    """Constrained: a slope, most of it forbidden."""
    x, y = points.T
    return -x - y


@built_in(
    "Thin crescent (g06)",
    [(13, 100), (0, 100)],
    constraints=("(x - 5)^2 + (y - 5)^2 >= 100", "(x - 6)^2 + (y - 5)^2 <= 82.81"),
    minima=[[14.095, 0.8429607892154796]],
    lower_outside=True,
)
def g06(points: Array) -> Array:
    """Constrained: only a thin strip is allowed."""
    x, y = points.T
    return (x - 10) ** 3 + (y - 20) ** 3


@built_in(
    "Small pond (g08)",
    [(0, 10), (0, 10)],
    constraints=("y >= x^2 + 1", "x >= 1 + (y - 4)^2"),
    minima=[[1.22797135260753, 4.24537336612275]],
    lower_outside=True,
)
def g08(points: Array) -> Array:
    """Constrained: the deepest ripples are forbidden."""
    x, y = points.T
    return -(sin(2 * pi * x) ** 3) * sin(2 * pi * y) / (x**3 * (x + y))
