"""Performs the runs of an experiment, here or on any `concurrent.futures` executor."""

import queue
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import closing, suppress
from functools import partial
from itertools import islice

from psocore.experiments.definition import Experiment
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome, Trial, perform
from psocore.experiments.workers import perform_in_worker
from psocore.support.errors import Cancelled

_MOST_IN_FLIGHT = 512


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
    trials = (  # repeat by repeat, so that a cancelled experiment has something for every case
        Trial(index, case.problem, case.settings.changed(seed=experiment.seed + repeat), case.goal)
        for repeat in range(experiment.repeats)
        for index, case in enumerate(experiment.cases)
    )
    with suppress(KeyboardInterrupt, Cancelled), closing(outcomes(trials, executor, cancelled)) as arriving:
        for outcome in arriving:
            results.add(outcome)
            if on_outcome:
                on_outcome(outcome)
    return results


def outcomes(
    trials: Iterable[Trial], executor: Executor | None, cancelled: Callable[[], bool]
) -> Generator[Outcome, None, None]:
    """In the order in which they finish. A run that fails gives an outcome that says why."""
    for trial, result in _here(trials, cancelled) if executor is None else _spread(iter(trials), executor, cancelled):
        try:
            outcome = result()
        except Cancelled:
            raise
        except Exception as error:
            outcome = Outcome.of_failure(trial, error)
        yield outcome


def _here(trials: Iterable[Trial], cancelled: Callable[[], bool]) -> Iterator[tuple[Trial, Callable[[], Outcome]]]:
    for trial in trials:
        if cancelled():
            raise Cancelled
        yield trial, partial(perform, trial, cancelled)


def _spread(
    trials: Iterator[Trial], executor: Executor, cancelled: Callable[[], bool]
) -> Iterator[tuple[Trial, Callable[[], Outcome]]]:
    pending: dict[Future[Outcome], Trial] = {}
    finished: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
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


def _submit(executor: Executor, trial: Trial) -> Future[Outcome]:
    try:
        return executor.submit(perform_in_worker, trial)
    except Exception as error:  # the pool broke, as when a worker or the scheduler is killed
        failed: Future[Outcome] = Future()
        failed.set_exception(error)
        return failed
