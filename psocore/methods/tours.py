"""Methods for tours: the classic swap swarm, the memetic swarm, and a baseline."""

from typing import Any

import numpy as np

from psocore.core.method import Method, PopulationSettings, Swarm, first_swarm, next_swarm, settings_part
from psocore.core.moves import TourMove, blank_steps
from psocore.methods.pso.rules import WeightSettings
from psocore.methods.pso.topologies import TopologySettings, network_for, topology_uses
from psocore.problems.tours import kernels
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices
from psocore.support.errors import InputError

_REVERSALS_RECORDED = 90


@settings_part
class TourSettings(TopologySettings, WeightSettings):
    pass


def _nearest_neighbour_tours(problem: TourProblem, count: int, rng: np.random.Generator) -> Array:
    graph, build = problem.graph, kernels.neighbours.nearest_neighbour_tour
    return np.array(
        [
            build(graph.metric, graph.data, graph.near, int(start))
            for start in rng.integers(problem.dimensions, size=count)
        ]
    )


class TourSwarm(Method[TourProblem, TourSettings]):
    """A swarm whose positions are tours. Its two kinds differ in how they start and move."""

    solves = TourProblem

    def _placed(self, tours: Array, settings: TourSettings) -> Swarm:
        swarm = first_swarm(tours, self.evaluate(tours))
        return swarm._replace(network=network_for(swarm, self.problem, settings, self.rng))

    def step(self, swarm: Swarm, settings: TourSettings, epoch: int) -> Swarm:
        network = network_for(swarm, self.problem, settings, self.rng)
        tours, move = self._move(swarm, network.leaders(swarm.own_best_costs), settings)
        return next_swarm(swarm, tours, self.evaluate(tours), network=network, move=move)

    def _move(self, swarm: Swarm, leaders: Indices, settings: TourSettings) -> tuple[Array, TourMove]:
        raise NotImplementedError

    @classmethod
    def uses(cls, settings: TourSettings) -> tuple[str, ...]:
        return ("population", "c1", "c2", "w", *topology_uses(settings))

    @classmethod
    def check(cls, settings: TourSettings) -> None:
        if settings.w < 0:
            raise InputError(f"w must not be negative for tours, not {settings.w:g}")


class SwapSwarm(TourSwarm):
    name = "swap"
    help = "The classic discrete PSO: a velocity is a list of cities to exchange. Beyond 14 cities, try memetic."

    def start(self, settings: TourSettings) -> Swarm:
        return self._placed(self.problem.start_positions(settings.population, self.rng), settings)

    def _move(self, swarm: Swarm, leaders: Indices, settings: TourSettings) -> tuple[Array, TourMove]:
        places = 2 * self.problem.dimensions
        velocities = blank_steps(len(leaders), places) if swarm.move is None else swarm.move.steps
        weights = np.array(settings.weights)
        shares = places * weights / (weights.sum() or 1)
        tours, velocities = kernels.swaps.move(swarm.positions, velocities, swarm.own_bests, leaders, shares, self.rng)
        return tours, TourMove(velocities, leaders, "swap", ("inertia", "cognitive", "social", "injected"))

    @classmethod
    def defaults(cls, problem: TourProblem, chosen: dict[str, Any]) -> dict[str, Any]:
        return {"w": 1.0, "population": 50}


class Memetic(TourSwarm):
    name = "memetic"
    help = "PSO with local search: a particle is kicked, copies edges from its bests, and is repaired each time."

    def start(self, settings: TourSettings) -> Swarm:
        return self._placed(_nearest_neighbour_tours(self.problem, settings.population, self.rng), settings)

    def _move(self, swarm: Swarm, leaders: Indices, settings: TourSettings) -> tuple[Array, TourMove]:
        tours, steps = swarm.positions.copy(), blank_steps(len(leaders), _REVERSALS_RECORDED)
        tries_per_weight = min(max(self.problem.dimensions / 40, 3), 100)
        for i, leader in enumerate(leaders):
            self.evaluate.check_cancelled()
            r1, r2, rounding = self.rng.random(3)
            weights = np.array([settings.w, settings.c1 * r1, settings.c2 * r2])
            tries = (weights * tries_per_weight + rounding).astype(np.int64)
            route, guides = kernels.route.route_of(tours[i]), swarm.own_bests[[i, leader]]
            kernels.reversals.move(self.problem.graph, route, guides, tries, swarm.move is None, self.rng, steps[i])
            tours[i] = route.order
        return tours, TourMove(steps, leaders, "reversal", ("inertia", "cognitive", "social"))

    @classmethod
    def defaults(cls, problem: TourProblem, chosen: dict[str, Any]) -> dict[str, Any]:
        return {"w": 1.0, "population": 10, "max_epochs": 1000}


class TwoOpt(Method[TourProblem, PopulationSettings]):
    name = "two-opt"
    help = "The baseline, with no swarm: a nearest-neighbour tour, then 2-opt moves until none helps."
    solves = TourProblem

    def start(self, settings: PopulationSettings) -> Swarm:
        tour = _nearest_neighbour_tours(self.problem, 1, self.rng)
        return first_swarm(tour, self.evaluate(tour))

    def step(self, swarm: Swarm, settings: PopulationSettings, epoch: int) -> Swarm:
        route = kernels.route.route_of(swarm.positions[0])
        saved = kernels.local_search.two_opt_sweep(self.problem.graph, route)
        return next_swarm(swarm, route.order[None], self.evaluate(route.order[None]))._replace(finished=not saved)

    @classmethod
    def uses(cls, settings: PopulationSettings) -> tuple[str, ...]:
        return ()
