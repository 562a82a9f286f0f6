"""Draws a function of many variables with one strip for each variable and one line for each particle.

A strip is bright where changing only that variable would give a low cost.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from app.canvas.labels import Tag
from app.canvas.legend import ColourScale
from app.canvas.marks import Dots, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.model.display import Display
from app.views.function_view import BEST, GAPS, OPTIMUM, FunctionView
from app.views.infeasible_mask import FORBIDDEN
from app.views.lines_view import MOST_STRIPS, LinesView
from app.views.sampler import SampleGrid, Strips
from app.views.shading import UNDEFINED, Shading, image_of, rgb
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array, Mask
from psocore.support.wording import short

_CELLS, _MOST_NUMBERS = 301, 2_000_000  # The second limits the number of samples times the dimensions.
_FEWEST_CELLS_JUDGED = 40


class Strip(NamedTuple):
    image: QImage
    values: Array
    forbidden: Mask
    is_in_wrong_valley: bool


def strips_of(grid: SampleGrid, problem: FunctionProblem, colours: Colours) -> dict[int, Strip]:
    """Returns the strip of each variable.

    Each strip has its own colour scale, because otherwise the variable with the widest range of costs would use up all
    the colours.
    """
    patch, strips = grid.patch, {}
    for axis, values in zip(patch.axes, grid.values, strict=True):
        costs, forbidden = problem.sign * values, np.zeros(len(values), bool)
        if problem.is_constrained:
            forbidden = problem.misses(patch.positions(problem, axis)).shortfalls != 0
        allowed = np.where(forbidden, np.nan, costs)
        pixels = colours.ramp[Shading.of(allowed).shade(costs)]
        pixels[np.isnan(costs)] = rgb(colours, UNDEFINED)
        stripes = (np.arange(len(costs)) * 50 / len(costs) % 1 < 0.3)[forbidden, None]
        cloth = rgb(colours, FORBIDDEN.colour)
        pixels[forbidden] = cloth + 0.16 * stripes * (rgb(colours, "ink") - cloth)
        cell = int(
            np.clip((patch.through[axis] - problem.low[axis]) / problem.widths[axis] * len(costs), 0, len(costs) - 1)
        )
        is_wrong = len(costs) >= _FEWEST_CELLS_JUDGED and has_deeper_valley(allowed, cell)
        strips[axis] = Strip(image_of(pixels[None]), values, forbidden, is_wrong)
    return strips


def has_deeper_valley(costs: Array, cell: int) -> bool:
    """Returns whether the lowest cost is in another valley than `cell`, and is clearly below that valley's floor."""
    if np.isnan(costs[cell]):
        return False
    walls, floor = np.pad(np.nan_to_num(costs, nan=np.inf), 1, constant_values=np.inf), cell + 1
    for way in (-1, 1):
        place = cell + 1
        while walls[place + way] <= walls[place] and np.isfinite(walls[place + way]):
            place += way
        floor = place if walls[place] < walls[floor] else floor
    beside = walls[[floor - 1, floor + 1]]
    unseen = (beside[np.isfinite(beside)] - walls[floor]).max(initial=0) / 2  # the true floor lies between samples
    return bool(walls.min() < walls[floor] - unseen - 1e-9 * abs(walls[floor]))


