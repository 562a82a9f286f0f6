"""Performs the runs of an experiment, here or on any `concurrent.futures` executor."""

import queue
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import closing, suppress
from functools import partial
from itertools import islice

from psocore.core.lockstep import runs_at_once
from psocore.experiments.definition import Experiment
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome, Trial, failures, in_batches, perform
from psocore.experiments.workers import perform_in_worker
from psocore.support.errors import Cancelled

_MOST_IN_FLIGHT = 512
_NUMBERS_IN_TWO_SECONDS = 25_000_000  # coordinates moved and evaluated


def run_experiment(
    experiment: Experiment,
    executor: Executor | None = None,
    *,
    on_outcome: Callable[[Outcome], object] | None = None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Results:
    """Make every run of an experiment.

    Args:
        experiment: from `load_experiment`.
        executor: any `concurrent.futures` executor, such as a process pool or Dask's `client.get_executor()`.
            Without one the runs take place in this process. The results are the same either way.
        on_outcome: is called with each run as it finishes.
        cancelled: is asked regularly. Once it says True, or after Ctrl+C, the runs finished so far are returned.

    Returns:
        Results whose `rows`, one for each case, have `label`, `settings`, `success_rate`, `mean`, `median` and more.

    >>> import psocore
    >>> results = psocore.run_experiment(psocore.load_experiment("inertia", repeats=2))
    >>> results.complete, results.rows[1].settings["w"], results.rows[1].runs
    (True, 0.4, 2)
    """
    results = Results(experiment)
    seeds = range(experiment.seed, experiment.seed + experiment.repeats)
    trials = [
        batch
        for index, case in enumerate(experiment.cases)
        for batch in in_batches(Trial(index, case.problem, case.settings, seeds, case.goal))
    ]
    trials.sort(key=lambda trial: trial.seeds.start)  # This order gives a cancelled experiment some runs of every case.
    with suppress(KeyboardInterrupt, Cancelled), closing(outcomes(trials, executor, cancelled)) as arriving:
        for outcome in arriving:
            results.add(outcome)
            if on_outcome:
                on_outcome(outcome)
    return results


def is_worth_workers(experiment: Experiment) -> bool:
    """Returns whether worker processes would save time.

    They take a second or two to start, and a small experiment in lockstep finishes in that time.
    """
    if any(runs_at_once(case.problem, case.settings) == 1 for case in experiment.cases):
        return True
    evaluations = (
        (case.settings.max_evaluations or case.settings.population * case.settings.max_epochs) * case.problem.dimensions
        for case in experiment.cases
    )
    return experiment.repeats * sum(evaluations) > _NUMBERS_IN_TWO_SECONDS


def outcomes(
    trials: Iterable[Trial], executor: Executor | None, cancelled: Callable[[], bool]
) -> Generator[Outcome, None, None]:
    """Yields the outcomes in the order in which the runs finish. A run that fails gives an outcome that says why."""
    for trial, result in _here(trials, cancelled) if executor is None else _spread(iter(trials), executor, cancelled):
        try:
            finished = result()
        except Cancelled:
            raise
        except Exception as error:
            finished = failures(trial, error)
        yield from finished


def _here(
    trials: Iterable[Trial], cancelled: Callable[[], bool]
) -> Iterator[tuple[Trial, Callable[[], list[Outcome]]]]:
    for trial in trials:
        if cancelled():
            raise Cancelled
        yield trial, partial(perform, trial, cancelled)


def _spread(
    trials: Iterator[Trial], executor: Executor, cancelled: Callable[[], bool]
) -> Iterator[tuple[Trial, Callable[[], list[Outcome]]]]:
    pending: dict[Future[list[Outcome]], Trial] = {}
    finished: queue.SimpleQueue[Future[list[Outcome]]] = queue.SimpleQueue()
    try:
        while True:
            for trial in islice(trials, _MOST_IN_FLIGHT - len(pending)):
                future = _submit(executor, trial)
                pending[future] = trial
                future.add_done_callback(finished.put)
            if not pending:
                return
            if finished.empty() and cancelled():
                raise Cancelled
            with suppress(queue.Empty):
                future = finished.get(timeout=0.05)
                yield pending.pop(future), future.result
            if cancelled():
                trials = iter(())
    finally:
        for future in pending:
            future.cancel()


def _submit(executor: Executor, trial: Trial) -> Future[list[Outcome]]:
    try:
        return executor.submit(perform_in_worker, trial)
    except Exception as error:  # the pool broke, as when a worker or the scheduler is killed
        failed: Future[list[Outcome]] = Future()
        failed.set_exception(error)
        return failed
