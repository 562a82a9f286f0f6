"""Binary PSO, comprehensive learning and SMPSO, step by step against the textbook."""

import math
from collections import Counter

import numpy as np
import pytest

from psocore.files.knapsack import Items
from psocore.problems.knapsack.problem import KnapsackProblem
from tests.helpers import start
from tests.psocore.methods.textbook import HILLS, Search, assert_same_steps, best_of, run_on_hills
from tests.psocore.methods.textbook_swarm import Society, Swarm


def assert_same_arrays(run, search, **more):
    """For costs that are pairs, which `assert_same_state` cannot compare."""
    swarm, particles = run.snapshot.swarm, search.particles
    pairs = {
        "positions": (swarm.positions, [particle.x for particle in particles]),
        "velocities": (swarm.velocities, [particle.v for particle in particles]),
        "personal bests": (swarm.own_bests, [particle.p for particle in particles]),
    }
    for name, (actual, expected) in (pairs | more).items():
        np.testing.assert_allclose(actual, expected, rtol=1e-9, atol=1e-9, err_msg=f"{name} at epoch {search.epoch}")


class Sack:
    """Twelve items. Their values and weights are not whole, so that no two fillings tie."""

    values, weights = np.random.default_rng(0).uniform(1, 10, (2, 12)).tolist()
    capacity, axes, diameter = 0.55 * sum(weights), range(12), 12

    def draw(self, rng):
        return [int(rng.random() < 0.5) for _ in self.axes]

    def holds(self, x):
        return True

    def excess(self, x):
        return max(0, sum(self.weights[d] for d in self.axes if x[d]) - self.capacity)

    def cost(self, x):
        """Pairs compare as the feasibility rule says."""
        return self.excess(x), -sum(self.values[d] for d in self.axes if x[d])

    def repaired(self, x):
        x = list(x)
        for d in sorted(self.axes, key=lambda d: self.values[d] / self.weights[d]):
            if self.excess(x):
                x[d] = 0
        return x


class Binary(Swarm):
    def __init__(self, space, settings):
        Society.__init__(self, space, settings)  # a sack has no widths, from which to draw starting speeds
        for particle in self.particles:
            particle.v = [0.0 for _ in space.axes]
        self.connect()

    def start_positions(self):
        return [self.repaired(x) for x in super().start_positions()]

    def repaired(self, x):
        return self.space.repaired(x) if self.settings.repair else x

    def move(self):
        self.pull(self.attractors())
        limit = self.settings.certainty
        for particle in self.particles:
            particle.v = [min(max(v, -limit), limit) for v in particle.v]
            self.arrive(particle, self.repaired([int(self.rng.random() < 1 / (1 + math.exp(-v))) for v in particle.v]))


@pytest.mark.parametrize("topology", ["global", "ring"])
@pytest.mark.parametrize("repair", [False, True])
def test_binary_pso_follows_the_personal_best_of_its_leader(topology, repair):
    problem = KnapsackProblem(Items("", Sack.capacity, np.array(Sack.values), np.array(Sack.weights)))
    run = start(problem, population=9, topology=topology, repair=repair, w=0.9, c1=1.3, c2=1.9, certainty=2.0)
    binary, leader_was_away = Binary(Sack(), run.settings), False
    for _ in range(8):
        leader_was_away |= binary.best.x != binary.best.p
        run.step()
        binary.step()
        assert_same_arrays(run, binary)
    assert leader_was_away


class ComprehensiveLearning(Swarm):
    def __init__(self, space, settings):
        super().__init__(space, settings)
        self.exemplars, self.failures, self.refreshed = self.draw_exemplars(), Counter(), 0

    def draw_exemplars(self):
        size, axes = len(self.particles), self.space.axes
        chances = [0.5 * (math.exp(5 * i / (size - 1)) - 1) / (math.exp(5) - 1) for i in range(size)]
        learns = [[self.rng.random() < chance for _ in axes] for chance in chances]
        for row in learns:
            if not any(row):
                row[self.rng.integers(len(axes))] = True
        exemplars = {}
        for particle, row in zip(self.particles, learns, strict=True):
            winners = [best_of(self.pick_others(particle, self.rng.random(2))) for _ in axes]
            exemplars[particle] = [winners[d] if row[d] else particle for d in axes]
        return exemplars

    def move(self):
        settings = self.settings
        if stale := [particle for particle in self.particles if self.failures[particle] >= settings.refresh_gap]:
            fresh = self.draw_exemplars()
            for particle in stale:
                self.exemplars[particle], self.failures[particle] = fresh[particle], 0
                self.refreshed += 1
        w = 0.9 - 0.7 * self.epoch / settings.max_epochs
        for particle in self.particles:
            for d, exemplar in enumerate(self.exemplars[particle]):
                particle.v[d] = w * particle.v[d] + 1.49445 * self.rng.random() * (exemplar.p[d] - particle.x[d])
        self.limit_speeds()
        for particle in self.particles:
            self.arrive(particle, [particle.x[d] + particle.v[d] for d in self.space.axes])
            # A move that ends outside the bounds is not evaluated, so it is no failure.
            self.failures[particle] = self.failures[particle] + self.space.holds(particle.x) if particle.idle else 0
            self.wall_hits += not self.space.holds(particle.x)


