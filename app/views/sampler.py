"""Works out a function's values on a grid in the background. A slow function gets a coarser grid."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from app.jobs import threads
from app.jobs.job import Job, JobSlot
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

_NUMBERS_AT_ONCE = 100_000
_SECONDS_ALLOWED = 2.0  # The time allowed for one grid of a plug-in's function.
_FIRST_POINTS = 36
_GROWTH = 16  # A grid has at most this many times the points of the last, so a rough picture comes first.


class Patch(NamedTuple):
    """A line or rectangle within a slice, and how many cells to divide it into along each axis."""

    through: tuple[float, ...]
    axes: tuple[int, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]
    size: tuple[int, ...]

    @property
    def ticks(self) -> list[Array]:
        """Returns the middles of the cells along each axis."""
        return [a + (b - a) * (np.arange(n) + 0.5) / n for a, b, n in zip(self.low, self.high, self.size, strict=True)]

    def at_most(self, points: float) -> "Patch":
        shrink = min(1, (points / np.prod(self.size)) ** (1 / len(self.size)))
        return self._replace(size=tuple(max(2, round(n * shrink)) for n in self.size))

    def values(self, problem: FunctionProblem, check: Callable[[], None]) -> Array:
        first, *others = self.ticks
        at_once, parts = max(1, _NUMBERS_AT_ONCE // (int(np.prod(self.size[1:])) * problem.dimensions)), []
        for start in range(0, len(first), at_once):
            check()
            parts.append(problem.slice(np.array(self.through), self.axes, first[start : start + at_once], *others))
        return np.concatenate(parts)


class Strips(NamedTuple):
    """One line for each variable in `axes`. It passes through the point `through` and covers the variable's range."""

    through: tuple[float, ...]
    axes: range
    cells: int  # The number of cells along each line.

    def at_most(self, points: float) -> "Strips":
        return self._replace(cells=int(np.clip(points / len(self.axes), 4, self.cells)))

    def positions(self, problem: FunctionProblem, axis: int) -> Array:
        ticks = problem.low[axis] + problem.widths[axis] * (np.arange(self.cells) + 0.5) / self.cells
        return problem.grid(np.array(self.through), (axis,), ticks)

    def values(self, problem: FunctionProblem, check: Callable[[], None]) -> Array:
        rows = []
        for axis in self.axes:
            check()
            rows.append(problem.values(self.positions(problem, axis)))
        return np.array(rows)


class SampleGrid(NamedTuple):
    patch: Any  # a `Patch`, or `Strips`
    values: Array  # It has one axis for each axis of the patch.

    def nearest(self, spots: Array) -> Array:
        """Returns for each row of coordinates the value of the nearest cell."""
        low, high, size = map(np.array, self.patch[2:])
        cells = np.clip(np.nan_to_num((spots - low) / (high - low) * size), 0, size - 1).astype(int)
        return self.values[tuple(cells.T)]


class Sampler(QObject):
    sampled = Signal(object)  # Carries the result of `prepare` for the grid.
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.grid: SampleGrid | None = None
        self.grid_of: FunctionProblem | None = None
        self._wanted: tuple[FunctionProblem, Patch | Strips, Callable[[SampleGrid], Any]] | None = None
        self._points = _FIRST_POINTS  # How many points a plug-in's function may be asked for in one grid.
        self._slot = JobSlot(threads.submit)
        self._asked: object = None
        self._adopted = False

    def request(
        self, problem: FunctionProblem, patch: Patch | Strips, prepare: Callable[[SampleGrid], Any], tag: object = None
    ) -> None:
        """Samples the patch and calls `prepare` on the grid, both in the background.

        If several requests come while a job runs, only the last is served. A request equal to the previous one is
        ignored; `tag` stands for anything else that `prepare` depends on.
        """
        if (problem, patch, tag) == self._asked:
            return
        self._asked = problem, patch, tag
        if self._adopted and self.grid:
            self.sampled.emit(prepare(self.grid))
            return
        self._wanted = problem, patch, prepare
        if self._slot.job is None:
            self._start()

    def adopt(self, grid: SampleGrid) -> None:
        """Serve every request from this grid."""
        self.grid, self._adopted = grid, True

    def finish(self) -> None:
        """Serves the request at once on this thread, for an export.

        A plug-in's function gets the time of a few grids.
        """
        self._slot.cancel()
        while self._wanted:
            self._arrive(self._wanted, self._sample(self._wanted, self._points, lambda: None))

    def cancel(self) -> None:
        self._wanted = None
        self._slot.cancel()

    def values_at(self, problem: FunctionProblem, points: Array) -> Array:
        """Returns the function's values at the points, and is safe to call on the GUI thread.

        A plug-in's function must not run there, so its values are read from the last grid.
        """
        if problem.code is None:
            return problem.values(points)
        return self.grid.nearest(points[:, list(self.grid.patch.axes)]) if self.grid else np.full(len(points), np.nan)

    def _start(self) -> None:
        wanted, points = self._wanted, self._points
        assert wanted is not None

        def done(result: tuple[SampleGrid, float, Any]) -> None:
            self._arrive(wanted, result)
            if self._wanted and self._slot.job is None:
                self._start()

        def failed(message: str) -> None:
            self.cancel()
            self.failed.emit(message)

        label = "Drawing the landscape" if wanted[0].code else ""
        self._slot.start(
            Job(lambda job: self._sample(wanted, points, job.check), done, failed, label=label, may_give_up=True)
        )

    @staticmethod
    def _sample(wanted: Any, points: int, check: Callable[[], None]) -> tuple[SampleGrid, float, Any]:
        problem, patch, prepare = wanted
        patch, began = patch.at_most(points) if problem.code else patch, time.perf_counter()
        grid = SampleGrid(patch, patch.values(problem, check))
        return grid, time.perf_counter() - began, prepare(grid)

    def _arrive(self, wanted: Any, result: tuple[SampleGrid, float, Any]) -> None:
        (self.grid, seconds, prepared), self.grid_of = result, wanted[0]
        count = self.grid.values.size
        self._points = int(np.clip(count * _SECONDS_ALLOWED / max(seconds, 1e-6), _FIRST_POINTS, _GROWTH * count))
        can_refine = self.grid.patch != wanted[1] and self._points > 2 * count
        if self._wanted is wanted and not can_refine:
            self._wanted = None
        self.sampled.emit(prepared)
