"""An extra process makes the short batches of runs after a slider moves. A thread would halve the frame rate."""

from concurrent.futures import Executor, Future
from contextlib import ExitStack, suppress

from psocore.core.lockstep import runs_at_once
from psocore.experiments.definition import Experiment
from psocore.experiments.workers import cores, worker_processes

_LONGEST = 200  # epochs

_owner = ExitStack()
_started: list[tuple[Executor, Future[int]]] = []


def is_quick(experiment: Experiment) -> bool:
    """Returns whether each case is one short batch, which ends so soon that it need not be cancelled."""
    return all(
        case.settings.max_epochs <= _LONGEST and runs_at_once(case.problem, case.settings) >= experiment.repeats
        for case in experiment.cases
    )


def executor_for(experiment: Experiment) -> Executor | None:
    return ready_executor() if is_quick(experiment) else None


def ready_executor() -> Executor | None:
    """Returns the worker's executor, or None if it is not ready or has failed. With None, the caller does the work."""
    if not _started:
        return None
    executor, ready = _started[0]
    with suppress(RuntimeError):  # `submit` raises this when the process has failed.
        if ready.done() and not ready.exception() and executor.submit(int):
            return executor
    return None


def start() -> None:
    if not _started and cores() > 1:
        with suppress(OSError):
            executor = _owner.enter_context(worker_processes(1))
            _started.append((executor, executor.submit(cores)))


def stop() -> None:
    _started.clear()
    _owner.close()
