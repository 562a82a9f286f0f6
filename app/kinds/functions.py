"""Functions in the window."""

from app.kinds.kind_view import KindView, kind_view
from app.views.display import Display
from app.views.function_view import CurveView, MapView
from app.views.series_view import SeriesView
from app.views.view import View
from psocore.problems import Functions
from psocore.problems.functions.problem import FunctionProblem


@kind_view
class FunctionsView(KindView):
    kind = Functions
    overlays = ("trails", "velocities", "own-bests", "contours", "links", "leaders", "surface")

    def views(self, problem: FunctionProblem, display: Display) -> list[View]:
        main: View
        if problem.dimensions == 1:
            main = CurveView(problem)
        elif "surface" in display.overlays:
            from app.views.surface_view import SurfaceView

            main = SurfaceView(problem)
        else:
            main = MapView(problem)
        return [main, SeriesView(problem)] if problem.controlled_map else [main]
