"""Tools that reshape a function."""

import numpy as np

from app.tools.tool import BRUSH_PIXELS, Tool
from app.views.function_view import FunctionView
from psocore.problems.functions.touches import Reshape

_TICKS_TO_THE_BOTTOM = 40  # about a second of digging makes the deepest place of all
_TICKS_A_CLICK = 13


class Dig(Tool[FunctionView]):
    title, icon = "Dig", "dig"
    help = "Hold the button to dig a pit. After a second it is the deepest place of all: will the swarm find it?"
    has_brush = True
    direction = -1  # in cost

    def press(self) -> bool:
        view, grid = self.view, self.view.sampler.grid
        if grid is None or np.isnan(here := view.problem.sign * view.value_under(self.point)):
            return False
        lowest, high = np.nanpercentile(np.append(view.problem.sign * grid.values, here), [0, 75], method="nearest")
        self._rate = self._whole_change(here - lowest, (high - lowest) or 1.0) / _TICKS_TO_THE_BOTTOM
        self._centre = self.point
        self._reshape(_TICKS_A_CLICK)
        return True

    def linger(self) -> None:
        if self.pixels_from(self._centre) > BRUSH_PIXELS / 2:
            self._centre = self.point
            self._reshape(_TICKS_A_CLICK / 2)
        elif self.hand.is_free():
            self._reshape(1)

    def _whole_change(self, above_the_lowest: float, relief: float) -> float:
        return above_the_lowest + 0.15 * relief

    def _reshape(self, ticks: float) -> None:
        axes = self.view.axes
        radii = [float(f"{BRUSH_PIXELS * abs(size):.3g}") for size in self.hand.canvas.projection.pixel[: len(axes)]]
        height = float(f"{min(ticks * self._rate, 1e90):.3g}") * self.direction * self.view.problem.sign
        self.hand.touch_all(Reshape(axes, self.tidy(self._centre)[: len(axes)], radii, height))


class Raise(Dig):
    title, icon = "Raise", "raise"
    help = "Hold the button to raise a hill. Try it under a swarm that has settled."
    direction = 1

    def _whole_change(self, above_the_lowest: float, relief: float) -> float:
        return 1.2 * relief
