"""The tour methods: swap step by step against the textbook, and those with local search by their properties."""

import math

import numpy as np
import pytest

from psocore import open_problem
from tests.helpers import start
from tests.psocore.methods.textbook import Search, assert_same_steps
from tests.psocore.methods.textbook_swarm import Society


def edges(tour):
    return {frozenset((tour[i - 1], tour[i])) for i in range(len(tour))}


class Map:
    """Cities at random. Distances are whole numbers, so every length is exact, and large, so that few are equal."""

    def __init__(self, count, folder):
        points = np.random.Generator(np.random.SFC64(count)).uniform(0, 1e6, (count, 2)).tolist()
        self.cities, self.diameter = list(range(count)), count
        self.roads = [[round(math.dist(a, b)) for b in points] for a in points]
        head = f"TYPE: TSP\nDIMENSION: {count}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
        rows = "".join(" ".join(map(str, row)) + "\n" for row in self.roads)
        (folder / "map.tsp").write_text(f"{head}EDGE_WEIGHT_SECTION\n{rows}EOF\n")
        self.problem = open_problem("tsp", folder / "map.tsp")

    def draw(self, rng):
        keys = [rng.random() for _ in self.cities]
        return sorted(self.cities, key=keys.__getitem__)

    def holds(self, tour):
        return sorted(tour) == self.cities

    def cost(self, tour):
        return sum(self.roads[tour[i - 1]][tour[i]] for i in self.cities)

    def distance(self, a, b):
        return len(edges(a) - edges(b))

    def by_distance_from(self, city):
        return sorted(set(self.cities) - {city}, key=self.roads[city].__getitem__)

    def nearest_neighbour_tour(self, first):
        tour, left = [first], set(self.cities) - {first}
        while left:
            tour.append(min(left, key=self.roads[tour[-1]].__getitem__))
            left.remove(tour[-1])
        return tour

    def two_opt_gain(self, tour):
        """The most that a 2-opt move saves, of those that give a city a shorter edge to one of its nine nearest.

        Local search tries only the five most promising moves on each side of a city, so no others count here.
        """
        road, gains = self.roads, [0]
        for order in (tour, tour[::-1]):
            before = {city: order[i - 1] for i, city in enumerate(order)}
            for a in order:
                closer = [b for b in self.by_distance_from(a)[:9] if road[a][b] < road[a][before[a]] and before[b] != a]
                promises = sorted(((road[b][before[b]] - road[a][b], b) for b in closer), reverse=True)
                gains += [promise + road[a][before[a]] - road[before[a]][before[b]] for promise, b in promises[:5]]
        return max(gains)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    return Map(9, tmp_path_factory.mktemp("small"))


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """Too large for local search alone to solve."""
    return Map(150, tmp_path_factory.mktemp("large"))


def plus(tour, swaps):
    for a, b in swaps:
        tour = [b if city == a else a if city == b else city for city in tour]
    return tour


def minus(goal, tour):
    swaps = []
    for i, wanted in enumerate(goal):
        if tour[i] != wanted:
            swaps.append((tour[i], wanted))
            tour = plus(tour, swaps[-1:])
    return swaps


class SwapSwarm(Society):
    def __init__(self, space, settings):
        super().__init__(space, settings)
        self.places = 2 * len(space.cities)
        self.lists = {particle: [] for particle in self.particles}
        self.injections = 0
        self.connect()

    def move(self):
        for particle, g in zip(self.particles, self.guides(), strict=True):
            self.lists[particle] = self.new_list(particle, g)
            self.arrive(particle, plus(particle.x, self.lists[particle]))

    def new_list(self, particle, g):
        last = self.lists[particle]
        picks = [self.below(self.places) for _ in range(self.share_of(self.settings.w))]
        swaps = [last[pick] for pick in picks if pick < len(last)]
        inherited = len(swaps)
        for goal, weight in ((particle.p, self.settings.c1), (g, self.settings.c2)):
            full = min(self.places, len(swaps) + self.share_of(weight))
            for swap in minus(goal, particle.x):
                if len(swaps) < full and self.rng.random() < 0.5:
                    swaps.append(swap)
        if len(swaps) - inherited < 2:
            swaps += self.random_swaps(particle.x, room=self.places - len(swaps))
        return swaps

    def share_of(self, weight):
        """Of the list's places. A fraction is rounded at random."""
        return int(self.places * weight / (self.settings.w + self.settings.c1 + self.settings.c2) + self.rng.random())

    def random_swaps(self, tour, room):
        self.injections += 1
        stretch = (tour * 2)[self.below(len(tour)) :][: 2 + self.below(len(tour) - 1)]
        swaps = []
        for _ in range(min(room, 1 + self.below(len(stretch)))):
            i = self.below(len(stretch))
            others = stretch[i + 1 :] + stretch[:i]
            swaps.append((stretch[i], others[self.below(len(others))]))
        return swaps

    def below(self, count):
        return int(self.rng.random() * count)


