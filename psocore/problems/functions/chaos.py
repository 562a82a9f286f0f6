"""Chaos control: find K, F_max and R that hold a chaotic map on a periodic orbit."""

from functools import cached_property
from typing import Any

import numpy as np

from psocore.core.problem import Fact
from psocore.problems.functions import kernels
from psocore.problems.functions.function import FUNCTIONS, Function
from psocore.problems.functions.pen import Pen
from psocore.support.arrays import Array
from psocore.support.wording import number

_BOUNDS = [(-2, 2), (0, 0.5), (0, 0.99)]
_JUDGED_STEPS = 40  # These last steps of the series decide whether the map is held on the orbit.

_ORBITS = {
    "logistic": [(0.736842,), (0.373738, 0.889420), (0.303789, 0.803705, 0.599501, 0.912378)],
    "henon": [(0.8,), (-0.562414, 1.262414), (-0.859458, 0.896193, 0.139000, 1.449537)],
}


class ControlledMap:
    def __init__(self, name: str, orbit: tuple[float, ...]) -> None:
        self._henon, self.orbit = name == "henon", np.array(orbit)
        self.name, title = f"{name}-{len(orbit)}", f"{'Hénon' if self._henon else 'Logistic'} map, period {len(orbit)}"
        summary = f"Chaos control: hold the {'Hénon' if self._henon else name} map on its period-{len(orbit)} orbit."
        known: dict[str, Any] = {"dimensions": 3, "variables": ("K", "F_max", "R"), "facts": self.facts}
        known |= {"picture": self.draw, "answer": "controller"}
        FUNCTIONS.add(Function(self.name, title, summary, {}, {}, None, self.costs, _BOUNDS, **known))

    @cached_property
    def _weights(self) -> Array:
        """Returns a weight for each step.

        The weights grow steeply and add up to 1, so the last steps decide the cost.
        """
        weights = np.linspace(0, 1, kernels.chaos.STEPS) ** 16
        return weights / weights.sum()

    def costs(self, positions: Array) -> Array:
        return kernels.chaos.costs(self._henon, self.orbit, self._weights, np.array(positions, order="C"))

    def series(self, position: Array) -> Array:
        return kernels.chaos.series(self._henon, len(self.orbit), *position)

    def draw(self, position: Array, pen: Pen) -> None:
        free, controlled = (np.column_stack([np.arange(len(x)), x]) for x in (self._free, self.series(position)))
        pen.axes("step", "x")
        pen.limits((0, len(free)), (self._free.min(), self._free.max()))
        pen.points(free, label="no control")
        pen.line([point for x in self.orbit for point in ((0, x), (len(free), x), (np.nan, np.nan))], "target orbit")
        pen.points(controlled, label="controlled series")

    @cached_property
    def _free(self) -> Array:
        return self.series(np.zeros(3))

    def facts(self, position: Array) -> list[Fact]:
        error = self.final_error(position)
        return [Fact("orbit_error", error, "Final distance from the orbit", number(error, 3))]

    def final_error(self, position: Array) -> float:
        """Returns the largest distance from the orbit during the last steps of the series."""
        end = self.series(position)[-_JUDGED_STEPS:].reshape(-1, len(self.orbit))
        return min(float(abs(end - np.roll(self.orbit, shift)).max()) for shift in range(len(self.orbit)))


MAPS = {each.name: each for each in (ControlledMap(name, orbit) for name in _ORBITS for orbit in _ORBITS[name])}
