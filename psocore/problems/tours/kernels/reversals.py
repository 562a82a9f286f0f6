"""Moves a particle of the memetic swarm by kicks (random changes), and by copying edges from better tours."""

import numpy as np
from numpy.random import Generator

from psocore.problems.tours.kernels.local_search import repair, wake_all
from psocore.problems.tours.kernels.neighbours import holds
from psocore.problems.tours.kernels.route import CityGraph, Route, after, length, reconnect_and_measure, wrapped
from psocore.support.arrays import Indices
from psocore.support.jit import compiled, inner, whole

_WALK = 12  # steps along neighbour lists between the cuts of one kick
_FAR_KICKS = 0.2  # This share of the kicks cuts long edges, which changes the order of whole groups of cities.
_FAR_WALK = 100
_MOST_EDGES_PULLED = 12
_LOCAL_SEARCH = 3  # In the log, this origin comes after inertia (0) and the two pulls (1 and 2).


@compiled
def move(graph: CityGraph, route: Route, guides: Indices, tries: Indices, first_move: bool, rng: Generator) -> None:
    """Moves one particle by `tries[0]` kicks, then `tries[1]` and `tries[2]` pulls toward the two guides.

    The guides are the personal best p and the neighbourhood best g. Local search follows each try, and the try is kept
    if the tour has not become longer. The first kick is always kept: as in any swarm, a particle may move to a worse
    position, and p pulls it back. The log leaves out the tries that were not kept, and later tries that local search
    undid.
    """
    count = len(route.order)
    if first_move:
        wake_all(route)
        route.logging[1] = _LOCAL_SEARCH
        repair(graph, route)
    kept_order, kept_place = route.order.copy(), route.place.copy()
    differing, cuts = np.empty(count, np.int64), np.empty(4, np.int64)
    for origin in range(3):
        guide = guides[max(0, origin - 1)]
        left = _differing_edges(route, guide, differing) if origin else tries[0]
        for attempt in range(min(tries[origin], left)):
            logged, route.logging[1] = route.logging[0], origin
            if origin:
                pick = int(rng.random() * left)
                left -= 1
                start, differing[pick] = differing[pick], differing[left]
                direction = 1 if rng.random() < 0.5 else -1
                most = 1 + int(rng.random() * _MOST_EDGES_PULLED)
                growth = _pull(graph, route, guide, start, direction, most)
            else:
                _choose_cuts(graph, route, rng, cuts)
                growth = _double_bridge(graph, route, cuts)
            route.logging[1] = _LOCAL_SEARCH
            growth -= repair(graph, route)
            if growth > graph.tolerance and (origin or attempt):
                _copy(kept_order, kept_place, route.order, route.place)
                route.logging[0] = logged
                continue
            if (origin or attempt) and _is_at(route, kept_order):
                route.logging[0] = logged
            _copy(route.order, route.place, kept_order, kept_place)
    for row in range(route.logging[0], len(route.log)):
        route.log[row, 2] = -1


@inner
def _is_at(route: Route, order: Indices) -> bool:
    same = 0
    while same < len(order) and route.order[same] == order[same]:
        same += 1
    return same == len(order)


@inner
def _copy(order: Indices, place: Indices, into_order: Indices, into_place: Indices) -> None:
    for i in range(len(order)):
        into_order[i], into_place[i] = order[i], place[i]


@inner
def _adjacent(route: Route, a: int, b: int) -> bool:
    gap = abs(route.place[a] - route.place[b])
    return gap == 1 or gap == len(route.order) - 1


@inner
def _differing_edges(route: Route, guide: Indices, found: Indices) -> int:
    """Writes to `found` each place in `guide` whose edge from the previous city is not in the route.

    Returns the count.
    """
    count = 0
    for i in range(len(guide)):
        if not _adjacent(route, guide[i - 1], guide[i]):
            found[count] = i
            count += 1
    return count


@inner
def _pull(graph: CityGraph, route: Route, guide: Indices, start: int, direction: int, most: int) -> float:
    """Copies up to `most` edges of the guide into the route, with one reversal each. Returns the added length."""
    count = len(guide)
    index = wrapped(start - 1, count) if direction == 1 else start
    growth, reversals = 0.0, 0
    for _ in range(count - 1):
        behind, city = guide[wrapped(index - direction, count)], whole(guide[index])
        index = wrapped(index + direction, count)
        wanted = whole(guide[index])
        if not _adjacent(route, city, wanted):
            side = -1 if after(route, city, 1) == behind else 1  # keep the edge just walked along
            ends = after(route, city, side), after(route, wanted, side)
            growth += reconnect_and_measure(graph, route, city, ends[0], wanted, ends[1])
            reversals += 1
            if reversals == most:
                break
    return growth


@compiled
def _choose_cuts(graph: CityGraph, route: Route, rng: Generator, cuts: Indices) -> None:
    """Writes to `cuts` four sorted places in the tour, whose cities are usually close together on the map."""
    city = int(rng.random() * len(route.order))
    between_clumps = rng.random() < _FAR_KICKS
    for cut in range(4):
        if between_clumps and cut:
            city = _start_of_a_long_edge(graph, route, city, cuts[:cut], rng)
        else:
            for _ in range(_WALK):
                city = whole(graph.near[city, int(rng.random() * graph.near.shape[1])])
        slot = cut
        while slot and cuts[slot - 1] > route.place[city]:
            cuts[slot] = cuts[slot - 1]
            slot -= 1
        cuts[slot] = route.place[city]


@compiled
def _start_of_a_long_edge(graph: CityGraph, route: Route, city: int, taken: Indices, rng: Generator) -> int:
    """Walks at random over the farthest listed neighbours, and returns the visited city with the longest next edge."""
    neighbours, found, longest = graph.near.shape[1], city, -np.inf
    for _ in range(_FAR_WALK):
        city = whole(graph.near[city, neighbours - 1 - int(rng.random() * min(4, neighbours))])
        onward = length(graph, city, after(route, city, 1))
        if onward > longest and not holds(taken, route.place[city]):
            found, longest = city, onward
    return found


@inner
def _double_bridge(graph: CityGraph, route: Route, cuts: Indices) -> float:
    """Changes the tour A B C D to A D C B, and returns the added length.

    A chain of reversals cannot find this change, and cannot easily undo it.
    """
    if cuts[0] == cuts[1] or cuts[1] == cuts[2] or cuts[2] == cuts[3]:
        return 0.0
    a_end, b_end = whole(route.order[cuts[0]]), whole(route.order[cuts[1]])
    c_end, d_end = whole(route.order[cuts[2]]), whole(route.order[cuts[3]])
    b_start, c_start = after(route, a_end, 1), after(route, b_end, 1)
    d_start, a_start = after(route, c_end, 1), after(route, d_end, 1)
    growth = 0.0
    steps = (
        (a_end, b_start, d_end, a_start),
        (a_end, d_end, d_start, c_end),
        (d_end, c_end, c_start, b_end),
        (c_end, b_end, b_start, a_start),
    )
    for before, first, last, beyond in steps:
        growth += reconnect_and_measure(graph, route, before, first, last, beyond)
    return growth
