"""What the plots of an experiment hold. The window and matplotlib both draw from this."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from psocore.experiments.definition import WEIGHT_SUM, Experiment
from psocore.experiments.design import things_to_vary
from psocore.experiments.summary import Results, is_told_in_gaps
from psocore.methods.pso import stability
from psocore.support.arrays import Array
from psocore.support.colours import SERIES

TITLES = {"heatmap": "Heatmap", "success": "Success", "convergence": "Convergence", "box-plot": "Box plot"}
FIGURE_SUFFIXES = ".png", ".svg", ".pdf"
_MOST_CASES = {"success": 12, "convergence": 12, "box-plot": 24}  # on one page


class Series(NamedTuple):
    case: int
    label: str
    x: Array
    y: Array
    band: Array | None = None  # the lower and the upper quartile


class Curves(NamedTuple):
    title: str
    reading: str  # how to read it, for its caption
    axes: tuple[str, str]
    series: list[Series]
    in_percent: bool = False


class Boxes(NamedTuple):
    title: str
    reading: str  # how to read it, for its caption
    axes: tuple[str, str]
    cases: list[int]
    labels: list[str]
    quantiles: Array  # a row for each case: least, lower quartile, median, upper quartile, most


class Heat(NamedTuple):
    title: str
    reading: str  # how to read it, for its caption
    axes: tuple[str, str]
    ticks: list[list[str]]
    values: Array  # the first axis runs across
    figure: str
    span: tuple[float, float]
    borders: dict[str, Array]  # lines through the cells, whose middles lie at whole numbers


Chart = Curves | Boxes | Heat


def chart_names(experiment: Experiment) -> list[str]:
    """Returns the names of the charts that this experiment has, the most informative first."""
    has = {"heatmap": len(experiment.grid) == 2, "success": all(case.goal is not None for case in experiment.cases)}
    return [name for name in TITLES if has.get(name, True)]


def pages(experiment: Experiment, name: str) -> list[list[int]]:
    """Returns the cases to draw on each page.

    Costs of different problems never share an axis, and the number of cases on a page is limited.
    """
    groups: dict[str, list[int]] = {}
    for index, case in enumerate(experiment.cases):
        groups.setdefault("" if name in ("heatmap", "success") else case.problem.name, []).append(index)
    most = _MOST_CASES.get(name, len(experiment.cases))
    return [group[start : start + most] for group in groups.values() for start in range(0, len(group), most)]


def every_chart(results: Results) -> Iterator[tuple[str, Chart]]:
    """Yields every chart, together with its file name without the suffix."""
    for name in chart_names(results.experiment):
        for page, cases in enumerate(pages(results.experiment, name), 1):
            yield name + (f"-{page}" if page > 1 else ""), chart(results, name, cases)


def chart(results: Results, name: str, shown: list[int]) -> Chart:
    cases = results.experiment.cases
    problems = {cases[index].problem.name for index in shown}
    is_one_of_several = len(problems) == 1 < len({case.problem.name for case in cases})
    problem = next(iter(problems))
    is_whole = is_one_of_several and len(shown) == sum(case.problem.name == problem for case in cases)
    part = ", ".join([problem[:40]] * is_one_of_several + [f"{len(shown)} of the {len(cases)} cases"] * (not is_whole))
    title = results.experiment.title[:90] + (f" ({part})" if len(shown) < len(cases) else "")
    return {"heatmap": _heat, "success": _success, "convergence": _convergence, "box-plot": _boxes}[name](
        results, shown, title
    )


def caption(results: Results, drawn: Chart) -> str:
    return f"{drawn.reading} {results.method()}"


def look_of(case: int) -> tuple[str, bool]:
    """Returns the colour that a case has in every plot, and whether its line is dashed."""
    return SERIES[case % len(SERIES)], bool(case // len(SERIES) % 2)


def _success(results: Results, shown: list[int], title: str) -> Chart:
    last = max((run.evaluations for index in shown for run in results.outcomes(index)), default=1)
    series = [Series(i, results.experiment.cases[i].title[:50], *results.success_curve(i, last)) for i in shown]
    return Curves(
        title,
        "Each line shows how many runs had succeeded by then.",
        ("Evaluations", "Runs that have reached the goal, %"),
        series,
        in_percent=True,
    )


def _convergence(results: Results, shown: list[int], title: str) -> Chart:
    cases, series = results.experiment.cases, []
    as_gaps = is_told_in_gaps([cases[index] for index in shown])
    for index in shown:
        x, quartiles = results.quartile_curves(index)
        if as_gaps:  # Rounding can put a cost slightly below the optimum.
            quartiles = np.maximum(cases[index].problem.gap(quartiles), 0)
        series.append(Series(index, cases[index].title[:50], x, quartiles[1], quartiles[::2]))
    first = cases[shown[0]].problem
    gap = "Best − optimum" if first.sign > 0 else "Optimum − best"
    up = gap if as_gaps else first.best_label
    return Curves(
        title, "Each line is the median, and the middle half of the runs is shaded.", ("Evaluations", up), series
    )


def _boxes(results: Results, shown: list[int], title: str) -> Chart:
    cases = [results.experiment.cases[index] for index in shown]
    varied = [name for name in dict.fromkeys(name for case in cases for name in case.varied) if name != "source"]
    labels = [", ".join(case.worded(name, with_name=False) for name in varied) or case.title for case in cases]
    costs = [results.costs(index) for index in shown]
    quantiles = np.array([np.percentile(each if len(each) else [np.nan], [0, 25, 50, 75, 100]) for each in costs])
    axes = ", ".join(map(_axis_name, varied)) or "Case", f"Final {cases[0].problem.cost_label.lower()}"
    return Boxes(
        title,
        "Each box holds the middle half of the runs and their median; its whiskers reach the best and the worst.",
        axes,
        shown,
        labels,
        quantiles,
    )


def _heat(results: Results, shown: list[int], title: str) -> Chart:
    """Returns a heatmap of the success rate, or of the median cost if there is no goal."""
    grid, first = results.experiment.grid, results.experiment.cases[0]
    rated = "success" in chart_names(results.experiment)
    values = np.array([row.success_rate if rated else row.median for row in results.rows], float)
    known = values[~np.isnan(values)]
    span = (0.0, 100.0) if rated or not len(known) else (float(known.min()), float(known.max()))
    has_theory = grid.keys() == {"w", WEIGHT_SUM.name} and stability.assess(first.problem, first.settings).weights
    across, up = grid
    cases = results.experiment.cases
    ticks = [
        [case.worded(across, False) for case in cases[:: len(grid[up])]],
        [case.worded(up, False) for case in cases[: len(grid[up])]],
    ]
    figure, borders = "Success, %" if rated else "Median cost", _borders(grid) if has_theory else {}
    return Heat(
        title,
        "Each cell is one case.",
        (_axis_name(across), _axis_name(up)),
        ticks,
        values.reshape(list(map(len, ticks))),
        figure,
        span,
        borders,
    )


def _borders(grid: dict[str, list[float]]) -> dict[str, Array]:
    if not all(len(values) > 1 and (np.diff(values) > 0).all() for values in grid.values()):
        return {}
    w, borders = np.linspace(-1, 1, 400), {}
    for title, border in (
        ("stability border", stability.variance_border),
        ("border for the mean", stability.mean_border),
    ):
        curve = {"w": w, WEIGHT_SUM.name: border(w)}
        cells = [
            np.interp(curve[name], *_with_edges(values), left=np.nan, right=np.nan) for name, values in grid.items()
        ]
        borders[title] = np.column_stack(cells)
    return borders


def _with_edges(values: list[float]) -> tuple[list[float], list[float]]:
    """Returns the values and their places on the axis, extended to the outer edges of the first and the last cell."""
    ends = values[0] - (values[1] - values[0]) / 2, values[-1] + (values[-1] - values[-2]) / 2
    return [ends[0], *values, ends[1]], [-0.5, *range(len(values)), len(values) - 0.5]


def _axis_name(name: str) -> str:
    known = things_to_vary()
    return known[name].label if name in known else name
