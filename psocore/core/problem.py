"""Defines `Problem`, the interface through which methods, runs and views use any problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from psocore.core.constraints import INFEASIBLE, ConstraintRanking, Misses
from psocore.core.parameters import Declared, Parameter
from psocore.core.swarm import Swarm
from psocore.core.user_code import UserCode
from psocore.support.arrays import Array, Mask
from psocore.support.wording import short, vector

_MOST_DIMENSIONS_UNWALLED = 20
_INFINITY = np.array(np.inf)

Best = tuple[Array, float]  # a position, and its rank


class Origin(NamedTuple):
    """Holds the arguments with which the console can open the same problem again."""

    source: str
    columns: tuple[int, ...] | None = None  # counted from 1
    sheet: str | None = None


class Optimum(NamedTuple):
    cost: float
    label: str = "Known optimum"
    positions: Array | None = None


class Alternative(NamedTuple):
    """Describes another way to read a file, which the file's notes offer. It names an option and its value."""

    title: str
    option: str
    value: Any


class Fact(NamedTuple):
    """Holds one fact about a solution. JSON output uses `key`, and people see `label` and `text`."""

    key: str
    value: Any
    label: str = ""  # A fact without a label is not shown to people.
    text: str = ""


@dataclass(frozen=True)
class NoOptions(Declared):
    pass


class Problem(ABC):
    kind: ClassVar[str]  # This is the name that the console's -prob flag takes.
    name: str
    dimensions: int  # This is how many numbers one position has.
    diameter: float  # the largest distance between two positions
    options: Declared = NoOptions()
    origin: Origin | None = None  # This is None if the problem is not in any file.
    notes: tuple[str, ...] = ()  # These say what the file reader skipped or guessed.
    untouched: Problem | None = None  # This is the problem as it was before a person changed it.
    code: UserCode | None = None  # This is set if a plug-in computes the cost.
    optimum: Optimum | None = None
    sign = 1.0  # This is -1 when maximising. Methods see sign × value, and people see the value.
    cost_label = "Cost"
    usual_method = "pso"  # The setting `auto` chooses this method.
    cost_shape: tuple[int, ...] = ()  # (2,) for two objectives
    is_constrained = has_equalities = False
    has_hard_constraints = False  # Points that break a hard constraint are drawn again, and never evaluated.
    is_moving = False
    answer_count = np.inf  # how many different answers there are, where that is known
    is_binary = False  # every variable is 0 or 1
    suits_lockstep = False  # Each cost depends on nothing but its own row, and no user's code is run.
    axes: tuple[str, ...] = ()  # the names of the directions along which it can be viewed

    @abstractmethod
    def costs(self, positions: Array) -> Array:
        """Returns one cost for each row of `positions`."""

    @abstractmethod
    def random_positions(self, count: int, rng: np.random.Generator) -> Array: ...

    @abstractmethod
    def distances(self, a: Array, b: Array) -> Array:
        """Returns the distances between positions. The last axis holds the coordinates, and other axes broadcast."""

    @abstractmethod
    def facts(self, position: Array) -> list[Fact]:
        """Returns the facts that describe a solution to users.

        The first is the solution itself, with the key `best`.
        """

    def misses(self, positions: Array) -> Misses:
        return Misses.of(len(positions), [], [])

    def ranks(self, positions: Array, ranking: ConstraintRanking) -> Array:
        """Returns the ranks, which are the numbers that methods compare.

        A rank is the cost with the constraints taken into account. NaN becomes infinity.
        """
        costs = self.costs(positions)
        return np.fmin(ranking.ranks(costs, self.misses(positions)) if self.is_constrained else costs, _INFINITY)

    def costs_in(self, ranks: Any) -> Any:
        """Converts ranks to costs. A rank that stands for a constraint violation becomes infinity."""
        return np.where(ranks < INFEASIBLE, ranks, np.inf) if self.is_constrained else ranks

    def flaw(self, rank: float) -> str:
        """Returns the word to show instead of a rank that stands for a penalty, or else an empty text."""
        return "infeasible" * bool(self.costs_in(rank) != rank)

    def beats(self, ranks: Array, others: Array) -> Mask:
        return ranks < others

    def best_after(self, swarm: Swarm[Any], earlier: Best | None, ranking: ConstraintRanking) -> Best:
        """Returns the best position of the run and its rank, taking this swarm into account.

        On a moving landscape the earlier best is out of date, so it is ignored.
        """
        points, ranks = self.candidates(swarm, ranking)
        leader = ranks.argmin()
        rank = ranks.item(leader)
        return (points[leader].copy(), rank) if earlier is None or rank < earlier[1] or self.is_moving else earlier

    def candidates(self, swarm: Swarm[Any], ranking: ConstraintRanking) -> tuple[Array, Array]:
        """Returns the points from which the best of the swarm is chosen, and their ranks under the strict tolerance."""
        ranks = swarm.own_best_costs
        if ranking.is_lenient:
            ranks = np.fmin(ranking.strict.ranks(ranks, self.misses(swarm.own_bests)), _INFINITY)
        return swarm.own_bests, ranks

    def at(self, epoch: int) -> Problem:
        """Returns the problem as it is at that epoch. Only a moving problem changes."""
        return self

    def solution(self, positions: Array) -> Array:
        """Returns the points that are evaluated for these positions. They differ if, say, a variable is rounded."""
        return positions

    def swarm_facts(self, swarm: Swarm[Any]) -> list[Fact]:
        """Returns facts about the whole swarm, for results that consist of several solutions."""
        return []

    @property
    def best_label(self) -> str:
        """Returns the label of the best cost. It ends in "now" for a moving problem, which keeps no earlier best."""
        if self.cost_shape:
            return self.cost_label
        return f"Best {self.cost_label.lower()}" + (" now" if self.is_moving else "")

    def gap(self, value: Any) -> Any:
        """Returns how much worse a value is than the optimum, or NaN if the optimum is unknown."""
        return self.sign * (value - self.optimum.cost) if self.optimum else np.nan

    def gap_in_words(self, gap: float) -> str:
        return f"{short(gap)} {'above' if self.sign > 0 else 'below'} the optimum"

    def goal(self, tolerance: float) -> float | None:
        """Returns the value that is `tolerance` worse than the optimum, or None if the optimum is unknown or moves."""
        return self.optimum.cost + self.sign * tolerance if self.optimum and not self.is_moving else None

    def outside(self, positions: Array) -> Mask:
        return np.zeros(positions.shape[:-1], bool)

    def redraw_forbidden(self, positions: Array, skip: Mask | None, rng: np.random.Generator) -> Mask | None:
        """Replace, in place, positions that break a hard constraint. Returns the rows not to evaluate."""
        return skip

    def defaults(self) -> dict[str, Any]:
        """Returns this problem's default settings that differ from the classic ones."""
        return {}

    def format_1_defaults(self) -> dict[str, Any]:
        """Returns the values that files of format 1 get in place of the `defaults` that were added later."""
        return {}

    def usual_preset(self) -> str | None:
        """Returns the preset that applies if the user has not chosen how the swarm moves."""
        return None

    def read_back(self) -> tuple[dict[str, Any], list[tuple[str, str]]]:
        """Returns how a typed problem was understood: for JSON, and as labelled lines for people."""
        return {}, []

    def doubt_about_bounds(self, points: Array, is_feasible: bool) -> str:
        """Returns a warning if bounds that were only assumed may have spoiled a result with these points."""
        return ""

    def wider(self) -> dict[str, Any]:
        """Returns the options that widen the assumed bounds."""
        return {}

    def alternative(self) -> Alternative | None:
        return None

    def option_values(self) -> dict[str, Any]:
        return self.options.values()

    def options_used(self) -> dict[str, Parameter]:
        """Returns the options that affect this problem."""
        return self.options.parameters()

    def own_keywords(self) -> dict[str, Parameter]:
        """Returns the options that are a plug-in's keywords.

        They hide built-in settings or options of the same name.
        """
        return {}

    def option_hints(self) -> dict[str, Any]:
        """Returns the values that are in effect for options that may be left unset."""
        return {}

    def with_options(self, /, **values: Any) -> Problem:
        self.options.changed(**values)  # This refuses every name, because there are no options.
        return self


