"""Tours in the window."""

from typing import Any

from app.canvas.marks import Dots, Mark
from app.canvas.projection import Box
from app.canvas.style import Style
from app.kinds.problem_ui import Arrangement, ProblemUi, box_around, problem_ui
from app.model import condition
from app.model.condition import Condition, State
from app.tools.cities import Add, MoveCityTool, Remove
from app.tools.swarm import ScatterAll
from app.views.tour_rows import TourRows
from app.views.tour_view import TourView, sizes_for
from psocore.core.choosing import values_used
from psocore.core.snapshot import Snapshot
from psocore.problems import Tours
from psocore.problems.tours.operations import roads_in
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, sample_of
from psocore.support.wording import counted

_MOST_NAMED = 100
_MOST_COMPARED = 100  # A sample of this many tours gives about the same mean as a larger swarm.


@problem_ui
class ToursUi(ProblemUi):
    kind = Tours
    usual = Arrangement(
        TourView, (MoveCityTool, Add, Remove, ScatterAll), ("shared-edges", "names", "loaded-tour"), (TourRows,)
    )
    has_points, columns_needed = True, 2

    def facts(self, snapshot: Snapshot) -> list[tuple[str, str]]:
        if len(tours := snapshot.swarm.positions) < 2:
            return []
        shared = roads_in(sample_of(tours, _MOST_COMPARED), snapshot.best).sum(axis=1).mean()
        return [("Mean of shared roads", f"{shared:,.0f} of {tours.shape[1]:,}")]

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        if 0 < snapshot.epoch <= values_used(snapshot.problem, snapshot.settings).get("untangle_epochs", 0):
            return Condition(State.SEARCHING, "Untangling: each random tour is mended a little in every epoch")
        return condition.of_progress(snapshot, history, "shorter tour")

    def size(self, problem: TourProblem) -> str:
        return counted(problem.dimensions, "city", "cities")

    def first_overlays(self, problem: TourProblem) -> frozenset[str]:
        return frozenset({"names"} if problem.instance.names and problem.dimensions <= _MOST_NAMED else ())

    def watching_defaults(self, problem: TourProblem) -> dict[str, Any]:
        """Uses a small swarm.

        Fifty particles would find the best tour of a few cities at once, and only twenty fit into the strip.
        """
        population = 4 if problem.dimensions <= 8 else 20
        return {"untangle_epochs": 40} | ({"population": population} if problem.usual_method == "swap" else {})

    def thumbnail_marks(self, problem: TourProblem) -> tuple[list[Mark], Box]:
        layout = problem.instance.layout[:: 1 + problem.dimensions // 2000]
        return [
            Dots(Style("", "tour", 0.75 * sizes_for(len(layout))[0] if len(layout) <= 300 else 3, "circle"), layout)
        ], box_around(layout)