def test_the_arithmetic_used_here_gives_the_published_examples():
    assert plus([1, 2, 3, 4, 5], [(1, 4), (2, 5)]) == [4, 5, 3, 1, 2]
    assert minus([1, 2, 3, 4, 5], [1, 3, 2, 5, 4]) == [(3, 2), (5, 4)]


@pytest.mark.parametrize("weights", [{}, {"w": 0.3, "c1": 0.5, "c2": 2.7}, {"w": 6.0}], ids=str)
def test_swap_weights(small, weights):
    swarm = assert_same_steps(start(small.problem, method="swap", population=8, **weights), SwapSwarm, small, epochs=8)
    assert swarm.injections


@pytest.mark.parametrize("topology", ["global", "von-neumann", "wheel", "random", "nearest", "islands", "species"])
def test_swap_topology(small, topology):
    run = start(small.problem, method="swap", population=10, topology=topology, radius=0.6, migration=True)
    assert_same_steps(run, SwapSwarm, small)


def test_random_search(small):
    assert_same_steps(start(small.problem, method="random", population=5), Search, small)


def tours_of(run):
    return run.snapshot.swarm.positions.tolist()


def checked_step(run, area):
    """Whatever the move, it ends in tours that are measured, counted and remembered. Returns their growth."""
    then = run.snapshot
    assert run.step()
    now, tours = run.snapshot, tours_of(run)
    assert all(map(area.holds, tours))
    assert now.swarm.costs.tolist() == [area.cost(tour) for tour in tours]
    assert now.evaluations == then.evaluations + len(tours)
    for i, tour in enumerate(tours):
        own_best = min(then.swarm.own_bests[i].tolist(), tour, key=area.cost)
        assert (now.swarm.own_bests[i].tolist(), now.swarm.own_best_costs[i]) == (own_best, area.cost(own_best))
    return now.swarm.costs - then.swarm.costs


@pytest.mark.parametrize(("method", "count"), [("two-opt", 1), ("memetic", 4)])
def test_the_start_is_nearest_neighbour_tours_from_random_cities(large, method, count):
    firsts = np.random.Generator(np.random.SFC64(1)).integers(len(large.cities), size=count).tolist()
    run = start(large.problem, method=method, population=4)
    assert tours_of(run) == [large.nearest_neighbour_tour(first) for first in firsts]


@pytest.mark.parametrize("seed", [1, 2])
def test_two_opt_shortens_the_tour_until_no_move_helps(large, seed):
    run = start(large.problem, method="two-opt", seed=seed)
    assert large.two_opt_gain(tours_of(run)[0]) > 0
    while (growth := checked_step(run, large).item()) < 0:
        assert run.stop_reason is None
    assert (growth, run.stop_reason, large.two_opt_gain(tours_of(run)[0])) == (0, "converged", 0)


def memetic(area, **settings):
    return start(area.problem, method="memetic", population=6, topology="global", **settings)


def edges_missing(run, area, goals):
    return sum(area.distance(tour, goal.tolist()) for tour, goal in zip(tours_of(run), goals, strict=True))


def test_memetic_with_no_weights_repairs_once_and_then_rests(large):
    run = memetic(large, w=0, c1=0, c2=0)
    assert (checked_step(run, large) < 0).all()
    repaired = tours_of(run)
    checked_step(run, large)
    assert tours_of(run) == repaired


def test_memetic_local_search_goes_beyond_two_opt(large):
    run = memetic(large, w=0, c1=0, c2=0)
    run.step()
    assert run.snapshot.swarm.costs[0] < start(large.problem, method="two-opt").finish().best_cost  # the same start


def test_memetic_keeps_the_first_kick_even_if_it_lengthens_the_tour(large):
    run = memetic(large, w=1, c1=0, c2=0)
    assert any((checked_step(run, large) > 0).any() for _ in range(5))


@pytest.mark.parametrize("weight", ["c1", "c2"])
def test_memetic_pulls_copy_edges_of_their_own_guide_and_never_lengthen_a_tour(large, weight):
    run = memetic(large, w=0.3, c1=0, c2=0)  # about one kick an epoch, which carries x away from p
    run.seek(12)
    now = run.snapshot
    own_bests, swarm_best = now.swarm.own_bests, [now.best] * 6
    guides, not_guides = (own_bests, swarm_best) if weight == "c1" else (swarm_best, own_bests)
    before = [edges_missing(run, large, goals) for goals in (guides, not_guides)]
    run.change(w=0, **{weight: 20})
    assert (checked_step(run, large) <= 0).all()
    after = [edges_missing(run, large, goals) for goals in (guides, not_guides)]
    assert after[0] < 0.75 * before[0] and after[0] / before[0] < after[1] / before[1]
