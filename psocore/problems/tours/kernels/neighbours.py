"""Finds a few promising neighbours for each city, without an n-by-n matrix."""

import numpy as np

from psocore.problems.tours.kernels.edges import edge
from psocore.support.arrays import Array, Indices
from psocore.support.jit import compiled, inner

# Without this limit, a city at the edge of the map would search all cities for its empty quadrant.
_LONGEST_SWEEP = 4000


@inner
def _offer(cities: Indices, distances: Array, city: int, distance: float) -> None:
    """Inserts the city into a short list that is sorted by distance, if it is nearer than the last entry."""
    slot = len(cities) - 1
    if distance >= distances[slot]:
        return
    while slot > 0 and distances[slot - 1] > distance:
        cities[slot], distances[slot] = cities[slot - 1], distances[slot - 1]
        slot -= 1
    cities[slot], distances[slot] = city, distance


@compiled
def around(points: Array, count: int) -> Indices:
    """Returns `count` neighbours for each city: the nearest city in each quadrant, and then the nearest of the others.

    The quadrants give edges between groups of cities that are far apart. `points` must be sorted by their first
    coordinate, so that the search outward from a city can stop early.
    """
    chosen = np.empty((len(points), count), np.int32)
    nearest, nearest_squared = np.empty(count, np.int32), np.empty(count)
    corners, corner_squared = np.empty(4, np.int32), np.empty(4)
    for city in range(len(points)):
        nearest_squared[:] = np.inf
        corner_squared[:] = np.inf
        for side in (0, 2):
            direction = side - 1
            other = city + direction
            while 0 <= other < len(points) and abs(other - city) < _LONGEST_SWEEP:
                reach = max(nearest_squared[-1], corner_squared[side], corner_squared[side + 1])
                if (points[other, 0] - points[city, 0]) ** 2 >= reach:
                    break
                squared = 0.0
                for axis in range(points.shape[1]):
                    squared += (points[other, axis] - points[city, axis]) ** 2
                _offer(nearest, nearest_squared, other, squared)
                corner = side + (points[other, 1] > points[city, 1])
                if squared < corner_squared[corner]:
                    corners[corner], corner_squared[corner] = other, squared
                other += direction
        free = count
        for corner in range(4):
            if np.inf > corner_squared[corner] > nearest_squared[max(0, count - 5)]:
                free -= 1
                chosen[city, free] = corners[corner]
        rank = 0
        for slot in range(free):
            while holds(chosen[city, free:], nearest[rank]):
                rank += 1
            chosen[city, slot] = nearest[rank]
            rank += 1
    return chosen


@inner
def holds(cities: Indices, city: int) -> bool:
    for held in cities:  # noqa: SIM110 (numba has no generator expressions)
        if held == city:
            return True
    return False


@compiled
def nearest_neighbour_tour(metric: int, data: Array, near: Indices, start: int) -> Indices:
    """Returns a tour that always goes to the nearest unvisited city.

    It takes a city from the neighbour list if one is unvisited, and otherwise searches all remaining cities.
    """
    count = len(near)
    tour, place = np.empty(count, np.int32), np.empty(count, np.int32)
    for city in range(count):
        tour[city] = place[city] = city
    city = start
    for visited in range(count):
        displaced = tour[visited]
        tour[visited], tour[place[city]] = city, displaced
        place[displaced], place[city] = place[city], visited
        closest, shortest = -1, np.inf
        for other in near[city]:
            if place[other] > visited:
                closest = other
                break
        if closest < 0:
            for other in tour[visited + 1 :]:
                length = edge(metric, data, city, other)
                if length < shortest:
                    closest, shortest = other, length
        city = closest
    return tour
