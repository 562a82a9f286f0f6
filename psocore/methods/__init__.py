"""The built-in methods. Importing one registers it; they are listed in this order."""

# isort: off
from psocore.methods.pso import update, rules, topologies, presets
from psocore.methods import clustering, tours
from psocore.methods.pso import comprehensive, niching, hybrid_islands, breeding, tracking, smpso, binary
from psocore.methods import ants, de, genetic, soma, random_search

__all__ = [
    "ants", "binary", "breeding", "clustering", "comprehensive", "de", "genetic", "hybrid_islands", "niching",
    "presets", "random_search", "rules", "smpso", "soma", "topologies", "tours", "tracking", "update",
]  # fmt: skip
