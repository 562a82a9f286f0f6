"""The two decorators that compile a kernel."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache

from psocore.support import clock

F = TypeVar("F", bound=Callable[..., Any])

# Kernels also depend on these files, besides those in their own folder.
_COMPILED_IN = Path(__file__), Path(__file__).parents[1] / "files" / "metrics.py"

# numba compiles a helper again for each integer type it is given, so kernels widen cities to this one.
whole: Callable[[Any], Any] = np.int64


def compiled(function: F) -> F:
    """Compiles a kernel that is called from Python. The machine code is cached on disk."""
    kernel = numba.njit(nogil=True)(function)
    with suppress(RuntimeError, OSError):  # neither the package's folder nor the user's cache can be written
        kernel._cache = _Cache(function)
    return kernel


class _Cache(FunctionCache):
    """Replaces numba's cache, which ignores changes to a kernel's helpers and lets a disk error stop the kernel."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        own = Path(function.__code__.co_filename)
        self._cache_file._source_stamp = _digest([*sorted(own.parent.glob("*.py")), *_COMPILED_IN])

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return super().load_overload(*arguments)
        except Exception:  # The cache is damaged or comes from another version, so compile again.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):  # The disk may be full. The kernel still works without the cache.
            super().save_overload(*arguments)


def _digest(paths: list[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def inner(function: F) -> F:
    """Compiles a helper that other kernels call. Helpers allocate nothing, so reference counting is turned off."""
    return numba.njit(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)


class _StopTheClock(event.Listener):
    def on_start(self, _: object) -> None:
        clock.pause()

    def on_end(self, _: object) -> None:
        clock.resume()


event.register("numba:compiler_lock", _StopTheClock())
