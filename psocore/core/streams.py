"""The random numbers of many runs that step together. Each run gets exactly what its own generator would give."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from psocore.support.arrays import Array, Indices, Mask

# So many are drawn ahead for each run. One call to a generator takes as long as a few hundred numbers.
_DRAWN_AHEAD = 1000


def generator(seed: int | None) -> Generator:
    return np.random.Generator(np.random.SFC64(seed))  # numpy's fastest


class Streams:
    """Replaces a generator for many runs. In a shape, the axis of the runs comes before (particles, dimensions)."""

    def __init__(self, seeds: Sequence[int]) -> None:
        self._seeds, self._generators = list(seeds), list(map(generator, seeds))
        self._block = np.empty((len(seeds), 0))  # a row of uniform numbers for each run
        self._next = np.zeros(len(seeds), int)  # This is the index of the first unused number in each row.
        self._in_line = True  # This is true while that index is the same in all rows.
        self._drawn = np.zeros(len(seeds), int)
        self._ahead = _DRAWN_AHEAD

    def random(self, shape: tuple[int, ...]) -> Array:
        own = (*shape[:-3], *shape[-2:])
        count = math.prod(own)
        if not self._block.size and 2 * count > self._ahead:  # nothing to gain from a block
            numbers = self._directly("random", own)
        elif self._in_line:
            first = self._reserve(count)[0]
            numbers = self._block[:, first : first + count]
        else:
            starts = self._reserve(count)
            windows = np.ndarray(
                (*self._block.shape[:1], self._block.shape[1] - count + 1, count),
                float,
                self._block,
                0,
                (*self._block.strides, 8),
            )
            numbers = windows[np.arange(len(starts)), starts]
        return numbers.reshape(-1, *own).swapaxes(0, -3)

    def uniform(self, low: float, high: float, shape: tuple[int, ...]) -> Array:
        return low + (high - low) * self.random(shape)

    def standard_normal(self, shape: tuple[int, ...]) -> Array:
        """Returns normal numbers. Each uses an unknown amount of its stream, so they cannot be drawn ahead."""
        self.generators()
        return self._directly("standard_normal", shape[-2:])

    def generators(self) -> list[Generator]:
        """Returns each run's own generator, exactly where the run stands. From here on nothing is drawn ahead."""
        if self._ahead:
            self._ahead, self._generators = 0, list(map(generator, self._seeds))
            for each, used in zip(self._generators, self._drawn - self._block.shape[1] + self._next, strict=True):
                each.random(used)
            self._block = self._block[:, :0]
        return self._generators

    def at(self, places: Indices, shape: tuple[int, ...]) -> Array:
        runs = places // math.prod(shape[1:])
        counts = np.bincount(runs, minlength=shape[0])
        if not self._block.size:
            self._drawn += counts
            return np.concatenate([each.random(n) for each, n in zip(self._generators, counts.tolist(), strict=True)])
        self._in_line, starts = False, self._reserve(counts)
        return self._block[runs, (starts - counts.cumsum() + counts)[runs] + np.arange(len(runs))]

    def keep(self, runs: Mask) -> None:
        kept = np.flatnonzero(runs).tolist()
        self._seeds, self._generators = [self._seeds[i] for i in kept], [self._generators[i] for i in kept]
        self._block, self._next, self._drawn = self._block[runs], self._next[runs], self._drawn[runs]

    def _directly(self, method: str, shape: tuple[int, ...]) -> Array:
        numbers = np.empty((len(self._generators), *shape))
        for each, row in zip(self._generators, numbers, strict=True):
            getattr(each, method)(out=row)
        self._drawn += numbers[0].size
        return numbers

    def _reserve(self, counts: Indices | int) -> Indices:
        """Reserves each run's next numbers, and returns where they start in its row."""
        old, width = self._block, self._block.shape[1]
        if (self._next + counts).max() > width:
            self._block = np.empty((len(old), max(width, int(np.max(counts)) + self._ahead)))
            for each, row, earlier, first in zip(self._generators, self._block, old, self._next.tolist(), strict=True):
                row[: width - first] = earlier[first:]
                each.random(out=row[width - first :])
            self._drawn += self._block.shape[1] - width + self._next
            self._next = 0 * self._next
        starts, self._next = self._next, self._next + counts
        return starts


def uniform_at(rng: Generator | Streams, places: Indices, shape: tuple[int, ...]) -> Array:
    """Returns a uniform number for each of `places`, which are rising indices into a flattened array of that shape."""
    return rng.at(places, shape) if isinstance(rng, Streams) else rng.random(len(places))


def generators_of(rng: Generator | Streams) -> list[Generator]:
    return rng.generators() if isinstance(rng, Streams) else [rng]
