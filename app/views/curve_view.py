"""Draws a function of one variable as a curve, with the particles on it."""

import numpy as np

from app.canvas.labels import Tag
from app.canvas.marks import Areas, Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.model.display import Display
from app.views.function_view import GAPS, FunctionView
from app.views.infeasible_mask import EQUALITY, FORBIDDEN, InfeasibleMask
from app.views.sampler import Patch, SampleGrid
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array
from psocore.support.wording import short

_POINTS = 900
_CURVE = Style("f(x)", "tour", 3)


class CurveView(FunctionView):
    equal_axes = False
    axis_names = "x", "f(x)"

    def __init__(self, problem: FunctionProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self._range = (0.0, 1.0)
        self.sampler.sampled.connect(self._fit)
        self._sample(problem)

    def extent(self) -> Box:
        low, high = np.array([(self.problem.low[0], self.problem.high[0]), self._range]).T
        margins = (0.16, 0.22) * (high - low)
        return low - margins, high + margins * (1, 0.4)

    def project(self, positions: Array) -> Array:
        x = positions[..., 0]
        return np.stack([x, np.nan_to_num(self._values(x), nan=self._range[0])], axis=-1)[..., None, :]

    def arrow_height(self, start: Array, projection: Projection) -> float:
        (_, bottom), (_, top) = projection.visible()
        return float(np.clip(self.project(start)[0, 1] + 0.14 * (top - bottom), bottom, top - 0.12 * (top - bottom)))

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        if not moving:  # The scale must not change while the user drags.
            self._sample(self.problem)

    def backdrop(self, projection: Projection) -> list[Mark]:
        (left, bottom), (right, top) = projection.visible()
        low, high = self.problem.low[0], self.problem.high[0]
        x = np.unique([*np.linspace(left, right, _POINTS), *np.clip([low, high], left, right)])
        curve = np.column_stack([x, np.clip(self._values(x), 2 * bottom - top, 2 * top - bottom)])
        inside = curve[(low <= x) & (x <= high)]
        marks: list[Mark] = [] if self.problem.code else [Lines.through(Style("", "faint", 1.5, opacity=0.6), curve)]
        if len(inside):
            ground = [(inside[-1, 0], bottom), (inside[0, 0], bottom)]
            marks.append(
                Areas(Style("", "tour", 0, opacity=0.12), [np.vstack([np.nan_to_num(inside, nan=bottom), ground])])
            )
            marks.append(Lines.through(_CURVE, inside))
        if len(gaps := inside[np.isnan(inside[:, 1]), 0]):
            marks.append(Dots(GAPS._replace(size=6), np.column_stack([gaps, np.full(len(gaps), self._range[0])])))
        marks += self._mask_marks(inside[:, 0], bottom, top)
        walls = np.array([[(low, bottom), (high, bottom)], [(low, top), (high, top)]])
        marks.append(Lines(Style("", "ink", 1.5, opacity=0.7, dashed=True), *walls))
        for bound, outward in ((low, -1), (high, 1)):
            marks.append(Tag(Style("", "faint", 4), "bound", np.array([bound, top - 0.12 * (top - bottom)]), outward))
        return marks

    def _mask_marks(self, x: Array, bottom: float, top: float) -> list[Mark]:
        if not len(x) or (mask := InfeasibleMask.of(self.problem, np.zeros(1), (0,), [x])) is None:
            return []
        edges = x[np.flatnonzero(np.diff(mask.forbidden, prepend=False, append=False)).clip(0, len(x) - 1)]
        bands = [np.array([(a, bottom), (b, bottom), (b, top), (a, top)]) for a, b in edges.reshape(-1, 2)]
        lines = [np.column_stack([x[mask.curves], np.full(mask.curves.sum(), y)]) for y in (bottom, top)]
        marks: list[Mark] = [Areas(FORBIDDEN._replace(opacity=0.7), bands)] if bands else []
        marks += [Lines(EQUALITY, *lines)] if mask.curves.any() else []
        height = top - 0.25 * (top - bottom)
        return marks + [Tag(Style("", "ink", 4), text, np.array([at[0], height]), 1) for text, at in mask.labels]

    def hover_text(self, point: Array, projection: Projection) -> str:
        inside = self.problem.low[0] <= point[0] <= self.problem.high[0]
        return (
            f"f({short(point[0])}) {'≈' if self.problem.code else '='} {short(self.value_under(point))}"
            if inside
            else ""
        )

    def _values(self, x: Array) -> Array:
        return np.clip(self.sampler.values_at(self.problem, x.reshape(-1, 1)).reshape(x.shape), -1e150, 1e150)

    def _sample(self, problem: FunctionProblem) -> None:
        self.sampler.request(
            problem, Patch((0.0,), (0,), tuple(problem.low), tuple(problem.high), (_POINTS,)), lambda grid: grid
        )

    def _fit(self, grid: SampleGrid) -> None:
        values = np.clip(np.sort(grid.values[~np.isnan(grid.values)]), -1e150, 1e150)
        if len(values):  # a pole such as that of 1/x must not flatten the rest of the curve
            lower, upper = values[[len(values) // 20, -1 - len(values) // 20]]
            self._range = (max(values[0], lower - 3 * (upper - lower)), min(values[-1], upper + 3 * (upper - lower)))
        if self.problem.bumps and len(values):
            self._range = values[0], values[-1]
        self.backdrop_version += 1
        self.changed.emit()
