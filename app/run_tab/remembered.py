"""What a problem tab keeps between starts."""

from typing import Any, NamedTuple

from app import preferences
from app.model.choices import Choices
from app.model.display import OVERLAYS, Display
from psocore.core.kinds import KINDS
from psocore.core.problem import Problem
from psocore.files.sources import open_problem
from psocore.support.errors import InputError

_FOR_THE_MOMENT = {"surface", "follow", "success-map"}  # overlays that would slow or confuse a start


class Remembered(NamedTuple):
    problem: Problem
    choices: Choices
    overlays: frozenset[str]


def remember(problem: Problem, choices: Choices, overlays: frozenset[str]) -> None:
    """A user's file is not remembered, as it may be gone or changed by then."""
    kind = KINDS[problem.kind]
    state: dict[str, Any] = {"settings": choices.sides[0], "seed": choices.seed}
    state["overlays"] = sorted(overlays - _FOR_THE_MOMENT)
    if problem.origin and (kind.subject is str or problem.origin.source in kind.samples()):
        state |= {"source": problem.origin.source, "options": problem.options.values()}
    preferences.remember(kind.name, state)


def recall(kind: str) -> Remembered:
    state: dict[str, Any] = preferences.recall(kind, {})
    first, usual = KINDS[kind].first_sample, Display().overlays
    try:
        problem = open_problem(kind, str(state.get("source", first)), **state.get("options", {}))
        choices = Choices((dict(state.get("settings", {})),), state.get("seed"))
        choices.settings(problem, 0)
        return Remembered(
            problem, choices, frozenset(state.get("overlays", usual)) & (OVERLAYS.keys() - _FOR_THE_MOMENT)
        )
    except (InputError, TypeError, ValueError):  # damaged, or from another version
        return Remembered(open_problem(kind, first), Choices(), usual)
