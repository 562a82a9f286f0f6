"""Finds on a grid the region that the constraints forbid. It uses no widget, so it can run in the background."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from app.canvas.style import Style
from app.look.colours import Colours
from app.views.shading import changes, colours_of, image_of, rgb
from psocore.core.constraints import EQUAL_WITHIN
from psocore.problems.functions.stated_problem import StatedProblem
from psocore.support.arrays import Array, Mask

FORBIDDEN = Style("forbidden", "forbidden", 12, "square", "faint")
EQUALITY = Style("equality", "agreed", 3)
_STRIPES = 45  # The number of stripes across the picture.
_MOST_LABELS, _LONGEST_LABEL = 4, 26
_NEAR_SHARE = 0.25  # This is a share of the picture's width and height.


class InfeasibleMask(NamedTuple):
    forbidden: Mask
    borders: Mask  # The border of each inequality and of each painted region.
    curves: Mask  # where an equality holds
    labels: list[tuple[str, Array]]
    middle: Array  # A point deep inside the forbidden region and away from the optimum, for a label.

    @classmethod
    def of(
        cls, problem: StatedProblem, through: Array, axes: tuple[int, ...], ticks: Sequence[Array]
    ) -> InfeasibleMask | None:
        if not problem.is_constrained:
            return None
        grid = problem.grid(through, axes, *ticks)
        points, shape = grid.reshape(-1, problem.dimensions), grid.shape[:-1]
        forbidden = (problem.misses(points).shortfalls != 0).reshape(shape)
        rim, steps = changes(forbidden), changes((problem.solution(grid) * problem.whole).sum(axis=-1))
        borders, curves, labels = rim.copy(), np.zeros(shape, bool), []
        for constraint, margins in problem.margins(points):
            line = changes((margins >= 0).reshape(shape))
            if constraint.is_equality:  # A sign change does not count where the margin only jumps or becomes undefined.
                line &= ~(steps | changes(np.isnan(margins).reshape(shape)))
                line |= (abs(margins) <= EQUAL_WITHIN).reshape(shape) & problem.whole[list(axes)].any()
            (curves if constraint.is_equality else borders)[line] = True
            telling = line & (~forbidden if constraint.is_equality else rim)
            cells = np.argwhere(telling if telling.any() else line)
            if len(cells) and len(constraint.text) <= _LONGEST_LABEL:
                labels.append((constraint.text, grid[tuple(cells[len(cells) // 4])][list(axes)]))
        places = grid[..., list(axes)]
        middle = places[_innermost(forbidden & ~_near_an_optimum(problem, places, axes))]
        return cls(forbidden, borders, curves, labels[:_MOST_LABELS], middle)

    def over(self, image: QImage, colours: Colours) -> QImage:
        """Returns the image with stripes over the forbidden region.

        The landscape stays visible under them, because it explains why the swarm is drawn there.
        """
        pixels, size = colours_of(image), max(self.forbidden.shape)
        across, up = self.forbidden.nonzero()
        cloth, is_stripe = rgb(colours, FORBIDDEN.colour), (across + up) * _STRIPES / size % 1 < 0.25
        cloth = cloth + 0.16 * is_stripe[:, None] * (rgb(colours, "ink") - cloth)
        pixels[across, up] += 0.7 * (cloth - pixels[across, up])
        pixels[self.borders] += 0.75 * (rgb(colours, "ink") - pixels[self.borders])
        curves = self.curves
        for _ in range(size // 300):
            curves = curves | changes(curves)
        pixels[curves] = rgb(colours, EQUALITY.colour)
        return image_of(pixels)


def _near_an_optimum(problem: StatedProblem, places: Array, axes: tuple[int, ...]) -> Mask:
    """Returns the cells where a label would seem to belong to an optimum."""
    near, reach = (
        np.zeros(places.shape[:-1], bool),
        _NEAR_SHARE * abs(places[(-1,) * len(axes)] - places[(0,) * len(axes)]),
    )
    if problem.optimum is not None and problem.optimum.positions is not None:
        for position in problem.optimum.positions[:_MOST_LABELS, list(axes)]:
            near |= (abs(places - position) < reach).all(axis=-1)
    return near


def _innermost(region: Mask) -> tuple[int, ...]:
    """Returns a cell deep inside the region. It removes the region's edge on a coarse grid until little is left."""
    stride = 1 + max(region.shape) // 40
    left = np.pad(region[(slice(None, None, stride),) * region.ndim], 1)
    while (inner := np.all([np.roll(left, by, axis) for by in (-1, 0, 1) for axis in range(left.ndim)], axis=0)).any():
        left = inner
    cells = np.argwhere(left)
    return tuple(((cells[len(cells) // 2] - 1) * stride).tolist()) if len(cells) else (0,) * region.ndim
