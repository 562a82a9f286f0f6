"""The list of methods, and which of them suits which problem."""

from collections import ChainMap
from typing import Any

from psocore.core.method import Method as Base
from psocore.core.method import settings_part
from psocore.core.parameters import Choice, declare
from psocore.core.problem import Problem
from psocore.methods.clustering import Hybrid, HybridSettings, KMeans
from psocore.methods.de import ChaoticEvolution, DifferentialEvolution, EvolutionSettings
from psocore.methods.pso.breeding import Breeding, BreedingSettings
from psocore.methods.pso.hybrid_islands import HybridIslands, HybridIslandSettings
from psocore.methods.pso.niching import Niching
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.random_search import RandomSearch
from psocore.methods.soma import Soma, SomaSettings
from psocore.methods.tours import Memetic, SwapSwarm, TourSettings, TwoOpt
from psocore.support.errors import InputError

Method = type[Base[Any, Any]]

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
