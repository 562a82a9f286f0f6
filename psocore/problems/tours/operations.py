"""Splits one particle's move from tour to tour into single swaps or reversals that a student can follow."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from psocore.core.moves import TourMove
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Indices, Mask

LOCAL_SEARCH = "local search"  # the origin of the reversals that repair a tour
REST = "rest"  # the origin of a last operation that stands for all that are not listed
_MOST_LISTED = 200


class Operation(NamedTuple):
    origin: str
    # These are the two swapped cities, or the ends of the reversed stretch. It is empty for a group of operations.
    cities: tuple[int, ...]
    after: Indices  # the tour afterwards
    length: float


def operations_of(problem: TourProblem, move: TourMove, particle: int, start: Indices, end: Indices) -> list[Operation]:
    """Returns the operations that lead from `start` to `end`. After a reversal, a tour begins with the first city."""
    rows = move.steps[particle]
    rows = rows[rows[:, 2] >= 0][:_MOST_LISTED]
    steps = [(move.origins[origin], a, b) for a, b, origin in rows.tolist()]
    is_swap = move.operation == "swap"
    made = _swaps(start, steps) if is_swap else _reversals(start, steps)
    if problem.distances(made[-1][2] if made else start, end):
        made.append((REST, (), end if is_swap else from_first_city(end)))
    lengths = problem.costs(np.array([tour for _, _, tour in made])).tolist() if made else []
    return [Operation(*each, length) for each, length in zip(made, lengths, strict=True)]


def from_first_city(tour: Indices) -> Indices:
    return np.roll(tour, -int(tour.argmin()))


def roads_in(tours: Indices, other: Indices) -> Mask:
    """Returns, for each place in `tours`, whether the edge to the next place is also an edge of `other`."""
    place = np.empty(len(other), np.int32)
    place[other] = np.arange(len(other))
    gaps = abs(place[tours] - place[np.roll(tours, -1, axis=-1)])
    return np.asarray((gaps == 1) | (gaps == len(other) - 1))


_Step = tuple[str, int, int]  # the origin, and two cities
_Made = list[tuple[str, tuple[int, ...], Indices]]  # the origin, the cities, and the tour afterwards


def _swaps(tour: Indices, steps: list[_Step]) -> _Made:
    made: _Made = []
    for origin, a, b in steps:
        tour = np.where(tour == a, b, np.where(tour == b, a, tour))
        made.append((origin, (a, b), tour))
    return made


def _reversals(start: Indices, steps: list[_Step]) -> _Made:
    """Returns the tour after each reversal, written so that it begins with the first city.

    If a stretch runs past the end of the written tour, all the other cities are reversed, which gives the same edges.
    """
    route, written, made = start.copy(), from_first_city(start), _Made()
    for origin, group in groupby(steps, key=lambda step: step[0]):
        for _, first, last in group:
            route = np.roll(route, -int((route == first).argmax()))
            stretch = route[: int((route == last).argmax()) + 1]
            is_inside = np.isin(written, stretch)
            places = np.flatnonzero(is_inside != is_inside[0])
            stretch[:] = stretch[::-1].copy()
            cities, written = (int(written[places[0]]), int(written[places[-1]])), written.copy()
            written[places] = written[places[::-1]]
            if origin != LOCAL_SEARCH:
                made.append((origin, cities, written))
        if origin == LOCAL_SEARCH:
            made.append((origin, (), written))
    return made
