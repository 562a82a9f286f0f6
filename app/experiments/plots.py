"""Draws the charts of an experiment."""

import html

import numpy as np
import pyqtgraph as pg

from app.canvas.style import Style
from app.charts.plot import Plot, ValuePlot
from app.look import theme
from psocore.experiments.charts import Boxes, Chart, Curves, Heat, look_of
from psocore.support.wording import number


def _begin(plot: Plot, chart: Chart, selected: int | None) -> None:
    """Clears the plot and sets its title. An export passes None as `selected`, and writes its own title."""
    plot.remove_marks()
    plot.item.setTitle(
        None if selected is None else html.escape(chart.title),
        color=theme.colour("faint"),
        size=f"{plot.font().pointSizeF()}pt",
    )


class CurvesPlot(ValuePlot):
    def draw(self, chart: Curves, selected: int | None) -> None:
        _begin(self, chart, selected)
        last = max(each.x[-1] if len(each.x) else 1 for each in chart.series)
        shown = [np.ravel(part) for each in chart.series for part in (each.y, each.band) if part is not None]
        self.fit(
            (0, last), np.array([0.0, 100]) if chart.in_percent else np.concatenate(shown), chart.axes, chart.in_percent
        )
        for each in chart.series:
            (colour, is_dashed), chosen = look_of(each.case), each.case == selected
            if each.band is not None and len(each.x):
                edges = (pg.PlotCurveItem(each.x, edge) for edge in self.scale.heights(each.band))
                self.add(pg.FillBetweenItem(*edges, theme.colour(colour, 0.3 if chosen else 0.1)))
            line = self.lines(Style(each.label, colour, 4 if chosen else 2, dashed=is_dashed), 1)
            line.through(np.column_stack([each.x, self.scale.heights(each.y)]))
        self.explain()


class BoxesPlot(ValuePlot):
    def draw(self, chart: Boxes, selected: int | None) -> None:
        _begin(self, chart, selected)
        self.fit((-0.6, len(chart.cases) - 0.4), chart.quantiles.ravel(), chart.axes)
        is_crowded = sum(map(len, chart.labels)) * 1.3 * self.fontMetrics().averageCharWidth() > self.box.width()
        numbers = [str(place + 1) for place in range(len(chart.labels))]
        self.axes[0].setTicks([list(enumerate(numbers if is_crowded else chart.labels))])
        for place, (case, heights) in enumerate(zip(chart.cases, self.scale.heights(chart.quantiles), strict=True)):
            if not np.isnan(heights).any():
                self._box(place, heights.tolist(), look_of(case)[0], 0.9 if selected in (None, case) else 0.45)
        named = zip(numbers, chart.labels, chart.cases, strict=True) if is_crowded else ()
        self.explain(*(Style(f"{number}: {label}", look_of(case)[0], 9, "square") for number, label, case in named))

    def _box(self, x: float, heights: list[float], colour: str, opacity: float) -> None:
        least, lower, median, upper, most = heights
        self.add(
            pg.BarGraphItem(
                x=[x], y0=[lower], y1=[upper], width=0.6, brush=theme.colour(colour, opacity), pen=pg.mkPen(None)
            )
        )
        whiskers = [(x, end) for end in (least, lower, upper, most)]
        whiskers += [(x + side, end) for end in (least, most) for side in (-0.12, 0.12)]
        self.lines(Style("", "faint", 1)).through(np.array(whiskers), "pairs")
        self.lines(Style("", "ink", 2.5), 1).through(np.array([(x - 0.3, median), (x + 0.3, median)]))


class HeatPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self._bar = self.add_colour_bar()

    def draw(self, chart: Heat, selected: int | None) -> None:
        _begin(self, chart, selected)
        values, (low, high) = chart.values, chart.span
        shades = (255 * np.nan_to_num((values - low) / (high - low or 1))).astype(int)
        colours = pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=False)[shades]
        image = pg.ImageItem(np.dstack([colours, 255 * ~np.isnan(values)]).astype(np.uint8), axisOrder="col-major")
        self.add(image).setPos(-0.5, -0.5)
        self.frame(np.full(2, -0.5), np.array(values.shape) - 0.5, padding=0)
        self.name_axes(*chart.axes)
        for axis, ticks in zip(self.axes, chart.ticks, strict=False):
            axis.setTicks([list(enumerate(ticks))[:: 1 + len(ticks) // 13]])
        self._bar.axis.setTicks([[(share, number(low + share * (high - low), 4)) for share in (0.0, 0.5, 1.0)]])
        self._bar.axis.setLabel(chart.figure)
        for place, (title, line) in enumerate(chart.borders.items()):
            self.lines(Style(title, "#ff5a2b", 1.5 if place else 3, dashed=bool(place)), 1).through(line)
        self.explain()


PLOTS = {"heatmap": HeatPlot, "success": CurvesPlot, "convergence": CurvesPlot, "box-plot": BoxesPlot}
