"""NichePSO (Brits, Engelbrecht and van den Bergh, 2002): lone particles start sub-swarms where they come to rest.

    main swarm   v ← w·v + c1·r1·(p − x)
    sub-swarm    v ← w·v + c1·r1·(p − x) + c2·r2·(g − x),   with g the best p of the sub-swarm

The founding rule, the cap on a sub-swarm's reach and the leader's probe are ours.
"""

from typing import Any

import numpy as np

from psocore.core.method_registry import method
from psocore.core.networks import Groups, Network
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.methods.pso.topologies import RADIUS
from psocore.methods.pso.update import ParticleSwarm
from psocore.methods.pso.walls import Moved
from psocore.support.arrays import Array, Indices

_PATIENCE = 3  # After so many epochs without a new personal best p, a particle counts as at rest.

Stalls = Indices  # for each particle, the epochs since its personal best improved
WITHOUT_TOPOLOGY = {name: parameter for name, parameter in ParticleSwarm.parameters.items() if name != "topology"}


def mutants(parents: Array, box: BoxProblem, rng: np.random.Generator) -> Array:
    """Returns the parents after Gaussian steps.

    Step sizes range from a tenth of the box's width to a millionth, and large ones are more common.
    """
    sizes = 10 ** (-1 - 5 * rng.random((len(parents), 1)) ** 2)
    return box.clip(parents + sizes * box.widths * rng.standard_normal(parents.shape))


@method
class Niching(ParticleSwarm[BoxProblem, Stalls]):
    name = "niching"
    title = "Niching PSO"
    help = "Finds several optima: particles search alone, then found sub-swarms where they settle."
    parameters = WITHOUT_TOPOLOGY | {"radius": RADIUS}
    adjustment = "leader's probe"

    def start(self, settings: Settings) -> Swarm[Stalls]:
        return super().start(settings)._replace(state=np.zeros(settings.population, int))

    def step(self, swarm: Swarm[Stalls], settings: Settings, epoch: int) -> Swarm[Stalls]:
        moved = super().step(swarm, settings, epoch)
        return moved._replace(state=np.where(moved.own_best_costs < swarm.own_best_costs, 0, swarm.state + 1))

    def network(self, swarm: Swarm[Stalls], settings: Settings, epoch: int) -> Network:
        if not isinstance(swarm.network, Groups):
            return Groups(np.full(len(swarm.positions), -1))
        groups = swarm.network.groups.copy()
        self._merge_and_absorb(swarm, groups, settings.radius * self.problem.diameter)
        self._found(swarm, groups)
        return Groups(groups)

    def attractors(self, swarm: Swarm[Stalls], network: Network, leaders: Indices) -> tuple[Array, Array]:
        """Returns the personal best p and the neighbourhood best g.

        In the main swarm g is x, so there is no social term.
        """
        assert network.groups is not None
        return swarm.own_bests, np.where(network.groups[:, None] >= 0, swarm.own_bests[leaders], swarm.positions)

    def adjust(self, moved: Moved, swarm: Swarm[Stalls], network: Network, settings: Settings) -> Moved:
        """Moves each leader to a random point near its personal best p.

        Otherwise a sub-swarm of two would soon stop.
        """
        assert network.groups is not None
        group_leaders = np.unique(network.leaders(swarm.own_best_costs)[network.groups >= 0])
        probes = mutants(swarm.own_bests[group_leaders], self.problem, self.rng)
        return moved.with_particles(group_leaders, probes, probes - swarm.own_bests[group_leaders])

    def _found(self, swarm: Swarm[Stalls], groups: Indices) -> None:
        for settled in np.flatnonzero((groups < 0) & (swarm.state >= _PATIENCE)):
            if groups[settled] < 0:
                groups[settled] = settled
                if len(free := np.flatnonzero(groups < 0)):
                    gaps = self.problem.distances(swarm.positions[free], swarm.positions[settled])
                    groups[free[gaps.argmin()]] = settled

    def _merge_and_absorb(self, swarm: Swarm[Stalls], groups: Indices, widest: float) -> None:
        """Merges sub-swarms that overlap, and absorbs lone particles that enter one.

        A sub-swarm's radius reaches from its best point to its farthest member. The radius is limited, or one sub-swarm
        would absorb all the others.
        """
        leaders = Groups(groups).leaders(swarm.own_best_costs)
        group_leaders = np.unique(leaders[groups >= 0])
        reach = np.zeros(len(groups))
        np.maximum.at(reach, leaders, self.problem.distances(swarm.positions, swarm.own_bests[leaders]))
        reach = np.clip(reach, widest / 50, widest / 2)
        waiting = group_leaders[swarm.own_best_costs[group_leaders].argsort(kind="stable")]
        while len(waiting):
            group_leader, others = waiting[0], waiting[1:]
            centre = swarm.own_bests[group_leader]
            overlap = self.problem.distances(swarm.own_bests[others], centre) <= reach[group_leader] + reach[others]
            entered = (groups < 0) & (self.problem.distances(swarm.positions, centre) < reach[group_leader])
            groups[entered | (leaders[:, None] == others[overlap]).any(axis=1)] = groups[group_leader]
            waiting = others[~overlap]

    @classmethod
    def defaults(cls, problem: BoxProblem, chosen: Settings) -> dict[str, Any]:
        own = {"population": 60, "w": 0.7, "c1": 1.2, "c2": 1.2, "start_speed": 0.05}
        return own | super().defaults(problem, chosen)
