"""Differential evolution (Storn and Price, 1997), plain and chaotic. For every individual x, in rand/1/bin:

    mutant = a + F·(b − c)      with a, b and c other individuals, drawn at random
    trial  = each coordinate from the mutant with chance CR, else from x
    x      ← the trial, unless it is worse

Chaotic DE, after Senkerik and others, takes its random numbers from Lozi's map.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple

import numpy as np

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.parameters import Choice, Declared, Number, declare
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import State, Swarm, first_swarm
from psocore.support.arrays import Array, Mask, distinct_others

Uniform = Callable[[tuple[int, ...]], Array]  # gives an array of that shape, with numbers from [0, 1)


class Mutation(NamedTuple):
    formula: str
    others: int  # how many other individuals it draws
    mutant: Callable[..., Array]


MUTATIONS = {
    "rand/1": Mutation("a + F(b - c)", 3, lambda x, best, f, lam, a, b, c: a + f * (b - c)),
    "best/1": Mutation("best + F(a - b)", 2, lambda x, best, f, lam, a, b: best + f * (a - b)),
    "rand-to-best/1": Mutation(
        "x + lambda(best - x) + F(a - b)", 2, lambda x, best, f, lam, a, b: x + lam * (best - x) + f * (a - b)
    ),
    "best/2": Mutation("best + F(a + b - c - d)", 4, lambda x, best, f, lam, a, b, c, d: best + f * (a + b - c - d)),
    "rand/2": Mutation("e + F(a + b - c - d)", 5, lambda x, best, f, lam, a, b, c, d, e: e + f * (a + b - c - d)),
}


def binomial(chances: Array, first: Array, rate: float) -> Mask:
    """Chooses each coordinate from the mutant with probability CR. The `first` coordinate is always chosen."""
    return (chances < rate) | (np.arange(chances.shape[1]) == first)


def exponential(chances: Array, first: Array, rate: float) -> Mask:
    """Chooses consecutive coordinates from the mutant, starting at `first`. Each further one has probability CR."""
    length = 1 + np.cumprod(chances[:, 1:] < rate, axis=1).sum(axis=1, keepdims=True)
    return (np.arange(chances.shape[1]) - first) % chances.shape[1] < length


CROSSOVERS = {"bin": binomial, "exp": exponential}
VARIANTS = {
    f"{name}/{short}": f"Mutant {mutation.formula}, with {crossover.__name__} crossover."
    for name, mutation in MUTATIONS.items()
    for short, crossover in CROSSOVERS.items()
}


@dataclass(frozen=True)
class EvolutionParameters(Declared):
    variant: str = declare(
        "rand/1/bin",
        "Variant",
        Choice(VARIANTS),
        "How a mutant is made, and how it is crossed with the individual.",
        prominent=True,
    )
    f: float = declare(
        0.8,
        "Mutation F",
        Number(0, 2, 0.05),
        "Scales the difference that makes a mutant.",
        live=True,
        prominent=True,
        tuned=(0, 2),
    )
    cr: float = declare(
        0.9,
        "Crossover CR",
        Number(0, 1, 0.05),
        "The chance that a coordinate comes from the mutant.",
        live=True,
        prominent=True,
        tuned=(0, 1),
    )
    greed: float = declare(
        0.8,
        "Greed λ",
        Number(0, 2, 0.05),
        "How far rand-to-best moves toward the best individual.",
        live=True,
        tuned=(0, 2),
    )


@method
class DifferentialEvolution(Method[BoxProblem, State], Generic[State]):
    name = "de"
    title = "Differential evolution"
    help = "Add the difference of two individuals to a third, and keep the better."
    member = "individual"
    solves = BoxProblem
    parameters = EvolutionParameters.parameters()
    fewest_particles = 6

    def step(self, swarm: Swarm[State], settings: Settings, epoch: int) -> Swarm[State]:
        return self._generation(swarm, settings, self.rng.random)

    def _generation(self, swarm: Swarm[State], settings: Settings, uniform: Uniform) -> Swarm[State]:
        x, box, own = swarm.positions, self.problem, settings.of(EvolutionParameters)
        mutation_name, _, crossover_name = own.variant.rpartition("/")
        mutation = MUTATIONS[mutation_name]
        others = distinct_others(uniform((len(x), mutation.others)))
        mutants = mutation.mutant(x, x[swarm.costs.argmin()], own.f, own.greed, *x[others.T])
        first = (uniform((len(x), 1)) * box.dimensions).astype(int)
        trials = np.where(CROSSOVERS[crossover_name](uniform(x.shape), first, own.cr), mutants, x)
        if (beyond := box.beyond(trials)).any():
            trials = np.where(beyond, box.clip(box.low + box.widths * uniform(x.shape)), trials)
        costs = self.evaluate(trials)
        survives = costs <= swarm.costs
        return first_swarm(np.where(survives[:, None], trials, x), np.minimum(costs, swarm.costs))

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        greed = ("greed",) if settings.variant.startswith("rand-to-best") else ()
        return ("population", "variant", "f", "cr", *greed)

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: Settings) -> dict[str, Any]:
        return {"population": min(10 * problem.dimensions, 2000)}


class Lozi:
    """Generates numbers with Lozi's map, x' = 1 − 1.7|x| + 0.5y, y' = x. Many orbits run side by side, for speed."""

    _LOW, _HIGH = -1.29, 1.35  # the attractor lies between these

    def __init__(self, x: Array, y: Array) -> None:
        self.x, self.y = x, y

    def uniform(self, shape: tuple[int, ...]) -> Array:
        """Returns an array in which row i holds the next values of orbit i."""
        numbers = np.empty(shape)
        for column in range(shape[1]):
            self.x, self.y = 1 - 1.7 * abs(self.x) + 0.5 * self.y, self.x
            numbers[:, column] = self.x
        return (numbers - self._LOW) / (self._HIGH - self._LOW)


Orbits = tuple[Array, Array]  # the state of the map: one (x, y) for each individual


@method
class ChaoticEvolution(DifferentialEvolution[Orbits]):
    name = "chaotic-de"
    title = "Chaotic differential evolution"
    help = "Differential evolution that takes its random numbers from Lozi's chaotic map."

    def start(self, settings: Settings) -> Swarm[Orbits]:
        swarm = super().start(settings)
        chaos = Lozi(*0.1 * self.rng.random((2, settings.population)))
        chaos.uniform((settings.population, 50))  # let the orbits reach the attractor and drift apart
        return swarm._replace(state=(chaos.x, chaos.y))

    def step(self, swarm: Swarm[Orbits], settings: Settings, epoch: int) -> Swarm[Orbits]:
        chaos = Lozi(*swarm.state)
        return self._generation(swarm, settings, chaos.uniform)._replace(state=(chaos.x, chaos.y))
