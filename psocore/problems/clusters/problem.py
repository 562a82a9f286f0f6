"""Clustering. A position is K centres in a row; a point belongs to its nearest centre."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from psocore.core.parameters import Choice, Declared, Number, Parameter, Switch, Whole, declare
from psocore.core.problem import Alternative, BoxProblem, Fact
from psocore.files.instances import Instance, PointSet, latitude_and_longitude
from psocore.problems.clusters import kernels
from psocore.support import limits
from psocore.support.arrays import Array, Indices, distinct_rows
from psocore.support.errors import InputError
from psocore.support.wording import counted, listing, number, vector

OBJECTIVES = {
    "weighted": "Compact clusters with well separated centres: a weighted sum of three terms.",
    "sse": "The sum of squared distances to the centres, which k-means minimises.",
}
_MOST_CLUSTERS_FOR_PSO = 5
_DOMINANT = 20  # A feature dominates if its spread is this many times that of every other feature.
_WEIGHT = Number(0, 1000)
_WEIGHTS = ("w1", "w2", "w3")


@dataclass(frozen=True, kw_only=True)
class ClusterOptions(Declared):
    clusters: int | None = declare(
        None,
        "Clusters K",
        Whole(1, limits.CLUSTERS),
        "How many centres each particle carries.",
        classic_flag="-K",
        prominent=True,
    )
    objective: str = declare("weighted", "Objective", Choice(OBJECTIVES), "What makes a clustering good.")
    w1: float = declare(1.0, "Widest cluster w1", _WEIGHT, "Weight of the largest mean distance within a cluster.")
    w2: float = declare(
        0.1, "Separation w2", _WEIGHT, "Weight of the largest coordinate minus the gap between the closest centres."
    )
    w3: float = declare(2.0, "Error w3", _WEIGHT, "Weight of Error, the mean of the clusters' mean distances.")
    standardise: bool = declare(
        False, "Standardise", Switch(), "Give every feature mean 0 and spread 1, so that none outweighs the others."
    )


class Scores(NamedTuple):
    """Each field has one value for each position."""

    widest: Array
    closeness: Array
    error: Array
    squares: Array
    empty: Array


class ClusterProblem(BoxProblem):
    takes_a_start, suits_lockstep = False, True
    kind = "cluster"
    instance: PointSet
    options: ClusterOptions

    def __init__(self, instance: Instance, **options: Any) -> None:
        self.instance = instance.as_points()
        self.name, self.axes = self.instance.name, self.instance.features
        self.origin, self.notes = self.instance.origin, self.instance.notes
        if latitude_and_longitude(self.axes):
            self.notes += ("Latitude and longitude are clustered as flat coordinates, in degrees.",)
        asked = ClusterOptions.from_values(options)
        raw = self.instance.points
        self._offset = raw.mean(axis=0) if asked.standardise else 0.0
        self._scale = np.where(raw.std(axis=0) > 0, raw.std(axis=0), 1.0) if asked.standardise else 1.0
        self.points = self.scaled(raw)
        if (widest := self._dominant_feature()) is not None:
            self.notes += (
                f"{self.axes[widest][:40]} spreads far more widely than the other features, so it alone decides the "
                "clusters. To give them all the same weight, set standardise (--standardise).",
            )
        self.columns = np.array(self.points.T, order="C")
        self.distinct_points = distinct_rows(self.points)
        distinct = len(self.distinct_points)
        self.clusters = asked.clusters or min(self._likely_clusters(), distinct, limits.CLUSTERS)
        if self.clusters > distinct:
            raise InputError(
                f"clusters must be at most {distinct}: {self.name} has only {counted(distinct, 'distinct point')}"
            )
        self.options = asked.changed(clusters=self.clusters)
        super().__init__(*(np.tile(end, self.clusters) for end in (self.points.min(0), self.points.max(0))))
        self.usual_method = "pso" if self.clusters <= _MOST_CLUSTERS_FOR_PSO else "hybrid"
        self._largest_coordinate = float(self.points.max())
        self._empty_penalty = self._spread_of_costs() * 2 or 1.0

    def _dominant_feature(self) -> int | None:
        spreads = self.points.std(axis=0)
        others = np.delete(spreads, spreads.argmax()).max(initial=0)
        return int(spreads.argmax()) if spreads.max() > _DOMINANT * others > 0 else None

    def alternative(self) -> Alternative | None:
        return None if self._dominant_feature() is None else Alternative("Standardise", "standardise", True)

    def centres(self, positions: Array) -> Array:
        """Returns a copy of the positions with the last axis split into (clusters, features)."""
        return np.array(positions, order="C").reshape(*positions.shape[:-1], self.clusters, len(self.columns))

    def scaled(self, points: Array) -> Array:
        """Converts points from the units of the file to the units of the search."""
        return (points - self._offset) / self._scale

    def unscaled(self, points: Array) -> Array:
        return points * self._scale + self._offset

    def original_centres(self, position: Array) -> Array:
        """Returns the centres in the units of the file, even if the features are standardised."""
        return self.unscaled(self.centres(position))

    def labels(self, position: Array, points: Array | None = None) -> Indices:
        columns = self.columns if points is None else np.array(points.T, order="C")
        return kernels.centres.assign(columns, self.centres(position))[0]

    def scores(self, positions: Array) -> Scores:
        sizes, distances, squares, gaps = kernels.centres.measure(self.columns, self.centres(positions))
        means = distances / np.maximum(sizes, 1)
        empty = (sizes == 0).sum(axis=1)
        closeness = self._largest_coordinate - gaps if self.clusters > 1 else np.zeros(len(gaps))
        return Scores(means.max(axis=1), closeness, means.sum(axis=1) / (self.clusters - empty), squares, empty)

    def costs(self, positions: Array) -> Array:
        scores = self.scores(positions)
        cost = scores.squares if self.options.objective == "sse" else sum(self._terms(scores))
        return cost + self._empty_penalty * scores.empty

    def flaw(self, rank: float) -> str:
        # All costs without a penalty lie within half a penalty of this one.
        usual = 0 if self.options.objective == "sse" else self.options.w2 * self._largest_coordinate
        return "empty" * bool(self.clusters > 1 and usual + self._empty_penalty / 2 < rank < np.inf)

    def facts(self, position: Array) -> list[Fact]:
        centres, labels = self.original_centres(position), self.labels(position)
        scores = self.scores(position[None])
        error, empty = float(scores.error[0]), int(scores.empty[0])
        facts = [
            Fact("best", centres.tolist(), "Centres", listing(vector(centre, 4) for centre in centres)),
            Fact("labels", labels),
            Fact("error", error, "Error", number(error)),
        ]
        if self.options.objective == "weighted":
            terms = [float(term[0]) for term in self._terms(scores)]
            text = "{} widest + {} separation + {} error".format(*(number(term, 4) for term in terms))
            facts.append(Fact("terms", terms, "Terms", text))
        if self.instance.labels is not None:
            agreement = adjusted_rand_index(self._classes, labels)
            facts.append(Fact("adjusted_rand_index", agreement, "Adjusted Rand index", f"{agreement:.3f}"))
        if empty:
            facts.append(Fact("empty_clusters", empty, "Empty clusters (penalised)", str(empty)))
        return facts

    @property
    def coordinate_names(self) -> list[str]:
        return [f"{feature} of centre {centre + 1}" for centre in range(self.clusters) for feature in self.axes]

    def defaults(self) -> dict[str, Any]:
        return {"wall": "damping"}

    def options_used(self) -> dict[str, Parameter]:
        unused = _WEIGHTS if self.options.objective == "sse" else ()
        return {name: each for name, each in super().options_used().items() if name not in unused}

    def with_options(self, /, **values: Any) -> ClusterProblem:
        problem = ClusterProblem(self.instance, **self.options.values() | values)
        if self.untouched:
            problem.untouched, problem.origin = self.untouched, None
        return problem

    @cached_property
    def principal_axes(self) -> Array:
        """Returns the two directions in which the points vary most, as columns."""
        centred = self.points - self.points.mean(axis=0)
        return np.linalg.eigh(centred.T @ centred)[1][:, :-3:-1]

    @cached_property
    def _classes(self) -> Indices:
        return np.unique(np.array(self.instance.labels), return_inverse=True)[1]

    def _likely_clusters(self) -> int:
        return self.instance.clusters or (len(set(self.instance.labels)) if self.instance.labels else 3)

    def _terms(self, scores: Scores) -> tuple[Array, Array, Array]:
        return (self.options.w1 * scores.widest, self.options.w2 * scores.closeness, self.options.w3 * scores.error)

    def _spread_of_costs(self) -> float:
        """Returns the most by which two costs can differ.

        With a larger penalty, a solution with an empty cluster is worse than every solution without one.
        """
        diagonal = float(np.linalg.norm(np.ptp(self.points, axis=0)))
        if self.options.objective == "sse":
            return len(self.points) * diagonal**2
        return (self.options.w1 + self.options.w2 + self.options.w3) * diagonal


def adjusted_rand_index(first: Indices, second: Indices) -> float:
    """Returns 1 if two labellings group the points in the same way, and about 0 if they agree only by chance."""

    def pairs_within(groups: Indices) -> float:
        sizes = np.unique(groups, return_counts=True)[1]
        return float((sizes * (sizes - 1) / 2).sum())

    in_first, in_second = pairs_within(first), pairs_within(second)
    in_both = pairs_within(first * (second.max() + 1) + second)
    by_chance = in_first * in_second / max(1.0, len(first) * (len(first) - 1) / 2)
    at_best = (in_first + in_second) / 2
    return 1.0 if at_best == by_chance else (in_both - by_chance) / (at_best - by_chance)
