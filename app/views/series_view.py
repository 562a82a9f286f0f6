"""Chaos control: the series under the best feedback found, against its target orbit."""

from functools import cached_property

import numpy as np

from app.canvas.marks import Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.views.run_view import RunView
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.chaos import MAPS, ControlledMap
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array


class SeriesView(RunView[FunctionProblem]):
    equal_axes = False
    axis_names = "step", "x"
    padding = 0.03
    is_touchable = False
    _controlled = np.empty((0, 2))

    @property
    def _map(self) -> ControlledMap:
        return MAPS[self.problem.name]

    @cached_property
    def _free(self) -> Array:
        return _over_time(self._map.series(np.zeros(3)))

    def extent(self) -> Box:
        """The series needs a kernel, which may still be compiling while there is no snapshot."""
        return (self._free.min(axis=0), self._free.max(axis=0)) if self.snapshot else (np.zeros(2), np.ones(2))

    def prepare(self, snapshot: Snapshot) -> None:
        series = _over_time(self._map.series(self.problem.placement.own(snapshot.best)))
        self.backdrop_version += not np.array_equal(series, self._controlled)
        self._controlled = series

    def backdrop(self, projection: Projection) -> list[Mark]:
        if self.snapshot is None:
            return []
        orbit = np.array([[(step, x) for x in self._map.orbit] for step in (0, len(self._free))])
        return [
            Dots(Style("no control", "faint", 3.5, "circle", opacity=0.45), self._free),
            Lines(Style("target orbit", "agreed", 1.5), *orbit),
            Dots(Style("controlled series", "tour", 4.5, "circle"), self._controlled),
        ]


def _over_time(series: Array) -> Array:
    return np.column_stack([np.arange(len(series)), series])
