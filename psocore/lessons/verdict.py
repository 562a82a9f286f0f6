"""The verdict on a step: from what happened in this run, and from the same run with many other seeds."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from psocore.core.lockstep import runs_at_once, snapshots_at
from psocore.core.plan import Plan
from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.core.snapshot import Snapshot
from psocore.experiments.significance import leader
from psocore.files.scenario import SIDE_NAMES
from psocore.lessons.measures import MEASURES
from psocore.support.arrays import Array

_FEWEST_RUNS = 10  # Nothing is said about the other seeds until there are this many runs.


class Question(NamedTuple):
    problem: Problem
    plans: tuple[Plan, ...]  # without their seed
    epoch: int
    measure: str

    @classmethod
    def of(cls, problem: Problem, plans: Sequence[Plan], epoch: int, measure: str) -> "Question":
        def plain(plan: Plan) -> Plan:
            touches = {at: tuple(made) for at, made in plan.touches.items()}
            return Plan(plan.settings.changed(seed=None), dict(plan.changes), touches)

        return cls(problem, tuple(map(plain, plans)), epoch, measure)


def evidence(question: Question, seeds: range) -> list[list[float]]:
    """Returns a row for each seed, with the measure of each side."""
    sides = [map(MEASURES[question.measure].of, _ends(question, plan, seeds)) for plan in question.plans]
    return [list(row) for row in zip(*sides, strict=True)]


def seeds_at_once(question: Question) -> int:
    """Returns how many seeds `evidence` can step together."""
    return min(_runs_at_once(question, plan) for plan in question.plans)


def _runs_at_once(question: Question, plan: Plan) -> int:
    is_plain = not (plan.changes or plan.touches or MEASURES[question.measure].looks_ahead)
    return runs_at_once(question.problem, plan.settings) if is_plain else 1


def _ends(question: Question, plan: Plan, seeds: range) -> Iterator[Snapshot]:
    settings, changes, touches = plan
    if (size := _runs_at_once(question, plan)) > 1:
        for first in range(0, len(seeds), size):
            yield from snapshots_at(question.problem, settings, seeds[first : first + size], question.epoch)
        return
    for seed in seeds:
        own = settings.changed(seed=seed)
        run = Run(question.problem, own, changes=changes, touches=touches, history=False, resumable=False)
        run.seek(question.epoch)
        yield run.preview() if MEASURES[question.measure].looks_ahead else run.snapshot


def choices(sides: int) -> list[str]:
    """Returns the answers from which a student can choose a prediction."""
    return [*SIDE_NAMES, "No difference"] if sides > 1 else ["Yes", "No"]


class Verdict(NamedTuple):
    text: str
    tallies: list[str]  # for each side
    # This is one of `choices`. It is empty if there are too few runs, or if the measure gives no yes or no.
    answer: str


def verdict(name: str, ends: Sequence[Snapshot], others: Array) -> Verdict:
    """Returns the verdict on the runs in `ends`. `others` has a row of `evidence` for each seed tried so far."""
    measure, names = MEASURES[name], SIDE_NAMES if len(ends) > 1 else ["it"]
    deeds = [f"{side} {measure.this_time(end, measure.of(end))}" for side, end in zip(names, ends, strict=True)]
    if len(ends) > 1 and deeds[0][1:] == deeds[1][1:]:
        deeds = ["each" + deeds[0][1:]]
    elif len(ends) > 1:
        # The first part of the sentence has already named what is measured.
        deeds[1] = re.sub("(?<=reached )a .* of | above the optimum on average| of the minima", "", deeds[1])
    this_time = f"This time {', and '.join(deeds)}."
    if len(others) < _FEWEST_RUNS:
        return Verdict(f"{this_time} Trying other seeds…", [""] * len(ends), "")
    tallies = [measure.tally(values, end) for values, end in zip(others.T, ends, strict=True)]
    if len(ends) == 1:
        answer = ("Yes" if others.mean() > 0.5 else "No") * measure.is_yes_or_no
        subject = "It " + tallies[0][0].lower() + tallies[0][1:] if measure.is_yes_or_no else tallies[0]
        return Verdict(f"{this_time} {subject}.", tallies, answer)
    if (winner := leader(-others.T)) is None:
        return Verdict(f"{this_time} Over {len(others)} runs, neither is clearly ahead.", tallies, choices(2)[-1])
    lead = f"Over {len(others)} runs, {SIDE_NAMES[winner]} {measure.lead(ends[0])}."
    return Verdict(f"{this_time} {lead}", tallies, SIDE_NAMES[winner])
