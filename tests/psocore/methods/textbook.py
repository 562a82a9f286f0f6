"""A search worked out one number at a time, and its comparison with a run.

Nothing here calls the program. Only the order of the random draws is taken from it, so that both see the same numbers.
"""

import math
from dataclasses import dataclass

import numpy as np

from tests.helpers import start


class Box:
    """Points within bounds, and a cost for each."""

    distance = staticmethod(math.dist)

    def __init__(self, bounds, cost):
        self.bounds, self.cost, self.axes = bounds, cost, range(len(bounds))
        self.widths = [high - low for low, high in bounds]
        self.diameter = math.hypot(*self.widths)

    def draw(self, rng):
        return self.point_at([rng.random() for _ in self.axes])

    def point_at(self, shares):
        return [low + (high - low) * share for (low, high), share in zip(self.bounds, shares, strict=True)]

    def is_beyond(self, x, d):
        return not self.bounds[d][0] <= x[d] <= self.bounds[d][1]

    def holds(self, x):
        return not any(self.is_beyond(x, d) for d in self.axes)

    def clip(self, x):
        return [min(max(value, low), high) for value, (low, high) in zip(x, self.bounds, strict=True)]

    def mend(self, x, spare):
        """Coordinates out of bounds are taken from a spare point."""
        return [spare[d] if self.is_beyond(x, d) else x[d] for d in self.axes]


def _hills(point):
    x, y, z = point
    return (x - 2) ** 2 + (y + 0.5) ** 2 + (z - 1) ** 2 / 4 + 3 * math.sin(3 * x) * math.cos(2 * y) + math.sin(z)


# The ranges differ, so that a mix-up of axes shows, and the best places lie near walls, so that particles hit them.
HILLS = Box([(-3, 3), (-1, 4), (0, 10)], _hills)


def run_on_hills(**settings):
    formula = "(x - 2)^2 + (y + 0.5)^2 + (z - 1)^2/4 + 3*sin(3x)*cos(2y) + sin(z)"
    return start(formula, {"bounds": HILLS.bounds}, **settings)


@dataclass(eq=False)
class Particle:
    x: list
    cost: float
    p: list  # its own best
    p_cost: float
    v: list | None = None
    idle: int = 0  # epochs since p improved


class Search:
    """What all methods share. As it stands, it is random search."""

    def __init__(self, space, settings):
        self.space, self.settings = space, settings
        self.rng = np.random.Generator(np.random.SFC64(settings.seed))
        self.epoch = self.evaluations = 0
        self.particles = []
        for x in self.start_positions():
            cost = self.evaluate(x)
            self.particles.append(Particle(x, cost, x, cost))

    def start_positions(self):
        return [self.space.draw(self.rng) for _ in range(self.settings.population)]

    def step(self):
        self.move()
        self.epoch += 1

    def move(self):
        for particle in self.particles:
            self.arrive(particle, self.space.draw(self.rng))

    def evaluate(self, x):
        if not self.space.holds(x):
            return math.inf
        self.evaluations += 1
        return self.space.cost(x)

    def arrive(self, particle, x):
        particle.x, particle.cost, particle.idle = x, self.evaluate(x), particle.idle + 1
        if particle.cost < particle.p_cost:
            particle.p, particle.p_cost, particle.idle = x, particle.cost, 0

    def uniforms(self, rows, columns):
        return [[self.rng.random() for _ in range(columns)] for _ in range(rows)]

    def pick_others(self, particle, chances):
        """One for each chance, drawn without replacement from all but this particle."""
        urn = [other for other in self.particles if other is not particle]
        return [urn.pop(int(chance * len(urn))) for chance in chances]

    @property
    def best(self):
        return best_of(self.particles)


def best_of(particles):
    return min(particles, key=lambda particle: particle.p_cost)


def assert_same_state(run, search):
    now, particles = run.snapshot, search.particles
    pairs = {
        "positions": (now.swarm.positions, [particle.x for particle in particles]),
        "costs": (now.swarm.costs, [particle.cost for particle in particles]),
        "own bests": (now.swarm.own_bests, [particle.p for particle in particles]),
        "own best costs": (now.swarm.own_best_costs, [particle.p_cost for particle in particles]),
        "best cost": (now.best_cost, search.best.p_cost),
        "cost of the best": (search.space.cost(now.best.tolist()), search.best.p_cost),
        "counts": ([now.epoch, now.evaluations], [search.epoch, search.evaluations]),
    }
    if particles[0].v is not None:
        pairs["velocities"] = now.swarm.velocities, [particle.v for particle in particles]
    for name, (actual, expected) in pairs.items():
        np.testing.assert_allclose(actual, expected, rtol=1e-9, atol=1e-9, err_msg=f"{name} at epoch {search.epoch}")


def assert_same_steps(run, method, space=HILLS, epochs=6):
    """Compare the start and every step. Returns the worked-out search."""
    search = method(space, run.settings)
    assert_same_state(run, search)
    for _ in range(epochs):
        assert run.step()
        search.step()
        assert_same_state(run, search)
    return search
