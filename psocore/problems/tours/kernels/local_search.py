"""Lin-Kernighan and Or-opt moves over neighbour lists, with don't-look bits."""

import numpy as np

from psocore.problems.tours.kernels.route import (
    DEEPEST_CHAIN,
    CityGraph,
    Route,
    after,
    length,
    reconnect,
    wake,
    wrapped,
)
from psocore.support.jit import compiled, inner, whole

# The columns of `Route.chain`.
_HEAD, _JOINED, _CUT, _TRIED, _TRIES = range(5)

_BREADTH = (5, 3, 1)  # alternatives tried at the first, the second and each deeper level
_LONGEST_SEGMENT = 3


@inner
def _chain_from(graph: CityGraph, route: Route, base: int, direction: int, deepest: int) -> float:
    """Tries a Lin-Kernighan move from `base`, and returns the length saved.

    The tour is opened at `base`, and the free end (the head) is joined to a near city, again and again. Each join
    reverses the front of the open path. During the search the reversals are only recorded, and are applied to one index
    when a city is looked up. So nothing has to be undone if the chain finds no gain.
    """
    chain, gains, count = route.chain, route.gains, len(route.order)
    origin = route.place[base]
    chain[0, _HEAD], chain[0, _TRIED], chain[0, _TRIES] = after(route, base, direction), 0, 0
    gains[0] = length(graph, base, chain[0, _HEAD])
    best_gain, best_depth, level = graph.tolerance, 0, 0
    while level >= 0:
        head, choice, best_score = chain[level, _HEAD], -1, -np.inf
        may_branch = level < deepest and chain[level, _TRIES] < _BREADTH[min(level, 2)]
        for rank in range(graph.near.shape[1] if may_branch else 0):
            if gains[level] - graph.near_lengths[head, rank] <= best_gain:
                break
            joined = graph.near[head, rank]
            if joined == base or chain[level, _TRIED] >> rank & 1:
                continue
            cut = wrapped((route.place[joined] - origin) * direction, count) - 1
            for earlier in range(level):
                if cut < chain[earlier, _CUT]:
                    cut = chain[earlier, _CUT] - 1 - cut
            if cut < 2:
                continue
            index = cut - 1
            for earlier in range(level - 1, -1, -1):
                if index < chain[earlier, _CUT]:
                    index = chain[earlier, _CUT] - 1 - index
            freed = whole(route.order[wrapped(origin + (index + 1) * direction, count)])
            score = length(graph, whole(joined), freed) - graph.near_lengths[head, rank]
            if score > best_score and not _was_joined(route, level, joined, freed):
                choice, best_score = rank, score
                chain[level, _JOINED], chain[level, _CUT], chain[level + 1, _HEAD] = joined, cut, freed
        if choice < 0:
            level = -1 if best_depth else level - 1
            continue
        chain[level, _TRIED] |= 1 << choice
        chain[level, _TRIES] += 1
        level += 1
        chain[level, _TRIED] = chain[level, _TRIES] = 0
        gains[level] = gains[level - 1] + best_score
        closed_gain = gains[level] - length(graph, chain[level, _HEAD], base)
        if closed_gain > best_gain:
            best_gain, best_depth = closed_gain, level
    for level in range(best_depth):
        reconnect(route, base, chain[level, _HEAD], chain[level + 1, _HEAD], chain[level, _JOINED])
    return best_gain if best_depth else 0.0


@inner
def _was_joined(route: Route, depth: int, a: int, b: int) -> bool:
    for level in range(depth):
        head, joined = route.chain[level, _HEAD], route.chain[level, _JOINED]
        if (head == a and joined == b) or (head == b and joined == a):
            return True
    return False


@inner
def _move_segment(graph: CityGraph, route: Route, first: int, direction: int) -> float:
    """Tries an Or-opt move, and returns the length saved.

    The move takes out up to three cities, and puts them back so that `first` is next to one of its near cities.
    """
    count = len(route.order)
    before, last = after(route, first, -direction), first
    for size in range(1, min(_LONGEST_SEGMENT, count - 3) + 1):
        beyond = after(route, last, direction)
        saved = length(graph, before, first) + length(graph, last, beyond) - length(graph, before, beyond)
        for rank in range(graph.near.shape[1]):
            if graph.near_lengths[first, rank] >= saved:
                break
            near = whole(graph.near[first, rank])
            for left in (near, after(route, near, -direction)):
                if wrapped((route.place[left] - route.place[before]) * direction, count) <= size:
                    continue
                right = after(route, left, direction)
                far = right if left == near else left
                gain = saved + length(graph, left, right) - graph.near_lengths[first, rank]
                gain -= length(graph, last, far)
                if gain > graph.tolerance:
                    reconnect(route, before, first, left, right)
                    reconnect(route, before, left, beyond, last)
                    if left == near:
                        reconnect(route, left, last, first, right)
                    return gain
        last = beyond
    return 0.0


@inner
def _next_awake(route: Route) -> int:
    route.waiting[-1] -= 1
    city = whole(route.waiting[route.waiting[-1]])
    route.awake[city] = False
    return city


@inner
def repair(graph: CityGraph, route: Route) -> float:
    """Improves the tour around each awake city until no city is awake. Returns the length saved."""
    saved = 0.0
    while route.waiting[-1]:
        city = _next_awake(route)
        for direction in (1, -1):
            gain = _chain_from(graph, route, city, direction, whole(DEEPEST_CHAIN))
            saved += gain if gain else _move_segment(graph, route, city, direction)
    return saved


@inner
def wake_all(route: Route) -> None:
    for city in route.order:
        wake(route, whole(city))


@compiled
def two_opt_sweep(graph: CityGraph, route: Route, first: int, most_moves: int) -> float:
    """Tries one 2-opt move on each side of each city, starting at `first`. Returns the length saved.

    A 2-opt move is a Lin-Kernighan chain of depth one.
    """
    saved, count = 0.0, len(route.order)
    for step in range(count):
        for direction in (1, -1):
            gain = _chain_from(graph, route, wrapped(first + step, count), direction, whole(1))
            saved += gain
            most_moves -= gain > 0
            if most_moves <= 0:
                return saved
    return saved
