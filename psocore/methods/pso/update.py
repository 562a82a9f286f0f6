"""Particle swarm optimisation: one epoch, as the textbooks give it. Start reading here.

    v ← w·v + c1·r1·(p − x) + c2·r2·(g − x)
    x ← x + v

x is a particle's position and v its velocity. Its personal best p is the best position that it has found so far,
and its neighbourhood best g is the best p in its neighbourhood.
r1 and r2 are uniform in [0, 1), drawn afresh for every coordinate. The swarm is Kennedy and Eberhart's (1995),
and the inertia weight w is Shi and Eberhart's (1998).

Each array has a row for every particle. With one more axis in front, the same lines step many runs at once.
"""

from typing import Any, ClassVar, Generic, TypeVar

from numpy.random import Generator

from psocore.core.method import Method
from psocore.core.method_registry import method
from psocore.core.moves import Factors, Terms, VelocityMove
from psocore.core.networks import Network
from psocore.core.particles import Particles
from psocore.core.problem import BoxProblem
from psocore.core.settings import Settings
from psocore.core.swarm import State, Swarm, first_swarm, next_swarm
from psocore.methods.pso.by_hand import ONE_BY_ONE, ByHand
from psocore.methods.pso.one_by_one import step_one_by_one
from psocore.methods.pso.speed import Speed, has_run_away, limit_speed, start_velocities
from psocore.methods.pso.topology import TOPOLOGY, network_for
from psocore.methods.pso.velocity_rule import RULE, check_rule, velocity_rule
from psocore.methods.pso.walls import WALL, WALLS, Moved
from psocore.support.arrays import Array, Indices, rows_of
from psocore.support.errors import InputError

B = TypeVar("B", bound=BoxProblem)
_STEP_TOGETHER = "pso", "tracking"  # The other variants of PSO are written for one run at a time.


def pso_equation(swarm: Particles, w: float, c1: float, c2: float, r1: Array, r2: Array) -> Terms:
    """Returns the three terms of the new velocity. The brackets fix the rounding, on which saved runs depend."""
    x, v, p, g = swarm.x, swarm.v, swarm.p, swarm.g
    inertia = w * v
    cognitive = c1 * (r1 * (p - x))
    social = c2 * (r2 * (g - x))
    return Terms({"inertia": inertia, "cognitive": cognitive, "social": social}, Factors(w, c1, c2, r1, r2))


@velocity_rule(title="Constant inertia")
def inertia(swarm: Particles, rng: Generator, w: float = 0.4, c1: float = 2.0, c2: float = 2.0) -> Terms:
    """The textbook rule, with a constant w."""
    r = rng.random((2, *swarm.x.shape))
    return pso_equation(swarm, w, c1, c2, r[0], r[1])


@method
class ParticleSwarm(Method[B, State], Generic[B, State]):
    name = "pso"
    title = "PSO"
    help = "The plain particle swarm: inertia, a pull to the personal best p, and a pull to the neighbourhood best g."
    solves: ClassVar[type] = BoxProblem
    parameters = {"rule": RULE, "topology": TOPOLOGY, "wall": WALL} | Speed.parameters() | ByHand.parameters()
    explains_moves = True
    adjustment = ""  # The inspector shows this name for any change that `adjust` makes to a position.

    def start(self, settings: Settings) -> Swarm[State]:
        x, is_first = self.start_positions(settings), not self.is_restarting
        v = start_velocities(x.shape, settings.of(Speed), self.problem, self.rng)
        swarm = first_swarm(x, self.evaluate(x), v)
        if settings.of(ByHand).given and is_first:
            swarm = settings.of(ByHand).started(swarm, self.problem, self.evaluate)
        return swarm._replace(network=self.network(swarm, settings, 0))

    def step(self, swarm: Swarm[State], settings: Settings, epoch: int) -> Swarm[State]:
        if settings.of(ByHand).update == ONE_BY_ONE:
            return step_one_by_one(self, swarm, self.network(swarm, settings, epoch), settings, epoch)
        box, rng = self.problem, self.rng

        # 1. Each particle looks up its personal best p and its neighbourhood best g.
        network = self.network(swarm, settings, epoch)
        leaders = network.leaders(swarm.own_best_costs)
        p, g = self.attractors(swarm, network, leaders)

        # 2. The velocity rule, `inertia` above unless another is chosen, gives the terms of the new v.
        old = self.particles(swarm, settings, epoch, (p, g), network)
        terms = settings.part("rule").terms(old, rng)
        v = limit_speed(terms.total(), settings.of(Speed), box, rng)

        # 3. The particle moves to x + v, and the wall deals with it if that takes it out of bounds.
        walled = WALLS[settings.wall].apply(old.x + v, v, box, rng)
        new = self.adjust(walled, swarm, network, settings)

        # 4. The new position is evaluated. If its cost is the particle's lowest so far, it becomes the personal best p.
        costs = self.evaluate(new.x, skip=new.outside)
        move = VelocityMove(old.x, old.v, p, g, leaders, terms, v, walled.x, new.x, self.adjustment)
        return next_swarm(swarm, new.x, costs, new.v, network, move)

    def has_diverged(self, swarm: Swarm[State]) -> Any:
        return has_run_away(swarm.velocities, self.problem)

    # The variants of PSO override these three methods.

    def network(self, swarm: Swarm[State], settings: Settings, epoch: int) -> Network:
        return network_for(self, swarm, settings, epoch)

    def attractors(self, swarm: Swarm[State], network: Network, leaders: Indices) -> tuple[Array, Array]:
        """Returns the personal best p and the neighbourhood best g of every particle."""
        return swarm.own_bests, rows_of(swarm.own_bests, leaders)

    def adjust(self, moved: Moved, swarm: Swarm[State], network: Network, settings: Settings) -> Moved:
        """A variant can override this to change the new positions before they are evaluated."""
        return moved

    # These methods say which settings PSO uses, and check them.

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        idle = ByHand.parameters().keys() - {*settings.of(ByHand).given, *["update"] * (cls is ParticleSwarm)}
        idle |= set() if settings.speed_limit else {"redraw_speed"}
        own = [name for name in cls.parameters if name not in idle]
        of_topology = settings.part("topology").parameters if "topology" in own else ()
        scheduled = ("schedule",) if settings.max_evaluations and settings.part("rule").may_follow_progress else ()
        return ("population", *settings.part("rule").parameters, *own, *of_topology, *scheduled)

    @classmethod
    def defaults(cls, problem: B, chosen: Settings) -> dict[str, Any]:
        return dict(chosen.part("rule").defaults | chosen.part("topology").defaults)

    @classmethod
    def steps_together(cls, problem: B, settings: Settings) -> bool:
        return cls.name in _STEP_TOGETHER and settings.part("topology").fixed and settings.of(ByHand) == ByHand()

    @classmethod
    def check(cls, problem: B, settings: Settings) -> None:
        check_rule(problem, settings)
        settings.of(ByHand).check(problem, settings.population)
        if cls is not ParticleSwarm and settings.of(ByHand).update == ONE_BY_ONE:
            raise InputError(f"update must be all-at-once for {cls.name}; only pso moves its particles one by one")
