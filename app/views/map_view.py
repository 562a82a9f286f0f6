"""Draws a function of two variables, or a slice of a function of more, as a map that is bright at low cost."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from app.canvas.labels import Tag
from app.canvas.legend import ColourScale
from app.canvas.marks import Areas, Dots, Lines, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.model.display import Display
from app.views.function_view import BOUNDS, GAPS, OPTIMUM, FunctionView
from app.views.infeasible_mask import EQUALITY, FORBIDDEN, InfeasibleMask
from app.views.sampler import Patch, SampleGrid
from app.views.shading import Shading, shaded_image
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.bumps import lowest_within
from psocore.problems.functions.chaos import MAPS
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array
from psocore.support.wording import short

_WALL = Style("wall", "ink", 6)
_UNSEEN = Style("not seen", "unseen", 12, "square")
_MOST_STEPS, _SEEN_CELLS = 60, 60
_MOST_NUMBERS = 3_000_000  # The limit on the number of samples times the dimensions.
_ROUGH_SAMPLES = 130**2
_MOVING_SAMPLES = 280**2  # A moving function is sampled again in every epoch, so it gets fewer samples.


class Landscape(NamedTuple):
    patch: Patch
    image: QImage
    shading: Shading
    has_gaps: bool
    mask: InfeasibleMask | None


def landscape_of(grid: SampleGrid, problem: FunctionProblem, colours: Colours, contours: bool = False) -> Landscape:
    patch, costs = grid.patch, problem.sign * grid.values
    mask = InfeasibleMask.of(problem, np.array(patch.through), patch.axes, patch.ticks)
    shading = Shading.of(costs, np.inf if mask else _lowest_cost(patch, problem))
    if mask and mask.forbidden.mean() < 0.95:  # The brightest colour goes to the lowest cost that is allowed.
        allowed = costs[~mask.forbidden]
        shading = Shading.of(np.where(costs < np.fmin.reduce(allowed), np.nan, costs))
    image = shaded_image(costs, shading, colours, contours)
    return Landscape(patch, mask.over(image, colours) if mask else image, shading, bool(np.isnan(costs).any()), mask)


def _lowest_cost(patch: Patch, problem: FunctionProblem) -> float:
    """Returns the lowest cost in the patch, or infinity if it is unknown.

    The samples alone are not enough, because a narrow funnel such as Ackley's can lie between them.
    """
    low, high, optimum = np.array(patch.low), np.array(patch.high), problem.optimum
    if optimum and problem.dimensions == 2:
        places = optimum.positions[:, list(patch.axes)] if optimum.positions is not None else None
        if places is None and (high - low >= 0.999 * problem.widths[list(patch.axes)]).all():
            return optimum.cost
        if places is not None and ((low <= places) & (places <= high)).all(axis=1).any():
            return optimum.cost
    if problem.code or problem.name in MAPS:
        return np.inf

    def costs(points: Array) -> Array:
        positions = np.tile(patch.through, (len(points), 1))
        positions[:, list(patch.axes)] = points
        return problem.costs(positions)

    return lowest_within(costs, low, high)[1]


class MapView(FunctionView):
    def __init__(self, problem: FunctionProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.landscape: Landscape | None = None
        self.axis_names = problem.axes[self.axes[0]], problem.axes[self.axes[1]]
        across, up = problem.widths[self.axes]
        self.equal_axes = bool(1 / 3 <= across / up <= 3)
        self.sampler.sampled.connect(self._take)

    def extent(self) -> Box:
        return self.problem.low[self.axes], self.problem.high[self.axes]

    def project(self, positions: Array) -> Array:
        return positions[..., None, self.axes]

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        low, high = np.clip(projection.visible(), *self.extent())
        if (high <= low).any():
            return
        size = np.maximum(2, np.ceil((high - low) / np.abs(projection.pixel) * pixel_ratio)).astype(int)
        patch = Patch(tuple(self.through()), tuple(self.axes), tuple(low), tuple(high), tuple(size.tolist()))
        patch, contours = patch.at_most(_MOST_NUMBERS * pixel_ratio / self.problem.dimensions), self.shows("contours")
        patch = patch.at_most(_MOVING_SAMPLES) if self.problem.is_moving else patch
        current = self.landscape and self.landscape.patch == patch and self.sampler.grid_of is self.problem
        prepare = partial(landscape_of, problem=self.problem, colours=self.colours, contours=contours)
        self.sampler.request(
            self.problem, patch.at_most(_ROUGH_SAMPLES) if moving and not current else patch, prepare, contours
        )

    def backdrop(self, projection: Projection) -> list[Mark]:
        bounds: list[Mark] = [Lines.around(_WALL if self.shows("wall") else BOUNDS, self.extent())]
        if self.shows("unseen"):
            (left, low), (right, high) = self.extent()
            return [Areas(_UNSEEN, [np.array([(left, low), (right, low), (right, high), (left, high)])]), *bounds]
        if (landscape := self.landscape) is None:
            return bounds
        style = Style("", "", 0, opacity=1 if self.selected() is None else 0.6)  # let the inspector's arrows stand out
        # The image already shows these. They are listed here only for the legend.
        keyed = [GAPS] if landscape.has_gaps else []
        if mask := landscape.mask:
            keyed += ([FORBIDDEN] if mask.forbidden.any() else []) + ([EQUALITY] if mask.curves.any() else [])
        picture = Picture(style, landscape.image, (np.array(landscape.patch.low), np.array(landscape.patch.high)))
        return [
            picture,
            *(Dots(each, np.empty((0, 2))) if each.symbol else Lines(each, *np.empty((2, 0, 2))) for each in keyed),
            *self._steps(),
            *bounds,
        ]

    def marks(self, projection: Projection) -> list[Mark]:
        return self._seen_places() + super().marks(projection)

    def _seen_places(self) -> list[Mark]:
        """Returns a dot for each recently evaluated place, in the colour that the map would have there."""
        if not (self.shows("unseen") and self.snapshot and self.landscape):
            return []
        places = np.concatenate(
            self.snapshot.trail[: None if self.instant.fraction >= 1 else -1] or self.snapshot.trail
        )
        places = places[~self.problem.outside(places)][::-1]
        cells = np.rint(_SEEN_CELLS * (places - self.problem.low) / self.problem.widths)[:, list(self.display.axes)]
        places = places[np.unique(cells @ (_SEEN_CELLS + 1, 1), return_index=True)[1]]  # One dot in a cell is enough.
        shades = self.landscape.shading.shade(self.problem.sign * self.sampler.values_at(self.problem, places)) // 16
        colours = ["#{:02x}{:02x}{:02x}".format(*self.colours.ramp[16 * shade + 4].astype(int)) for shade in range(16)]
        return [
            Dots(
                Style("a place that was evaluated" * bool(shade == shades.min()), colours[shade], 24, "circle"),
                self.project(places[shades == shade]),
            )
            for shade in np.unique(shades)[::-1]
        ]

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        marks = super().best_marks(snapshot, best)
        return [mark for mark in marks if mark.style != OPTIMUM or not self.shows("unseen")]

    def commentary(self, snapshot: Snapshot, spots: Array, projection: Projection) -> list[Mark]:
        if self.shows("unseen"):  # The swarm does not know where the optimum is.
            return []
        marks, mask = super().commentary(snapshot, spots, projection), self.landscape and self.landscape.mask
        if mask is None:
            return marks
        marks += [Tag(Style("", "ink", 14), text, point, -1j, pointing=True) for text, point in mask.labels]
        if self.is_slide and mask.forbidden.mean() > 0.05:
            marks.append(Tag(Style("", "ink", 0), FORBIDDEN.label, mask.middle))
        return marks

    def remark(self) -> str:
        mask = self.landscape and self.landscape.mask
        is_tight = mask is not None and bool(mask.forbidden.mean() > 0.995)
        return (
            super().remark()
            + (" Nearly all of this is forbidden; what is left shows when zoomed in." if is_tight else "")
        ).strip()

    def _steps(self) -> list[Mark]:
        """Returns lines between the values of a whole-numbered variable, if they are far enough apart to see."""
        low, high = self.extent()
        marks: list[Mark] = []
        for along in np.flatnonzero(self.problem.whole[self.axes] & (high - low <= _MOST_STEPS)):
            edges = np.arange(low[along], high[along])[:, None] * np.eye(2)[along]
            ends = (edges + end * np.eye(2)[1 - along] for end in (low, high))
            marks.append(Lines(Style("", "paper", 1, opacity=0.7), *ends))
        return marks

    def colour_scale(self) -> ColourScale | None:
        if self.landscape is None or len(self.landscape.shading.costs) < 2:
            return None
        low, middle, high = (short(self.problem.sign * self.landscape.shading.cost_at(shade)) for shade in (0, 0.5, 1))
        return ColourScale((f"{self.problem.cost_label.lower()} {low}", middle if len(low + high) < 18 else "", high))

    def hover_text(self, point: Array, projection: Projection) -> str:
        if (np.clip(point, *self.extent()) != point).any():
            return ""
        about = "≈ " if self.problem.code else ""  # A plug-in's value is read from the samples, so it is not exact.
        where = f"({short(point[0])}, {short(point[1])})"
        cost = f"{self.problem.cost_label.lower()} {about}{short(self.value_under(point))} at {where}"
        return cost + (", forbidden" if self.problem.misses(self.position_under(point)[None]).shortfalls[0] else "")

    def _take(self, landscape: Landscape) -> None:
        self.landscape = landscape
        self.backdrop_version += 1
        self.changed.emit()
        self.key_changed.emit()
