"""The scale of a chart's value axis: logarithmic where that helps, and right for zero and negative values too."""

import math
from typing import NamedTuple

import numpy as np

from psocore.support.arrays import Array

_WIDE = 1000  # values that span this factor get a logarithmic scale
_MOST_DECADES = 60


class Scale(NamedTuple):
    """A scale that is linear if `floor` is None.

    Otherwise each power of ten above `floor` is one unit high, for positive and for negative values.
    """

    floor: float | None = None

    @classmethod
    def fitting(cls, values: Array) -> "Scale":
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        if not len(sizes) or sizes.max() / _WIDE < sizes.min():
            return cls()
        exponent = max(math.log10(sizes.min()), math.log10(sizes.max()) - _MOST_DECADES, -300)
        return cls(10.0 ** math.floor(exponent))

    def heights(self, values: Array) -> Array:
        values = np.where(np.isfinite(values), values, np.nan)
        if self.floor is None:
            return values
        sizes = np.abs(values) / self.floor
        return np.sign(values) * np.where(sizes < 1, sizes, 1 + np.log10(np.maximum(sizes, 1)))

    def ticks(self, low: float, high: float, most: int) -> list[tuple[float, str]] | None:
        """Returns the height and text of each tick.

        For a linear scale it returns None, and pyqtgraph chooses the ticks.
        """
        if self.floor is None:
            return None
        stride = max(1, math.ceil((high - low) / min(most, 8)))
        anchor = 0 if low <= 0 <= high else math.ceil(low)
        heights = [height for height in range(math.ceil(low), math.floor(high) + 1) if (height - anchor) % stride == 0]
        return [(height, self._text(height)) for height in heights]

    def _text(self, height: int) -> str:
        assert self.floor is not None
        exponent, sign = round(math.log10(self.floor)) + abs(height) - 1, "-" if height < 0 else ""
        return "0" if not height else f"{sign}{10.0**exponent:g}" if -3 <= exponent <= 4 else f"{sign}1e{exponent}"
