"""The results of many runs of one side, for the explanation that draws a dot for each run."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.model.repeated_runs import Tally
from psocore.core.problem import Problem
from psocore.lessons.measures import MEASURES
from psocore.support.arrays import Array


class RunValues(NamedTuple):
    sentence: str
    values: Array  # Each run has one value: 1 or 0 for a yes-or-no question, and otherwise its result.
    is_yes_or_no: bool

    @classmethod
    def of_tally(cls, tally: Tally) -> RunValues:
        values = [run.epochs_to_goal is not None if tally.has_goal else run.best_cost for run in tally.runs]
        return cls(tally.sentence, np.array(values, float), tally.has_goal)

    @classmethod
    def of_evidence(cls, name: str, problem: Problem, values: Array, sentence: str) -> RunValues:
        """Builds the results from the values of a lesson's measure."""
        measure = MEASURES[name]
        return cls(sentence, measure.sign(problem) * values, measure.is_yes_or_no)
