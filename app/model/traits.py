"""What the model needs to know of a kind of problem. `app.kinds` adds the pictures, and registers each kind here."""

from typing import Any, ClassVar

from app.model import condition
from app.model.condition import Condition
from psocore.core.kinds import ProblemKind
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array


class ProblemTraits:
    kind: ClassVar[type[ProblemKind]]

    def applies(self, problem: Any) -> bool:
        """A variation applies only to those problems of its kind that it shows in a way of its own."""
        return True

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        """What a swarm that has not stopped is doing."""
        return condition.of_progress(snapshot, history, "better answer")

    def facts(self, snapshot: Snapshot) -> list[tuple[str, str]]:
        """Names and values for the card beside the picture, about the swarm as a whole."""
        return []

    def describe(self, problem: Any) -> str:
        """One line about a problem that is no sample."""
        return self.size(problem)

    def size(self, problem: Any) -> str:
        """Such as "10 cities", where touches can change that; otherwise nothing."""
        return ""

    def first_axes(self, problem: Any) -> tuple[int, int]:
        return 0, 1

    def first_overlays(self, problem: Any) -> frozenset[str]:
        """Those that come and go with this problem."""
        return frozenset()

    def watching_defaults(self, problem: Any) -> dict[str, Any]:
        """Settings in which the window departs from the console, because a run that is over at once shows nothing."""
        return {}


TRAITS: dict[str, list[ProblemTraits]] = {}  # for each kind: its usual traits, then its variations


def traits_of(problem: Problem) -> ProblemTraits:
    candidates = reversed(TRAITS.get(problem.kind, []))
    return next((each for each in candidates if each.applies(problem)), ProblemTraits())
