"""One run of an experiment, and the little that is kept of it."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import NamedTuple

import numpy as np

from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.core.settings import Settings
from psocore.support.arrays import Array
from psocore.support.errors import Cancelled, InputError

_CURVE_POINTS = 80


class Trial(NamedTuple):
    case: int
    problem: Problem
    settings: Settings
    goal: float | None = None


class Outcome(NamedTuple):
    case: int
    seed: int | None
    best_cost: float = np.nan
    epochs: int = 0
    evaluations: int = 0
    stop_reason: str = "failed"
    epochs_to_goal: int | None = None  # None: it never got there
    curve: Array = np.empty((0, 2))  # rows of (evaluations, best), where the best improved
    error: str = ""
    is_unexpected: bool = False  # the error is no fault of the input, as when a worker is lost
    doubts: tuple[str, ...] = ()  # as a snapshot names them

    @classmethod
    def of_failure(cls, trial: Trial, error: BaseException) -> "Outcome":
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        cause = "the connection to its worker or scheduler was lost" if isinstance(error, CancelledError) else cause
        return cls(trial.case, trial.settings.seed, error=cause, is_unexpected=not isinstance(error, InputError))


def on_budget(settings: Settings, evaluations: int) -> Settings:
    """Stop after so many evaluations. The limit on epochs is only for a swarm that is lost outside the bounds."""
    return settings.changed(max_evaluations=evaluations, max_epochs=min(evaluations, 10**9))


def perform(trial: Trial, cancelled: Callable[[], bool]) -> Outcome:
    run = Run(trial.problem, trial.settings)
    while run.step():
        if cancelled():
            raise Cancelled
    end, history, sign = run.snapshot, run.history, trial.problem.sign
    assert history is not None
    if not end.found_any:
        return Outcome(trial.case, trial.settings.seed, error="no finite value was found")
    history = np.concatenate([history, run.latest_row()])  # a thinned history may lack the last epoch
    reached = history["epoch"][sign * history["best"] <= sign * trial.goal] if trial.goal is not None else []
    steps = history[np.concatenate([[True], history["best"][1:] != history["best"][:-1]])]
    steps = steps[np.unique(np.linspace(0, len(steps) - 1, _CURVE_POINTS).astype(int))]
    return Outcome(
        trial.case,
        trial.settings.seed,
        end.best_cost,
        end.epoch,
        end.evaluations,
        end.stop_reason or "",
        int(reached[0]) if len(reached) else None,
        np.column_stack([steps["evaluations"], steps["best"]]),
        doubts=tuple(end.doubts),
    )
