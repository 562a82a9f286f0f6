"""Spreads the points of an epoch over several processes, for a function that is costly to evaluate."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from psocore.support.arrays import Array
from psocore.support.errors import InputError

Mapper = Callable[[Callable[[Array], Any], Array], Iterable[Any]]  # such as the built-in `map`
_MOST_PROCESSES = 61  # Windows allows no more.
_func: Any = None  # In a worker, this is the function that it evaluates.


@contextmanager
def processes(count: int) -> Iterator[Mapper]:
    """Gives a `map` for one function. The processes start at its first call, and get the function only once."""
    called_off = multiprocessing.RawValue("b", 0)  # It has no lock that a dying worker could keep.
    pools: list[ProcessPoolExecutor] = []

    def spread(func: Callable[[Array], Any], points: Array) -> list[Any]:
        if not pools:
            _check_it_can_be_sent(func)
            pools.append(ProcessPoolExecutor(min(count, _MOST_PROCESSES), None, _start, (func, called_off)))
        try:
            # Unlike `map`, this cancels nothing after a failure. The pool of Python 3.11 could not end if it did.
            return [future.result() for future in [pools[0].submit(_evaluate, point) for point in points]]
        except BrokenExecutor:
            raise InputError(
                "a worker process ended unexpectedly. Either func crashed, or the script calls minimize "
                'outside an `if __name__ == "__main__":` block'
            ) from None

    try:
        yield spread
    except BaseException:
        called_off.value = 1
        raise
    finally:
        for pool in pools:
            pool.shutdown()


def _check_it_can_be_sent(func: Callable[[Array], Any]) -> None:
    """Refuse a function that cannot reach the workers. Unless they are forked, it has to be pickled."""
    try:
        if multiprocessing.get_start_method() != "fork":
            pickle.dumps(func)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError(f"for workers, define func with def at the top level of a file ({error})") from None


def _start(func: Callable[[Array], Any], called_off: Any) -> None:
    global _func
    _func = func
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The caller handles Ctrl+C.
    threading.Thread(target=_end_with_the_caller, args=(called_off,), daemon=True).start()


def _end_with_the_caller(called_off: Any) -> None:
    """Ends the worker as soon as the caller exits or cancels, because an evaluation may take hours."""
    parent = multiprocessing.parent_process()
    while parent and parent.is_alive() and not called_off.value:
        parent.join(0.1)
    os._exit(1)


def _evaluate(point: Array) -> Any:
    return _func(point)
