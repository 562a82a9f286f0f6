"""One clustering: its centres, the region nearest to each, and the points in the colours of their centres."""

from typing import Any, NamedTuple

import numpy as np

from app.canvas.marks import Areas, Dots, Lines, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import CLUSTERS, Colours, cluster_colour
from app.model.display import PRINCIPAL, Display
from app.views.answer_view import AnswerView
from app.views.shading import translucent_image
from app.views.swarm_view import RING, SwarmView
from psocore.core.snapshot import Snapshot
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.clusters.regions import nearest_regions
from psocore.support.arrays import Array, Indices, sample_of
from psocore.support.wording import counted

CENTRE = Style("centre", CLUSTERS[0], 20, "circle", "particle")
_POINT = "point, coloured by its centre"
_TILE_INK = np.array([0xFF000000 | int(colour[1:], 16) for colour in CLUSTERS], np.uint32)
_TILE_GROUND = _TILE_INK & 0x50FFFFFF
_FINEST_TILE, _MOST_TILE_POINTS = 160, 1_500
_MOST_SPOKES = 1_000
_MOST_POINTS = 10_000
_MOST_REGIONS = 60


def point_size(count: int) -> float:
    return 8 if count <= 500 else 5 if count <= 3000 else 3


class _Tile(NamedTuple):
    """What the small pictures of all particles have in common."""

    shape: tuple[int, int]
    grid: Array | None  # The middle of each pixel, or None if no regions are drawn.
    points: Array
    cells: tuple[Indices, ...]  # the pixels of those points


class ClusterView(AnswerView[ClusterProblem], SwarmView[ClusterProblem]):
    answer, tile_note, part_name = "clustering", "The dots are its centres.", "centre"
    particle_style = Style("centres of all particles", "ink", 9, "plus", opacity=0.6)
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
        self._best_centres: Array | None = None  # in the order of their colours
        self._drawn: Array | None = None
        self._tile: tuple[object, _Tile] | None = None

    def extent(self) -> Box:
        return self._extent

    def point_spots(self) -> Array:
        return self.problem.points @ self._basis

    def in_file_units(self, spots: Array) -> Array:
        """Converts spots in the picture to points in the file's units. The data must have at most two features."""
        return self.problem.unscaled(spots @ self._basis.T)

    def project(self, positions: Array) -> Array:
        return self.problem.centres(positions) @ self._basis

    def shows_particles(self) -> bool:
        return self.shows("centres")

    def particle_at(self, point: Array, projection: Projection) -> tuple[int, int] | None:
        return super().particle_at(point, projection) if self.shows_particles() else None

    def part_count(self) -> int:
        return self.problem.clusters

    def drawn_coordinates(self) -> dict[int, str]:
        features = self.problem.axes
        drawn = (0, 1) if PRINCIPAL in self.display.axes else self.display.axes
        return {self.part() * len(features) + axis: features[axis] for axis in drawn if axis < len(features)}

    def choice_at(self, point: Array, projection: Projection) -> dict[str, Any]:
        """Selects the clicked centre, so that its arrows are shown. The best clustering has no arrows to show."""
        position, particle = self.shown_position(), self.shown_particle()
        if position is None or particle is None:
            return {}
        gaps = np.hypot(*((self.project(position) - point) / projection.pixel).T)
        return {"selected": particle, "part": int(gaps.argmin())} if gaps.min() <= CENTRE.size else {}

    def prepare(self, snapshot: Snapshot) -> None:
        assert self.swarm is not None
        position = self.shown_position()
        self._best_centres = self._matched(self.swarm.best)
        self.backdrop_version += position is None or self._drawn is None or not np.array_equal(position, self._drawn)
        self._drawn = position

    def backdrop(self, projection: Projection) -> list[Mark]:
        points = sample_of(self.problem.points, _MOST_POINTS)
        style, spots = Style("point", "faint", point_size(len(self.problem.points)), "circle"), points @ self._basis
        if (position := self.shown_position()) is None:
            return [Dots(style, spots)]
        centres, opacity = self._matched(position), 1 if self.selected() is None else 0.6  # arrows must stand out
        labels, ends = self.problem.labels(centres.ravel(), points), centres @ self._basis
        marks = region_marks(ends, self.whole()) if self._has_regions() else []
        for index, colour in enumerate(CLUSTERS[: self.problem.clusters]):
            own = labels % len(CLUSTERS) == index
            if len(points) <= _MOST_SPOKES:
                marks.append(Lines(Style("", colour, 1, opacity=0.5 * opacity), spots[own], ends[labels[own]]))
            marks.append(Dots(style._replace(label=_POINT, colour=colour, opacity=opacity), spots[own]))
        return marks

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        position = self.shown_position()
        return [] if position is None else centre_marks(self._matched(position) @ self._basis)

    def chosen_marks(self, spots: Array) -> list[Mark]:
        position = self.shown_position()
        return (
            []
            if position is None
            else [Dots(RING._replace(size=CENTRE.size + 11), self.project(position)[self.part()])]
        )

    def phase_marks(self, spots: Array) -> list[Mark]:
        """Returns no marks, because the strip of particles marks the particles of a phase."""
        return []

    def tile_marks(self, particle: int, pixels: int) -> list[Mark]:
        """Draws the points and regions as one small image, which is equally quick to paint for any number of points."""
        assert self.swarm is not None
        centres, tile = self._matched(self.swarm.positions[particle]), self._tile_for(pixels)
        shown = np.zeros(tile.shape, np.uint32)
        if tile.grid is not None:
            shown[...] = _TILE_GROUND[self.problem.labels(centres.ravel(), tile.grid) % len(CLUSTERS)].reshape(
                tile.shape
            )
        shown[tile.cells] = _TILE_INK[self.problem.labels(centres.ravel(), tile.points) % len(CLUSTERS)]
        dots = Dots(Style("", "particle", 4.5, "circle"), centres[:_MOST_REGIONS] @ self._basis)
        return [Picture(Style("", "", 0), translucent_image(shown), self.whole()), dots]

    def remark(self) -> str:
        count, options, centres = len(self.problem.points), self.problem.options, self.problem.clusters
        sample = f" Showing {_MOST_POINTS:,} of {count:,} points; all are clustered." * (count > _MOST_POINTS)
        size = f"A particle is {counted(centres, 'centre')}: {counted(self.problem.dimensions, 'number')}."
        if self.selected() is not None:
            return f"{size} Click a centre for its arrows.{sample}"
        cost = (
            "The cost is the sum of all squared distances."
            if options.objective == "sse"
            else "The cost adds up Error and penalties for a wide cluster, close centres or an empty cluster."
        )
        return f"{size} Error is the clusters' mean distance to their centres. {cost}{sample}"

    def _has_regions(self) -> bool:
        return self.shows("regions") and len(self.problem.axes) == 2 and self.problem.clusters <= _MOST_REGIONS

    def _matched(self, position: Array) -> Array:
        """Returns the position's centres, ordered so that each gets the colour of a nearby best centre."""
        centres = self.problem.centres(position)
        return centres if self._best_centres is None else centres[_keeping_colours(self._best_centres, centres)]

    def _tile_for(self, pixels: int) -> _Tile:
        key = pixels, self.problem, self._has_regions()
        if self._tile is None or self._tile[0] != key:
            (low, high), side = self.whole(), int(np.clip(pixels, 8, _FINEST_TILE))
            points = sample_of(self.problem.points, _MOST_TILE_POINTS)
            cells = ((points @ self._basis - low) / (high - low) * side).astype(int)
            reach = range(max(1, round(side / 40)) + (len(points) <= 300))
            cells = np.concatenate([cells + np.array([a, b]) for a in reach for b in reach])
            seen, points = ((cells >= 0) & (cells < side)).all(axis=1), np.tile(points, (len(reach) ** 2, 1))
            middles = low + (high - low) * (np.indices((side, side)).reshape(2, -1).T + 0.5) / side
            grid = middles @ self._basis.T if self._has_regions() else None
            self._tile = key, _Tile((side, side), grid, points[seen], tuple(cells[seen].T))
        return self._tile[1]


