"""The loops over points and centres, compiled by numba."""

from typing import TYPE_CHECKING

from psocore.support.lazy import on_first_use

if TYPE_CHECKING:
    from psocore.problems.clusters.kernels import centres

__all__ = ["centres"]
__getattr__ = on_first_use(__name__, __all__)
