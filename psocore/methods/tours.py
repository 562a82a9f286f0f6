"""Methods for tours: the classic swap swarm, the memetic swarm, and a baseline.

swap      Clerc's discrete PSO (2004). A velocity is a list of swaps, and a − b is the list that turns b into a:
          v ← picks from v, p − x and g − x in the ratio w : c1 : c2,   x ← x with the swaps of v applied
memetic   Ours. w·t kicks, c1·r1·t pulls toward p and c2·r2·t toward g, each repaired in the manner of Lin and
          Kernighan (1973); t grows with the number of cities.
two-opt   Croes' 2-opt (1958), from a nearest-neighbour tour.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from psocore.core.common_settings import Weights
from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.moves import TourMove, blank_steps
from psocore.core.parameters import Declared, Whole, declare
from psocore.core.settings import Settings
from psocore.core.streams import generators_of
from psocore.core.swarm import Swarm, first_swarm, next_swarm
from psocore.methods.pso.topology import TOPOLOGY, network_for
from psocore.problems.tours import kernels
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices
from psocore.support.errors import InputError

_REVERSALS_RECORDED = 120
_UNTANGLING = "Untangle: local search reverses a few stretches of each tour"
_MOVES_PER_CITY = 1.4


@dataclass(frozen=True)
class Untangling(Declared):
    untangle_epochs: int = declare(
        0,
        "Untangle over",
        Whole(0, 100_000, 10),
        "Start from random tours and mend them a little in each of this many epochs, so that local search can be "
        "watched. At 0 it starts from nearest-neighbour tours, which is quickest.",
    )


def _untangled_a_little(problem: TourProblem, tours: Array, epochs: int, rng: np.random.Generator) -> Array:
    """Returns the tours after one epoch's share of 2-opt moves.

    In all, a random tour needs a little more than one move for each city.
    """
    routes = [kernels.route.route_of(tour) for tour in tours]
    for route, first in zip(routes, rng.integers(problem.dimensions, size=len(tours)).tolist(), strict=True):
        kernels.local_search.two_opt_sweep(
            problem.graph, route, first, math.ceil(_MOVES_PER_CITY * problem.dimensions / epochs)
        )
    return np.array([route.order for route in routes])


def _start_tours(problem: TourProblem, count: int, settings: Settings, rng: np.random.Generator) -> Array:
    if settings.of(Untangling).untangle_epochs:
        return problem.random_positions(count, rng)
    graph, build = problem.graph, kernels.neighbours.nearest_neighbour_tour
    return np.array(
        [
            build(graph.metric, graph.data, graph.near, int(start))
            for start in rng.integers(problem.dimensions, size=count)
        ]
    )


class TourSwarm(Method[TourProblem, None]):
    """This is the base of the two swarms whose positions are tours. They differ in how they start and move."""

    solves = TourProblem
    explains_moves = True
    parameters = Weights.parameters() | {"topology": TOPOLOGY}

    def _placed(self, tours: Array, settings: Settings) -> Swarm[None]:
        swarm = first_swarm(tours, self.evaluate(tours))
        return swarm._replace(network=network_for(self, swarm, settings, 0))

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        network = network_for(self, swarm, settings, epoch)
        tours, move = self._move(swarm, network.leaders(swarm.own_best_costs), settings.of(Weights))
        return next_swarm(swarm, tours, self.evaluate(tours), network=network, move=move)

    def _move(self, swarm: Swarm[None], leaders: Indices, weights: Weights) -> tuple[Array, TourMove]:
        raise NotImplementedError

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        return (*super().uses(settings), *settings.part("topology").parameters)

    @classmethod
    def check(cls, problem: TourProblem, settings: Settings) -> None:
        if settings.w < 0:
            raise InputError(f"w must not be negative for tours, not {settings.w:g}")


@method
class SwapSwarm(TourSwarm):
    name = "swap"
    title = "Swap PSO"
    help = "The classic discrete PSO: a velocity is a list of cities to exchange. Beyond 14 cities, try memetic."
    setting_help = {
        "w": "How many swaps of the last move are made again. Only the ratio w : c1 : c2 matters.",
        "c1": "How many swaps may lead toward the particle's personal best p. Only the ratio w : c1 : c2 matters.",
        "c2": "How many swaps may lead toward the neighbourhood best g. Only the ratio w : c1 : c2 matters.",
    }

    def start(self, settings: Settings) -> Swarm[None]:
        return self._placed(self.start_positions(settings), settings)

    def _move(self, swarm: Swarm[None], leaders: Indices, weights: Weights) -> tuple[Array, TourMove]:
        places = 2 * self.problem.dimensions
        old = swarm.move.steps if isinstance(swarm.move, TourMove) else blank_steps(leaders.size, places)
        ratio = np.array([weights.w, weights.c1, weights.c2])
        shares = places * ratio / (ratio.sum() or 1)
        tours, velocities = swarm.positions.copy(), blank_steps(leaders.size, places).reshape(*leaders.shape, places, 3)
        arrays = tours, velocities, old.reshape(velocities.shape), swarm.own_bests, leaders
        runs = zip(*arrays, strict=True) if leaders.ndim > 1 else [arrays]
        for own, rng in zip(runs, generators_of(self.rng), strict=True):
            kernels.swaps.move(*own, shares, rng)
        return tours, TourMove(velocities, leaders, "swap", ("inertia", "cognitive", "social", "injected"))

    @classmethod
    def steps_together(cls, problem: TourProblem, settings: Settings) -> bool:
        return bool(settings.part("topology").fixed)

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return super().phases(moved) | {
            "velocity": "Build the velocity: list swaps from the last move, toward p and toward g",
            "move": "Move: make the swaps, one after another",
        }

    @classmethod
    def defaults(cls, problem: TourProblem, chosen: Settings) -> dict[str, Any]:
        return {"w": 1.0, "population": 50}


@method
class Memetic(TourSwarm):
    name = "memetic"
    title = "Memetic PSO"
    help = "PSO with local search: a particle is kicked, copies edges from its bests, and is repaired each time."
    counts_all_work = False
    parameters = TourSwarm.parameters | Untangling.parameters()
    setting_help = {
        "w": "How often a particle is kicked in each epoch. A kick cuts its tour in four places, and joins it anew.",
        "c1": "How often a particle tries to copy roads from its personal best p.",
        "c2": "How often a particle tries to copy roads from the neighbourhood best g.",
    }

    def start(self, settings: Settings) -> Swarm[None]:
        return self._placed(_start_tours(self.problem, settings.population, settings, self.rng), settings)

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        if epoch >= (epochs := settings.of(Untangling).untangle_epochs):
            return super().step(swarm, settings, epoch)
        tours = _untangled_a_little(self.problem, swarm.positions, epochs, self.rng)
        return next_swarm(swarm, tours, self.evaluate(tours), network=swarm.network)

    def _move(self, swarm: Swarm[None], leaders: Indices, weights: Weights) -> tuple[Array, TourMove]:
        tours, steps = swarm.positions.copy(), blank_steps(len(leaders), _REVERSALS_RECORDED)
        tries_per_weight = min(max(self.problem.dimensions / 40, 3), 100)
        for i, leader in enumerate(leaders):
            self.evaluate.check_cancelled()
            r1, r2, rounding = self.rng.random(3)
            strengths = np.array([weights.w, weights.c1 * r1, weights.c2 * r2])
            tries = (strengths * tries_per_weight + rounding).astype(np.int64)
            route, guides = kernels.route.route_of(tours[i], steps[i]), swarm.own_bests[[i, leader]]
            kernels.reversals.move(self.problem.graph, route, guides, tries, swarm.move is None, self.rng)
            tours[i] = route.order
        return tours, TourMove(steps, leaders, "reversal", ("inertia", "cognitive", "social", "local search"))

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        moving = "Move: reverse stretches to kick the tour, copy roads from p and g, and repair it"
        return super().phases(moved) | {"move": moving if moved.move else _UNTANGLING}

    @classmethod
    def defaults(cls, problem: TourProblem, chosen: Settings) -> dict[str, Any]:
        return {"w": 1.0, "population": 10, "max_epochs": 1000}


@method
class TwoOpt(Method[TourProblem, None]):
    name = "two-opt"
    title = "2-opt"
    help = "The baseline, with no swarm: a nearest-neighbour tour, then 2-opt moves until it finds none that helps."
    parameters = Untangling.parameters()
    counts_all_work = False
    solves = TourProblem
    member = "tour"

    def start(self, settings: Settings) -> Swarm[None]:
        tour = _start_tours(self.problem, 1, settings, self.rng)
        return first_swarm(tour, self.evaluate(tour))

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        if epoch < (epochs := settings.of(Untangling).untangle_epochs):
            tour = _untangled_a_little(self.problem, swarm.positions, epochs, self.rng)
            return next_swarm(swarm, tour, self.evaluate(tour))
        route = kernels.route.route_of(swarm.positions[0])
        saved = kernels.local_search.two_opt_sweep(self.problem.graph, route, 0, 2 * self.problem.dimensions + 1)
        return next_swarm(swarm, route.order[None], self.evaluate(route.order[None]))._replace(finished=not saved)

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        return {
            "evaluate": "Evaluate: measure the tour",
            "move": "Move: reverse stretches where that shortens the tour",
        }

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        return tuple(cls.parameters)
