"""What methods, runs and views may ask of any problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from psocore.core.parameters import Declared, Parameter
from psocore.core.user_code import UserCode
from psocore.support.arrays import Array, Mask
from psocore.support.wording import vector

_MOST_DIMENSIONS_UNWALLED = 20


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
    reading = ""  # how a typed formula was understood
    untouched: Problem | None = None  # what it was before a person altered it
    code: UserCode | None = None  # where a plug-in gives the cost
    optimum: Optimum | None = None
    sign = 1.0  # -1 when maximising: methods see sign × value, people see the value
    cost_label = "Cost"
    usual_method = "pso"  # the one that `auto` stands for
    has_hard_constraints = False
    suits_lockstep = False  # its costs are quick, and depend on nothing but each row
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

    def start_positions(self, count: int, rng: np.random.Generator) -> Array:
        return self.random_positions(count, rng)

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

    def alternative(self) -> Alternative | None:
        return None

    def option_values(self) -> dict[str, Any]:
        return self.options.values()

    def options_used(self) -> dict[str, Parameter]:
        """The options that make a difference to it."""
        return self.options.parameters()

    def option_hints(self) -> dict[str, Any]:
        """The values in effect of options that may be left unset."""
        return {}

    def with_options(self, **values: Any) -> Problem:
        self.options.changed(**values)  # refuses any name, as there are no options
        return self


class BoxProblem(Problem):
    """Positions are points in a box."""

    def __init__(self, low: Array, high: Array) -> None:
        self.low, self.high, self.widths = low, high, high - low
        self.dimensions = len(low)
        self.diameter = float(np.linalg.norm(self.widths))
        # numpy compares with one number several times faster than with a row of equal numbers.
        self._low, self._high = (np.array(end[0]) if (end == end[0]).all() else end for end in (low, high))
        self._centred = bool((low == -high).all())

    def random_positions(self, count: int, rng: np.random.Generator) -> Array:
        return self.clip(self.low + self.widths * rng.random((count, self.dimensions)))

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

    def outside(self, positions: Array) -> Mask:
        return np.asarray(self.beyond(positions).any(axis=-1))

    def distances(self, a: Array, b: Array) -> Array:
        gap = a - b
        return np.sqrt(np.einsum("...i,...i->...", gap, gap))

    def facts(self, position: Array) -> list[Fact]:
        return [Fact("best", position.tolist(), "Position", vector(position, 5))]
