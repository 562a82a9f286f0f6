"""Touches: what a person does to the swarm or the problem during a run. They are recorded, and replayed exactly."""

from __future__ import annotations

import dataclasses
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import Any, ClassVar, TypeVar

import numpy as np

from psocore.core.evaluator import Evaluator
from psocore.core.given import check_within
from psocore.core.problem import BoxProblem, Problem
from psocore.core.progress import Progress
from psocore.core.swarm import SharedMemory, first_swarm
from psocore.support import limits
from psocore.support.arrays import Array, Indices
from psocore.support.errors import InputError, look_up, quoted

TOUCHES: dict[str, type[Touch]] = {}
T = TypeVar("T", bound=type["Touch"])
P = TypeVar("P", bound=Problem)


class Touch(ABC):
    """A touch is a frozen dataclass of numbers and lists of numbers. Particles, cities and points count from 0."""

    name: ClassVar[str]  # in scenario files
    __dataclass_fields__: ClassVar[dict[str, Any]]

    @abstractmethod
    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        """Returns the same epoch after the touch.

        Its evaluations are not counted, because the method did not make them.
        """

    def merged(self, later: Touch) -> Touch | None:
        """Returns one touch that replaces this one and the next, as in a drag, or None if they cannot be merged."""
        return None

    def table(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        return {"do": self.name} | {name: value for name, value in values.items() if value is not None}


def touch(kind: T) -> T:
    TOUCHES[kind.name] = kind
    return kind


def read_touch(table: Mapping[str, Any]) -> Touch:
    kind = look_up("touch", table.get("do"), TOUCHES)
    try:
        return kind(**{name: value for name, value in table.items() if name != "do"})
    except TypeError:
        fields = ", ".join(field.name for field in dataclasses.fields(kind))
        raise InputError(f"a {kind.name} touch takes {fields}; not {quoted(sorted(table.keys() - {'do'}))}") from None


def numbers(value: Any, what: str, *shape: int | None) -> Array:
    """Returns `value` as an array of finite numbers with that shape. None in the shape allows any length."""
    try:
        array = np.array(value, dtype=float)
    except (TypeError, ValueError, OverflowError):
        array = np.array(np.nan)
    fits = array.ndim == len(shape) and all(n in (None, m) and m for n, m in zip(shape, array.shape, strict=True))
    if not (fits and (abs(array) <= limits.MAGNITUDE).all()):
        wanted = " of ".join(f"a list of {n or 'some'}" for n in shape) + " numbers" if shape else "a number"
        raise InputError(f"{what} must be {wanted}, not {quoted(value)}")
    return array


def indices(value: Any, what: str, count: int, *shape: int | None) -> Indices:
    array = numbers(value, what, *shape)
    if not ((array == array.round()) & (array >= 0) & (array < count)).all():
        raise InputError(f"{what} must be whole and from 0 to {count - 1}, not {quoted(value)}")
    return array.astype(int)


def problem_of(progress: Progress, kind: type[P], name: str) -> P:
    if not isinstance(progress.problem, kind):
        raise InputError(f"a {name} touch cannot be made on {progress.problem.name}")
    return progress.problem


def with_problem(progress: Progress, problem: Problem, convert: Callable[[Array], Array] = lambda x: x) -> Progress:
    """Carry the swarm over to a changed problem. All remembered costs are out of date, so they are evaluated again."""
    problem.untouched, problem.origin = progress.problem.untouched or progress.problem, None
    swarm, count = progress.swarm, len(progress.swarm.positions)
    places = convert(np.concatenate([swarm.positions, swarm.own_bests, progress.best[None]]))
    progress = progress._replace(problem=problem)
    costs = _ranks(progress, places)
    own = np.where(costs[:count] < costs[count:-1], np.arange(count), count + np.arange(count))
    swarm = swarm._replace(
        positions=places[:count], costs=costs[:count], own_bests=places[own], own_best_costs=costs[own]
    )
    keeps_places = np.array_equal(swarm.positions, progress.swarm.positions)
    swarm = swarm._replace(finished=False, move=swarm.move if keeps_places and swarm.velocities is not None else None)
    candidates = first_swarm(places, costs)
    progress = progress._replace(
        swarm=swarm, previous=progress.previous if keeps_places else swarm, improved_at=progress.epoch
    )
    return progress.with_best(problem.at(progress.epoch).best_after(candidates, None, progress.ranking))


def _ranks(progress: Progress, positions: Array) -> Array:
    evaluate = Evaluator(progress.problem.at(progress.epoch), np.random.default_rng(0))
    evaluate.ranking = progress.ranking
    return evaluate(positions, skip=progress.problem.outside(positions))


def _with_particles(progress: Progress, rows: Indices, places: Array, forgetting: bool) -> Progress:
    """Put some particles at other positions, with zero velocity."""
    swarm, new_costs = progress.swarm, _ranks(progress, places)

    def replaced(old: Array, new: Any, which: Any = slice(None)) -> Array:
        array = old.copy()
        array[rows[which]] = new[which]
        return array

    better = forgetting | progress.problem.beats(new_costs, swarm.own_best_costs[rows])
    swarm = swarm._replace(
        positions=replaced(swarm.positions, places),
        costs=replaced(swarm.costs, new_costs),
        own_bests=replaced(swarm.own_bests, places, better),
        own_best_costs=replaced(swarm.own_best_costs, new_costs, better),
        velocities=None if swarm.velocities is None else replaced(swarm.velocities, 0 * places),
        move=None,
        finished=False,
    )
    previous = progress.previous._replace(positions=replaced(progress.previous.positions, places))
    progress = progress._replace(swarm=swarm, previous=previous, improved_at=progress.epoch, diverged=False)
    earlier = progress.best, progress.best_rank
    return progress.with_best(progress.problem.at(progress.epoch).best_after(swarm, earlier, progress.ranking))


def _with_best_anew(progress: Progress) -> Progress:
    """Finds the best of the run again, because it may have been a personal best p that a person has replaced."""
    return progress.with_best(progress.problem.at(progress.epoch).best_after(progress.swarm, None, progress.ranking))


@touch
@dataclasses.dataclass(frozen=True)
class Enter(Touch):
    """Sets x, v or p of some particles, one row each. If p is not given, a better x becomes the personal best p."""

    name = "enter"
    particles: list[int]
    x: list[list[float]] | None = None
    v: list[list[float]] | None = None
    p: list[list[float]] | None = None

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        box, old = problem_of(progress, BoxProblem, self.name), progress.swarm  # type: ignore[type-abstract]
        if old.velocities is None or box.cost_shape:
            raise InputError("this method has no x, v and p that could be entered")
        rows, velocities = indices(self.particles, "particles", len(old.positions), None), old.velocities.copy()
        given = {
            name: numbers(each, name, len(rows), box.dimensions)
            for name in "xvp"
            if (each := getattr(self, name)) is not None
        }
        for name in given.keys() - {"v"}:
            check_within(name, given[name], box, rows)
        if "x" in given:
            progress = _with_particles(progress, rows, given["x"], False)
        velocities[rows] = given.get("v", velocities[rows])
        swarm = progress.swarm._replace(velocities=velocities, move=None, finished=False)
        if "p" not in given:
            return progress._replace(swarm=swarm, diverged=False)
        bests, costs = swarm.own_bests.copy(), swarm.own_best_costs.copy()
        bests[rows], costs[rows] = given["p"], _ranks(progress, given["p"])
        swarm = swarm._replace(own_bests=bests, own_best_costs=costs)
        return _with_best_anew(progress._replace(swarm=swarm, improved_at=progress.epoch, diverged=False))


@touch
@dataclasses.dataclass(frozen=True)
class Place(Touch):
    """Puts a particle somewhere with zero velocity.

    It keeps its personal best p, unless the new place is better or `forget` is set.
    """

    name = "place"
    particle: int
    at: list[float]
    forget: bool | None = None

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        box = problem_of(progress, BoxProblem, self.name)  # type: ignore[type-abstract]
        row = indices(self.particle, "particle", len(progress.swarm.positions))
        placed = _with_particles(
            progress, row[None], box.clip(numbers(self.at, "at", box.dimensions)[None]), bool(self.forget)
        )
        return _with_best_anew(placed) if self.forget else placed

    def merged(self, later: Touch) -> Touch | None:
        return later if isinstance(later, Place) and later.particle == self.particle else None


@touch
@dataclasses.dataclass(frozen=True)
class Scatter(Touch):
    """Moves some or all particles to random places. They forget their personal bests, but the run keeps its best."""

    name = "scatter"
    particles: list[int] | None = None

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        count = len(progress.swarm.positions)
        rows = (
            np.arange(count) if self.particles is None else np.unique(indices(self.particles, "particles", count, None))
        )
        if len(rows) == count and isinstance(state := progress.swarm.state, SharedMemory):
            progress = progress._replace(swarm=progress.swarm._replace(state=state.wiped()))
        return _with_particles(progress, rows, progress.problem.random_positions(len(rows), rng), True)
