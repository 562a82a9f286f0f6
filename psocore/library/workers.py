"""Spreads the points of an epoch over several processes, for a function that is costly to evaluate."""

import multiprocessing
import pickle
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from psocore.support.arrays import Array
from psocore.support.errors import InputError
from psocore.support.processes import MOST_PROCESSES, obey_the_parent

Mapper = Callable[[Callable[[Array], Any], Array], Iterable[Any]]  # such as the built-in `map`
_func: Any = None  # In a worker, this is the function that it evaluates.


@contextmanager
def processes(count: int) -> Iterator[Mapper]:
    """Gives a `map` for one function. The processes start at its first call, and get the function only once."""
    called_off = multiprocessing.RawValue("b", 0)
    pools: list[ProcessPoolExecutor] = []

    def spread(func: Callable[[Array], Any], points: Array) -> list[Any]:
        if not pools:
            _check_it_can_be_sent(func)
            pools.append(ProcessPoolExecutor(min(count, MOST_PROCESSES), None, _start, (func, called_off)))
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
    obey_the_parent(called_off)


def _evaluate(point: Array) -> Any:
    return _func(point)
