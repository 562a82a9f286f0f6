"""Differential evolution, SOMA and random search, step by step against the textbook."""

import itertools

import pytest

from tests.psocore.methods.textbook import Search, assert_same_steps, run_on_hills

OTHERS_DRAWN = {"rand/1": 3, "best/1": 2, "rand-to-best/1": 2, "best/2": 4, "rand/2": 5}
STRATEGIES = ["all-to-one", "all-to-one-rand", "all-to-all", "all-to-all-adaptive", "clusters"]


def settle(individual, x, cost):
    """These methods only ever move to a better place, so an individual is its own best."""
    individual.x = individual.p = x
    individual.cost = individual.p_cost = cost


class Evolution(Search):
    def move(self):
        size, box = len(self.particles), self.space
        mutation, crossover = self.settings.variant.rsplit("/", 1)
        picks = self.uniforms(size, OTHERS_DRAWN[mutation])
        firsts = self.uniforms(size, 1)
        chances = self.uniforms(size, len(box.axes))
        trials = []
        for i, target in enumerate(self.particles):
            others = self.pick_others(target, picks[i])
            trial = list(target.x)
            for d in self.crossed(crossover, int(firsts[i][0] * len(trial)), chances[i]):
                trial[d] = self.mutant(mutation, target.x[d], self.best.x[d], [other.x[d] for other in others])
            trials.append(trial)
        if not all(map(box.holds, trials)):
            spares = map(box.point_at, self.uniforms(size, len(box.axes)))
            trials = [box.mend(trial, spare) for trial, spare in zip(trials, spares, strict=True)]
        for target, trial in zip(self.particles, trials, strict=True):
            if (cost := self.evaluate(trial)) <= target.cost:
                settle(target, trial, cost)

    def mutant(self, mutation, x, best, others):
        f = self.settings.f
        match mutation, others:
            case "rand/1", [a, b, c]:
                return a + f * (b - c)
            case "best/1", [a, b]:
                return best + f * (a - b)
            case "rand-to-best/1", [a, b]:
                return x + self.settings.greed * (best - x) + f * (a - b)
            case "best/2", [a, b, c, d]:
                return best + f * (a + b - c - d)
            case "rand/2", [a, b, c, d, e]:
                return e + f * (a + b - c - d)

    def crossed(self, crossover, first, chances):
        """The coordinates that come from the mutant."""
        if crossover == "bin":
            return [d for d, chance in enumerate(chances) if d == first or chance < self.settings.cr]
        length = 1
        while length < len(chances) and chances[length] < self.settings.cr:
            length += 1
        return [(first + k) % len(chances) for k in range(length)]


class ChaoticEvolution(Evolution):
    def __init__(self, space, settings):
        super().__init__(space, settings)
        xs, ys = super().uniforms(2, settings.population)
        self.orbits = [lozi(0.1 * x, 0.1 * y) for x, y in zip(xs, ys, strict=True)]
        self.uniforms(settings.population, 50)  # the way to the attractor

    def uniforms(self, rows, columns):
        return [[next(self.orbits[row]) for _ in range(columns)] for row in range(rows)]


def lozi(x, y):
    """The map is chaotic: summing its terms in another order would soon give other numbers."""
    while True:
        x, y = 1 - 1.7 * abs(x) + 0.5 * y, x
        yield (x + 1.29) / (1.35 + 1.29)


class Soma(Search):
    def move(self):
        """x is where an individual began the migration, and p the best that it has seen since."""
        for journeys in self.rounds():
            self.travel([(traveller, leader) for traveller, leader in journeys if traveller is not leader])
        for individual in self.particles:
            settle(individual, individual.p, individual.p_cost)

    def rounds(self):
        """Lists of (traveller, leader)."""
        everyone, size = self.particles, len(self.particles)
        match self.settings.strategy:
            case "all-to-one":
                return [[(traveller, self.best) for traveller in everyone]]
            case "all-to-one-rand":
                return [[(everyone[i], everyone[(i + self.rng.integers(1, size)) % size]) for i in range(size)]]
            case "all-to-all" | "all-to-all-adaptive":
                return [[(traveller, leader) for traveller in everyone] for leader in everyone]
            case "clusters":
                leader_of = self.cluster_leaders()
                self.loners = [one for one in everyone if list(leader_of.values()).count(one) == 1]
                within = [(traveller, leader_of[traveller]) for traveller in everyone]
                return [within] + [[(loner, leader) for loner in self.loners] for leader in everyone]

    def cluster_leaders(self):
        def are_close(a, b):
            return all(abs(a.x[d] - b.x[d]) <= self.space.widths[d] / 4 for d in self.space.axes)

        leader_of = {}
        for individual in sorted(self.particles, key=lambda individual: individual.cost):
            leaders = (leader for leader in leader_of.values() if are_close(leader, individual))
            leader_of[individual] = next(leaders, individual)
        return leader_of

    def travel(self, journeys):
        settings, box = self.settings, self.space
        multiples = (k * settings.path_step for k in itertools.count(1))
        jumps = list(itertools.takewhile(lambda t: t <= settings.path_length + 1e-9, multiples))
        samples = []
        for traveller, leader in journeys:
            x = traveller.p if settings.strategy == "all-to-all-adaptive" else traveller.x
            masks = [self.mask() for _ in jumps] if settings.mask_per_jump else [self.mask()] * len(jumps)
            for t, mask in zip(jumps, masks, strict=True):
                samples.append((traveller, [x[d] + t * (leader.x[d] - x[d]) * mask[d] for d in box.axes]))
        for traveller, sample in samples:
            point = box.mend(sample, box.draw(self.rng))
            if (cost := self.evaluate(point)) < traveller.p_cost:
                traveller.p, traveller.p_cost = point, cost

    def mask(self):
        chances = [self.rng.random() for _ in self.space.axes]
        return [chance < self.settings.prt or chance == min(chances) for chance in chances]


@pytest.mark.parametrize("crossover", ["bin", "exp"])
@pytest.mark.parametrize("mutation", OTHERS_DRAWN)
@pytest.mark.parametrize(("method", "textbook"), [("de", Evolution), ("chaotic-de", ChaoticEvolution)])
def test_differential_evolution(method, textbook, mutation, crossover):
    run = run_on_hills(method=method, variant=f"{mutation}/{crossover}", population=8, f=0.7, cr=0.6, greed=0.4)
    assert_same_steps(run, textbook)


@pytest.mark.parametrize("mask_per_jump", [True, False])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_soma(strategy, mask_per_jump):
    path = {"path_length": 2.1, "path_step": 0.3, "prt": 0.4, "mask_per_jump": mask_per_jump}
    assert_same_steps(run_on_hills(method="soma", strategy=strategy, population=7, **path), Soma, epochs=3)


def test_soma_in_clusters_has_both_followers_and_loners():
    soma = assert_same_steps(run_on_hills(method="soma", strategy="clusters", population=12), Soma, epochs=1)
    assert 0 < len(soma.loners) < 12


def test_random_search():
    assert_same_steps(run_on_hills(method="random", population=5), Search)
