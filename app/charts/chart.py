"""Charts of a run's history."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.charts.items import NOTHING, Lines, Style
from app.charts.plot import Plot
from app.charts.scale import Scale
from psocore.support.arrays import Array

_MOST_POINTS = 500
CURSOR = Style("now", "ink", 1)
CHANGE = Style("setting changed", "term-other", 1, dashed=True)


class Series(NamedTuple):
    style: Style
    x: Array
    y: Array


class ValuePlot(Plot):
    """A plot whose vertical axis chooses its own scale."""

    def __init__(self) -> None:
        super().__init__()
        self.scale = Scale()

    def fit(
        self, across: tuple[float, float], values: Array, names: tuple[str, str], linear: bool = False
    ) -> tuple[float, float]:
        """Returns the lowest and highest height in view."""
        self.scale = Scale() if linear else Scale.fitting(values)
        heights = self.scale.heights(values)
        heights = heights[np.isfinite(heights)]
        low, high = (float(heights.min()), float(heights.max())) if len(heights) else (0.0, 1.0)
        margin = 0.06 * (high - low) if high - low > 1e-9 * abs(high) else max(0.5, 0.01 * abs(high))
        low, high = low - margin, high + margin
        self.box.setRange(xRange=across, yRange=(low, high), padding=0)
        ticks = self.scale.ticks(low, high, most=max(2, int(self.box.height() / self.fontMetrics().height() / 1.3)))
        self.axes[1].setTicks(None if ticks is None else [ticks])
        self.name_axes(names[0], names[1] + (" (log)" if ticks is not None and names[1] else ""))
        return low, high


class Chart(ValuePlot):
    def __init__(self) -> None:
        super().__init__()
        self.parts.insertWidget(0, self.legend)  # it is the chart's title too
        self._curves: list[Lines] = []
        self._changes, self._cursor = self.lines(CHANGE), self.lines(CURSOR)

    def draw(
        self,
        series: Sequence[Series],
        current: float | None = None,
        changes: Sequence[float] = (),
        linear: bool = False,
        across: str = "Epoch",
    ) -> None:
        """`current` marks the current epoch, where the run has been rewound."""
        thinned = [Series(style, _thin(x), _thin(y)) for style, x, y in series]
        last = max([10.0, *(x[-1] for _, x, _ in thinned if len(x))])
        values = np.concatenate([y for _, _, y in thinned])
        low, high = self.fit((0, _round_up(last)), values, (across, ""), linear)
        self._curves += [self.lines(style, level=1) for style, _, _ in thinned[len(self._curves) :]]
        for curve in self._curves[len(thinned) :]:
            curve.hide()
        for curve, (style, x, y) in zip(self._curves, thinned, strict=False):
            if curve.look != style:
                curve.restyle(style)
            curve.show()
            points = np.column_stack([x, self.scale.heights(y)])
            curve.through(points if len(points) != 1 else points + np.array([[0, 0], [0.2, 0]]))  # a stub at epoch 0
        for marker, epochs in ((self._changes, changes), (self._cursor, () if current is None else (current,))):
            marker.setVisible(bool(epochs))
            ends = np.array([[(epoch, low), (epoch, high)] for epoch in epochs])
            marker.through(ends.reshape(-1, 2) if epochs else NOTHING, "pairs")
        markers = [marker.look for marker in (self._changes, self._cursor) if marker.isVisible()]
        self.legend.explain(
            [style for style, _, _ in series]
            + markers
            + ([Style("(log scale)", "paper", 1)] if self.scale.floor else [])
        )


def _thin(values: Array) -> Array:
    if len(values) <= _MOST_POINTS:
        return np.asarray(values, dtype=float)
    return values[np.linspace(0, len(values) - 1, _MOST_POINTS).astype(int)]


def _round_up(value: float) -> float:
    """The axis grows in steps, which is calmer to watch and cheaper to draw."""
    power = 10 ** np.floor(np.log10(value))
    return float(next(step for step in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if step * power >= value) * power)
