"""The loops over tours that numpy cannot express well, compiled by numba."""

from typing import TYPE_CHECKING

from psocore.support.lazy import on_first_use

if TYPE_CHECKING:
    from psocore.problems.tours.kernels import edges, exact, local_search, neighbours, reversals, route, swaps

__all__ = ["edges", "exact", "local_search", "neighbours", "reversals", "route", "swaps"]
__getattr__ = on_first_use(__name__, __all__)
