"""The iteration of the chaotic maps, compiled by numba."""

from typing import TYPE_CHECKING

from psocore.support.lazy import on_first_use

if TYPE_CHECKING:
    from psocore.problems.functions.kernels import chaos

__all__ = ["chaos"]
__getattr__ = on_first_use(__name__, __all__)
