"""What `keep_positions` keeps of a run."""

from collections.abc import Callable
from typing import Any, NamedTuple

from psocore.support.arrays import Array


class Recording(NamedTuple):
    positions: list[Array]  # of every epoch, as inputs of the function
    bests: list[Array]
    bounds: Array  # rows of (low, high)
    values: Callable[[Array], Array] | None  # This evaluates rows of inputs. It is None after pickling.

    def __reduce__(self) -> tuple[Any, ...]:
        return Recording, (*self[:-1], None)  # A result must be picklable, but a lambda is not.