def test_clpso_chooses_exemplars_by_their_personal_bests_and_counts_only_evaluated_failures():
    run = run_on_hills(method="clpso", population=10, refresh_gap=3, max_epochs=30)
    swarm = assert_same_steps(run, ComprehensiveLearning, epochs=25)
    assert swarm.refreshed > 10 and swarm.wall_hits > 3


def two_costs(point):
    """The second is far larger than the first, so crowding distances that are not scaled give other choices."""
    x, y, z = point
    return (x + 2) ** 2 + y**2 + z, 100 * ((x - 3) ** 2 + (y - 4) ** 2 + abs(z - 9))


def dominates(a, b):
    return a != b and a[0] <= b[0] and a[1] <= b[1]


class Smpso(Search):
    def __init__(self, space, settings):
        super().__init__(space, settings)
        self.front, self.events = [], Counter()
        for particle in self.particles:
            particle.v = [0.0 for _ in space.axes]
        self.update_front()

    def evaluate(self, x):
        return two_costs(x)

    def crowding_distance(self, i):
        if i in (0, len(self.front) - 1):
            return math.inf
        before, after, first, last = (self.front[place][0] for place in (i - 1, i + 1, 0, -1))
        return sum(abs(after[k] - before[k]) / abs(last[k] - first[k]) for k in (0, 1))

    def update_front(self):
        points = dict(self.front) | {particle.cost: particle.x for particle in self.particles}
        self.front = sorted(pair for pair in points.items() if not any(dominates(other, pair[0]) for other in points))
        while len(self.front) > self.settings.front_size:
            del self.front[min(range(len(self.front)), key=self.crowding_distance)]
            self.events["dropped"] += 1

    def move(self):
        size, box = len(self.particles), self.space
        rivals = zip(*self.rng.integers(len(self.front), size=(2, size)), strict=True)
        guides = [self.front[max(pair, key=self.crowding_distance)][1] for pair in rivals]
        c1, c2 = ([1.5 + share for share in row] for row in self.uniforms(2, size))
        r1, r2 = self.uniforms(2, size)
        for i, (particle, g) in enumerate(zip(self.particles, guides, strict=True)):
            phi = c1[i] + c2[i]
            chi = 1 if phi <= 4 else 2 / (2 - phi - math.sqrt(phi * phi - 4 * phi))
            x, v, p = list(particle.x), particle.v, particle.p
            for d in box.axes:
                v[d] = chi * (0.1 * v[d] + c1[i] * r1[i] * (p[d] - x[d]) + c2[i] * r2[i] * (g[d] - x[d]))
                if abs(v[d]) > box.widths[d] / 2:
                    v[d] = math.copysign(box.widths[d] / 2, v[d])
                    self.events["limited"] += 1
                x[d] += v[d]
                if box.is_beyond(x, d):
                    v[d] = -v[d]
                    self.events["reflected"] += 1
            particle.x = box.clip(x)
        self.mutate(self.particles[::6])
        for particle in self.particles:
            particle.cost = self.evaluate(particle.x)
            if not dominates(particle.p_cost, particle.cost):
                particle.p, particle.p_cost = particle.x, particle.cost
        self.update_front()

    def mutate(self, particles):
        """Deb's polynomial mutation, with the index 20."""
        chances, shares = (self.uniforms(len(particles), len(self.space.axes)) for _ in range(2))
        for i, particle in enumerate(particles):
            for d, (low, high) in enumerate(self.space.bounds):
                if chances[i][d] < 1 / len(self.space.axes):
                    u, x = shares[i][d], particle.x[d]
                    if u <= 0.5:
                        step = (2 * u + (1 - 2 * u) * ((high - x) / (high - low)) ** 21) ** (1 / 21) - 1
                    else:
                        step = 1 - (2 * (1 - u) + (2 * u - 1) * ((x - low) / (high - low)) ** 21) ** (1 / 21)
                    particle.x[d] += step * (high - low)
                    self.events["mutated"] += 1


def test_smpso_follows_the_less_crowded_of_two_points_on_its_front():
    formulas = "(x + 2)^2 + y^2 + z; 100*((x - 3)^2 + (y - 4)^2 + abs(z - 9))"
    run = start(formulas, {"bounds": HILLS.bounds}, population=14, front_size=8)
    smpso = Smpso(HILLS, run.settings)
    for _ in range(8):
        run.step()
        smpso.step()
        assert_same_arrays(run, smpso, front=(run.snapshot.swarm.front.costs, [costs for costs, _ in smpso.front]))
    assert set(smpso.events) == {"dropped", "limited", "reflected", "mutated"}
