"""One particle's move among tours, taken apart into the swaps or reversals that a student can follow."""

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
    cities: tuple[int, ...]  # the two that change places, or the ends of the stretch; none if it stands for many
    after: Indices  # the tour afterwards
    length: float


def operations_of(problem: TourProblem, move: TourMove, particle: int, start: Indices, end: Indices) -> list[Operation]:
    """They lead from `start` to `end`. Reversals are written on tours that begin with the first city."""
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
    """Whether the road from each place of the tours to the next is a road of the other tour too."""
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
    """A stretch may run over the end of a written tour. Reversing all other cities instead gives the same roads."""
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
