"""Independent islands, then evolution by mutation alone.

After the hybrid of an independent-neighbourhoods swarm (INPSO) with a mutation-only algorithm (GPEA).
The sources give only the idea; the details are ours. In the second phase, for every particle:

    child = p + σ·N(0, 1),   and the better of p and the child becomes p
"""

from dataclasses import dataclass
from typing import Any

from psocore.core.method_registry import method
from psocore.core.networks import Network
from psocore.core.parameters import Declared, Whole, declare
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm, next_swarm
from psocore.methods.pso.niching import WITHOUT_TOPOLOGY, mutants
from psocore.methods.pso.topologies import islands
from psocore.methods.pso.topology import TOPOLOGIES
from psocore.methods.pso.update import ParticleSwarm

_ISLANDS = TOPOLOGIES[islands.__name__]


@dataclass(frozen=True)
class Phases(Declared):
    island_epochs: int = declare(
        50,
        "Island epochs",
        Whole(0, 1_000_000_000, 10),
        "How long the islands fly before mutation takes over.",
        live=True,
    )


@method
class HybridIslands(ParticleSwarm[BoxProblem, None]):
    name = "hybrid-islands"
    title = "Islands, then mutation"
    help = "Islands find promising places; then each personal best p competes with a mutated copy."
    parameters = {**WITHOUT_TOPOLOGY, **_ISLANDS.parameters, **Phases.parameters()}

    def step(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Swarm[None]:
        if epoch < settings.of(Phases).island_epochs:
            return super().step(swarm, settings, epoch)
        children = mutants(swarm.own_bests, self.problem, self.rng)
        return next_swarm(swarm, children, self.evaluate(children), velocities=0 * children, network=swarm.network)

    def network(self, swarm: Swarm[None], settings: Settings, epoch: int) -> Network:
        return _ISLANDS.network(self.particles(swarm, settings, epoch), self.rng)

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: Settings) -> dict[str, Any]:
        return {"population": 40} | super().defaults(problem, chosen)
