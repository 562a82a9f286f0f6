"""Tools that reshape a function."""

import numpy as np

from app.tools.tool import BRUSH_PIXELS, Tool
from app.views.function_view import FunctionView
from psocore.problems.functions.touches import Forbid, Reshape
from psocore.support.arrays import Array

_TICKS_TO_THE_BOTTOM = 40  # about a second of digging makes the deepest place of all
_TICKS_A_CLICK = 13
_MOST_HEIGHT = 1e90  # so that sums of heights cannot overflow


class Dig(Tool[FunctionView]):
    title, icon = "Dig", "dig"
    help = "Hold the button to dig a pit. After a second it is the deepest place of all: will the swarm find it?"
    has_brush = True
    direction = -1  # Digging lowers the cost.

    def press(self) -> bool:
        view, grid = self.view, self.view.sampler.grid
        if grid is None or np.isnan(here := view.problem.sign * view.value_under(self.point)):
            return False
        costs = np.append(view.problem.sign * grid.values, here).clip(-_MOST_HEIGHT, _MOST_HEIGHT)
        lowest, high = np.nanpercentile(costs, [0, 75], method="nearest")
        self._rate = self._whole_change(costs[-1] - lowest, (high - lowest) or 1.0) / _TICKS_TO_THE_BOTTOM
        self._centre = self.point
        self._reshape(_TICKS_A_CLICK)
        return True

    def linger(self) -> None:
        if self.pixels_from(self._centre) > BRUSH_PIXELS / 2:
            self._centre = self.point
            self._reshape(_TICKS_A_CLICK / 2)
        elif self.context.is_free():
            self._reshape(1)

    def _whole_change(self, above_the_lowest: float, relief: float) -> float:
        return above_the_lowest + 0.15 * relief

    def _reshape(self, ticks: float) -> None:
        height = float(f"{min(ticks * self._rate, _MOST_HEIGHT):.3g}") * self.direction * self.view.problem.sign
        self.context.touch_all(Reshape(*_under_the_brush(self, self._centre), height))


class Raise(Dig):
    title, icon = "Raise", "raise"
    help = "Hold the button to raise a hill. Try it under a swarm that has settled."
    direction = 1

    def _whole_change(self, above_the_lowest: float, relief: float) -> float:
        return 1.2 * relief


class Paint(Tool[FunctionView]):
    title, icon = "Forbid", "forbid"
    help = "Paint a region in which no solution may lie. Try it over the optimum."
    invitation = "Paint a forbidden region"
    has_brush = True

    def press(self) -> bool:
        self._centre = self.point
        self.context.touch_all(Forbid(*_under_the_brush(self, self.point)))
        return True

    def moved(self) -> None:
        """Paints along the whole way that the mouse has moved, so that a quick stroke leaves no gaps."""
        while (gap := self.pixels_from(self._centre)) > BRUSH_PIXELS / 2:
            self._centre = self._centre + (self.point - self._centre) * BRUSH_PIXELS / 2 / gap
            self.context.touch_all(Forbid(*_under_the_brush(self, self._centre)))


def _under_the_brush(tool: Tool[FunctionView], centre: Array) -> tuple[list[int], list[float], list[float]]:
    """Returns the axes in view, and the brush's centre and radii along them."""
    axes = tool.view.axes
    radii = [float(f"{BRUSH_PIXELS * abs(size):.3g}") for size in tool.context.canvas.projection.pixel[: len(axes)]]
    return axes, tool.tidy(centre)[: len(axes)], radii
