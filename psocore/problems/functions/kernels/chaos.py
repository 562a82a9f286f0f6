"""A chaotic map under delayed feedback."""

import numpy as np

from psocore.support.arrays import Array
from psocore.support.jit import compiled

STEPS = 600
_START = 0.3
_ESCAPED = 100.0  # A series that gets this far never returns. It is clipped here to prevent overflow.


@compiled
def series(henon: bool, period: int, gain: float, limit: float, memory: float) -> Array:
    """Returns the series x[n] of the map under the control force F.

    F[n] = K·((1 − R)·S[n−m] − x[n]) is clipped to ±F_max. Here S[n] = x[n] + R·S[n−m], and m is the period.
    """
    x, sums = np.empty(STEPS), np.empty(STEPS)
    x[0] = _START
    for n in range(STEPS - 1):
        delayed = sums[n - period] if n >= period else 0.0
        sums[n] = x[n] + memory * delayed
        force = min(limit, max(-limit, gain * ((1 - memory) * delayed - x[n]))) if n >= period else 0.0
        free = 1.2 - x[n] ** 2 + 0.3 * x[max(0, n - 1)] if henon else 3.8 * x[n] * (1 - x[n])
        x[n + 1] = min(_ESCAPED, max(-_ESCAPED, free + force))
    return x


@compiled
def costs(henon: bool, orbit: Array, weights: Array, positions: Array) -> Array:
    """Returns the weighted distance of each series from the orbit, for the cyclic shift of the orbit that fits best."""
    period = len(orbit)
    result = np.empty(len(positions))
    for row in range(len(positions)):
        x = series(henon, period, positions[row, 0], positions[row, 1], positions[row, 2])
        result[row] = np.inf
        for shift in range(period):
            distance = 0.0
            for phase in range(period):
                goal = orbit[(phase + shift) % period]
                for n in range(phase, STEPS, period):
                    distance += weights[n] * abs(x[n] - goal)
            result[row] = min(result[row], distance)
    return result
