import numpy as np
import pytest

from psocore.problems.tours.operations import LOCAL_SEARCH, REST, operations_of, roads_in
from tests.helpers import start


def roads(tour):
    return {frozenset(pair) for pair in zip(tour, [*tour[1:], tour[0]], strict=True)}


def every_move(source, epochs, **settings):
    run = start(source, population=6, **settings)
    for _ in range(epochs):
        before = run.snapshot.swarm
        run.step()
        after = run.snapshot.swarm
        for particle, (first, last) in enumerate(zip(before.positions, after.positions, strict=True)):
            guides = {"cognitive": before.own_bests[particle], "social": before.own_bests[after.move.leaders[particle]]}
            yield (
                run.problem,
                first.tolist(),
                last.tolist(),
                guides,
                operations_of(run.problem, after.move, particle, first, last),
            )


def test_shared_roads_do_not_depend_on_the_start_or_the_direction():
    assert roads_in(np.array([0, 1, 2, 3, 4]), np.array([2, 1, 0, 3, 4])).tolist() == [True, True, False, True, False]


def test_a_student_who_makes_the_listed_swaps_gets_the_next_tour():
    origins = set()
    for problem, tour, end, _, operations in every_move("cities8", 40, method="swap", topology="global"):
        for each in operations:
            a, b = map(tour.index, each.cities)
            tour[a], tour[b] = tour[b], tour[a]
            assert each.after.tolist() == tour and each.length == problem.length(np.array(tour))
            origins.add(each.origin)
        assert tour == end
    assert origins == {"inertia", "cognitive", "social", "injected"}


@pytest.mark.slow
def test_a_student_who_makes_the_listed_reversals_gets_the_next_tour():
    origins = set()
    for problem, first, end, guides, operations in every_move("islands150", 6, method="memetic"):
        tour = first[first.index(0) :] + first[: first.index(0)]
        for each in operations:
            before = roads(tour)
            if each.cities:
                a, b = map(tour.index, each.cities)
                tour[a : b + 1] = tour[a : b + 1][::-1]
                assert a < b and each.after.tolist() == tour
            tour = each.after.tolist()
            assert each.origin not in guides or (roads(tour) - before) & roads(guides[each.origin].tolist())
            assert each.length == problem.length(each.after)
            origins.add(each.origin)
        assert roads(tour) == roads(end)
    assert origins - {REST} == {"inertia", "cognitive", "social", LOCAL_SEARCH}
