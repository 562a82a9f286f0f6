"""The built-in methods. Importing one registers it; they are listed in this order."""

# isort: off
from psocore.methods.pso import update, rules, topologies, presets
from psocore.methods import clustering, tours
from psocore.methods.pso import niching, hybrid_islands, breeding
from psocore.methods import de, soma, random_search

__all__ = [
    "breeding", "clustering", "de", "hybrid_islands", "niching", "presets", "random_search", "rules", "soma",
    "topologies", "tours", "update",
]  # fmt: skip