class FunctionLines(LinesView[FunctionProblem], FunctionView):
    def __init__(self, problem: FunctionProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.strips: dict[int, Strip] = {}
        self._sizes = BEST.size, OPTIMUM.size
        self.sampler.sampled.connect(self._take)

    def swarm_box(self) -> Box | None:
        return None

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        super().look_at(projection, pixel_ratio, moving)
        problem, axes = self.problem, self.axes_in_view(projection)
        if 0 < len(axes) <= MOST_STRIPS:
            through = self.swarm.best if self.swarm else (problem.low + problem.high) / 2
            strips = Strips(tuple(through.tolist()), axes, _CELLS).at_most(_MOST_NUMBERS / problem.dimensions)
            self.sampler.request(problem, strips, partial(strips_of, problem=problem, colours=self.colours))

    def strip_marks(self, projection: Projection) -> list[Mark]:
        # The strips fade so that the arrows stand out.
        style = Style("", "", 0, opacity=0.9 if self.selected() is None else 0.5)
        seen = {axis: self.strips[axis] for axis in self.axes_in_view(projection) if axis in self.strips}
        keyed = [FORBIDDEN] * any(each.forbidden.any() for each in seen.values())
        keyed += [GAPS] * any(np.isnan(each.values).any() for each in seen.values())
        return [
            *super().strip_marks(projection),
            *(Picture(style, strip.image, self.strip_box(axis, projection)) for axis, strip in seen.items()),
            *(Dots(each, np.empty((0, 2))) for each in keyed),  # These empty marks only add entries to the legend.
        ]

    def name_colour(self, axis: int) -> str:
        return "warning" if axis in self.strips and self.strips[axis].is_in_wrong_valley and self.snapshot else "ink"

    def marks(self, projection: Projection) -> list[Mark]:
        self._sizes = self.mark_size(BEST.size - 2, projection), self.mark_size(OPTIMUM.size, projection)
        return super().marks(projection)

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        spots, optimum, (star, ring) = self.project(best), self.problem.optimum, self._sizes
        opacity, has_room = 1 if self.selected() is None else 0.45, len(self._in_view) <= MOST_STRIPS
        marks: list[Mark] = []
        if optimum and optimum.positions is not None and has_room:
            marks.append(Dots(OPTIMUM._replace(size=ring, opacity=opacity), self.project(optimum.positions[:1])[0]))
        if snapshot.found_any:
            marks.append(
                self.lines(Style("the best point found", "best", 3 if star > 10 else 2, opacity=opacity), spots)
            )
            marks += [Dots(BEST._replace(label="", size=star, opacity=opacity), spots)] if star > 10 else []
        return marks

    def commentary(self, snapshot: Snapshot, spots: Array, projection: Projection) -> list[Mark]:
        seen = [self.strips[axis] for axis in self.axes_in_view(projection) if axis in self.strips]
        wrong, outside = sum(each.is_in_wrong_valley for each in seen), int(snapshot.outside.sum())
        these = "these " * (len(seen) < self.problem.dimensions)
        texts = [f"The best has {wrong} of {these}{len(seen)} variables in a wrong valley"] * (wrong > 0)
        if 2 * outside > len(spots):
            texts = [f"{outside:,} of {len(spots):,} outside the bounds"]
        top = projection.to_points(
            np.array([projection.middle[0], projection.plot[1] - self.margins(projection.rect)[1] + 2])
        )
        return [
            Tag(Style("", "warning", 2), text, top, bold=True) for text in texts if len(self._in_view) <= MOST_STRIPS
        ]

    def colour_scale(self) -> ColourScale | None:
        return ColourScale(("best on its strip", "", "worst"))

    def hover_text(self, point: Array, projection: Projection) -> str:
        axis, (low, high) = self.axis_under(point), self.span()
        if not low <= point[1] < high or abs(point[0] - axis) > 0.3:
            return ""
        where = f"{self.problem.axes[axis]} = {short(self.value_at(axis, point[1]))}"
        if (strip := self.strips.get(axis)) is None:
            return where
        cell = int((point[1] - low) / (high - low) * len(strip.values))
        cost = f"{self.problem.cost_label.lower()} ≈ {short(strip.values[cell])}"
        return f"{cost} if the best had {where}" + ", forbidden" * bool(strip.forbidden[cell])

    def remark(self) -> str:
        glow = " Bright places on a strip are good values for that variable, with the others as in the best point."
        return super().remark() + glow * (self.selected() is None) + self.rounding_remark()

    def _take(self, strips: dict[int, Strip]) -> None:
        self.strips = strips
        self.backdrop_version += 1
        self.changed.emit()
        self.key_changed.emit()
