"""A trial is a batch of runs of one case. An outcome is the summary that is kept of each run."""

from array import array
from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import NamedTuple

import numpy as np

from psocore.core.lockstep import in_lockstep, runs_at_once
from psocore.core.problem import Problem
from psocore.core.progress import warnings_of
from psocore.core.run import Run
from psocore.core.settings import Settings
from psocore.support.arrays import Array
from psocore.support.errors import Cancelled, InputError

_CURVE_POINTS = 128


class Trial(NamedTuple):
    case: int
    problem: Problem
    settings: Settings
    seeds: range  # There are several seeds only if the runs can step together.
    goal: float | None = None


class Outcome(NamedTuple):
    case: int
    seed: int | None
    best_cost: float = np.nan
    epochs: int = 0
    evaluations: int = 0
    stop_reason: str = "failed"
    epochs_to_goal: int | None = None  # This is None if the run never reached the goal.
    curve: Array = np.empty((0, 3))  # rows of (evaluations, best, epoch), where the best changed
    error: str = ""
    is_unexpected: bool = False  # This is true if the input did not cause the error, as when a worker is lost.
    doubts: tuple[str, ...] = ()  # These are the keys of `Snapshot.doubts`.
    evaluations_to_goal: int | None = None

    @property
    def is_infeasible(self) -> bool:
        return "infeasible" in self.doubts

    @property
    def has_failed(self) -> bool:
        """Returns whether the run ended in an error.

        An infeasible run has not failed, but it lowers the success rate.
        """
        return bool(self.error) and not self.is_infeasible


def failures(trial: Trial, error: BaseException) -> list[Outcome]:
    cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    cause = "the connection to its worker or scheduler was lost" if isinstance(error, CancelledError) else cause
    return [
        Outcome(trial.case, seed, error=cause, is_unexpected=not isinstance(error, InputError)) for seed in trial.seeds
    ]


def on_budget(settings: Settings, evaluations: int) -> Settings:
    """Returns settings that stop after so many evaluations.

    The epoch limit only stops a swarm that is lost outside the bounds.
    """
    return settings.changed(max_evaluations=evaluations, max_epochs=min(evaluations, 10**9))


def in_batches(trial: Trial) -> list[Trial]:
    """Splits a trial into batches of about equal size, each small enough for its runs to step together."""
    most = runs_at_once(trial.problem, trial.settings)
    size = -(-len(trial.seeds) // -(-len(trial.seeds) // most))
    return [trial._replace(seeds=trial.seeds[start : start + size]) for start in range(0, len(trial.seeds), size)]


def perform(trial: Trial, cancelled: Callable[[], bool]) -> list[Outcome]:
    return _together(trial, cancelled) if len(trial.seeds) > 1 else [_alone(trial, cancelled)]


def _alone(trial: Trial, cancelled: Callable[[], bool]) -> Outcome:
    settings, seed = trial.settings, trial.seeds[0]
    run = Run(trial.problem, settings.changed(seed=seed), history=False, resumable=False)
    steps, going = array("d"), True
    while going:
        progress = run.progress
        if progress.improved_at == progress.epoch:
            steps.extend((progress.evaluations, progress.best_cost, progress.epoch))
        if cancelled():
            raise Cancelled
        going = run.step()
    end = run.snapshot
    outcome = Outcome(trial.case, seed, end.best_cost, end.epoch, end.evaluations, end.stop_reason or "")
    return _completed(
        outcome._replace(doubts=tuple(name for name in end.doubts if name != "bounds")),
        np.array(steps).reshape(-1, 3),
        trial,
    )


def _together(trial: Trial, cancelled: Callable[[], bool]) -> list[Outcome]:
    problem, ends, improvements = trial.problem, {}, []
    for report in in_lockstep(problem, trial.settings, trial.seeds):
        runs, progress, stops = report
        if cancelled():
            raise Cancelled
        figures = np.array(
            [runs, progress.evaluations, progress.best_cost, progress.improved_at, progress.moves_outside]
        )
        improvements.append(figures[:4, figures[3] == progress.epoch])
        for place, reason in stops.items():
            run, evaluations, cost, improved_at, outside = figures[:, place].tolist()
            doubts = warnings_of(problem, progress.epoch, evaluations, outside, problem.sign * cost, improved_at > 0)
            if problem.is_constrained and report.snapshot(place, trial.settings).breaks_a_constraint:
                doubts = {"infeasible": ""} | doubts
            end = Outcome(
                trial.case, trial.seeds[int(run)], problem.sign * cost, progress.epoch, int(evaluations), reason
            )
            ends[int(run)] = end._replace(doubts=tuple(doubts))
    steps = np.concatenate(improvements, axis=1).T
    steps = steps[steps[:, 0].argsort(kind="stable")]
    each = np.split(steps[:, 1:], steps[:, 0].searchsorted(np.arange(1, len(ends))))
    return [_completed(ends[run], own, trial) for run, own in enumerate(each)]


def _completed(outcome: Outcome, steps: Array, trial: Trial) -> Outcome:
    """Returns the outcome with its curve and its time to the goal.

    `steps` are the curve's rows, with costs as minimised.
    """
    if outcome.is_infeasible:  # it has no cost to compare, but it counts against the success rate
        return outcome._replace(best_cost=trial.problem.sign * np.inf, error="infeasible")
    if not np.isfinite(outcome.best_cost):
        return Outcome(outcome.case, outcome.seed, error="no finite value was found")
    sign = trial.problem.sign
    if trial.goal is not None and sign * outcome.best_cost <= sign * trial.goal:
        evaluations, _, epoch = steps[(steps[:, 1] <= sign * trial.goal).argmax()].tolist()
        outcome = outcome._replace(epochs_to_goal=int(epoch), evaluations_to_goal=int(evaluations))
    if len(steps) > _CURVE_POINTS:
        steps = steps[np.linspace(0, len(steps) - 1, _CURVE_POINTS).astype(int)]
    return outcome._replace(curve=steps * (1, sign, 1))
