"""A clock that stands still during compilation, so that a time limit means the same on first use."""

import threading
from time import perf_counter


class _Pauses(threading.local):
    depth = 0
    seconds = 0.0


_pauses = _Pauses()
_paused_threads: set[int] = set()


def now() -> float:
    return perf_counter() - _pauses.seconds


def pause() -> None:
    if _pauses.depth == 0:
        _pauses.seconds -= perf_counter()
        _paused_threads.add(threading.get_ident())
    _pauses.depth += 1


def resume() -> None:
    _pauses.depth -= 1
    if _pauses.depth == 0:
        _pauses.seconds += perf_counter()
        _paused_threads.discard(threading.get_ident())


def is_compiling() -> bool:
    """Returns whether any thread is compiling."""
    return bool(_paused_threads)
