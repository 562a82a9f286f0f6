"""Executors for experiments: local processes, or a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any

from psocore.core.user_code import Interrupter
from psocore.experiments.trial import Outcome, Trial, perform
from psocore.support.errors import InputError
from psocore.support.processes import MOST_PROCESSES, obey_the_parent

_closing: Any = None  # In a local worker, the parent process sets this flag to cancel the current run.
_interrupter = Interrupter()
_SECONDS_TO_WIND_DOWN = 2
_MOST_SECONDS_TO_END = 24  # A pool that has lost one worker may never tell the others to end.


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def perform_in_worker(trial: Trial) -> list[Outcome]:
    if _closing is None:  # someone else's executor
        return perform(trial, lambda: False)
    with _interrupter:
        return perform(trial, lambda: bool(_closing.value))


def local_workers(count: int) -> AbstractContextManager[Executor | None]:
    """Returns a context that gives a process pool.

    For one worker it gives None, and the caller does the work itself.
    """
    return worker_processes(count) if count > 1 else nullcontext()


@contextmanager
def worker_processes(count: int) -> Iterator[Executor]:
    context = multiprocessing.get_context("spawn")  # forking is unsafe beside Qt, and absent on Windows
    closing = context.RawValue("b", 0)
    executor = ProcessPoolExecutor(min(count, MOST_PROCESSES), context, _start_worker, (closing,))
    try:
        with _interrupts_ignored():
            for _ in range(count):
                executor.submit(int)
        yield executor
    finally:
        closing.value = 1
        executor.shutdown(cancel_futures=True)


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """Ignores Ctrl+C for a while. New workers inherit this, so an early Ctrl+C does not make each print a traceback."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _start_worker(closing: Any) -> None:
    global _closing
    _closing = closing
    sys.stdout = sys.stderr  # What a plug-in prints must not get into the parent's JSON.
    obey_the_parent(closing, _wind_down)


def _wind_down() -> None:
    """Gives the worker time to end in the usual way, unless a plug-in is stuck and cannot be interrupted."""
    parent = multiprocessing.parent_process()
    assert parent is not None
    for _ in range(_MOST_SECONDS_TO_END // _SECONDS_TO_WIND_DOWN):
        _interrupter.interrupt()
        parent.join(_SECONDS_TO_WIND_DOWN)
        if _interrupter.in_user_code or not parent.is_alive():
            return


@contextmanager
def dask_workers(address: str, count: int, tell: Callable[[str], object] = lambda _: None) -> Iterator[Executor]:
    """Gives a Dask executor. `address` names a scheduler, or is `local` for a new cluster of `count` workers here."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError('Dask is not installed; in the project\'s folder run: pip install ".[dask]"') from None
    local = {"n_workers": count, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # Dask's tracebacks add nothing to our own messages.
    try:
        with _interrupts_ignored() if address == "local" else nullcontext():
            client = (
                Client(**local, silence_logs=logging.CRITICAL) if address == "local" else Client(address, timeout=10)
            )
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the Dask scheduler at {address}: {error}") from None
    finished = threading.Event()
    threading.Thread(target=_watch_the_cluster, args=(client, finished, tell), daemon=True).start()
    try:
        yield client.get_executor(pure=False)
    finally:
        finished.set()
        with suppress(Exception):  # the scheduler may be gone
            client.close(timeout=5)


def _watch_the_cluster(client: Any, finished: threading.Event, tell: Callable[[str], object]) -> None:
    had_workers = True
    while not finished.wait(1):
        with suppress(Exception):  # if the scheduler is gone, the runs say so
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                tell("the Dask scheduler has no workers; waiting for one to join (Ctrl+C gives up)")
            had_workers = has_workers
