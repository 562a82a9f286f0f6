"""What an experiment shows, in words. Reliability, final cost and speed are judged apart, each with its sizes."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from psocore.core.method_registry import chosen_method
from psocore.experiments.definition import Case
from psocore.experiments.significance import is_ahead
from psocore.experiments.summary import Results, is_told_in_gaps
from psocore.experiments.trial import Outcome
from psocore.support.arrays import Array
from psocore.support.wording import number, short

METHOD = (
    "Significance is by the Mann–Whitney rank test at the 5% level, with Bonferroni's correction for every pair of "
    "cases in every aspect. Speed counts only the runs that reached the goal."
)
_FEWEST_SUCCESSES = 3  # A case's speed is judged only if it has at least this many successes.
_MOST_PROBLEMS = 3
_MOST_LEADERS = 20  # Each is tested against every other case, which would take too long for more.
_DIGITS = 12  # Costs that differ only beyond these differ by rounding.


class Aspect(NamedTuple):
    """Describes one way in which a case can be better.

    Scores and sizes are keyed by case index, and lower is better.
    """

    name: str
    scores: dict[int, Array]  # one for each run
    sizes: dict[int, float]
    lead: str  # what the best cases do, with {s} for the ending of a verb in the singular
    unit: str  # the words around the first size
    written: Callable[[float, int], str]  # a size, with so many digits


def finding(results: Results) -> str:
    """Returns a line for each aspect, or for each problem where there are several."""
    groups = _groups(results)
    compared = {group[0]: aspects(results, group) for group in groups if len(group) > 1}
    if not any(compared.values()):
        return _uncompared(results, [group[0] for group in groups])
    cases = results.experiment.cases
    tests = sum(math.comb(len(aspect.scores), 2) for each in compared.values() for aspect in each)
    said = {first: [_sentences(aspect, cases, tests) for aspect in each] for first, each in compared.items() if each}
    if len(groups) == 1:
        return "\n".join(said[groups[0][0]])
    lines = [f"On {cases[first].problem.name[:30]}. {' '.join(each)}" for first, each in said.items()]
    return "\n".join(lines[:_MOST_PROBLEMS] + ["The table has the other problems."] * (len(lines) > _MOST_PROBLEMS))


def _groups(results: Results) -> list[list[int]]:
    """Returns the groups of cases that can be compared.

    The distance from a goal can be compared across dimensions and shifts, but a plain cost cannot.
    """
    groups: dict[object, list[int]] = {}
    for index, (case, row) in enumerate(zip(results.experiment.cases, results.rows, strict=True)):
        if row.runs or row.success_rate is not None:
            groups.setdefault(case.subject if case.goal is None else case.problem.name, []).append(index)
    return list(groups.values())


def aspects(results: Results, group: list[int]) -> list[Aspect]:
    cases = {index: results.experiment.cases[index] for index in group}
    runs = {index: [run for run in results.outcomes(index) if not run.has_failed] for index in group}
    has_goal = all(case.goal is not None for case in cases.values())
    # A run that stops at its target ends just past it, whatever it could have reached.
    stop_early = any(2 * sum(run.stop_reason == "target" for run in each) >= len(each) for each in runs.values())
    found = [
        *([_reliability(runs)] if has_goal else []),
        *([] if stop_early else [_final_cost(cases, runs)]),
        *([_speed(cases, runs)] if has_goal else []),
    ]
    return [aspect for aspect in found if len(aspect.scores) > 1]


def _reliability(runs: dict[int, list[Outcome]]) -> Aspect:
    scores = {
        index: np.array([-100.0 * (run.epochs_to_goal is not None) for run in each]) for index, each in runs.items()
    }
    sizes = {index: float(each.mean()) for index, each in scores.items()}
    return Aspect(
        "Reliability", scores, sizes, "succeed{s} more often", "{} of the runs",
        lambda size, digits: f"{abs(size):.{digits}g}%",
    )  # fmt: skip


def _final_cost(cases: dict[int, Case], runs: dict[int, list[Outcome]]) -> Aspect:
    """Compares the final costs. If the optimum is known, it gives the distance from it, which needs fewer digits."""
    first = next(iter(cases.values())).problem
    as_gaps = is_told_in_gaps(cases.values())
    scores = {}
    for index, case in cases.items():
        costs = np.array([float(f"{run.best_cost:.{_DIGITS}g}") for run in runs[index]])
        optimum = float(f"{case.problem.optimum.cost:.{_DIGITS}g}") if as_gaps and case.problem.optimum else 0
        scores[index] = case.problem.sign * (costs - optimum)
    sizes = {index: float(np.median(each)) for index, each in scores.items()}
    sign = 1 if as_gaps else first.sign
    return Aspect(
        f"Final {first.cost_label.lower()}", scores, sizes, f"end{{s}} {'lower' if first.sign > 0 else 'higher'}",
        "a median of {}" + " from the optimum" * as_gaps,
        lambda size, digits: number(sign * size, digits) if math.isfinite(size) else "no feasible result",
    )  # fmt: skip


def _speed(cases: dict[int, Case], runs: dict[int, list[Outcome]]) -> Aspect:
    """Compares how soon the goal is reached.

    It counts epochs if an epoch is the same work in every case, and evaluations otherwise.
    """
    kinds = {
        (case.settings.population, chosen_method(case.problem, case.settings).kind_of_epoch(case.settings))
        for case in cases.values()
    }
    unit = "epochs" if len(kinds) == 1 else "evaluations"
    counts = {index: [getattr(run, f"{unit}_to_goal") for run in each] for index, each in runs.items()}
    scores = {index: np.array([n for n in each if n is not None], float) for index, each in counts.items()}
    scores = {index: each for index, each in scores.items() if len(each) >= _FEWEST_SUCCESSES}
    sizes = {index: float(np.median(each)) for index, each in scores.items()}
    return Aspect(
        "Speed of the successful runs", scores, sizes, "get{s} there sooner", f"a median of {{}} {unit}",
        lambda size, _: f"{size:,.1f}".removesuffix(".0"),
    )  # fmt: skip


def _sentences(aspect: Aspect, cases: list[Case], tests: int) -> str:
    """Returns the sentences about one aspect.

    The best case was picked after seeing the data, so the significance level is corrected for all the `tests`.
    """

    def names(indices: list[int], plural: str = "cases") -> str:
        parts = (cases[index].title_without("source")[:60].partition(", ") for index in indices)
        titles = [f"{first} ({others})" if others else first for first, _, others in parts]
        return f"{len(titles)} {plural}" if len(titles) > 2 else " and ".join(titles)

    sizes, order = aspect.sizes, sorted(aspect.sizes, key=aspect.sizes.__getitem__)
    best = [index for index in order if sizes[index] == sizes[order[0]]]
    rest = order[len(best) :]
    if not rest:
        level = aspect.unit.format(aspect.written(sizes[order[0]], 3))
        return f"{aspect.name}: {'both' if len(order) == 2 else 'all'} are level, at {level}."
    shown = [order[0], *(rest if len(rest) <= 2 else (rest[0], rest[-1]))]
    first, *others = _told_apart([sizes[index] for index in shown], aspect.written)
    against = " and ".join(f"{size} for {names([index])}" for size, index in zip(others, shown[1:], strict=True))
    lead = f"{names(best)} {aspect.lead.format(s='s' * (len(best) == 1))}, with {aspect.unit.format(first)}"
    comparison = f"{aspect.name}: {lead} against {against}."
    leaders = {np.sort(aspect.scores[index]).tobytes(): aspect.scores[index] for index in best}.values()
    if len(leaders) > _MOST_LEADERS:
        return f"{comparison} So many cases share the lead that its significance was not tested."
    beaten = [index for index in rest if all(is_ahead(each, aspect.scores[index], tests) for each in leaders)]
    unsure = [index for index in rest if index not in beaten]
    if beaten and unsure:
        verdict = f"The lead is significant over {names(beaten, 'others')}, but not over {names(unsure, 'others')}."
    else:
        verdict = "The lead is significant." if beaten else "The lead is not significant."
    return f"{comparison} {verdict}"


def _told_apart(sizes: list[float], written: Callable[[float, int], str]) -> Iterator[str]:
    """Writes the sizes with just enough digits to show that the first two differ."""
    digits = next((n for n in range(3, 17) if written(sizes[0], n) != written(sizes[1], n)), 17)
    return (written(size, digits) for size in sizes)


def _uncompared(results: Results, indices: list[int]) -> str:
    indices = sorted(indices, key=lambda index: results.rows[index].success_rate or 0)
    rows = [results.rows[index] for index in indices]
    if len(rows) == 1:
        row = rows[0]
        if not row.runs:
            return "No run found a feasible point."
        success = "" if row.success_rate is None else f"{row.success_rate:.0f}% reach the goal, and "
        return f"Of {row.runs:,} runs, {success}the median result is {short(row.median or 0)}."
    if not rows or any(row.success_rate is None for row in rows):
        return "The cases are different problems, so their results cannot be ranked." if rows else ""
    low, high = (
        f"{rows[end].success_rate:.0f}% on {results.experiment.cases[indices[end]].title[:30]}" for end in (0, -1)
    )
    return f"Success ranges from {low} to {high}."
