"""The clustering methods, step by step against the textbook."""

import itertools
import math
from statistics import fmean

import numpy as np
import pytest

from psocore import open_problem
from tests.helpers import start
from tests.psocore.methods.textbook import Box, Search, assert_same_state, assert_same_steps
from tests.psocore.methods.textbook_swarm import Swarm

# With no clumps to find, particles do not soon agree, and no step hangs on a tie.
POINTS = sorted(np.random.Generator(np.random.SFC64(2)).uniform(0, [10, 6], (70, 2)).tolist())
BOUNDS = [(min(feature), max(feature)) for feature in zip(*POINTS, strict=True)]
K = 6


def centres_of(x):
    return [x[i : i + 2] for i in range(0, len(x), 2)]


def flat(centres):
    return [value for centre in centres for value in centre]


def gap(point, centres):
    return min(math.dist(point, centre) for centre in centres)


def members(centres):
    clusters = [[] for _ in centres]
    for point in POINTS:
        distances = [math.dist(point, centre) for centre in centres]
        clusters[distances.index(min(distances))].append(point)
    return clusters


def sse(x):
    centres = centres_of(x)
    return sum(gap(point, centres) ** 2 for point in POINTS) + empty_penalty(centres, len(POINTS) * diagonal() ** 2)


def weighted(x):
    centres = centres_of(x)
    means = [fmean(gap(point, centres) for point in cluster) for cluster in members(centres) if cluster]
    closest = min(math.dist(a, b) for a, b in itertools.combinations(centres, 2))
    cost = max(means) + 0.1 * (max(flat(POINTS)) - closest) + 2 * fmean(means)
    return cost + empty_penalty(centres, (1 + 0.1 + 2) * diagonal())


def diagonal():
    return math.hypot(*(high - low for low, high in BOUNDS))


def empty_penalty(centres, widest_difference):
    return 2 * widest_difference * members(centres).count([])


def lloyd_step(centres):
    """A centre with no points goes to the worst served point."""
    worst_served = iter(sorted(POINTS, key=lambda point: -gap(point, centres)))
    return [
        [fmean(feature) for feature in zip(*cluster, strict=True)] if cluster else next(worst_served)
        for cluster in members(centres)
    ]


def in_order_of(x, other):
    """The centres of `other`, each in the place of its partner in x. The closest pair is made first."""
    ours, theirs, partners = centres_of(x), centres_of(other), {}
    for a, b in sorted(itertools.product(range(K), repeat=2), key=lambda ab: math.dist(ours[ab[0]], theirs[ab[1]])):
        if a not in partners and b not in partners.values():
            partners[a] = b
    return flat(theirs[partners[a]] for a in range(K))


def on_data_points(rng):
    return flat(POINTS[i] for i in rng.choice(len(POINTS), K, replace=False))


class KMeans(Search):
    def start_positions(self):
        return [on_data_points(self.rng)]

    def move(self):
        [only] = self.particles
        self.arrive(only, flat(lloyd_step(centres_of(only.x))))


class Hybrid(Swarm):
    def start_positions(self):
        return [on_data_points(self.rng) for _ in range(self.settings.population)]

    def attractors(self):
        pairs = zip(self.particles, super().attractors(), strict=True)
        return [(in_order_of(particle.x, p), in_order_of(particle.x, g)) for particle, (p, g) in pairs]

    def before_evaluation(self):
        for particle in self.particles:
            if not self.space.holds(particle.x):
                continue
            centres = centres_of(particle.x)
            if self.rng.random() < self.settings.relocation:
                point = self.badly_served_point(centres)
                centres[self.rng.integers(K)] = point
            for _ in range(self.settings.kmeans_steps):
                centres = lloyd_step(centres)
            particle.x = flat(centres)

    def badly_served_point(self, centres):
        """A roulette wheel, with a slot for each point as wide as its squared distance."""
        slots = [gap(point, centres) ** 2 for point in POINTS]
        ball = self.rng.random() * sum(slots)
        return next(point for point, end in zip(POINTS, itertools.accumulate(slots), strict=True) if end >= ball)


@pytest.fixture
def run_on_points(tmp_path):
    path = tmp_path / "points.csv"
    path.write_text("".join(f"{x},{y}\n" for x, y in POINTS))
    return lambda cost, **settings: start(
        open_problem("cluster", path, clusters=K, objective=cost.__name__), **settings
    )


@pytest.mark.parametrize("cost", [weighted, sse])
def test_the_plain_swarm_on_centres(run_on_points, cost):
    assert_same_steps(run_on_points(cost, method="pso", population=5), Swarm, Box(BOUNDS * K, cost), epochs=3)


@pytest.mark.parametrize(
    ("cost", "settings"),
    [
        (sse, {}),
        (weighted, {"relocation": 1.0, "kmeans_steps": 1}),
        (sse, {"relocation": 0.0, "kmeans_steps": 0}),
        (sse, {"wall": "invisible", "c2": 2.5, "kmeans_steps": 1}),
    ],
    ids=["defaults", "always relocating", "matching alone", "some outside"],
)
def test_hybrid_matches_relocates_and_polishes(run_on_points, cost, settings):
    run = run_on_points(cost, method="hybrid", population=5, **settings)
    assert_same_steps(run, Hybrid, Box(BOUNDS * K, cost), epochs=3)


@pytest.mark.parametrize("seed", [1, 2])
def test_kmeans_takes_lloyds_steps_until_one_changes_nothing(run_on_points, seed):
    run = run_on_points(sse, method="kmeans", seed=seed)
    kmeans, before = assert_same_steps(run, KMeans, Box(BOUNDS * K, sse), epochs=0), None
    while kmeans.particles[0].x != before:
        before = kmeans.particles[0].x
        assert run.step()
        kmeans.step()
        assert_same_state(run, kmeans)
    assert run.stop_reason == "converged"
