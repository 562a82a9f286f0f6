"""What a method is: a way to place a swarm, and to make the next swarm from the last."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeVar, cast

import numpy as np

from psocore.core.evaluator import Evaluator
from psocore.core.moves import VelocityMove
from psocore.core.networks import Network
from psocore.core.parameters import Parameter
from psocore.core.particles import Particles
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.core.start import Start, box_with_a_start
from psocore.core.swarm import State, Swarm, first_swarm
from psocore.core.user_code import UserCode
from psocore.support.arrays import Array, rows_of

P = TypeVar("P", bound=Problem)

PHASES = "evaluate", "bests", "velocity", "move", "wall"  # of one epoch, in the order in which a slow step shows them
_VELOCITY_PHASES = {
    "velocity": "Build the velocity: add its terms, head to tail",
    "move": "Move: add the velocity to the position",
    "wall": "Wall: deal with the marked particles, which left the bounds",
}


class Method(ABC, Generic[P, State]):
    """A subclass decorated with `@method` appears in the window, on the console and in experiments."""

    name: ClassVar[str]
    title: ClassVar[str]
    help: ClassVar[str]
    solves: ClassVar[type]  # the class of problem that it accepts
    parameters: ClassVar[Mapping[str, Parameter]] = {}  # its own, besides the population and the stop rules
    fewest_particles: ClassVar[int] = 1
    counts_all_work: ClassVar[bool] = True  # not where local search does work that is no evaluation
    explains_moves: ClassVar[bool] = False  # it records how each move came about, which the inspector can preview
    member: ClassVar[str] = "particle"  # what one of its population is called
    setting_help: ClassVar[Mapping[str, str]] = {}  # for shared settings that mean something else to this method
    may_restart: ClassVar[bool] = True  # not where it never converges
    cost_shape: ClassVar[tuple[int, ...]] = ()  # that of the problems it accepts
    code: ClassVar[UserCode | None] = None

    def __init__(self, evaluate: Evaluator, rng: np.random.Generator) -> None:
        self.problem = cast(P, evaluate.problem)
        self.evaluate, self.rng = evaluate, rng
        self.memory: dict[str, Any] = {}  # what rules and plug-ins keep between epochs; the run rewinds it

    def start(self, settings: Settings) -> Swarm[State]:
        positions = self.start_positions(settings)
        return first_swarm(positions, self.evaluate(positions))

    def start_positions(self, settings: Settings) -> Array:
        if box := box_with_a_start(self.problem):
            return settings.of(Start).positions(box, settings.population, self.rng, self.is_restarting)
        return self.problem.random_positions(settings.population, self.rng)

    @property
    def is_restarting(self) -> bool:
        """Whether `start` is called in the middle of a run."""
        return bool(np.any(self.evaluate.count))

    @abstractmethod
    def step(self, swarm: Swarm[State], settings: Settings, epoch: int) -> Swarm[State]:
        """The swarm that follows the one of `epoch`."""

    def has_diverged(self, swarm: Swarm[State]) -> Any:
        """A flag; one for each run, where several step together."""
        return False

    def particles(
        self,
        swarm: Swarm[State],
        settings: Settings,
        epoch: int,
        bests: tuple[Array, Array] | None = None,
        network: Network | None = None,
    ) -> Particles:
        """The swarm in the textbook's letters. Without `bests`, which are p and g, g is the best of all."""
        x = swarm.positions
        v = np.zeros_like(x) if swarm.velocities is None else swarm.velocities
        p, g = bests or (
            swarm.own_bests,
            np.broadcast_to(rows_of(swarm.own_bests, swarm.own_best_costs.argmin(-1, keepdims=True)), x.shape),
        )
        return Particles(
            x,
            v,
            p,
            g,
            swarm.costs,
            swarm.own_best_costs,
            epoch,
            self.memory,
            network or swarm.network,
            settings,
            self.evaluate,
        )

    @classmethod
    def accepts(cls, problem: Problem) -> bool:
        return isinstance(problem, cls.solves) and problem.cost_shape == cls.cost_shape

    @classmethod
    def uses(cls, settings: Settings) -> tuple[str, ...]:
        """The names of the settings that make a difference to it."""
        return ("population", *cls.parameters)

    @classmethod
    def defaults(cls, problem: P, chosen: Settings) -> dict[str, Any]:
        """Where it departs from the classic defaults. That may depend on the rule and topology `chosen`."""
        return {}

    @classmethod
    def check(cls, problem: P, settings: Settings) -> None:
        """Refuse settings that are each valid but that this method cannot work with."""

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        """What a slow step says in each of the `PHASES` that the step to this swarm had."""
        phases = {
            "evaluate": f"Evaluate: work out how good each {cls.member} is",
            "bests": f"Update bests: marked {cls.member}s are at their best so far",
            "move": f"Move: the method gives each {cls.member} its next position",
        }
        return phases | (_VELOCITY_PHASES if isinstance(moved.move, VelocityMove) else {})

    @classmethod
    def steps_together(cls, problem: P, settings: Settings) -> bool:
        """Whether `start` and `step` work on the arrays of many runs, which have one more axis in front."""
        return False

    @classmethod
    def kind_of_epoch(cls, settings: Settings) -> str:
        """Runs can be compared epoch by epoch only where this is the same; otherwise by evaluations."""
        return cls.name
