"""The built-in kinds of problem. Importing one registers it; they are listed in this order."""

# isort: off
from psocore.problems.functions.kind import Functions
from psocore.problems.tours.kind import Tours
from psocore.problems.clusters.kind import Clusters
from psocore.problems.knapsack.kind import Knapsacks

__all__ = ["Clusters", "Functions", "Knapsacks", "Tours"]