def agreement(problem: ClusterProblem, positions: Array, best: Array) -> float:
    """Estimates from a sample the share of points with the same colour in a particle as in the best position."""
    points, centres = sample_of(problem.points, _MOST_TILE_POINTS // 3), problem.centres(best)
    matched = (each[_keeping_colours(centres, each)] for each in problem.centres(sample_of(positions, 30)))
    return float(np.mean([problem.labels(each.ravel(), points) for each in matched] == problem.labels(best, points)))


def region_marks(centres: Array, box: Box) -> list[Mark]:
    cells = [np.array(cell).reshape(-1, 2) for cell in nearest_regions(centres, *box)]
    return [Areas(Style("", cluster_colour(index), 0, opacity=0.2), [cell]) for index, cell in enumerate(cells)]


def centre_marks(centres: Array) -> list[Mark]:
    style = CENTRE if len(centres) <= _MOST_REGIONS else CENTRE._replace(size=9)
    return [
        Dots(style._replace(colour=colour), centres[index :: len(CLUSTERS)])
        for index, colour in enumerate(CLUSTERS[: len(centres)])
    ]


def _keeping_colours(old: Array, new: Array) -> Indices:
    """Returns the order that puts each new centre at the index of the nearest old centre.

    The order of centres is arbitrary, so without this their colours would flicker.
    """
    new = np.clip(new, -1e150, 1e150)  # a swarm may have exploded
    gaps = (old**2).sum(axis=1)[:, None] - 2 * old @ new.T + (new**2).sum(axis=1)
    order = np.empty(len(new), int)
    for place in gaps.min(axis=1).argsort(kind="stable"):
        order[place] = gaps[place].argmin()
        gaps[:, order[place]] = np.inf
    return order
