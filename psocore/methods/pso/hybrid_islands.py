"""Independent islands, then evolution by mutation alone."""

from typing import Any

from psocore.core.method import Network, Swarm, next_swarm, settings_part
from psocore.core.parameters import Whole, declare
from psocore.core.problem import BoxProblem
from psocore.methods.pso.niching import mutants
from psocore.methods.pso.topologies import TOPOLOGIES, Scene, TopologySettings, islands
from psocore.methods.pso.update import ParticleSwarm, SwarmSettings


@settings_part
class HybridIslandSettings(SwarmSettings):
    island_epochs: int = declare(
        50,
        "Island epochs",
        Whole(0, 1_000_000_000, 10),
        "How long the islands fly before mutation takes over.",
        live=True,
    )


class HybridIslands(ParticleSwarm[BoxProblem, HybridIslandSettings]):
    name = "hybrid-islands"
    help = "Islands find promising places; then each particle's best competes with a mutated child."

    def step(self, swarm: Swarm, settings: HybridIslandSettings, epoch: int) -> Swarm:
        if epoch < settings.island_epochs:
            return super().step(swarm, settings, epoch)
        children = mutants(swarm.own_bests, self.problem, self.rng)
        return next_swarm(swarm, children, self.evaluate(children), velocities=0 * children, network=swarm.network)

    def network(self, swarm: Swarm, settings: HybridIslandSettings) -> Network:
        return islands(Scene(swarm, self.problem, settings, self.rng))

    @classmethod
    def uses(cls, settings: HybridIslandSettings) -> tuple[str, ...]:
        flying = (name for name in super().uses(settings) if name not in TopologySettings.parameters())
        return (*flying, *TOPOLOGIES["islands"].uses, "island_epochs")

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: dict[str, Any]) -> dict[str, Any]:
        return {"population": 40} | super().defaults(problem, chosen)
