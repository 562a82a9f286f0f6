"""Tools that alter the points of a clustering."""

import numpy as np

from app.tools.tool import BRUSH_PIXELS, Tool
from app.views.cluster_view import ClusterView
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.clusters.touches import AddPoints, ErasePoints

_rng = np.random.default_rng()  # No seed is needed, because the points themselves are recorded.


class Spray(Tool[ClusterView]):
    title, icon = "Spray", "spray"
    help = "Hold the button to add points. Will a centre move to them?"
    has_brush = True

    @classmethod
    def suits(cls, problem: ClusterProblem) -> bool:
        return len(problem.axes) == 2

    def press(self) -> bool:
        self.linger()
        return True

    def linger(self) -> None:
        if self.context.is_free():
            # A large data set needs more new points before they have an effect.
            count = 1 + len(self.view.start_problem.points) // 300
            spots = _rng.normal(
                self.point, np.abs(self.context.canvas.projection.pixel) * BRUSH_PIXELS / 2.2, (count, 2)
            )
            self.context.touch_all(AddPoints(self.view.in_file_units(np.array(self.tidy(spots))).tolist()))


class Erase(Tool[ClusterView]):
    title, icon = "Erase", "erase"
    help = "Drag to erase points. What happens to a centre that loses its cluster?"
    has_brush = True

    def press(self) -> bool:
        self.moved()
        return True

    def moved(self) -> None:
        rows = np.flatnonzero(self.pixels_from(self.view.point_spots()) <= BRUSH_PIXELS)
        # While an earlier touch is waiting, the rows' numbers may still change.
        if len(rows) and self.context.is_free():
            self.context.touch_all(ErasePoints(rows.tolist()))

    def linger(self) -> None:
        self.moved()
