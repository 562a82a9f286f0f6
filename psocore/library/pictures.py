"""A result's convergence plot and animation, drawn with matplotlib, which is an optional extra."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

import numpy as np

from psocore.library.recording import Recording
from psocore.support.arrays import Array
from psocore.support.errors import InputError

try:
    from matplotlib import pyplot
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError:
    raise InputError("pictures need matplotlib: pip install matplotlib") from None

_SECONDS_FOR_THE_LANDSCAPE = 3
_FINEST, _COARSEST = 99, 8  # samples along an axis


def plot_convergence(history: Array, ax: Axes | None, label: str | None) -> Axes:
    ax = ax or pyplot.subplots(layout="constrained")[1]
    ax.plot(history["epoch"], history["best"], drawstyle="steps-post", label=label)
    values = np.concatenate([np.asarray(line.get_ydata(), float) for line in ax.lines])
    sizes = abs(values[np.isfinite(values) & (values != 0)])
    if len(sizes) and sizes.max() > 1000 * sizes.min():
        ax.set_yscale("log") if (values > 0).all() else ax.set_yscale("symlog", linthresh=sizes.min())
    ax.set(xlabel="Epoch", ylabel="Best value")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    if label:
        ax.legend()
    return ax


class _Film(FuncAnimation):
    def _repr_html_(self) -> str:
        """Lets a notebook play the animation without any setup."""
        return self.to_jshtml()


def animate_swarm(recording: Recording, last_epoch: int, axes: tuple[int, int], frames: int) -> FuncAnimation:
    inputs = len(recording.bounds)
    if inputs > 1 and not (len(set(axes)) == len(axes) == 2 and set(axes) <= set(range(inputs))):
        raise InputError(f"axes must be two different inputs from 0 to {inputs - 1}, not {axes}")
    figure = Figure((6, 5), dpi=80, layout="constrained")  # A notebook would show a pyplot figure a second time.
    FigureCanvasAgg(figure)
    ax = figure.subplots()
    project = (
        _draw_curve(ax, recording) if inputs == 1 else _draw_map(ax, recording, recording.bests[last_epoch], list(axes))
    )
    particles = ax.scatter([], [], s=45, c="white", edgecolors="black", zorder=3, label="particle")
    best = ax.scatter([], [], s=220, c="#ff5a36", edgecolors="white", marker="*", zorder=4, label="best found")
    figure.legend(loc="outside lower center", ncols=2, frameon=False)

    def show(epoch: int) -> Any:
        particles.set_offsets(project(recording.positions[epoch]))
        best.set_offsets(project(recording.bests[epoch][None]))
        ax.set_title(f"Epoch {epoch}")
        return particles, best

    return _Film(figure, show, _epochs_shown(last_epoch, max(2, frames)), interval=200)


def _epochs_shown(last: int, most: int) -> list[int]:
    """Returns the epochs to show. Most changes happen early, so the gaps start at one epoch and then grow."""
    counted = np.arange(min(most, last + 1))
    return (counted + (last - counted[-1]) * (counted / max(1, counted[-1])) ** 4).round().astype(int).tolist()


def _draw_map(ax: Axes, recording: Recording, through: Array, axes: list[int]) -> Callable[[Array], Array]:
    low, high = recording.bounds[axes].T
    if recording.values and (low < high).all():
        side = int(np.clip(np.sqrt(_affordable(recording.values, through)), _COARSEST, _FINEST))
        xs, ys = np.meshgrid(*np.linspace(low, high, side).T)
        points = np.tile(through, (xs.size, 1))
        points[:, axes] = np.column_stack([xs.ravel(), ys.ravel()])
        values = np.ma.masked_invalid(recording.values(points).reshape(xs.shape))
        if (
            len(levels := np.unique(np.percentile(values.compressed() if values.count() else [0], range(0, 101, 5))))
            > 1
        ):
            colours = pyplot.get_cmap("YlGnBu")(np.linspace(0, 1, len(levels) - 1))
            shading = ax.contourf(xs, ys, values, levels, colors=colours)
            ax.figure.colorbar(shading, label="Value", format="%.3g")
    ax.update_datalim(recording.bounds[axes].T)
    ax.margins(0)
    ax.autoscale_view()
    ax.set(xlabel=f"x[{axes[0]}]", ylabel=f"x[{axes[1]}]", autoscale_on=False)
    return lambda points: points[:, axes]


def _draw_curve(ax: Axes, recording: Recording) -> Callable[[Array], Array]:
    count = int(np.clip(_affordable(recording.values, recording.bests[0]), _COARSEST, 400)) if recording.values else 2
    x = np.linspace(recording.bounds[0, 0], recording.bounds[0, 1], count)
    y = recording.values(x[:, None]) if recording.values else 0 * x
    ax.plot(x, y)
    ax.autoscale_view()
    ax.set(xlabel="x[0]", ylabel="Value", autoscale_on=False)
    return lambda points: np.column_stack([points[:, 0], np.interp(points[:, 0], x, y)])


def _affordable(values: Callable[[Array], Array], point: Array) -> float:
    """Returns how many points can be evaluated in the time allowed."""
    began = time.perf_counter()
    values(np.tile(point, (4, 1)))
    return 4 * _SECONDS_FOR_THE_LANDSCAPE / max(1e-9, time.perf_counter() - began)
