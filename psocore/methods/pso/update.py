"""Particle swarm optimisation in continuous space. Start reading here."""

from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from psocore.core.method import Method, Network, Swarm, first_swarm, next_swarm, settings_part
from psocore.core.moves import VelocityMove
from psocore.core.problem import BoxProblem
from psocore.methods.pso.rules import RULES, VelocitySettings, limit_speed
from psocore.methods.pso.topologies import TopologySettings, network_for, topology_defaults, topology_uses
from psocore.methods.pso.walls import WALLS, Moved, WallSettings
from psocore.support.arrays import Array, Indices

_RUNAWAY_SPEED = 1e30  # in diameters of the box; far past any return, and far short of overflow


@settings_part
class SwarmSettings(WallSettings, TopologySettings, VelocitySettings):
    pass


B = TypeVar("B", bound=BoxProblem)
S = TypeVar("S", bound=SwarmSettings)


class ParticleSwarm(Method[B, S], Generic[B, S]):
    name = "pso"
    help = "The plain swarm: inertia, a pull to each particle's own best, and a pull to its informants' best."
    solves: ClassVar[type] = BoxProblem
    adjustment = ""  # what the inspector calls a change of position after the wall

    def start(self, settings: S) -> Swarm:
        x = self.start_positions(settings)
        v = np.zeros(x.shape)
        if settings.start_speed:
            v = settings.start_speed * self.problem.widths * self.rng.uniform(-1, 1, x.shape)
        swarm = first_swarm(x, self.evaluate(x), velocities=v)
        return swarm._replace(network=self.network(swarm, settings))

    def step(self, swarm: Swarm, settings: S, epoch: int) -> Swarm:
        assert swarm.velocities is not None
        x, v, rule = swarm.positions, swarm.velocities, RULES[settings.rule]
        network = self.network(swarm, settings)
        leaders = network.leaders(swarm.own_best_costs)
        p, g = self.attractors(swarm, network, leaders)

        forces = rule.forces(x, v, p, g, rule.weights(settings, epoch), self.rng)
        velocity = forces.total()
        if settings.speed_limit:
            velocity = limit_speed(
                velocity, settings.speed_limit * self.problem.widths, settings.redraw_speed, self.rng
            )
        moved = WALLS[settings.wall].apply(x + velocity, velocity, self.problem, self.rng)

        end = self.adjust(moved, swarm, network, settings)
        costs = self.evaluate(end.x, end.outside)
        move = VelocityMove(x, v, p, g, leaders, forces, velocity, moved.x, end.x, self.adjustment)
        return next_swarm(swarm, end.x, costs, end.v, network, move)

    def has_diverged(self, swarm: Swarm) -> bool:
        v = swarm.velocities
        return v is not None and float(np.abs(v).max()) > _RUNAWAY_SPEED * self.problem.diameter

    # The four places at which the swarm's relatives depart from it.

    def start_positions(self, settings: S) -> Array:
        return self.problem.start_positions(settings.population, self.rng)

    def network(self, swarm: Swarm, settings: S) -> Network:
        return network_for(swarm, self.problem, settings, self.rng)

    def attractors(self, swarm: Swarm, network: Network, leaders: Indices) -> tuple[Array, Array]:
        """p and g for every particle."""
        return swarm.own_bests, swarm.own_bests.take(leaders, axis=0)

    def adjust(self, moved: Moved, swarm: Swarm, network: Network, settings: S) -> Moved:
        """A last say before the new positions are evaluated."""
        return moved

    @classmethod
    def uses(cls, settings: S) -> tuple[str, ...]:
        limit = ("speed_limit", "redraw_speed") if settings.speed_limit else ("speed_limit",)
        velocity = ("c1", "c2", "rule", *RULES[settings.rule].uses, *limit, "start_speed")
        return ("population", *velocity, *topology_uses(settings), "wall")

    @classmethod
    def defaults(cls, problem: B, chosen: dict[str, Any]) -> dict[str, Any]:
        for_rule = RULES[chosen.get("rule", "inertia")].defaults
        return for_rule | topology_defaults((for_rule | chosen).get("topology"))

    @classmethod
    def check(cls, settings: S) -> None:
        RULES[settings.rule].weights(settings, 0)
