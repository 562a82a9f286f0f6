"""An experiment's plots as PNG, SVG and PDF files, drawn with matplotlib. Import this only where that is installed."""

import io
import textwrap
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from psocore.experiments.charts import FIGURE_SUFFIXES, Boxes, Curves, Heat, caption, every_chart, look_of
from psocore.experiments.summary import Results
from psocore.files.text import write_file
from psocore.support.arrays import Array


def save_figures(results: Results, folder: Path) -> None:
    for name, chart in every_chart(results):
        # The labels are users' text, not formulas.
        with rc_context({"text.parse_math": False, "axes.formatter.use_mathtext": False}):
            figure = Figure((8, 5.2), dpi=150, layout="constrained")
            ax = figure.subplots()
            figure.supxlabel(textwrap.fill(caption(results, chart), 120), fontsize="small", x=0.01, ha="left")
            figure.suptitle(chart.title, fontweight="bold")
            ax.set(xlabel=chart.axes[0], ylabel=chart.axes[1])
            {Curves: _curves, Boxes: _boxes, Heat: _heat}[type(chart)](ax, chart)  # type: ignore[operator]
            figure.draw_without_rendering()
            figure.set_layout_engine(None)  # Otherwise every file would be laid out again, which doubles its time.
            for suffix in FIGURE_SUFFIXES:
                figure.savefig(content := io.BytesIO(), format=suffix[1:])
                write_file(folder / f"{name}{suffix}", content.getvalue())


def _scale(ax: Axes, values: Array) -> None:
    sizes = abs(values[np.isfinite(values) & (values != 0)])
    if len(sizes) and sizes.max() > 1000 * sizes.min():
        floor = max(sizes.min(), 1e-60 * sizes.max())
        ax.set_yscale("log") if values[np.isfinite(values)].min() >= floor else ax.set_yscale("symlog", linthresh=floor)
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.get_major_locator().set_params(numticks=9)  # type: ignore[call-arg]


def _curves(ax: Axes, chart: Curves) -> None:
    for series in chart.series:
        colour, is_dashed = look_of(series.case)
        ax.plot(series.x, series.y, "--" if is_dashed else "-", color=colour, label=series.label)
        if series.band is not None:
            ax.fill_between(series.x, *series.band, color=colour, alpha=0.15, linewidth=0)
    ax.set_ylim(-2, 102) if chart.in_percent else _scale(ax, np.concatenate([series.y for series in chart.series]))
    ax.figure.legend(loc="outside right center", frameon=False)


def _boxes(ax: Axes, chart: Boxes) -> None:
    names = "whislo", "q1", "med", "q3", "whishi"
    rows = [dict(zip(names, row, strict=True)) for row in chart.quantiles]
    drawn = ax.bxp(rows, showfliers=False, patch_artist=True, medianprops={"color": "black"})
    for box, case in zip(drawn["boxes"], chart.cases, strict=True):
        box.set_facecolor(look_of(case)[0])
    is_crowded = sum(map(len, chart.labels)) > 70
    ax.set_xticklabels(chart.labels, rotation=35 * is_crowded, ha="right" if is_crowded else "center")
    _scale(ax, chart.quantiles)


def _heat(ax: Axes, chart: Heat) -> None:
    image = ax.imshow(chart.values.T, origin="lower", aspect="auto", vmin=chart.span[0], vmax=chart.span[1])
    ax.figure.colorbar(image, label=chart.figure)
    for axis, ticks in zip((ax.xaxis, ax.yaxis), chart.ticks, strict=True):
        axis.set_ticks(range(len(ticks))[:: 1 + len(ticks) // 13], ticks[:: 1 + len(ticks) // 13])
    for dashes, (title, line) in zip(("-", "--"), chart.borders.items(), strict=False):
        ax.plot(*line.T, dashes, color="#ff5a2b", label=title)
    if chart.borders:
        ax.legend(loc="upper right")
