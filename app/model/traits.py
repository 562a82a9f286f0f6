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
        """Returns whether these traits apply. A variation applies only to the problems that it shows differently."""
        return True

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        """Returns what the swarm is doing. It is called only for a run that has not stopped."""
        return condition.of_progress(snapshot, history, "better answer")

    def facts(self, snapshot: Snapshot) -> list[tuple[str, str]]:
        """Returns names and values that describe the whole swarm, for the card beside the picture."""
        return []

    def describe(self, problem: Any) -> str:
        """Returns one line that describes a problem that is not a built-in sample."""
        return self.size(problem)

    def size(self, problem: Any) -> str:
        """Returns a size such as "10 cities" if touches can change the size, and otherwise an empty text."""
        return ""

    def first_axes(self, problem: Any) -> tuple[int, int]:
        return 0, 1

    def first_overlays(self, problem: Any) -> frozenset[str]:
        """Returns the overlays that are switched on when this problem opens, and off when another replaces it."""
        return frozenset()

    def watching_defaults(self, problem: Any) -> dict[str, Any]:
        """Returns the defaults that differ from the console's, because a run that ends at once shows nothing."""
        return {}


TRAITS: dict[str, list[ProblemTraits]] = {}  # Each kind has its usual traits first, and then its variations.


def traits_of(problem: Problem) -> ProblemTraits:
    candidates = reversed(TRAITS.get(problem.kind, []))
    return next((each for each in candidates if each.applies(problem)), ProblemTraits())
