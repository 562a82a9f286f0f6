"""The loops that numpy cannot express well, compiled by numba.

Importing numba is slow, so each module here is loaded when it is first named: `kernels.edges.…`.
"""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from psocore import clock

if TYPE_CHECKING:
    from psocore.kernels import centres, chaos, edges, exact, local_search, neighbours, reversals, route, swaps

__all__ = ["centres", "chaos", "edges", "exact", "local_search", "neighbours", "reversals", "route", "swaps"]


def __getattr__(name: str) -> ModuleType:
    if name not in __all__:
        raise AttributeError(name)
    clock.pause()
    try:
        return import_module(f"{__name__}.{name}")
    finally:
        clock.resume()
