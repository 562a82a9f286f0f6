"""A tour that local search is improving. Every change to it reverses a stretch of cities."""

from typing import NamedTuple

import numpy as np

from psocore.problems.tours.kernels.edges import edge
from psocore.support.arrays import Array, Indices, Mask
from psocore.support.jit import inner, whole

DEEPEST_CHAIN = 8  # Deeper chains take more time than they are worth, especially if the cities form groups.


class CityGraph(NamedTuple):
    metric: int
    data: Array
    near: Indices  # each city's candidate neighbours, nearest first
    near_lengths: Array
    tolerance: float  # smaller gains are rounding noise


class Route(NamedTuple):
    order: Indices
    place: Indices  # the inverse: order[place[city]] == city
    awake: Mask  # True for the cities that must still be examined (the opposite of "don't look" bits)
    waiting: Indices  # a stack of the awake cities; the last slot holds its height
    chain: Indices  # scratch space for the Lin-Kernighan search, one row a level
    gains: Array
    log: Indices  # rows of (first city, last city, origin) for the reversals made, while there is room
    logging: Indices  # the next row of the log, and the origin to write there


def route_of(tour: Indices, log: Indices | None = None) -> Route:
    order = np.array(tour, dtype=np.int32)
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    awake, waiting = np.zeros(len(order), bool), np.zeros(len(order) + 1, np.int32)
    levels = DEEPEST_CHAIN + 1
    chain, log = np.zeros((levels, 5), np.int64), np.empty((0, 3), np.int32) if log is None else log
    return Route(order, place, awake, waiting, chain, np.zeros(levels), log, np.zeros(2, np.int64))


@inner
def length(graph: CityGraph, a: int, b: int) -> float:
    return edge(graph.metric, graph.data, a, b)


@inner
def wrapped(index: int, count: int) -> int:
    """Returns `index % count` without the slow division. The index must be from -count to 2·count - 1."""
    return index + count if index < 0 else index - count if index >= count else index


@inner
def after(route: Route, city: int, direction: int) -> int:
    return whole(route.order[wrapped(route.place[city] + direction, len(route.order))])


@inner
def wake(route: Route, city: int) -> None:
    if not route.awake[city]:
        route.awake[city] = True
        route.waiting[route.waiting[-1]] = city
        route.waiting[-1] += 1


@inner
def reconnect(route: Route, a: int, b: int, c: int, d: int) -> None:
    """Makes a 2-opt move, in which a-b … c-d becomes a-c … b-d."""
    order, place, count = route.order, route.place, len(route.order)
    if after(route, a, 1) != b:
        a, b, c, d = d, c, b, a
    left, right = whole(place[b]), whole(place[c])
    span = wrapped(right - left, count) + 1
    if 2 * span > count:  # reversing the rest gives the same tour for less work
        left, right, span = whole(place[d]), whole(place[a]), count - span
    row = route.logging[0]
    if span > 1 and row < len(route.log):
        route.log[row, 0], route.log[row, 1], route.log[row, 2] = order[left], order[right], route.logging[1]
        route.logging[0] += 1
    for _ in range(span // 2):
        first, last = order[left], order[right]
        order[left], order[right] = last, first
        place[first], place[last] = right, left
        left = left + 1 if left + 1 < count else whole(0)
        right = right - 1 if right > 0 else whole(count - 1)
    for city in (a, b, c, d):
        wake(route, city)


@inner
def reconnect_and_measure(graph: CityGraph, route: Route, a: int, b: int, c: int, d: int) -> float:
    """Reconnect, and return how much longer that made the tour."""
    reconnect(route, a, b, c, d)
    return length(graph, a, c) + length(graph, b, d) - length(graph, a, b) - length(graph, c, d)
