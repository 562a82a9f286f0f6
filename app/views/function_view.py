"""Pictures of a function: a heatmap of two variables, or a curve of one."""

import numpy as np
from PySide6.QtGui import QResizeEvent

from app.charts.items import NOTHING, Style
from app.charts.legend import COLOUR_SCALE
from app.look import theme
from app.views.heatmap import Heatmap
from app.views.sampler import Grid, Patch, Sampler
from app.views.shading import UNDEFINED
from app.views.swarm_view import SwarmView
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

BEST = Style("best found", "#ff5a2b", 19, "star", "#ffffff")
OPTIMUM = Style("known optimum", "#ffffff", 15, "x", "#14161a")
_GAPS = Style("undefined", UNDEFINED, 12, "s")
_CURVE_POINTS = 1200


class _FunctionView(SwarmView):
    def __init__(self, problem: FunctionProblem) -> None:
        super().__init__()
        self.problem = problem
        self.best = self.dots(BEST, level=12)
        self.optima = self.dots(OPTIMUM, level=9)
        self._group_bests = self.dots(
            BEST._replace(label="best of a group", colour=theme.YELLOW, outline="#14161a"), level=11
        )
        self.optima.setVisible(problem.optimum is not None)

    def set_up(self) -> None:
        if self.problem.optimum and self.problem.optimum.positions is not None:
            self.optima.place(self.project(self.problem.optimum.positions))

    def draw(self, snapshot: Snapshot) -> None:
        self.best.place(self.project(snapshot.best) if snapshot.found_any else NOTHING)
        self._group_bests.setVisible(snapshot.groups is not None)
        self._group_bests.place(self.project(np.array([x for x, _ in snapshot.optima])) if snapshot.optima else NOTHING)
        super().draw(snapshot)


class MapView(_FunctionView):
    def __init__(self, problem: FunctionProblem) -> None:
        super().__init__(problem)
        self.heatmap = Heatmap(self, problem)
        self.heatmap.painted.connect(self._repainted)
        self.sampler = self.heatmap.sampler
        self.sampler.failed.connect(self.failed)

    def project(self, positions: Array) -> Array:
        return positions[..., None, list(self.display.axes)]

    def extent(self) -> tuple[Array, Array]:
        return self.problem.low[list(self.display.axes)], self.problem.high[list(self.display.axes)]

    def set_up(self) -> None:
        super().set_up()
        across, up = self.problem.widths[list(self.display.axes)]
        self.box.setAspectLocked(bool(1 / 3 <= across / up <= 3))
        self.name_axes(*(self.problem.axes[axis] for axis in self.display.axes))

    def draw(self, snapshot: Snapshot) -> None:
        self.heatmap.show_slice(snapshot.best, self.display.axes, self.shows("contours"))
        self.heatmap.dim(self.selected() is not None)  # let the arrows stand out
        super().draw(snapshot)

    def further_keys(self) -> list[Style]:
        scale = [] if self.heatmap.bar.isVisible() else [Style("low to high", "", 0, COLOUR_SCALE)]
        return scale + ([_GAPS] if self.heatmap.shown and self.heatmap.shown.has_gaps else [])

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A narrow picture needs the colour bar's room more than its numbers."""
        self.heatmap.show_bar(self.width() > 26 * self.fontMetrics().height())
        self._repainted()

    def caption(self) -> str:
        return slice_caption(self.problem, self.display.axes)

    def settle(self, scale: float) -> None:
        self.heatmap.settle(scale)

    def dispose(self) -> None:
        self.heatmap.close()
        super().dispose()

    def _repainted(self) -> None:
        if self.snapshot is not None:
            super().draw(self.snapshot)


def slice_caption(problem: FunctionProblem, axes: tuple[int, int]) -> str:
    if problem.dimensions <= 2:
        return ""
    across, up = (problem.axes[axis] for axis in axes)
    return f"Slice through the best point along {across} and {up}; particles are projected onto it"


class CurveView(_FunctionView):
    line_colour = "faint"

    def __init__(self, problem: FunctionProblem) -> None:
        super().__init__(problem)
        self.curve = self.lines(Style("f(x)", theme.BLUE, 2.5), level=1)
        self._beyond = self.lines(Style("f(x) beyond the bounds", "faint", 1))
        self._gaps = self.dots(_GAPS._replace(size=6))
        self._range = (0.0, 1.0)
        self.name_axes("x", "f(x)")
        self.box.sigRangeChanged.connect(self._draw_curve)
        self.sampler = Sampler(self)
        self.sampler.sampled.connect(self._fit)
        self.sampler.failed.connect(self.failed)
        patch = Patch((0.0,), (0,), tuple(problem.low), tuple(problem.high), (_CURVE_POINTS,))
        self.sampler.request(problem, patch, lambda grid: grid)

    def settle(self, scale: float) -> None:
        self.sampler.finish()

    def dispose(self) -> None:
        self.sampler.cancel()
        super().dispose()

    def _fit(self, grid: Grid) -> None:
        values = np.clip(np.sort(grid.values[~np.isnan(grid.values)]), -1e150, 1e150)
        if len(values):  # a pole such as that of 1/x must not flatten the rest of the curve
            lower, upper = values[[len(values) // 20, -1 - len(values) // 20]]
            self._range = (max(values[0], lower - 3 * (upper - lower)), min(values[-1], upper + 3 * (upper - lower)))
        if self.snapshot is not None:
            self.set_up()
            self.reset_zoom()
            self._draw_curve()
            self.draw(self.snapshot)

    def project(self, positions: Array) -> Array:
        x = positions[..., 0]
        return np.stack([x, np.nan_to_num(self._values(x), nan=self._range[0])], axis=-1)[..., None, :]

    def extent(self) -> tuple[Array, Array]:
        margins = 0.1 * np.array([self.problem.widths[0], self._range[1] - self._range[0] or 1])
        low, high = np.array([(self.problem.low[0], self.problem.high[0]), self._range]).T
        return low - margins, high + margins

    def _values(self, x: Array) -> Array:
        return np.clip(self.sampler.values_at(self.problem, x.reshape(-1, 1)).reshape(x.shape), -1e150, 1e150)

    def _draw_curve(self) -> None:
        (left, bottom), (right, top) = self.visible()
        x = np.sort(np.concatenate([np.linspace(left, right, _CURVE_POINTS), self.problem.low, self.problem.high]))
        y, inside = (np.clip(self._values(x), 2 * bottom - top, 2 * top - bottom), ~self.problem.outside(x[:, None]))
        self.curve.through(np.column_stack([x, np.where(inside, y, np.nan)]))
        self._beyond.through(np.column_stack([x, y]))
        gaps = x[inside & np.isnan(y)]
        self._gaps.setVisible(len(gaps) > 0)
        self._gaps.place(np.column_stack([gaps, np.full(len(gaps), self._range[0])]))
