"""Functions in the window."""

from typing import Any

import numpy as np

from app.canvas.marks import Dots, Lines, Mark, Picture
from app.canvas.projection import Box
from app.canvas.style import Style
from app.kinds import condition
from app.kinds.condition import Condition
from app.kinds.kind_view import THUMBNAIL_PIXELS, KindView, box_around, kind_view
from app.look import icons
from app.look.colours import NIGHT, Colours
from app.tools.landscape import Dig, Raise
from app.tools.swarm import Pick, ScatterBrush
from app.views.curve_view import CurveView
from app.views.display import Display
from app.views.map_view import MapView
from app.views.run_view import RunView
from app.views.series_view import SeriesView
from app.views.shading import Shading, shaded_image
from psocore.core.snapshot import Snapshot
from psocore.problems import Functions
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array


@kind_view
class FunctionsView(KindView):
    kind = Functions
    overlays = ("trails", "velocities", "own-bests", "contours", "links", "leaders", "surface", "follow", "success-map")
    tools = (Pick, ScatterBrush, Dig, Raise)

    def views(self, problem: FunctionProblem, display: Display, colours: Colours) -> list[RunView[Any]]:
        main: type[RunView[FunctionProblem]] = CurveView if problem.dimensions == 1 else MapView
        if problem.dimensions > 1 and "surface" in display.overlays:
            from app.views.surface_view import SurfaceView

            main = SurfaceView
        return [view(problem, display, colours) for view in ([main, SeriesView] if problem.controlled_map else [main])]

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        return condition.of_points(snapshot, history)

    def describe(self, problem: FunctionProblem) -> str:
        return f"Read as {problem.reading}"

    def thumbnail_marks(self, problem: FunctionProblem) -> tuple[list[Mark], Box]:
        square = np.zeros(2), np.ones(2)
        if problem.code:  # it must not run here
            return [
                Picture(Style("", "", 0), icons.pixmap("code", "#8fcfa6").toImage(), (square[0] + 0.2, square[1] - 0.2))
            ], square
        if problem.controlled_map:
            orbit = np.array([(step, x) for x in problem.controlled_map.orbit for step in np.linspace(0, 1, 9)])
            return [Dots(Style("", "tour", 7, "circle"), orbit)], box_around(
                np.vstack([orbit, np.add(orbit, (0, 0.3)), np.add(orbit, (0, -0.3))])
            )
        axes = tuple(range(min(2, problem.dimensions)))
        ticks = [np.linspace(problem.low[axis], problem.high[axis], THUMBNAIL_PIXELS) for axis in axes]
        costs = problem.sign * problem.slice((problem.low + problem.high) / 2, axes, *ticks)
        if len(axes) == 2:
            return [Picture(Style("", "", 0), shaded_image(costs, Shading.of(costs), NIGHT), square)], square
        curve = np.column_stack([ticks[0], np.clip(np.nan_to_num(problem.sign * costs), -1e150, 1e150)])
        return [Lines.through(Style("", "tour", 5), curve)], box_around(curve)
