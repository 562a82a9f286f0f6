"""Niching, hybrid islands and breeding, step by step against the textbook."""

import math
from collections import Counter

import pytest

from tests.psocore.methods.textbook import assert_same_steps, best_of, run_on_hills
from tests.psocore.methods.textbook_swarm import Swarm


def mutants(parents, box, rng):
    """Gaussian steps, of a tenth of the range down to a millionth."""
    sizes = [10 ** (-1 - 5 * rng.random() ** 2) for _ in parents]
    return [
        box.clip([parent.p[d] + size * box.widths[d] * rng.standard_normal() for d in box.axes])
        for parent, size in zip(parents, sizes, strict=True)
    ]


class Niching(Swarm):
    def __init__(self, space, settings):
        super().__init__(space, settings)
        self.niches, self.events = [], Counter()

    def free(self):
        return [particle for particle in self.particles if not any(particle in niche for niche in self.niches)]

    def attractors(self):
        self.merge_and_absorb()
        self.found()
        guides = {particle: best_of(niche).p for niche in self.niches for particle in niche}
        return [(particle.p, guides.get(particle, particle.x)) for particle in self.particles]

    def reach(self, niche):
        farthest = max(math.dist(member.x, best_of(niche).p) for member in niche)
        return min(max(farthest, self.radius / 50), self.radius / 2)

    def merge_and_absorb(self):
        """Better sub-swarms go first. Each acts with the centre and reach that it had before the step."""
        ranked = sorted(self.niches, key=lambda niche: best_of(niche).p_cost)
        balls = [(niche, best_of(niche).p, self.reach(niche)) for niche in ranked]
        for rank, (niche, centre, reach) in enumerate(balls):
            if niche not in self.niches:
                continue
            for other, other_centre, other_reach in balls[rank + 1 :]:
                if other in self.niches and math.dist(centre, other_centre) <= reach + other_reach:
                    self.niches.remove(other)
                    niche += other
                    self.events["merged"] += 1
            for particle in self.free():
                if math.dist(particle.x, centre) < reach:
                    niche.append(particle)
                    self.events["absorbed"] += 1

    def found(self):
        for founder in self.particles:
            if founder.idle >= 3 and founder in self.free():
                others = [particle for particle in self.free() if particle is not founder]
                self.niches.append([founder, *sorted(others, key=lambda other: math.dist(other.x, founder.x))[:1]])
                self.events["founded"] += 1

    def before_evaluation(self):
        leaders = sorted(map(best_of, self.niches), key=self.particles.index)
        for leader, probe in zip(leaders, mutants(leaders, self.space, self.rng), strict=True):
            leader.x, leader.v = probe, [probe[d] - leader.p[d] for d in self.space.axes]


class HybridIslands(Swarm):
    topology = "islands"

    def move(self):
        if self.epoch < self.settings.island_epochs:
            super().move()
            return
        for parent, child in zip(self.particles, mutants(self.particles, self.space, self.rng), strict=True):
            parent.v = [0.0 for _ in child]
            self.arrive(parent, child)


class Breeding(Swarm):
    def before_evaluation(self):
        size = len(self.particles)
        count = round(self.settings.breeding_share * size)
        firsts = [self.rng.integers(size) for _ in range(math.ceil(count / 2))]
        couples = [(self.particles[i], self.particles[(i + self.rng.integers(1, size)) % size]) for i in firsts]
        elder, younger = [], []
        for a, b in couples:
            q = self.rng.random()
            elder.append(self.child(a, b, q))
            younger.append(self.child(b, a, q))
        poorest = sorted(self.particles, key=lambda particle: particle.cost)[size - count :]
        for particle, child in zip(poorest, (elder + younger)[:count], strict=True):
            particle.x, particle.v = child

    def child(self, a, b, q):
        x = [q * a.x[d] + (1 - q) * b.x[d] for d in self.space.axes]
        heading = [a.v[d] + b.v[d] for d in self.space.axes]
        return self.space.clip(x), [part * math.hypot(*a.v) / (math.hypot(*heading) or 1) for part in heading]


@pytest.mark.parametrize("wall", ["invisible", "damping"])
def test_niching_founds_absorbs_merges_and_probes(wall):
    run = run_on_hills(method="niching", population=25, radius=0.4, wall=wall)
    niching = assert_same_steps(run, Niching, epochs=15)
    assert set(niching.events) == {"founded", "absorbed", "merged"}


@pytest.mark.parametrize("migration", [False, True])
@pytest.mark.parametrize("island_epochs", [0, 4])
def test_hybrid_islands_fly_and_then_mutate(island_epochs, migration):
    settings = {"population": 12, "islands": 3, "island_epochs": island_epochs, "migration": migration, "radius": 0.25}
    assert_same_steps(run_on_hills(method="hybrid-islands", **settings), HybridIslands, epochs=8)


@pytest.mark.parametrize("wall", ["invisible", "reflecting"])
@pytest.mark.parametrize("share", [0.0, 0.2, 0.5, 1.0])  # of 10: none, a pair, an odd number and all
def test_breeding_replaces_the_poorest(share, wall):
    assert_same_steps(run_on_hills(method="breeding", population=10, breeding_share=share, wall=wall), Breeding)
