"""The travelling salesman. A position is a permutation of the cities, counted from 0."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from psocore.core.parameters import Parameter
from psocore.core.problem import Alternative, Fact, Problem
from psocore.files.instances import Cities, Instance
from psocore.files.metrics import Metric
from psocore.problems.tours import kernels
from psocore.problems.tours.measures import TourOptions, has_a_choice, notes_on_distances, straightened
from psocore.support.arrays import Array, Indices
from psocore.support.errors import InputError
from psocore.support.wording import listing

if TYPE_CHECKING:
    from psocore.problems.tours.kernels.route import CityGraph

_MOST_CITIES_TABULATED = 700  # Up to this size, a table of all distances is faster than computing each one.
_NEIGHBOURS = 9
_MOST_CITIES_FOR_SWAPS = 25


class TourProblem(Problem):
    kind, suits_lockstep = "tsp", True
    instance: Cities
    options: TourOptions

    def __init__(self, instance: Instance, look_up_optimum: bool = True, **options: Any) -> None:
        from psocore.problems.tours.optima import known_optimum  # reads tables that other problems do not need

        self.as_read, self.options = instance.as_cities(), TourOptions.from_values(options)
        self.instance = straightened(self.as_read) if self.options.distances == "straight" else self.as_read
        self.name, self.dimensions = self.instance.name, len(self.instance)
        self.origin = self.instance.origin
        if self.dimensions < 3:
            raise InputError(f"a tour needs at least 3 cities, but {self.name} has {self.dimensions}")
        self.cost_label = "Length in km" if self.instance.metric is Metric.SPHERE else "Length"
        self.usual_method = "swap" if self.dimensions <= _MOST_CITIES_FOR_SWAPS else "memetic"
        self.diameter = float(self.dimensions)
        self.optimum = known_optimum(self.instance) if look_up_optimum else None

    @cached_property
    def notes(self) -> tuple[str, ...]:  # type: ignore[override]
        return (*self.instance.notes, *notes_on_distances(self.instance))

    def alternative(self) -> Alternative | None:
        if not (notes_on_distances(self.instance) and has_a_choice(self.instance)):
            return None
        title = "Read it as flat" if self.instance.metric is Metric.SPHERE else "Do not round"
        return Alternative(title, "distances", "straight")

    def options_used(self) -> dict[str, Parameter]:
        return super().options_used() if has_a_choice(self.as_read) else {}

    def with_options(self, /, **values: Any) -> TourProblem:
        problem = TourProblem(self.as_read, self.untouched is None, **self.options.values() | values)
        if self.untouched:
            problem.untouched, problem.origin = self.untouched, None
        return problem

    def costs(self, positions: Array) -> Array:
        # While the user drags a city, building a new table at every step would be too slow.
        measure = self._measure if self.untouched else self._geometry
        return kernels.edges.tour_lengths(*measure, np.array(positions, dtype=np.int32, order="C"))

    def length(self, tour: Indices) -> float:
        if len(tour) != self.dimensions:
            raise InputError(f"the tour visits {len(tour)} cities, but {self.name} has {self.dimensions}")
        return float(self.costs(tour[None])[0])

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        return rng.random((count, self.dimensions)).argsort(axis=-1).astype(np.int32)

    def distances(self, a: Array, b: Array) -> Array:
        """Returns the number of edges of one tour that the other tour does not have."""
        after_a, after_b, before_b = _successors(a), _successors(b), _successors(b[..., ::-1])
        return ((after_a != after_b) & (after_a != before_b)).sum(axis=-1)

    def facts(self, position: Array) -> list[Fact]:
        ids = (np.roll(position, -int(position.argmin())) + 1).tolist()
        facts = [Fact("best", ids, "Tour", listing(ids, most=25, separator=" "))]
        if names := self.instance.names:
            route = [names[city - 1] for city in ids]
            facts.append(Fact("route", route, "Route", listing(route, most=25)))
        if self.optimum is not None:
            gap = 100 * (self.length(position) / self.optimum.cost - 1)
            facts.append(Fact("gap_percent", gap, "Gap", f"{gap:.2f}%"))
        return facts

    def shared_edges(self, tours: Array) -> tuple[Indices, Array]:
        """Returns every edge in use as a pair of cities, and the share of the tours that use it."""
        starts, ends = tours.astype(np.int64), np.roll(tours, 1, axis=1).astype(np.int64)
        keys = np.minimum(starts, ends) * self.dimensions + np.maximum(starts, ends)
        edges, uses = np.unique(keys, return_counts=True)
        return np.column_stack(np.divmod(edges, self.dimensions)), uses / len(tours)

    def between(self, starts: Indices, ends: Indices) -> Array:
        """Returns the length of the edge from each city in `starts` to the matching city in `ends`."""
        flat = (np.array(cities, np.int64).ravel() for cities in (starts, ends))
        return kernels.edges.between(*self._measure, *flat).reshape(starts.shape)

    def all_distances(self) -> Array:
        return _tabulate(*self._geometry)

    @cached_property
    def graph(self) -> CityGraph:
        """Returns what local search needs: the distances, and the candidate neighbours of each city."""
        near = self._candidates(min(_NEIGHBOURS, self.dimensions - 1))
        cities = np.repeat(np.arange(self.dimensions), near.shape[1])
        lengths = kernels.edges.between(*self._geometry, cities, near.ravel().astype(np.int64)).reshape(near.shape)
        ranks = lengths.argsort(axis=1, kind="stable")
        near, lengths = np.take_along_axis(near, ranks, 1), np.take_along_axis(lengths, ranks, 1)
        longest = float(np.ptp(self._geometry[1], axis=0).max() + np.abs(lengths).max())
        return kernels.route.CityGraph(*self._geometry, near.astype(np.int32), lengths, tolerance=1e-12 * longest)

    @cached_property
    def _measure(self) -> tuple[int, Array]:
        """Returns the metric, and the coordinates or the matrix in the form that the kernels expect."""
        metric, data = self.instance.metric, self.instance.data
        if metric is Metric.GEO:
            return metric.value, kernels.edges.radians(data)
        return metric.value, np.radians(data) if metric is Metric.SPHERE else data

    @cached_property
    def _geometry(self) -> tuple[int, Array]:
        """Returns a table of all distances for a small instance, where that is faster, and otherwise `_measure`."""
        if self.dimensions <= _MOST_CITIES_TABULATED:
            return Metric.EXPLICIT.value, _tabulate(*self._measure)
        return self._measure

    def _candidates(self, count: int) -> Indices:
        if self.instance.matrix is not None:
            others = np.where(np.eye(self.dimensions, dtype=bool), np.inf, self.instance.matrix)
            return others.argsort(axis=1, kind="stable")[:, :count]
        points = self.instance.data
        if self.instance.metric.is_geographic:
            north, east = self._measure[1].T
            points = np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])
        points = points[:, np.argsort(-np.ptp(points, axis=0), kind="stable")]
        order = np.lexsort(points.T[::-1])
        near = np.empty((self.dimensions, count), np.int64)
        near[order] = order[kernels.neighbours.around(np.ascontiguousarray(points[order]), count)]
        return near


def _tabulate(metric: int, data: Array) -> Array:
    starts, ends = np.indices((len(data), len(data)), dtype=np.int64).reshape(2, -1)
    return kernels.edges.between(metric, data, starts, ends).reshape(len(data), len(data))


def _successors(tours: Array) -> Array:
    following = np.empty(tours.shape, tours.dtype)
    np.put_along_axis(following, tours, np.roll(tours, -1, axis=-1), axis=-1)
    return following
