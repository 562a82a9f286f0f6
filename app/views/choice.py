"""Which pictures a problem gets."""

from collections.abc import Callable
from typing import Any

from app.views.cluster_view import ClusterView
from app.views.function_view import CurveView, MapView
from app.views.series_view import SeriesView
from app.views.tour_view import TourView
from app.views.view import View
from psocore.core.problem import Problem
from psocore.problems.functions.problem import FunctionProblem


def _of_function(problem: FunctionProblem, in_3d: bool) -> list[View]:
    main: View
    if problem.dimensions == 1:
        main = CurveView(problem)
    elif in_3d:
        from app.views.surface_view import SurfaceView

        main = SurfaceView(problem)
    else:
        main = MapView(problem)
    return [main, SeriesView(problem)] if problem.controlled_map else [main]


_MAKERS: dict[str, Callable[[Any, bool], list[View]]] = {
    "fun": _of_function,
    "tsp": lambda problem, _: [TourView(problem)],
    "cluster": lambda problem, _: [ClusterView(problem)],
}


def views_for(problem: Problem, in_3d: bool) -> list[View]:
    """The main picture first."""
    return _MAKERS[problem.kind](problem, in_3d)