class BoxProblem(Problem):
    """In this kind of problem, a position is a point in a box."""

    takes_a_start = True  # a user can say where the particles start

    def __init__(self, low: Array, high: Array) -> None:
        self.low, self.high, self.widths = low, high, high - low
        self.dimensions = len(low)
        self.diameter = float(np.linalg.norm(self.widths))
        # numpy compares with one number several times faster than with a row of equal numbers.
        self._low, self._high = (np.array(end[0]) if (end == end[0]).all() else end for end in (low, high))
        self._centred = bool((low == -high).all())

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        return self.clip(self.low + self.widths * rng.random((count, self.dimensions)))

    def start_positions(self, count: int, rng: np.random.Generator, within: tuple[Array, Array] | None = None) -> Array:
        """Returns random start positions.

        `within` limits them to a part of the box, given by its low and high corner.
        """
        if within is None:
            return self.random_positions(count, rng)
        return self.clip(within[0] + (within[1] - within[0]) * rng.random((count, self.dimensions)))

    @property
    def coordinate_names(self) -> Sequence[str]:
        return self.axes if len(self.axes) == self.dimensions else [f"x{axis + 1}" for axis in range(self.dimensions)]

    def defaults(self) -> dict[str, Any]:
        """Chooses the damping wall if there are many dimensions.

        Most moves then leave the box along some axis, so the invisible wall would lose the swarm.
        """
        return {"wall": "damping"} if self.dimensions > _MOST_DIMENSIONS_UNWALLED else {}

    def clip(self, positions: Array) -> Array:
        raised = np.maximum(positions, self._low)
        return np.minimum(raised, self._high, out=raised)  # for a small swarm, twice as quick as np.clip

    def beyond(self, positions: Array) -> Mask:
        """Returns a mask of the coordinates that are out of bounds."""
        if self._centred:  # one comparison in place of two
            return abs(positions) > self._high
        return (positions < self._low) | (positions > self._high)

    def grid(self, through: Array, axes: tuple[int, ...], *ticks: Array) -> Array:
        """Returns a grid of positions that vary along `axes`, with the other coordinates taken from `through`.

        The array has one axis for each of `axes`, and a last axis for the coordinates.
        """
        grid = np.empty((*map(len, ticks), self.dimensions))
        grid[...] = through
        for axis, values in zip(axes, np.meshgrid(*ticks, indexing="ij", sparse=True), strict=True):
            grid[..., axis] = values
        return grid

    def outside(self, positions: Array) -> Mask:
        return np.asarray(self.beyond(positions).any(axis=-1))

    def distances(self, a: Array, b: Array) -> Array:
        gap = a - b
        return np.sqrt(np.einsum("...i,...i->...", gap, gap))

    def facts(self, position: Array) -> list[Fact]:
        return [Fact("best", position.tolist(), "Position", vector(position, 5))]
