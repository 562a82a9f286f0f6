"""What `keep_positions` keeps of a run."""

from collections.abc import Callable
from typing import Any, NamedTuple

from psocore.support.arrays import Array


class Recording(NamedTuple):
    positions: list[Array]  # of every epoch, as inputs of the function
    bests: list[Array]
    bounds: Array  # rows of (low, high)
    values: Callable[[Array], Array] | None  # of rows of inputs; None once it has been pickled

    def __reduce__(self) -> tuple[Any, ...]:
        return Recording, (*self[:-1], None)  # a lambda cannot be pickled, and a result must
