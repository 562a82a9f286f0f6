"""Plots of an experiment's results."""

import numpy as np
import pyqtgraph as pg

from app.canvas.style import Style
from app.charts.plot import Plot, ValuePlot
from app.look import theme
from app.look.colours import SERIES, series
from psocore.experiments.definition import WEIGHT_SUM
from psocore.experiments.summary import Results
from psocore.methods.pso import stability
from psocore.support.wording import number

_MOST_CURVES = len(SERIES)
_MOST_BOXES = 30


def _near(selected: int, count: int, most: int) -> range:
    """The page of cases that holds the selected one."""
    return range(selected // most * most, min(count, (selected // most + 1) * most))


def _comparable(results: Results, selected: int, most: int) -> list[int]:
    """Costs on different problems do not share an axis, so only the selected case's problem is drawn."""
    cases = results.experiment.cases
    alike = [index for index, case in enumerate(cases) if case.problem.name == cases[selected].problem.name]
    return [alike[place] for place in _near(alike.index(selected), len(alike), most)]


class Curves(ValuePlot):
    title = "Convergence"

    def draw(self, results: Results, selected: int) -> None:
        self.remove_marks()
        cases, problem = results.experiment.cases, results.experiment.cases[selected].problem
        curves = {index: results.quartile_curves(index) for index in _comparable(results, selected, _MOST_CURVES)}
        last = max(x[-1] if len(x) else 1 for x, _ in curves.values())
        offset = problem.optimum.cost if problem.optimum else 0
        if offset:  # rounding can put a cost a hair below the optimum
            curves = {index: (x, np.maximum(quartiles - offset, 0)) for index, (x, quartiles) in curves.items()}
        values = np.concatenate([quartiles.ravel() for _, quartiles in curves.values()])
        self.fit(
            (0, last), values, ("Evaluations", "Best − optimum" if offset else f"Best {problem.cost_label.lower()}")
        )
        for place, (index, (x, quartiles)) in enumerate(curves.items()):
            lower, median, upper = self.scale.heights(quartiles)
            colour, chosen = series(place), index == selected
            if len(x):
                edges = pg.PlotCurveItem(x, lower), pg.PlotCurveItem(x, upper)
                self.add(pg.FillBetweenItem(*edges, theme.colour(colour, 0.3 if chosen else 0.1)))
            self.lines(Style(cases[index].label[:40], colour, 3 if chosen else 1.5), 1).through(
                np.column_stack([x, median])
            )
        self.explain(Style("median, with the middle half shaded", "faint", 12, "square", opacity=0.3))


class Boxes(ValuePlot):
    title = "Box plot"

    def draw(self, results: Results, selected: int) -> None:
        self.remove_marks()
        cases, shown = results.experiment.cases, _comparable(results, selected, _MOST_BOXES)
        costs = [results.costs(index) for index in shown]
        self.fit(
            (-0.6, len(shown) - 0.4), np.concatenate(costs), ("", f"Final {cases[selected].problem.cost_label.lower()}")
        )
        short = [
            ", ".join(number(v) if type(v) is float else str(v) for n, v in cases[i].varied.items() if n != "source")
            for i in shown
        ]
        self.axes[0].setTicks([[], list(enumerate(short))])  # as minor ticks, which give way when crowded
        self.axes[0].setStyle(maxTickLevel=1)
        self.name_axes(", ".join(name for name in cases[selected].varied if name != "source"))
        for place, (index, values) in enumerate(zip(shown, costs, strict=True)):
            if len(values):
                least, lower, median, upper, most = self.scale.heights(np.percentile(values, [0, 25, 50, 75, 100]))
                colour = SERIES[1] if index == selected else SERIES[0]
                self.add(
                    pg.BarGraphItem(
                        x=[place],
                        y0=[lower],
                        y1=[upper],
                        width=0.6,
                        brush=theme.colour(colour, 0.4),
                        pen=pg.mkPen(None),
                    )
                )
                whiskers = [(float(place), end) for end in (least, lower, upper, most)]
                whiskers += [(place + side, end) for end in (least, most) for side in (-0.12, 0.12)]
                self.lines(Style("best to worst", "faint", 1)).through(np.array(whiskers), "pairs")
                self.lines(Style("median", "ink", 2.5), 1).through(
                    np.array([(place - 0.3, median), (place + 0.3, median)])
                )
        box = Style("middle half of the runs", SERIES[0], 12, "square", opacity=0.4)
        self.explain(box, box._replace(label="the selected case", colour=SERIES[1]))


class Heatmap(Plot):
    """The success rate over two parameters; with no goal, the median cost."""

    title = "Heatmap"

    def __init__(self) -> None:
        super().__init__()
        self._bar = self.add_colour_bar()

    def draw(self, results: Results, selected: int) -> None:
        self.remove_marks()
        grid, rows = results.experiment.grid, results.rows
        if len(grid) != 2:
            return
        rated = results.experiment.cases[0].goal is not None
        values = np.array([row.success_rate if rated else row.median for row in rows], float).reshape(
            [len(v) for v in grid.values()]
        )
        known = values[~np.isnan(values)]
        low, high = (0, 100) if rated or not len(known) else (known.min(), known.max())
        shades = (255 * np.nan_to_num((values - low) / (high - low or 1))).astype(int)
        image = pg.ImageItem(
            np.dstack(
                [pg.colormap.get("viridis").getLookupTable(nPts=256, alpha=False)[shades], 255 * ~np.isnan(values)]
            ).astype(np.uint8),
            axisOrder="col-major",
        )
        self.add(image).setPos(-0.5, -0.5)
        self.frame(np.full(2, -0.5), np.array(values.shape) - 0.5, padding=0)
        self.name_axes(*grid)
        for axis, steps in zip(self.axes, grid.values(), strict=False):
            labels = [(i, number(v) if type(v) is float else str(v)) for i, v in enumerate(steps)]
            axis.setTicks([labels[:: 1 + len(labels) // 13]])
        self._bar.axis.setTicks([[(share, number(low + share * (high - low), 4)) for share in (0.0, 0.5, 1.0)]])
        self._bar.axis.setLabel("Success %" if rated else "Median cost")
        if grid.keys() == {"w", WEIGHT_SUM.name} and stability.assess(*results.experiment.cases[0][1:3]).weights:
            self._draw_borders(grid)
        self.explain()

    def _draw_borders(self, grid: dict[str, list[float]]) -> None:
        if not all(len(values) > 1 and (np.diff(values) > 0).all() for values in grid.values()):
            return
        w = np.linspace(-1, 1, 400)
        for border, look in (
            (stability.variance_border, Style("stability border", "#ff5a2b", 3)),
            (stability.mean_border, Style("border for the mean", "#ff5a2b", 1.5, dashed=True)),
        ):
            curve = {"w": w, WEIGHT_SUM.name: border(w)}
            cells = [
                np.interp(curve[name], *_with_edges(values), left=np.nan, right=np.nan) for name, values in grid.items()
            ]
            self.lines(look, 1).through(np.column_stack(cells))


def _with_edges(values: list[float]) -> tuple[list[float], list[float]]:
    """Values and their places on the axis, reaching to the outer edges of the first and last cell."""
    ends = values[0] - (values[1] - values[0]) / 2, values[-1] + (values[-1] - values[-2]) / 2
    return [ends[0], *values, ends[1]], [-0.5, *range(len(values)), len(values) - 0.5]
