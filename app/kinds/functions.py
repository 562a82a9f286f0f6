"""Functions in the window."""

from typing import Any, ClassVar

import numpy as np

from app.canvas.marks import Lines, Mark, Picture
from app.canvas.projection import Box
from app.canvas.style import Style
from app.kinds.problem_ui import THUMBNAIL_PIXELS, ProblemUi, box_around, problem_ui
from app.look import icons
from app.look.colours import NIGHT, Colours
from app.model import condition
from app.model.condition import Condition
from app.model.display import Display
from app.tools.landscape import Dig, Paint, Raise
from app.tools.swarm import Pick, ScatterBrush
from app.tools.tool import Tool
from app.views.curve_view import CurveView
from app.views.drift_view import DriftView
from app.views.infeasible_mask import InfeasibleMask
from app.views.map_view import MapView
from app.views.run_view import RunView
from app.views.shading import Shading, shaded_image
from psocore.core.snapshot import Snapshot
from psocore.problems import Functions
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array


@problem_ui
class FunctionsUi(ProblemUi):
    kind = Functions
    overlays: ClassVar[tuple[str, ...]] = (
        "trails",
        "velocities",
        "own-bests",
        "contours",
        "links",
        "leaders",
        "surface",
        "follow",
        "success-map",
    )
    tools: ClassVar[tuple[type[Tool[Any]], ...]] = (Pick, ScatterBrush, Dig, Raise, Paint)

    def views(self, problem: FunctionProblem, display: Display, colours: Colours) -> list[RunView[Any]]:
        flat = DriftView if problem.is_moving else MapView
        main: type[RunView[FunctionProblem]] = CurveView if problem.dimensions == 1 else flat
        if problem.dimensions > 1 and "surface" in display.overlays:
            from app.views.surface_view import SurfaceView

            main = SurfaceView
        return [main(problem, display, colours)]

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        return (condition.of_tracking if snapshot.problem.is_moving else condition.of_points)(snapshot, history)

    def describe(self, problem: FunctionProblem) -> str:
        return f"Read as {problem.reading}"

    def watching_defaults(self, problem: FunctionProblem) -> dict[str, Any]:
        """An equality narrows over the whole run."""
        return {"max_epochs": 200} if problem.has_equalities else {}

    def thumbnail_marks(self, problem: FunctionProblem) -> tuple[list[Mark], Box]:
        square = np.zeros(2), np.ones(2)
        if problem.code:  # it must not run here
            return [
                Picture(Style("", "", 0), icons.pixmap("code", "#8fcfa6").toImage(), (square[0] + 0.2, square[1] - 0.2))
            ], square
        axes = tuple(range(min(2, problem.dimensions)))
        ticks = [np.linspace(problem.low[axis], problem.high[axis], THUMBNAIL_PIXELS) for axis in axes]
        costs = problem.sign * problem.slice((problem.low + problem.high) / 2, axes, *ticks)
        if len(axes) == 2:
            image = shaded_image(costs, Shading.of(costs), NIGHT)
            mask = InfeasibleMask.of(problem, (problem.low + problem.high) / 2, axes, ticks)
            return [Picture(Style("", "", 0), mask.over(image, NIGHT) if mask else image, square)], square
        curve = np.column_stack([ticks[0], np.clip(np.nan_to_num(problem.sign * costs), -1e150, 1e150)])
        return [Lines.through(Style("", "tour", 5), curve)], box_around(curve)
