"""The list of methods, and which of them suits which problem."""

from collections import ChainMap
from typing import Any

from psocore.errors import InputError
from psocore.optimizers.base import Optimizer, settings_part
from psocore.optimizers.breeding import Breeding, BreedingSettings
from psocore.optimizers.clustering import Hybrid, HybridSettings, KMeans
from psocore.optimizers.evolution import ChaoticEvolution, DifferentialEvolution, EvolutionSettings
from psocore.optimizers.hybrid_islands import HybridIslands, HybridIslandSettings
from psocore.optimizers.niching import Niching
from psocore.optimizers.pso import ParticleSwarm
from psocore.optimizers.random_search import RandomSearch
from psocore.optimizers.soma import Soma, SomaSettings
from psocore.optimizers.tours import Memetic, SwapSwarm, TourSettings, TwoOpt
from psocore.parameters import Choice, declare
from psocore.problems.base import Problem

Method = type[Optimizer[Any, Any]]

_ALL: list[Method] = [
    ParticleSwarm, Hybrid, KMeans, SwapSwarm, Memetic, TwoOpt, Niching, HybridIslands, Breeding,
    DifferentialEvolution, ChaoticEvolution, Soma, RandomSearch,
]  # fmt: skip
METHODS = {method.name: method for method in _ALL}

_AUTO = "The plain swarm on a small problem; memetic on a larger map, and hybrid for many clusters."


@settings_part
class MethodSettings(
    SomaSettings, EvolutionSettings, HybridSettings, BreedingSettings, HybridIslandSettings, TourSettings
):
    method: str = declare(
        "auto", "Method", Choice(ChainMap[str, Any](METHODS, {"auto": _AUTO})), "The algorithm that does the search."
    )


def method_names(problem: Problem) -> list[str]:
    return ["auto", *(name for name, method in METHODS.items() if isinstance(problem, method.solves))]


def choose_method(problem: Problem, name: str) -> Method:
    if name not in method_names(problem):
        raise InputError(f"method must be one of {', '.join(method_names(problem))} for this problem; not {name!r}")
    return METHODS[problem.usual_method if name == "auto" else name]
