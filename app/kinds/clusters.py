"""Clustering in the window."""

from typing import Any

from app.canvas.marks import Dots, Mark
from app.canvas.projection import Box
from app.canvas.style import Style
from app.kinds.problem_ui import Arrangement, ProblemUi, box_around, problem_ui
from app.model import condition
from app.model.condition import Condition
from app.model.display import PRINCIPAL
from app.tools.points import Erase, Spray
from app.tools.swarm import PickAnswer, ScatterAll
from app.views.cluster_view import ClusterView, agreement
from psocore.core.snapshot import Snapshot
from psocore.files.instances import latitude_and_longitude
from psocore.problems import Clusters
from psocore.problems.clusters.problem import ClusterProblem
from psocore.support.arrays import Array
from psocore.support.wording import counted

_MOST_COMPARED = 60  # With more centres than this, matching them would slow the window down.


@problem_ui
class ClustersUi(ProblemUi):
    kind = Clusters
    usual = Arrangement(
        ClusterView, (PickAnswer, Spray, Erase, ScatterAll), ("centres", "regions", "velocities", "own-bests", "table")
    )
    has_points = has_principal_axes = True

    def facts(self, snapshot: Snapshot) -> list[tuple[str, str]]:
        problem, positions = snapshot.problem, snapshot.swarm.positions
        if len(positions) < 2 or not isinstance(problem, ClusterProblem) or problem.clusters > _MOST_COMPARED:
            return []
        return [("Agreement among particles", f"{agreement(problem, positions, snapshot.best):.0%}")]

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        return condition.of_progress(snapshot, history, "better clustering")

    def size(self, problem: ClusterProblem) -> str:
        return counted(len(problem.points), "point")

    def describe(self, problem: ClusterProblem) -> str:
        return f"{self.size(problem)} with {counted(len(problem.axes), 'feature')}"

    def first_axes(self, problem: ClusterProblem) -> tuple[int, int]:
        if places := latitude_and_longitude(problem.axes):
            return places[1], places[0]
        return (PRINCIPAL, PRINCIPAL) if len(problem.axes) > 2 else (0, 1)

    def watching_defaults(self, problem: ClusterProblem) -> dict[str, Any]:
        return {"kmeans_pace": 0.08}

    def thumbnail_marks(self, problem: ClusterProblem) -> tuple[list[Mark], Box]:
        spots = problem.points[:: 1 + len(problem.points) // 600, [0, min(1, len(problem.axes) - 1)]]
        return [Dots(Style("", "cognitive", 4, "circle"), spots)], box_around(spots)
