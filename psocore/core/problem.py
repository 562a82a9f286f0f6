"""What methods, runs and views may ask of any problem."""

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
    """What to give the console to open the same problem again."""

    source: str
    columns: tuple[int, ...] | None = None  # counted from 1
    sheet: str | None = None


class Optimum(NamedTuple):
    cost: float
    label: str = "Known optimum"
    positions: Array | None = None


class Alternative(NamedTuple):
    """Another reading of a file, which its notes offer: an option, and the value to give it."""

    title: str
    option: str
    value: Any


class Fact(NamedTuple):
    """One thing worth telling about a solution: `key` in JSON, `label` and `text` for people."""

    key: str
    value: Any
    label: str = ""  # no label: for programs only
    text: str = ""


@dataclass(frozen=True)
class NoOptions(Declared):
    pass


class Problem(ABC):
    kind: ClassVar[str]  # as the console's -prob spells it
    name: str
    dimensions: int  # the numbers in one position
    diameter: float  # the largest distance between two positions
    options: Declared = NoOptions()
    origin: Origin | None = None  # None for an instance that exists in no file
    notes: tuple[str, ...] = ()  # what its reader skipped or guessed
    untouched: Problem | None = None  # what it was before a person altered it
    code: UserCode | None = None  # where a plug-in gives the cost
    optimum: Optimum | None = None
    sign = 1.0  # -1 when maximising: methods see sign × value, people see the value
    cost_label = "Cost"
    usual_method = "pso"  # the one that `auto` stands for
    cost_shape: tuple[int, ...] = ()  # (2,) for two objectives
    is_constrained = has_equalities = False
    has_hard_constraints = False  # points that break them are drawn anew, and never evaluated
    is_moving = False
    answer_count = np.inf  # how many different answers there are, where that is known
    is_binary = False  # every variable is 0 or 1
    suits_lockstep = False  # Each cost depends on nothing but its own row, and no user's code is run.
    axes: tuple[str, ...] = ()  # the names of the directions along which it can be viewed

    @abstractmethod
    def costs(self, positions: Array) -> Array:
        """One cost for each row."""

    @abstractmethod
    def random_positions(self, count: int, rng: np.random.Generator) -> Array: ...

    @abstractmethod
    def distances(self, a: Array, b: Array) -> Array:
        """How far apart positions are, along the last axis. Other axes broadcast."""

    @abstractmethod
    def facts(self, position: Array) -> list[Fact]:
        """A solution as users want it. The first fact is the solution itself, under the key `best`."""

    def misses(self, positions: Array) -> Misses:
        return Misses.of(len(positions), [], [])

    def ranks(self, positions: Array, ranking: ConstraintRanking) -> Array:
        """What methods compare: the costs, with the constraints taken into account, and NaN made infinite."""
        costs = self.costs(positions)
        return np.fmin(ranking.ranks(costs, self.misses(positions)) if self.is_constrained else costs, _INFINITY)

    def costs_in(self, ranks: Any) -> Any:
        """Infinite for those that are a violation and no cost."""
        return np.where(ranks < INFEASIBLE, ranks, np.inf) if self.is_constrained else ranks

    def beats(self, ranks: Array, others: Array) -> Mask:
        return ranks < others

    def best_after(self, swarm: Swarm[Any], earlier: Best | None, ranking: ConstraintRanking) -> Best:
        """The best of the run, now that it has got to this swarm. On a moving landscape no record stands."""
        points, ranks = self.candidates(swarm, ranking)
        leader = ranks.argmin()
        rank = ranks.item(leader)
        return (points[leader].copy(), rank) if earlier is None or rank < earlier[1] or self.is_moving else earlier

    def candidates(self, swarm: Swarm[Any], ranking: ConstraintRanking) -> tuple[Array, Array]:
        """Returns the points among which the swarm's best is, and their ranks. No leniency applies to these."""
        ranks = swarm.own_best_costs
        if ranking.is_lenient:
            ranks = np.fmin(ranking.strict.ranks(ranks, self.misses(swarm.own_bests)), _INFINITY)
        return swarm.own_bests, ranks

    def at(self, epoch: int) -> Problem:
        """What a problem that moves has become by then."""
        return self

    def solution(self, positions: Array) -> Array:
        """The points that are evaluated for these positions, as where a variable is rounded."""
        return positions

    def swarm_facts(self, swarm: Swarm[Any]) -> list[Fact]:
        """Results that are more than one solution."""
        return []

    @property
    def best_label(self) -> str:
        """Where no record is kept, the figure is that of the moment."""
        if self.cost_shape:
            return self.cost_label
        return f"Best {self.cost_label.lower()}" + (" now" if self.is_moving else "")

    def gap(self, value: Any) -> Any:
        """How much worse than the optimum a value is; NaN where none is known."""
        return self.sign * (value - self.optimum.cost) if self.optimum else np.nan

    def gap_in_words(self, gap: float) -> str:
        return f"{short(gap)} {'above' if self.sign > 0 else 'below'} the optimum"

    def goal(self, tolerance: float) -> float | None:
        """The value that is so much worse than the optimum. One that moves is never reached for good."""
        return self.optimum.cost + self.sign * tolerance if self.optimum and not self.is_moving else None

    def outside(self, positions: Array) -> Mask:
        return np.zeros(positions.shape[:-1], bool)

    def redraw_forbidden(self, positions: Array, skip: Mask | None, rng: np.random.Generator) -> Mask | None:
        """Replace, in place, positions that break a hard constraint. Returns the rows not to evaluate."""
        return skip

    def defaults(self) -> dict[str, Any]:
        """Settings in which this problem departs from the classic defaults."""
        return {}

    def format_1_defaults(self) -> dict[str, Any]:
        """What files of format 1 get in place of those of `defaults` that came later."""
        return {}

    def usual_preset(self) -> str | None:
        """The preset that it gets while nobody has said how the swarm is to move."""
        return None

    def read_back(self) -> tuple[dict[str, Any], list[tuple[str, str]]]:
        """Returns how a typed problem was understood: for JSON, and as labelled lines for people."""
        return {}, []

    def doubt_about_bounds(self, points: Array, is_feasible: bool) -> str:
        """Says why bounds that were only assumed may have spoiled a result that has these points, if they may."""
        return ""

    def wider(self) -> dict[str, Any]:
        """Returns the options that widen the assumed bounds."""
        return {}

    def alternative(self) -> Alternative | None:
        return None

    def option_values(self) -> dict[str, Any]:
        return self.options.values()

    def options_used(self) -> dict[str, Parameter]:
        """The options that make a difference to it."""
        return self.options.parameters()

    def own_keywords(self) -> dict[str, Parameter]:
        """The options that are a plug-in's keywords, and hide any of our settings or options with the same name."""
        return {}

    def option_hints(self) -> dict[str, Any]:
        """The values in effect of options that may be left unset."""
        return {}

    def with_options(self, /, **values: Any) -> Problem:
        self.options.changed(**values)  # refuses any name, as there are no options
        return self


