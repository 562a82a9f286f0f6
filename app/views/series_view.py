"""Chaos control: the series under the best feedback found, against its target orbit."""

import numpy as np

from app.charts.items import Style
from app.look import theme
from app.views.view import View
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array


class SeriesView(View):
    def __init__(self, problem: FunctionProblem) -> None:
        super().__init__()
        assert problem.controlled_map is not None
        self._problem, self._map = problem, problem.controlled_map
        self._free = self._map.series(np.zeros(3))
        self.dots(Style("no control", "faint", 3, "o", opacity=0.4)).place(_over_time(self._free))
        orbit = self.lines(Style("target orbit", theme.ORANGE, 1.5), level=1)
        orbit.through(np.array([(step, x) for x in self._map.orbit for step in (0, len(self._free))]), "pairs")
        self.series = self.dots(Style("controlled series", theme.BLUE, 4, "o"), level=2)
        self.name_axes("Step n", "x[n]")
        self.explain()

    def extent(self) -> tuple[Array, Array]:
        return np.array([0, self._free.min()]), np.array([len(self._free), self._free.max()])

    def draw(self, snapshot: Snapshot) -> None:
        self.series.place(_over_time(self._map.series(snapshot.best - self._problem.options.shift)))


def _over_time(series: Array) -> Array:
    return np.column_stack([np.arange(len(series)), series])
