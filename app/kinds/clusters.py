"""Clustering in the window."""

from app.kinds.kind_view import KindView, kind_view
from app.views.cluster_view import ClusterView
from app.views.display import PRINCIPAL, Display
from app.views.view import View
from psocore.problems import Clusters
from psocore.problems.clusters.problem import ClusterProblem


@kind_view
class ClustersView(KindView):
    kind = Clusters
    overlays = ("centres", "regions", "velocities", "own-bests")
    has_principal_axes = True

    def views(self, problem: ClusterProblem, display: Display) -> list[View]:
        return [ClusterView(problem)]

    def first_axes(self, problem: ClusterProblem) -> tuple[int, int]:
        return (PRINCIPAL, PRINCIPAL) if len(problem.axes) > 2 else (0, 1)
