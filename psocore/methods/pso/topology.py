"""What a topology is, and the decorator that registers one."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar, overload

import numpy as np
from numpy.random import Generator

from psocore.core.keywords import DescribedFunction, decorator
from psocore.core.method import Method
from psocore.core.networks import Neighbours, Network
from psocore.core.parameters import Parameter
from psocore.core.particles import Particles
from psocore.core.registry import PartChoice, Registry
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.core.user_code import UserCode
from psocore.support.errors import quoted

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True, eq=False)
class Topology(DescribedFunction):
    fixed: bool  # A fixed topology is computed once, and not again in every epoch.

    def network(self, swarm: Particles, rng: Generator) -> Network:
        keywords = swarm.settings.keywords(self)
        if self.code is None:
            return self.function(swarm, rng, **keywords)
        return _checked(self.code, self.code(swarm.protected(), rng, **keywords), swarm.size)


def _checked(code: UserCode, result: Any, size: int) -> Network:
    """Checks a plug-in's result and returns it as a network.

    Each particle's informants are indices or a row of flags.
    """
    try:
        rows = [np.atleast_1d(np.array(list(row) if isinstance(row, set) else row)) for row in result]
    except (TypeError, ValueError):
        raise code.bad_result(f"must return a list of informants for each particle, not {quoted(result)}") from None
    if len(rows) != size:
        raise code.bad_result(f"must return a list of informants for each of the {size} particles, not {len(rows)}")
    rows = [np.flatnonzero(row) if row.dtype == bool and row.shape == (size,) else row for row in rows]
    table = np.repeat(np.arange(size)[:, None], 1 + max(row.size for row in rows), axis=1)
    for particle, row in enumerate(rows):
        if row.size and (row.ndim != 1 or row.dtype.kind not in "iu" or row.min() < -size or row.max() >= size):
            raise code.bad_result(f"must name particles from 0 to {size - 1}, not {quoted(row.tolist())}")
        table[particle, 1 : 1 + row.size] = row.ravel() % size
    return Neighbours(table)


TOPOLOGIES = Registry(
    "topology", lambda code: Topology.of(code, ("swarm", "rng"), fixed=code.options.get("fixed", False))
)
TOPOLOGY = Parameter(
    "topology",
    "ring",
    "Topology",
    PartChoice(TOPOLOGIES),
    "Which particles tell each other about their personal bests.",
)


@overload
def topology(function: F, /) -> F: ...
@overload
def topology(
    *, fixed: bool = ..., name: str = ..., title: str = ..., defaults: Mapping[str, Any] = ...
) -> Callable[[F], F]: ...
def topology(
    function: Any = None,
    /,
    *,
    fixed: bool = False,
    name: str = "",
    title: str = "",
    defaults: Mapping[str, Any] | None = None,
) -> Any:
    """Decorator: make a function `f(swarm, rng, **keywords)` a topology, which says who informs whom.

    It returns one list for each particle: the indices of its informants, or a flag for every particle.
    A particle always informs itself. Keyword defaults become settings. See `Particles` for `swarm`.

    Args:
        fixed: call it once at the start, and not in every epoch.
        name: what settings and flags call it, if not the function's name.
        title: what the window calls it.
        defaults: other settings that it brings, such as `{"population": 40}`.

    Returns:
        The function itself.

    >>> import psocore
    >>> @psocore.topology(fixed=True)
    ... def chain(swarm, rng):
    ...     "Each hears only the particle before it."
    ...     return [[max(i - 1, 0)] for i in range(swarm.size)]
    >>> psocore.minimize(lambda x: x @ x, [(-5, 5)] * 2, topology=chain, rng=1, maxiter=99).fun < 1e-6
    True
    """
    options = {"fixed": fixed, "name": name, "title": title, "defaults": defaults}
    return decorator(function, lambda code: TOPOLOGIES.add(TOPOLOGIES.make(code)), **options)


def network_for(method: Method[Any, Any], swarm: Swarm[Any], settings: Settings, epoch: int) -> Network:
    chosen: Topology = settings.part("topology")
    if chosen.fixed and swarm.network is not None:
        return swarm.network
    return chosen.network(method.particles(swarm, settings, epoch), method.rng)
