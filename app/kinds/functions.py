"""Functions in the window."""

from typing import Any

import numpy as np

from app.canvas.marks import Lines, Mark, Picture
from app.canvas.projection import Box
from app.canvas.style import Style
from app.kinds.problem_ui import THUMBNAIL_PIXELS, Arrangement, ProblemUi, box_around, problem_ui
from app.look import icons
from app.look.colours import NIGHT, Colours
from app.model import condition
from app.model.condition import Condition
from app.model.display import Display
from app.tools.landscape import Dig, Paint, Raise
from app.tools.swarm import Pick, PickAnswer, PickLine, ScatterAll, ScatterBrush
from app.views.curve_view import CurveView
from app.views.drift_view import DriftView
from app.views.function_lines import FunctionLines
from app.views.infeasible_mask import InfeasibleMask
from app.views.map_view import MapView
from app.views.pen_view import PenView
from app.views.run_view import RunView
from app.views.shading import Shading, shaded_image
from psocore.core.snapshot import Snapshot
from psocore.problems import Functions
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array
from psocore.support.wording import counted


def _landscape(problem: FunctionProblem, display: Display, colours: Colours) -> RunView[Any]:
    if problem.dimensions == 1:
        return CurveView(problem, display, colours)
    if "surface" in display.overlays:
        from app.views.surface_view import SurfaceView

        return SurfaceView(problem, display, colours)
    return (DriftView if problem.is_moving else MapView)(problem, display, colours)


PICTURE = Arrangement(PenView, (PickAnswer, ScatterAll), ("success-map", "table"))
_LINES = Arrangement(FunctionLines, (PickLine, ScatterBrush), ("velocities", "own-bests", "success-map", "table"))


@problem_ui
class FunctionsUi(ProblemUi):
    kind = Functions
    usual = Arrangement(
        _landscape,
        (Pick, ScatterBrush, Dig, Raise, Paint),
        (
            "trails",
            "velocities",
            "own-bests",
            "contours",
            "links",
            "leaders",
            "path",
            "pull-box",
            "unseen",
            "wall",
            "surface",
            "follow",
            "success-map",
            "table",
        ),
    )

    def arrangements(self, problem: FunctionProblem) -> dict[str, Arrangement]:
        picture = {"picture": PICTURE} if problem.function.picture else {}
        return picture | ({"lines": _LINES} if problem.dimensions > 2 else {}) | {"map": self.usual}

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        return (condition.of_tracking if snapshot.problem.is_moving else condition.of_points)(snapshot, history)

    def describe(self, problem: FunctionProblem) -> str:
        reading, lines = problem.read_back()
        constraints = counted(len(reading["constraints"]), "constraint") if reading["constraints"] else ""
        ranges = [text for label, text in lines if label == "Bounds"]
        box = ranges[0] if len(ranges) == 1 else counted(problem.dimensions, "variable")
        return "; ".join(filter(None, [reading["objectives"][0]["aim"].capitalize(), box, constraints]))

    def watching_defaults(self, problem: FunctionProblem) -> dict[str, Any]:
        """Shortens a small run with an equality, because the equality's tolerance narrows over the whole run."""
        return {"max_epochs": 200} if problem.has_equalities and problem.dimensions <= 2 else {}

    def thumbnail_marks(self, problem: FunctionProblem) -> tuple[list[Mark], Box]:
        square = np.zeros(2), np.ones(2)
        if problem.code:  # A plug-in's code must not run on the GUI thread.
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
