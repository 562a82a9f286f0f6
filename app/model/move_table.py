"""One move of a swarm as a table, with a row for each particle and variable, and each row written out as a sum."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.model.shown_swarm import cost_text
from psocore.core.moves import VelocityMove
from psocore.core.problem import BoxProblem
from psocore.core.snapshot import Snapshot
from psocore.methods.pso.by_hand import ONE_BY_ONE, ByHand
from psocore.support.arrays import Array
from psocore.support.wording import number

TEXTBOOK_TERMS = {"inertia": "w·v", "cognitive": "c₁r₁(p−x)", "social": "c₂r₂(g−x)"}
DIGITS = 5


class MoveColumn(NamedTuple):
    title: str
    help: str
    text: Callable[[int, int], str]  # This returns the text of the cell for a particle and a variable.
    field: str = ""  # what typing into it sets: "x", "v", "p", "r1" or "r2"
    term: str = ""  # The column has the colour of this term.
    is_result: bool = True  # An exercise leaves the result columns blank.


class SumPiece(NamedTuple):
    """A part of a sum."""

    text: str
    term: str = ""


def written(value: float, digits: int = DIGITS) -> str:
    return number(value, digits).replace("-", "−")


def _factor(value: float) -> str:
    return f"({written(value)})" if value < 0 else written(value)


def _plus(value: float) -> str:
    return f"{'−' if value < 0 else '+'} {written(abs(value))}"


def _minus(value: float) -> str:
    return f"{'+' if value < 0 else '−'} {written(abs(value))}"


class MoveTable:
    def __init__(self, moved: Snapshot, move: VelocityMove, problem: BoxProblem) -> None:
        self.moved, self.move, self.problem = moved, move, problem
        self.particles, self.variables = move.start.shape
        self.digits = DIGITS  # The cells show this many digits. A narrow window lowers the number.

    @classmethod
    def of(cls, moved: Snapshot) -> MoveTable | None:
        """Returns the table of the move that led to this snapshot, or None if that move did not use a velocity."""
        move, problem = moved.swarm.move, moved.problem
        return cls(moved, move, problem) if isinstance(move, VelocityMove) and isinstance(problem, BoxProblem) else None

    @property
    def row_count(self) -> int:
        return self.particles * self.variables

    def place_of(self, row: int) -> tuple[int, int]:
        """Returns the particle and the variable that this row shows."""
        return divmod(row, self.variables)

    @cached_property
    def values(self) -> dict[str, Array]:
        """Returns the numbers that the user can edit, keyed by the name of their field."""
        move, randoms = self.move, self.move.terms.random_numbers
        given = {"x": move.start, "v": move.start_velocity, "p": move.own_bests}
        return given | ({"r1": randoms[0], "r2": randoms[1]} if randoms else {})

    @cached_property
    def columns(self) -> list[MoveColumn]:
        move, names, before = self.move, self.problem.coordinate_names, self.moved.previous
        typed = {
            "x": ("x", "The position."),
            "v": ("v", "The velocity."),
            "p": ("p", "The personal best."),
            "r1": ("r₁", "The random number of the cognitive term."),
            "r2": ("r₂", "The random number of the social term."),
        }
        given = [
            MoveColumn(*typed[field], self._cells(each), field, is_result=False) for field, each in self.values.items()
        ]
        titles = TEXTBOOK_TERMS if move.terms.factors else {}
        corrections = {name: each for name, each in self._corrections.items() if name != "wall" and each.any()}
        return [
            MoveColumn("", "The particle.", _once(lambda i: str(i + 1)), is_result=False),
            *[MoveColumn("", "The variable.", lambda i, j: names[j][:20], is_result=False)] * (self.variables > 1),
            *given[:3],
            MoveColumn(
                "f(p)", "The value of f at the personal best p.", _once(lambda i: self._cost(before.own_best_costs[i]))
            ),
            MoveColumn("g", f"The {move.guide.removesuffix(' g')}.", self._cells(move.neighbourhood_bests)),
            *given[3:],
            *(
                MoveColumn(titles.get(name, name[:20]), f"The {name} term.", self._cells(each), term=name)
                for name, each in move.terms.vectors.items()
            ),
            MoveColumn("new v", "The sum of the terms, within any speed limit.", self._cells(move.velocity)),
            *[MoveColumn("wall", "What the wall did.", self._wall_text)] * bool(self._hits_wall.any()),
            *(
                MoveColumn(name, "The amount that this correction added to x + v.", self._cells(each), term=name)
                for name, each in corrections.items()
                if name != "speed limit"
            ),
            MoveColumn("new x", "The position after the move.", self._cells(move.end)),
            MoveColumn("f(new x)", "The value of f at the new position.", _once(self._new_cost)),
            MoveColumn("", "Whether the personal best p and the neighbourhood best g change.", _once(self.outcome)),
        ]

    def outcome(self, particle: int) -> str:
        if not self._has_improved(particle):
            return "keeps p"
        before, after = (each.own_best_costs[particle] for each in (self.moved.previous, self.moved.swarm))
        if np.allclose(before, after, rtol=1e-13, atol=0) and np.isfinite(after).all():  # By hand this is a tie.
            return "new p, by rounding"
        return "new p and g" if particle in self._new_leaders else "new p"

    def sums(self, particle: int, variable: int) -> list[list[SumPiece]]:
        """Returns the lines that show how the new velocity and the new position are calculated."""
        move, at = self.move, (particle, variable)
        total, velocity = sum(each[at] for each in move.terms.vectors.values()), move.velocity[at]
        pieces = [piece for name in move.terms.vectors for piece in (SumPiece(" + "), self._term(name, at))][1:]
        limited = f", which the speed limit makes {written(velocity)}" * bool(self._corrections["speed limit"][at])
        x, end = move.start[at], f", so new x = {written(move.end[at])}"
        after = f". The wall acts{end}" if self._corrections["wall"][at] else ""
        after = f". Then comes its {move.adjustment}{end}" if move.end[at] != move.after_wall[at] else after
        return [
            [SumPiece("new v = "), *pieces, SumPiece(f" = {written(total)}{limited}")],
            [
                SumPiece(
                    f"{'x + v' if after else 'new x'} = {written(x)} {_plus(velocity)} = {written(x + velocity)}{after}"
                )
            ],
        ]

    def name_of_row(self, particle: int, variable: int) -> str:
        return f"Particle {particle + 1}" + f", {self.problem.coordinate_names[variable]}" * (self.variables > 1)

    def doubt(self) -> str:
        """Returns a warning if a given personal best p is worse than the position x, or else an empty text.

        This can only happen with typed numbers.
        """
        before = self.moved.previous
        if self.problem.cost_shape or self.problem.is_moving or self.problem.has_equalities:
            return ""
        worse = np.flatnonzero(before.costs < before.own_best_costs)[:1]
        return "".join(f"Particle {each + 1} is better at x than at its p, which is kept as given." for each in worse)

    def _cells(self, values: Array) -> Callable[[int, int], str]:
        return lambda particle, variable: written(values[particle, variable], self.digits)

    def _term(self, name: str, at: tuple[int, int]) -> SumPiece:
        move, factors = self.move, self.move.terms.factors
        if factors is None or name not in TEXTBOOK_TERMS:
            return SumPiece(f"{_factor(move.terms.vectors[name][at])} [{name[:20]}]", name)
        if name == "inertia":
            return SumPiece(f"{written(factors.w)} · {_factor(move.start_velocity[at])}", name)
        c, r, best = (
            (factors.c1, factors.r1, move.own_bests)
            if name == "cognitive"
            else (factors.c2, factors.r2, move.neighbourhood_bests)
        )
        return SumPiece(f"{written(c)} · {written(r[at])} · ({written(best[at])} {_minus(move.start[at])})", name)

    @cached_property
    def _corrections(self) -> dict[str, Array]:
        return self.move.corrections()

    @cached_property
    def _hits_wall(self) -> Array:
        return self.problem.beyond(self.move.start + self.move.velocity)

    def _wall_text(self, particle: int, variable: int) -> str:
        at, kept = (particle, variable), self.moved.swarm.velocities
        if not self._hits_wall[at]:
            return ""
        deeds = ["moves x" if self._corrections["wall"][at] else "outside"]
        return ", ".join(
            deeds
            + (
                [f"v = {written(kept[at], self.digits)}"]
                if kept is not None and kept[at] != self.move.velocity[at]
                else []
            )
        )

    def _cost(self, rank: Array) -> str:
        is_plain = not self.problem.cost_shape and self.problem.costs_in(rank) == rank
        return written(self.problem.sign * float(rank), self.digits) if is_plain else cost_text(self.problem, rank)

    def _new_cost(self, particle: int) -> str:
        return "none" if self.moved.outside[particle] else self._cost(self.moved.swarm.costs[particle])

    def _has_improved(self, particle: int) -> bool:
        return bool((self.moved.swarm.own_bests[particle] != self.moved.previous.own_bests[particle]).any())

    @cached_property
    def _new_leaders(self) -> set[int]:
        """Returns the particles whose personal best p is the neighbourhood best g of some particle after the move.

        If particles move one by one, it also counts when p was the g of a later particle in this epoch.
        """
        leaders, in_turn = self.moved.leaders, self.move.leaders
        found = set() if leaders is None else set(leaders.tolist())
        if in_turn is not None and self.moved.settings.of(ByHand).update == ONE_BY_ONE:
            found |= set(in_turn[in_turn < np.arange(len(in_turn))].tolist())
        return found


def _once(text: Callable[[int], str]) -> Callable[[int, int], str]:
    """Wraps `text` so that a value of the whole particle is shown only in the particle's first row."""
    return lambda particle, variable: "" if variable else text(particle)
