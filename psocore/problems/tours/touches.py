"""Touches that move, add or remove a city while a swarm runs. Places are in the coordinates of the drawing."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from psocore.core.progress import Progress
from psocore.core.touch import Touch, indices, numbers, problem_of, touch, with_problem
from psocore.files.instances import Cities
from psocore.problems.tours.pheromone import Pheromone
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array
from psocore.support.errors import InputError


def _map_of(progress: Progress, name: str) -> tuple[Cities, Array]:
    cities = problem_of(progress, TourProblem, name).instance
    if cities.matrix is not None:
        raise InputError(f"{cities.name} is given by its distances, so its cities have no places to change")
    return cities, cities.data.copy()


def _with_trail(progress: Progress, alter: Callable[[Pheromone], Pheromone]) -> Progress:
    swarm = progress.swarm
    if not isinstance(swarm.state, Pheromone):
        return progress
    return progress._replace(swarm=swarm._replace(state=alter(swarm.state)))


def _coordinates(cities: Cities, at: list[float]) -> Array:
    return numbers(at, "at", 2)[:: -1 if cities.metric.is_geographic else 1]


@touch
@dataclass(frozen=True)
class MoveCity(Touch):
    name = "move-city"
    city: int
    at: list[float]

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        cities, points = _map_of(progress, self.name)
        points[indices(self.city, "city", len(cities)), :2] = _coordinates(cities, self.at)
        return with_problem(progress, TourProblem(replace(cities, points=points), look_up_optimum=False))

    def merged(self, later: Touch) -> Touch | None:
        return later if isinstance(later, MoveCity) and later.city == self.city else None


@touch
@dataclass(frozen=True)
class AddCity(Touch):
    """Adds a city. It is inserted into each tour at the place where it adds the least length."""

    name = "add-city"
    at: list[float]

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        cities, points = _map_of(progress, self.name)
        new, added = len(cities), points.mean(axis=0)  # any third coordinate is the average one
        added[:2] = _coordinates(cities, self.at)
        names = cities.names and (*cities.names, str(new + 1))
        problem = TourProblem(replace(cities, points=np.vstack([points, added]), names=names), look_up_optimum=False)

        def with_the_city(tours: Array) -> Array:
            before, extra = np.roll(tours, 1, axis=1), np.full_like(tours, new)
            detours = problem.between(before, extra) + problem.between(extra, tours) - problem.between(before, tours)
            return np.array(
                [np.insert(tour, place, new) for tour, place in zip(tours, detours.argmin(axis=1), strict=True)]
            )

        return with_problem(_with_trail(progress, Pheromone.with_a_city_more), problem, with_the_city)


@touch
@dataclass(frozen=True)
class RemoveCity(Touch):
    """Removes a city. The number of each later city goes down by one."""

    name = "remove-city"
    city: int

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        cities, points = _map_of(progress, self.name)
        city = int(indices(self.city, "city", len(cities)))
        names = cities.names and cities.names[:city] + cities.names[city + 1 :]
        problem = TourProblem(
            replace(cities, points=np.delete(points, city, axis=0), names=names), look_up_optimum=False
        )

        def without_the_city(tours: Array) -> Array:
            rest = tours[tours != city].reshape(len(tours), -1)
            return rest - (rest > city)

        return with_problem(_with_trail(progress, lambda trail: trail.without(city)), problem, without_the_city)
