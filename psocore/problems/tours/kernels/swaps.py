"""The arithmetic of the classic discrete PSO, in which a velocity is a list of cities to exchange.

A list is an array of rows (city, city, origin). Rows with origin `EMPTY` are free places.
"""

import numpy as np
from numpy.random import Generator

from psocore.support.arrays import Array, Indices
from psocore.support.jit import compiled, inner

EMPTY, INERTIA, COGNITIVE, SOCIAL, INJECTED = -1, 0, 1, 2, 3
_KEPT = 0.5  # Each difference is kept with this probability, which does the job of r1 and r2.


@inner
def _exchange(tour: Indices, place: Indices, a: int, b: int) -> None:
    place[a], place[b] = place[b], place[a]
    tour[place[a]], tour[place[b]] = a, b


@inner
def _index(tour: Indices, place: Indices) -> None:
    for i in range(len(tour)):
        place[tour[i]] = i


@compiled
def add(tour: Indices, swaps: Indices, place: Indices) -> None:
    """Computes position + velocity by applying the swaps to `tour` in place. `place` is scratch space."""
    _index(tour, place)
    for row in range(len(swaps)):
        if swaps[row, 2] != EMPTY:
            _exchange(tour, place, swaps[row, 0], swaps[row, 1])


@compiled
def subtract(goal: Indices, start: Indices, swaps: Indices, tour: Indices, place: Indices) -> int:
    """Computes goal − start: writes the swaps that turn `start` into `goal`, and returns how many there are."""
    for i in range(len(start)):
        tour[i] = start[i]
    _index(tour, place)
    count = 0
    for i in range(len(goal)):
        if tour[i] != goal[i]:
            swaps[count, 0], swaps[count, 1] = tour[i], goal[i]
            _exchange(tour, place, tour[i], goal[i])
            count += 1
    return count


@inner
def _put(swaps: Indices, row: int, a: int, b: int, origin: int) -> int:
    swaps[row, 0], swaps[row, 1], swaps[row, 2] = a, b, origin
    return row + 1


@compiled
def _inject(tour: Indices, swaps: Indices, used: int, rng: Generator) -> int:
    """Adds between 1 and n random swaps, and returns the new number of used rows.

    All the swaps lie in one random stretch of the tour, because that frees a stuck swarm more often.
    """
    cities = len(tour)
    start, span = int(rng.random() * cities), 2 + int(rng.random() * (cities - 1))
    for _ in range(min(len(swaps) - used, 1 + int(rng.random() * span))):
        a = int(rng.random() * span)
        b = (a + 1 + int(rng.random() * (span - 1))) % span
        used = _put(swaps, used, tour[(start + a) % cities], tour[(start + b) % cities], INJECTED)
    return used


@compiled
def move(
    tours: Indices, lists: Indices, velocities: Indices, own_bests: Indices, leaders: Indices, shares: Array,
    rng: Generator,
) -> None:  # fmt: skip
    """Fills the empty `lists` with the new velocities, and moves the tours by them.

    `shares` are w, c1 and c2, scaled to add up to the length of a list.
    """
    cities, places = tours.shape[1], velocities.shape[1]
    difference = np.empty((cities, 2), np.int32)
    scratch, place = np.empty(cities, np.int32), np.empty(cities, np.int32)
    for particle in range(len(tours)):
        old, new = velocities[particle], lists[particle]
        used = 0
        for _ in range(min(places, int(shares[INERTIA] + rng.random()))):  # A fraction is rounded up or down at random.
            pick = int(rng.random() * places)
            if old[pick, 2] != EMPTY:
                used = _put(new, used, old[pick, 0], old[pick, 1], INERTIA)
        inherited = used
        for origin in (COGNITIVE, SOCIAL):
            goal = own_bests[particle if origin == COGNITIVE else leaders[particle]]
            end = min(places, used + int(shares[origin] + rng.random()))
            for row in range(subtract(goal, tours[particle], difference, scratch, place)):
                if used < end and rng.random() < _KEPT:
                    used = _put(new, used, difference[row, 0], difference[row, 1], origin)
        if used - inherited < 2:  # the particle is slowing down
            used = _inject(tours[particle], new, used, rng)
        add(tours[particle], new[:used], place)
