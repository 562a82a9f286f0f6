"""The two decorators that compile a kernel."""

from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core import event

from psocore.support import clock

F = TypeVar("F", bound=Callable[..., Any])

# numba compiles a helper again for each integer type it is given, so kernels widen cities to this one.
whole: Callable[[Any], Any] = np.int64


def compiled(function: F) -> F:
    """For kernels called from Python. The machine code is cached on disk."""
    try:
        kernel = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        kernel = numba.njit(nogil=True)(function)
    return kernel


def inner(function: F) -> F:
    """For helpers that other kernels call. They allocate nothing, so reference counting is left out."""
    return numba.njit(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)


class _StopTheClock(event.Listener):
    def on_start(self, _: object) -> None:
        clock.pause()

    def on_end(self, _: object) -> None:
        clock.resume()


event.register("numba:compiler_lock", _StopTheClock())
