"""Defines `Method`. A method places a swarm, and makes each next swarm from the previous one."""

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

# These are the phases of one epoch, in the order in which a slow step shows them.
PHASES = "evaluate", "bests", "velocity", "move", "wall"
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
    # These are its own parameters, without the population and the stop rules.
    parameters: ClassVar[Mapping[str, Parameter]] = {}
    fewest_particles: ClassVar[int] = 1
    # This is false if local search does work that is not counted as evaluations.
    counts_all_work: ClassVar[bool] = True
    # If true, the method records how each move was made, and the inspector can preview it.
    explains_moves: ClassVar[bool] = False
    member: ClassVar[str] = "particle"  # This is the word for one member of the population.
    # This replaces the help of shared settings that mean something else to this method.
    setting_help: ClassVar[Mapping[str, str]] = {}
    may_restart: ClassVar[bool] = True  # This is false for a method that never converges.
    cost_shape: ClassVar[tuple[int, ...]] = ()  # It accepts only problems with this `cost_shape`.
    code: ClassVar[UserCode | None] = None

    def __init__(self, evaluate: Evaluator, rng: np.random.Generator) -> None:
        self.problem = cast(P, evaluate.problem)
        self.evaluate, self.rng = evaluate, rng
        self.memory: dict[str, Any] = {}  # Rules and plug-ins keep data here between epochs. The run rewinds it too.

    def start(self, settings: Settings) -> Swarm[State]:
        positions = self.start_positions(settings)
        return first_swarm(positions, self.evaluate(positions))

    def start_positions(self, settings: Settings) -> Array:
        if box := box_with_a_start(self.problem):
            return settings.of(Start).positions(box, settings.population, self.rng, self.is_restarting)
        return self.problem.random_positions(settings.population, self.rng)

    @property
    def is_restarting(self) -> bool:
        """Returns whether `start` is being called in the middle of a run."""
        return bool(np.any(self.evaluate.count))

    @abstractmethod
    def step(self, swarm: Swarm[State], settings: Settings, epoch: int) -> Swarm[State]:
        """Takes the swarm of `epoch`, and returns the swarm of the next epoch."""

    def has_diverged(self, swarm: Swarm[State]) -> Any:
        """Returns whether the swarm has diverged. If several runs step together, there is one flag for each run."""
        return False

    def particles(
        self,
        swarm: Swarm[State],
        settings: Settings,
        epoch: int,
        bests: tuple[Array, Array] | None = None,
        network: Network | None = None,
    ) -> Particles:
        """Returns the swarm under the textbook's names x, v, p and g.

        `bests` holds the personal best p and the neighbourhood best g. Without it, g is the best of the whole swarm.
        """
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
        """Returns the names of the settings that affect this method."""
        return ("population", *cls.parameters)

    @classmethod
    def defaults(cls, problem: P, chosen: Settings) -> dict[str, Any]:
        """Returns this method's defaults that differ from the classic ones.

        They may depend on the rule and the topology in `chosen`.
        """
        return {}

    @classmethod
    def check(cls, problem: P, settings: Settings) -> None:
        """Refuse settings that are each valid but that this method cannot work with."""

    @classmethod
    def phases(cls, moved: Swarm[Any]) -> dict[str, str]:
        """Returns the caption that a slow step shows for each of the `PHASES` that led to this swarm."""
        phases = {
            "evaluate": f"Evaluate: work out how good each {cls.member} is",
            "bests": f"Update bests: marked {cls.member}s are at their best so far",
            "move": f"Move: the method gives each {cls.member} its next position",
        }
        return phases | (_VELOCITY_PHASES if isinstance(moved.move, VelocityMove) else {})

    @classmethod
    def steps_together(cls, problem: P, settings: Settings) -> bool:
        """Returns whether `start` and `step` accept the arrays of many runs, which have one more axis in front."""
        return False

    @classmethod
    def kind_of_epoch(cls, settings: Settings) -> str:
        """Returns a name for the work that one epoch does.

        Runs with the same name can be compared epoch by epoch. Other runs must be compared by evaluations.
        """
        return cls.name
