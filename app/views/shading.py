"""Turns a grid of values into colours. No Qt here: it runs in the background."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg

from psocore.support.arrays import Array

UNDEFINED = "#8a8d93"
_SAMPLES = 20_000
_CONTOURS = 12


@cache
def viridis() -> Array:
    """256 rows of (red, green, blue)."""
    return pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=False)


class Ranking(NamedTuple):
    """Colour by rank: every colour covers the same area, so structure shows whatever the range of values."""

    levels: Array  # the values at 256 evenly spaced ranks; empty where nothing is defined

    @classmethod
    def of(cls, values: Array) -> "Ranking":
        sample = values.ravel()
        if len(sample) > _SAMPLES:  # at random, as a regular stride could beat with the function's ripples
            sample = np.random.default_rng(0).choice(sample, _SAMPLES)
        sample = np.unique(sample[~np.isnan(sample)])  # a plateau counts once, or it would take many colours
        return cls(sample[np.linspace(0, len(sample) - 1, 256).astype(int)] if len(sample) else sample)

    def shades(self, values: Array) -> Array:
        return np.minimum(self.levels.searchsorted(values), 255)


def paint(values: Array, ranking: Ranking, contours: bool) -> Array:
    """Pixels as 0xffRRGGBB. Undefined places are hatched in grey."""
    shades, colours = ranking.shades(values), viridis().astype(np.uint32)
    pixels = (0xFF000000 | colours[:, 0] << 16 | colours[:, 1] << 8 | colours[:, 2])[shades]
    if contours:
        bands = shades * _CONTOURS // 256
        edge = (np.diff(bands, axis=0, prepend=bands[:1]) != 0) | (np.diff(bands, axis=1, prepend=bands[:, :1]) != 0)
        pixels[edge] = pixels[edge] >> 1 & 0x7F7F7F | np.where(shades[edge] < 128, 0xFF707070, 0xFF000000)
    rows, columns = np.isnan(values).nonzero()
    pixels[rows, columns] = np.where((rows + columns) % 10 < 2, 0xFF6D7076, 0xFF000000 | int(UNDEFINED[1:], 16))
    return np.ascontiguousarray(pixels, np.uint32)
