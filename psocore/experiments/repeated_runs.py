"""A hundred runs of some settings, as an experiment: how often do they succeed?"""

from collections.abc import Sequence

from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.experiments.definition import TOLERANCE, Case, Experiment
from psocore.experiments.design import USUAL_EPOCHS

RUNS = 100
_LONGEST = 500  # A limit up to this many epochs is kept. A higher one is taken to mean that the user does not care.


def hundred_runs(problem: Problem, sides: Sequence[Settings], runs: int = RUNS) -> Experiment:
    """Returns an experiment with one case for each of the settings in `sides`."""
    cases = []
    for settings in sides:
        epochs = settings.max_epochs if settings.max_epochs <= _LONGEST or settings.max_evaluations else USUAL_EPOCHS
        goal = settings.target if settings.target is not None else problem.goal(TOLERANCE.default)
        limited = settings.changed(max_epochs=epochs, seed=None)
        cases.append(Case({}, problem, limited, goal))
    return Experiment(f"{runs} runs on {problem.name[:40]}", cases, runs)
