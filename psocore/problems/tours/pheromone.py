"""The trail that ants leave on the edges of a map."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from psocore.support.arrays import Array, Indices


class Pheromone(NamedTuple):
    levels: Array  # symmetric, with a row and a column for each city

    def wiped(self) -> Pheromone:
        return Pheromone(np.full_like(self.levels, self.levels.mean()))

    def with_a_city_more(self) -> Pheromone:
        """Returns the pheromone with one more city. The new edges get the mean level, so that the ants try them."""
        return Pheromone(np.pad(self.levels, (0, 1), constant_values=self.levels.mean()))

    def without(self, city: int) -> Pheromone:
        return Pheromone(np.delete(np.delete(self.levels, city, axis=0), city, axis=1))

    def strongest(self, most: int) -> tuple[Indices, Array]:
        """Returns the `most` strongest edges as pairs of cities, and their levels as shares of the highest."""
        edges = np.column_stack(np.triu_indices(len(self.levels), 1))
        levels = self.levels[tuple(edges.T)]
        chosen = np.argpartition(-levels, min(most, len(levels) - 1))[:most]
        return edges[chosen], levels[chosen] / max(levels.max(), 1e-300)
