"""Points coloured by the best particle's assignment, with its centres and their regions."""

import numpy as np

from app.canvas.marks import Areas, Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import SERIES, Colours, series
from app.model.display import PRINCIPAL, Display
from app.views.swarm_view import SwarmView
from psocore.core.snapshot import Snapshot
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.clusters.regions import nearest_regions
from psocore.support.arrays import Array, Indices

CENTRE = Style("best centres", "particle", 17, "plus", "rim")
_MOST_POINTS = 10_000
_MOST_REGIONS = 60


def point_size(count: int) -> float:
    return 8 if count <= 500 else 5 if count <= 3000 else 3


class ClusterView(SwarmView[ClusterProblem]):
    particle_style = Style("others; a particle is K centres", "ink", 9, "plus", opacity=0.6)
    padding = 0.05

    def __init__(self, problem: ClusterProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        features, axes = problem.axes, display.axes
        if PRINCIPAL in axes:
            self._basis, names = problem.principal_axes, ["principal component 1", "principal component 2"]
        else:
            self._basis = np.eye(max(2, len(features)))[: len(features), list(axes)]
            names = [features[axis][:40] if axis < len(features) else "" for axis in axes]
        across, up = (f"{name} (standardised)" if problem.options.standardise else name for name in names)
        self.axis_names = across, up
        spots = self.point_spots()
        self._extent = spots.min(axis=0), spots.max(axis=0)
        width, height = np.ptp(spots, axis=0)
        self.equal_axes = bool(height / 4 <= width <= 4 * height)
        self._coloured: Array | None = None  # the best centres, in the order of their colours

    def extent(self) -> Box:
        return self._extent

    def point_spots(self) -> Array:
        return self.problem.points @ self._basis

    def in_file_units(self, spots: Array) -> Array:
        """The points that are drawn at these spots, where there are no more features than axes."""
        return self.problem.unscaled(spots @ self._basis.T)

    def project(self, positions: Array) -> Array:
        return self.problem.centres(positions) @ self._basis

    def shows_particles(self) -> bool:
        return self.shows("centres")

    def prepare(self, snapshot: Snapshot) -> None:
        centres = self.problem.centres(snapshot.best)
        if self._coloured is not None:
            centres = centres[_keeping_colours(self._coloured, centres)]
        self.backdrop_version += self._coloured is None or not np.array_equal(centres, self._coloured)
        self._coloured = centres

    def backdrop(self, projection: Projection) -> list[Mark]:
        points, count = self.problem.points, len(self.problem.points)
        points = points[np.random.default_rng(0).permutation(count)[:_MOST_POINTS]] if count > _MOST_POINTS else points
        style, spots = Style("point", "faint", point_size(count), "circle"), points @ self._basis
        if self._coloured is None:
            return [Dots(style, spots)]
        colours = self.problem.labels(self._coloured.ravel(), points) % len(SERIES)
        coloured = [
            Dots(style._replace(label="point, coloured by cluster", colour=colour), spots[colours == index])
            for index, colour in enumerate(SERIES[: self.problem.clusters])
        ]
        return [*self._regions(self._coloured), *coloured]

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        return [Dots(CENTRE, self.project(snapshot.best))]

    def remark(self) -> str:
        count = len(self.problem.points)
        return f"Showing {_MOST_POINTS:,} of {count:,} points; all are clustered." if count > _MOST_POINTS else ""

    def _regions(self, centres: Array) -> list[Mark]:
        if not self.shows("regions") or centres.shape[1] != 2 or len(centres) > _MOST_REGIONS:
            return []
        return region_marks(centres @ self._basis, self.whole())


def region_marks(centres: Array, box: Box) -> list[Mark]:
    cells = [np.array(cell).reshape(-1, 2) for cell in nearest_regions(centres, *box)]
    borders = Lines(Style("", "rule", 1), np.vstack(cells), np.vstack([np.roll(cell, 1, axis=0) for cell in cells]))
    return [*(Areas(Style("", series(index), 0, opacity=0.14), [cell]) for index, cell in enumerate(cells)), borders]


def _keeping_colours(old: Array, new: Array) -> Indices:
    """The order of centres is arbitrary. Giving each old place to the nearest new centre stops colours flickering."""
    gaps = (old**2).sum(axis=1)[:, None] - 2 * old @ new.T + (new**2).sum(axis=1)
    order = np.empty(len(new), int)
    for place in gaps.min(axis=1).argsort(kind="stable"):
        order[place] = gaps[place].argmin()
        gaps[:, order[place]] = np.inf
    return order
