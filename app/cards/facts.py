"""What a run has found, in three digits or in full."""

from app.model.traits import traits_of
from psocore.core.choosing import settings_used
from psocore.core.problem import Fact
from psocore.core.snapshot import Snapshot
from psocore.methods.pso.walls import WALLS
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.wording import exact, number, short

_LONGEST_FACT = 2  # A list of more numbers than this is shown only in the picture.
_MOST_NAMED = 8  # The most variables that are listed by name.


def brief_facts(snapshot: Snapshot) -> list[tuple[str, str]]:
    named = _named_values(snapshot)
    facts = [(fact.label, text) for fact in snapshot.facts[bool(named) :] if fact.label and (text := _brief(fact))]
    if named and snapshot.problem.is_constrained:
        facts.append(("Constraints", "not met" if snapshot.breaks_a_constraint else "all met"))
    return named + facts + traits_of(snapshot.problem).facts(snapshot) + _outside(snapshot)


def _named_values(snapshot: Snapshot) -> list[tuple[str, str]]:
    """Returns the best values under the user's own variable names, if the user typed the problem."""
    problem = snapshot.problem
    is_typed = isinstance(problem, FunctionProblem) and problem.named is None
    if not (is_typed and snapshot.facts and problem.dimensions <= _MOST_NAMED):
        return []
    values = dict(zip(problem.axes, snapshot.best.tolist(), strict=True))
    values |= next((fact.value for fact in snapshot.facts if fact.key == "defined"), {})
    return [(name, number(value, 5)) for name, value in values.items()][:_MOST_NAMED]


def _outside(snapshot: Snapshot) -> list[tuple[str, str]]:
    """Returns the line that counts the particles outside the bounds.

    If the wall lets particles out, the line is there even when the count is 0, so that the card keeps its height.
    """
    settings, outside = snapshot.settings, snapshot.outside
    may_leave = (
        "wall" in settings_used(snapshot.problem, settings)
        and settings.wall in WALLS
        and WALLS[settings.wall].place is None
    )
    return [("Outside the bounds", f"{outside.sum():,} of {len(outside):,}")] if may_leave or outside.any() else []


def _brief(fact: Fact) -> str:
    if isinstance(fact.value, int | float):
        return short(fact.value) + ("%" if fact.text.endswith("%") else "")
    if (
        fact.key in ("best", "reference_point")
        and len(fact.value) <= _LONGEST_FACT
        and all(type(each) is float for each in fact.value)
    ):
        return f"({', '.join(short(each) for each in fact.value)})"
    return ""


def in_full(snapshot: Snapshot) -> str:
    problem = snapshot.problem
    lines = [("Problem", problem.name), ("Method", snapshot.method), ("Seed", snapshot.settings.seed)]
    lines += [("Epoch", snapshot.epoch), ("Evaluations", snapshot.evaluations)]
    lines += [(problem.best_label, exact(snapshot.best_cost))] if snapshot.found_any else []
    lines += [(problem.optimum.label, exact(problem.optimum.cost))] if problem.optimum else []
    lines += [(fact.label, fact.value) for fact in snapshot.facts if fact.label and fact.key != "defined"]
    lines += [each for fact in snapshot.facts if fact.key == "defined" for each in fact.value.items()]
    if problem.is_constrained and snapshot.found_any:
        lines.append(("Constraints", "not all are met" if snapshot.breaks_a_constraint else "all are met"))
    if _named_values(snapshot):
        lines += zip(problem.axes, map(exact, snapshot.best), strict=True)
    return "\n".join(f"{name}: {value}" for name, value in [*lines, *problem.read_back()[1]])
