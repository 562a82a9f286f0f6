"""The part of an inspected tour's move that is shown. The map, the rows of cities and the inspector all draw it."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from app.model.display import Display, Instant
from psocore.core.moves import TourMove
from psocore.core.snapshot import Snapshot
from psocore.problems.tours.operations import LOCAL_SEARCH, REST, Operation, from_first_city, operations_of
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Indices


class OperationOrigin(NamedTuple):
    """Describes the term that caused a swap or a reversal."""

    colour: str
    of_swap: tuple[str, str]  # a few words, and an explanation
    of_reversal: tuple[str, str]


_UNLISTED = "all the rest", "The move has more steps than can be listed."
ORIGINS = {
    "inertia": OperationOrigin(
        "inertia",
        ("kept from before", "Inertia: this swap was picked at random from the particle's last move."),
        ("kick", "Inertia: a kick changes the tour at random, by a few reversals."),
    ),
    "cognitive": OperationOrigin(
        "cognitive",
        ("toward p", "It was chosen before the move began, to bring x closer to p."),
        ("toward p", "This reversal makes a road that p has."),
    ),
    "social": OperationOrigin(
        "social",
        ("toward g", "It was chosen before the move began, to bring x closer to g."),
        ("toward g", "This reversal makes a road that g has."),
    ),
    "injected": OperationOrigin(
        "term-4",
        ("injected", "Injected swaps are random. A particle gets them when p and g pull too little to keep it moving."),
        ("", ""),
    ),
    LOCAL_SEARCH: OperationOrigin(
        "term-4", ("", ""), ("local search", "Local search shortens the tour with more reversals.")
    ),
    REST: OperationOrigin("term-5", _UNLISTED, _UNLISTED),
}


class MeasuredTour(NamedTuple):
    cities: Indices
    length: float


class ShownMove(NamedTuple):
    particle: int
    leader: int
    kind: str  # "swap" or "reversal"
    start: MeasuredTour
    p: MeasuredTour
    g: MeasuredTour
    operations: list[Operation]
    place: int  # This is 0 before the move, k while operation k is shown, and one more than the last k after the move.

    @classmethod
    def of(cls, snapshot: Snapshot, preview: Snapshot | None, display: Display, instant: Instant) -> ShownMove | None:
        """Returns the next move if there is a preview, or else the last move. It is None if no tour is inspected."""
        moved = preview or snapshot
        if display.selected is None or not isinstance(move := moved.swarm.move, TourMove):
            return None
        before = moved.previous
        particle = min(display.selected, len(before.positions) - 1)
        leader, operations = int(move.leaders[particle]), operations_in(moved, particle)
        place = made = len(operations) + 1
        if instant.phase:
            place = (instant.phase.operation or made) if instant.phase.name == "move" else 0
        elif preview:
            place = (
                display.operation[2] if display.operation and display.operation[:2] == (snapshot.epoch, particle) else 0
            )

        def measured(tour: Indices, length: float) -> MeasuredTour:
            return MeasuredTour(tour if move.operation == "swap" else from_first_city(tour), float(length))

        start = measured(before.positions[particle], before.costs[particle])
        p, g = (measured(before.own_bests[owner], before.own_best_costs[owner]) for owner in (particle, leader))
        return cls(particle, leader, move.operation, start, p, g, operations, min(place, made))

    def words_for(self, operation: Operation) -> tuple[str, str]:
        origin = ORIGINS[operation.origin]
        return origin.of_swap if self.kind == "swap" else origin.of_reversal

    @property
    def is_made(self) -> bool:
        return self.place > len(self.operations)

    @property
    def current(self) -> Operation | None:
        return None if self.is_made or not self.place else self.operations[self.place - 1]

    @property
    def before(self) -> MeasuredTour:
        """Returns the tour before the current operation. If there is no current one, it returns the starting tour."""
        return self._after(self.place - 1 if self.current else 0)

    @property
    def after(self) -> MeasuredTour:
        return self._after(min(self.place, len(self.operations)))

    def _after(self, count: int) -> MeasuredTour:
        return (
            MeasuredTour(self.operations[count - 1].after, self.operations[count - 1].length) if count else self.start
        )


@lru_cache(maxsize=2)
def operations_in(moved: Snapshot, particle: int) -> list[Operation]:
    """Returns the particle's swaps or reversals in the step that led to this snapshot, or [] if it moved no tours."""
    problem, move, tours = moved.problem, moved.swarm.move, moved.swarm.positions
    if not (isinstance(problem, TourProblem) and isinstance(move, TourMove)):
        return []
    particle = min(particle, len(tours) - 1)
    return operations_of(problem, move, particle, moved.previous_positions[particle], tours[particle])
