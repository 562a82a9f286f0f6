"""The Held-Karp algorithm, which proves the optima of the small samples."""

import numpy as np

from psocore.support.arrays import Array
from psocore.support.jit import compiled


@compiled
def shortest_tour_length(distances: Array) -> int:
    """Returns the length of the shortest tour. The distances must be whole numbers.

    Time and memory double with each city: 23 cities take 370 MB.
    """
    home = len(distances) - 1
    unreached = 2**30
    # shortest[visited, last] is the length of the shortest path from home through the set `visited` to `last`.
    shortest = np.full((1 << home, home), unreached, np.int32)
    for city in range(home):
        shortest[1 << city, city] = distances[home, city]
    for visited in range(1 << home):
        for last in range(home):
            if visited >> last & 1:
                for before in range(home):
                    length = shortest[visited ^ 1 << last, before] + distances[before, last]
                    shortest[visited, last] = min(shortest[visited, last], length)
    best = unreached
    for last in range(home):
        best = min(best, int(shortest[-1, last] + distances[last, home]))
    return best
