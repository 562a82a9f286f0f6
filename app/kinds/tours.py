"""Tours in the window."""

from app.kinds.kind_view import KindView, kind_view
from app.views.display import Display
from app.views.tour_view import TourView
from app.views.view import View
from psocore.problems import Tours
from psocore.problems.tours.problem import TourProblem


@kind_view
class ToursView(KindView):
    kind = Tours
    overlays = ("shared-edges", "loaded-tour")
    columns_needed = 2

    def views(self, problem: TourProblem, display: Display) -> list[View]:
        return [TourView(problem)]
