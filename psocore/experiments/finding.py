"""What an experiment shows, in one sentence: whether its best case is really better than the others."""

import math

import numpy as np

from psocore.experiments.summary import Results
from psocore.support.arrays import Array
from psocore.support.wording import listing, short

LEVEL = 0.05
METHOD = "Mann–Whitney rank test at the 5% level, Bonferroni-corrected for every pair of cases."
_BETTER, _QUICKER = "really better than", "really quicker to the goal than"


def _ranks(values: Array) -> tuple[Array, Array]:
    """Equal values share their mean rank. Also how often each value occurs."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - (counts - 1) / 2)[which], counts.astype(float)


def rank_test(first: Array, second: Array) -> float:
    """The two-sided p-value of Mann and Whitney's test, by the normal approximation with ties and continuity."""
    (ranks, ties), m, n = _ranks(np.concatenate([first, second])), len(first), len(second)
    excess = abs(ranks[:m].sum() - m * (m + n + 1) / 2)
    variance = m * n / 12 * (m + n + 1 - (ties**3 - ties).sum() / ((m + n) * (m + n - 1)))
    return min(1.0, math.erfc((excess - 0.5) / math.sqrt(2 * variance))) if variance > 1e-9 else 1.0


def finding(results: Results) -> str:
    cases, rows = results.experiment.cases, results.rows
    groups: dict[object, list[int]] = {}
    for index, case in enumerate(cases):
        # The distance from a goal can be compared across dimensions and shifts; a bare cost cannot.
        if rows[index].runs or rows[index].success_rate is not None:
            groups.setdefault(case.subject if case.goal is None else case.problem.name, []).append(index)
    compared = [group for group in groups.values() if len(group) > 1]
    if not compared:
        return _uncompared(results, [group[0] for group in groups.values()])
    pairs = sum(math.comb(len(group), 2) for group in compared)
    if len(groups) == 1:
        return _comparison(results, compared[0], pairs).replace("no case", "No case", 1) + "."
    parts = (f"on {cases[group[0]].problem.name[:30]}, {_comparison(results, group, pairs)}" for group in compared)
    return "O" + listing(parts, 3, "; ")[1:].removesuffix("; ...") + ("; and so on." if len(compared) > 3 else ".")


def _uncompared(results: Results, indices: list[int]) -> str:
    rows = sorted((results.rows[index] for index in indices), key=lambda row: row.success_rate or 0)
    if len(rows) == 1:
        row = rows[0]
        if not row.runs:
            return "No run found a feasible point."
        success = "" if row.success_rate is None else f"{row.success_rate:.0f}% reach the goal, and "
        return f"Of {row.runs:,} runs, {success}the median result is {short(row.median or 0)}."
    if not rows or any(row.success_rate is None for row in rows):
        return "The cases are different problems, so their results cannot be ranked." if rows else ""
    low, high = (f"{row.success_rate:.0f}% on {row.label[:30]}" for row in (rows[0], rows[-1]))
    return f"Success ranges from {low} to {high}."


def _comparison(results: Results, group: list[int], pairs: int) -> str:
    """Where the results cannot be told apart, the speeds are tested too, and twice as strictly."""
    cases, rows = results.experiment.cases, results.rows
    if all(rows[index].success_rate == 100 or cases[index].settings.target is not None for index in group):
        return _lead(results, group, pairs, by_speed=True) or _no_lead(_QUICKER)
    if lead := _lead(results, group, pairs, by_speed=False):
        return lead
    if cases[group[0]].goal is not None and (lead := _lead(results, group, 2 * pairs, by_speed=True)):
        return f"no case ends really better than another, but {lead}"
    return _no_lead(_BETTER)


def _no_lead(better: str) -> str:
    return f"no case is {better} another: the differences could be chance"


def _lead(results: Results, group: list[int], pairs: int, by_speed: bool) -> str:
    """The best was picked from the data, so any of the pairs might have been the one tested. Empty if none leads."""
    cases, rows = results.experiment.cases, results.rows
    scores = _scores(results, group, by_speed)
    pooled = np.split(_ranks(np.concatenate(scores))[0], np.cumsum([len(each) for each in scores])[:-1])
    best = min(range(len(group)), key=lambda place: (pooled[place].mean(), rows[group[place]].mean_epochs or 0))

    def label(place: int) -> str:
        case = cases[group[place]]
        return case._replace(varied={name: v for name, v in case.varied.items() if name != "source"}).label[:50]

    level = [
        place
        for place in range(len(group))
        if place != best and rank_test(scores[best], scores[place]) * pairs >= LEVEL
    ]
    better = _QUICKER if by_speed else _BETTER
    if not level:
        others = "both others" if len(group) == 3 else f"all {len(group) - 1} others"
        return f"{label(best)} is {better} {label(1 - best) if len(group) == 2 else others}"
    if len(level) == len(group) - 1:
        return ""
    alike = " and ".join(map(label, level)) if len(level) < 3 else f"{len(level)} others"
    beaten = len(group) - 1 - len(level)
    rest = label(next(iter(set(range(len(group))) - {best, *level}))) if beaten == 1 else f"the other {beaten}"
    return f"{label(best)} cannot be told apart from {alike}, but is {better} {rest}"


def _scores(results: Results, group: list[int], by_speed: bool) -> list[Array]:
    """Lower is better. Successes tie, or go by their evaluations; the others by their distance from the goal."""
    scores = []
    for index in group:
        case = results.experiment.cases[index]
        runs = [run for run in results.outcomes(index) if not run.has_failed]
        gaps = case.problem.sign * (np.array([run.best_cost for run in runs]) - (case.goal or 0))
        speeds = [-by_speed / (1 + (run.evaluations_to_goal or 0)) for run in runs]
        scores.append(gaps if case.goal is None else np.where(gaps <= 0, speeds, gaps))
    return scores
