"""Points coloured by the best particle's assignment, with its centres and their regions."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem

from app.charts.items import NOTHING, Style
from app.look import theme
from app.views.display import PRINCIPAL
from app.views.swarm_view import SwarmView
from psocore.core.snapshot import Snapshot
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.clusters.regions import nearest_regions
from psocore.support.arrays import Array, Indices

_MOST_POINTS = 10_000
_MOST_REGIONS = 60


class ClusterView(SwarmView):
    particle_style = Style("a particle's centre", "faint", 8, "+", opacity=0.75)
    line_colour = "faint"

    def __init__(self, problem: ClusterProblem) -> None:
        super().__init__()
        self.problem, count = problem, len(problem.points)
        sample = np.random.default_rng(0).permutation(count)[:_MOST_POINTS] if count > _MOST_POINTS else slice(None)
        self._points = problem.points[sample]
        size = 8 if count <= 500 else 5 if count <= 3500 else 3
        colours = theme.SERIES[: problem.clusters]
        self.clusters = [
            self.dots(Style("point, coloured by cluster", colour, size, "o"), level=1) for colour in colours
        ]
        self.centres = self.dots(Style("best centres", "ink", 17, "x", "paper"), level=12)
        flat = len(problem.columns) == 2 and problem.clusters <= _MOST_REGIONS
        self.regions = [self.add(QGraphicsPolygonItem(), level=-10) for _ in range(problem.clusters if flat else 0)]
        self._borders = self.lines(Style("", "rule", 1), level=-9)
        self._coloured: Array | None = None  # the centres as last drawn, in the order of their colours
        self._basis = np.zeros((len(problem.columns), 2))
        self._spots, self._extent = NOTHING, (np.zeros(2), np.ones(2))

    def set_up(self) -> None:
        features, axes = self.problem.axes, self.display.axes
        if PRINCIPAL in axes:
            self._basis, names = (self.problem.principal_axes, ["principal component 1", "principal component 2"])
        else:
            self._basis = np.eye(max(2, len(features)))[: len(features), list(axes)]
            names = [features[axis] if axis < len(features) else "" for axis in axes]
        self.name_axes(
            *(f"{name[:40]} (standardised)" if self.problem.options.standardise else name[:40] for name in names)
        )
        self._spots, self._coloured = self._points @ self._basis, None
        self._extent = self._spots.min(axis=0), self._spots.max(axis=0)
        across, up = self._extent[1] - self._extent[0]
        self.box.setAspectLocked(bool(up / 4 <= across <= 4 * up))

    def project(self, positions: Array) -> Array:
        return self.problem.centres(positions) @ self._basis

    def extent(self) -> tuple[Array, Array]:
        return self._extent

    def shows_particles(self) -> bool:
        return self.shows("centres")

    def caption(self) -> str:
        count = len(self.problem.points)
        return f"Showing {_MOST_POINTS:,} of {count:,} points; all are clustered" if count > _MOST_POINTS else ""

    def draw(self, snapshot: Snapshot) -> None:
        centres = self.problem.centres(snapshot.best)
        if self._coloured is not None:
            centres = centres[_keeping_colours(self._coloured, centres)]
        if self._coloured is None or not np.array_equal(centres, self._coloured):
            self._coloured = centres
            colours = self.problem.labels(centres.ravel(), self._points) % len(self.clusters)
            for index, dots in enumerate(self.clusters):
                dots.place(self._spots[colours == index])
            self.centres.place(centres @ self._basis)
            self._shade_regions(centres @ self._basis)
        for region in (*self.regions, self._borders):
            region.setVisible(self.shows("regions"))
        super().draw(snapshot)

    def _shade_regions(self, centres: Array) -> None:
        if not self.regions:
            return
        low, high = self.extent()
        cells = nearest_regions(centres, low - 0.03 * (high - low), high + 0.03 * (high - low))
        for index, (region, corners) in enumerate(zip(self.regions, cells, strict=True)):
            region.setPolygon(QPolygonF([QPointF(x, y) for x, y in corners]))
            region.setBrush(theme.colour(theme.series(index), 0.13))
            region.setPen(Qt.PenStyle.NoPen)
        self._borders.through(np.array([corner for cell in cells for corner in (*cell, *cell[:1], (np.nan, np.nan))]))


def _keeping_colours(old: Array, new: Array) -> Indices:
    """The order of centres is arbitrary. Giving each old place to the nearest new centre stops colours flickering."""
    gaps = (old**2).sum(axis=1)[:, None] - 2 * old @ new.T + (new**2).sum(axis=1)
    order = np.empty(len(new), int)
    for place in gaps.min(axis=1).argsort(kind="stable"):
        order[place] = gaps[place].argmin()
        gaps[:, order[place]] = np.inf
    return order