class BoxProblem(Problem):
    """Positions are points in a box."""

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
        """`within` holds the low and the high corner of a part of the box."""
        if within is None:
            return self.random_positions(count, rng)
        return self.clip(within[0] + (within[1] - within[0]) * rng.random((count, self.dimensions)))

    @property
    def coordinate_names(self) -> Sequence[str]:
        return self.axes if len(self.axes) == self.dimensions else [f"x{axis + 1}" for axis in range(self.dimensions)]

    def defaults(self) -> dict[str, Any]:
        """In many dimensions most moves leave the box along some axis, and the invisible wall loses the swarm."""
        return {"wall": "damping"} if self.dimensions > _MOST_DIMENSIONS_UNWALLED else {}

    def clip(self, positions: Array) -> Array:
        raised = np.maximum(positions, self._low)
        return np.minimum(raised, self._high, out=raised)  # for a small swarm, twice as quick as np.clip

    def beyond(self, positions: Array) -> Mask:
        """Which coordinates are out of bounds."""
        if self._centred:  # one comparison in place of two
            return abs(positions) > self._high
        return (positions < self._low) | (positions > self._high)

    def grid(self, through: Array, axes: tuple[int, ...], *ticks: Array) -> Array:
        """Positions along `axes`, with the other coordinates as in `through`: an axis for each, and one for those."""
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
