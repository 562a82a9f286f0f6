"""A network says which particles inform which. A topology returns one of the three kinds defined here."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from psocore.support.arrays import Array, Indices, Mask


class Network(Protocol):
    @property
    def groups(self) -> Indices | None:
        """Returns each particle's sub-swarm (-1 for none), or None if the swarm is not divided."""

    def informants(self, particle: int) -> Indices:
        """Returns the particles in this particle's neighbourhood, including itself."""

    def leaders(self, costs: Array) -> Indices:
        """Returns, for each particle, the index of its informant with the lowest of these costs."""

    def in_turn(self) -> Iterator[tuple[Indices, Mask]]:
        """Yields one informant for each particle at a time, with a mask of the entries that count.

        In the end, each particle has met each of its informants once.
        """


class Everyone(NamedTuple):
    """Every particle informs every other.

    If there is a hub, all inform the hub, and only the hub informs the others.
    """

    size: int
    hub: int | None = None
    groups: Indices | None = None

    def informants(self, particle: int) -> Indices:
        return np.arange(self.size) if self.hub in (None, particle) else np.array([particle, self.hub])

    def leaders(self, costs: Array) -> Indices:
        if self.hub is None:
            return costs.argmin(-1, keepdims=True).repeat(self.size, -1)
        leaders = np.where(costs[..., self.hub, None] < costs, self.hub, np.arange(self.size))
        leaders[..., self.hub] = costs.argmin(-1)
        return leaders

    def in_turn(self) -> Iterator[tuple[Indices, Mask]]:
        everyone = np.arange(self.size)
        for other in range(self.size):
            is_heard = (everyone == other) | (everyone == self.hub) | (self.hub in (None, other))
            yield np.full(self.size, other), is_heard


class Neighbours(NamedTuple):
    """Row i of the table lists the informants of particle i, itself first. Short rows are filled with repeats."""

    table: Indices
    groups: Indices | None = None
    record: float = np.inf  # This was the lowest cost in the swarm when the network was last used.

    def informants(self, particle: int) -> Indices:
        return np.unique(self.table[particle])

    def leaders(self, costs: Array) -> Indices:
        row_starts = np.arange(0, self.table.size, self.table.shape[1])
        return self.table.take(row_starts + costs.take(self.table, -1).argmin(-1))

    def in_turn(self) -> Iterator[tuple[Indices, Mask]]:
        for index, others in enumerate(self.table.T):
            yield others, (self.table[:, :index] != others[:, None]).all(axis=1)


class Groups(NamedTuple):
    """Each particle is informed by its whole group and by no other. Particles of group -1 have no neighbours."""

    groups: Indices

    def informants(self, particle: int) -> Indices:
        group = self.groups[particle]
        return np.flatnonzero(self.groups == group) if group >= 0 else np.array([particle])

    def leaders(self, costs: Array) -> Indices:
        ranking = costs.argsort(kind="stable")
        names, first = np.unique(self.groups[ranking], return_index=True)
        return np.where(self.groups >= 0, ranking[first][names.searchsorted(self.groups)], np.arange(len(costs)))

    def in_turn(self) -> Iterator[tuple[Indices, Mask]]:
        everyone = np.arange(len(self.groups))
        for other, group in enumerate(self.groups.tolist()):
            yield np.full(len(everyone), other), self.groups == group if group >= 0 else everyone == other
