"""What `minimize` returns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from psocore.library.recording import Recording
from psocore.support.arrays import Array
from psocore.support.errors import InputError

if TYPE_CHECKING:
    from matplotlib.animation import FuncAnimation
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Result(Mapping[str, Any]):
    """Holds the outcome of `minimize`, with the names that scipy.optimize uses. It can also be read as a dict.

    Attributes:
        x, fun: the best point and its value, with any penalty for broken constraints.
        nit, nfev: the epochs done, and the points evaluated.
        success, message: false if the swarm diverged or was stopped, found nothing finite, broke a constraint
            or missed its target; and why it ended.
        converged: the run has stopped finding better points, so that more epochs would probably not help.
        convergence: as for scipy's callbacks, it passes 1 when the particles' best values agree within 1%.
        status: 0 on success, and otherwise 1.
        stop_reason, seed: the stop rule's name; the `rng` that repeats the run.
        violation: how far x is from meeting the soft constraints.
        optima: (point, value) of each sub-swarm, for methods that divide the swarm.
        history: one row for each epoch, with the named columns `epoch`, `evaluations` and `best`.
        positions: with `keep_positions`, an array of shape (epochs + 1, particles, inputs).

    >>> import psocore
    >>> result = psocore.minimize(lambda x: x @ x, [(-5, 5)] * 2, rng=1, maxiter=30, keep_positions=True)
    >>> result.nit, result.history["best"].shape, result.positions.shape
    (30, (31,), (31, 20, 2))
    """

    x: Array
    fun: float
    nit: int
    nfev: int
    success: bool
    message: str
    stop_reason: str | None
    seed: int | None
    violation: float
    optima: list[tuple[Array, float]] = field(repr=False)
    history: Array | None = field(repr=False)
    converged: bool = False
    convergence: float = field(default=0.0, repr=False)
    _recording: Recording | None = field(default=None, repr=False)

    def __getitem__(self, name: Any) -> Any:
        """Returns the field with this name. A number or a slice indexes x instead."""
        if not isinstance(name, str):
            return self.x[name]
        if name not in self and name != "positions":
            raise KeyError(name)
        return getattr(self, name)

    def __contains__(self, name: object) -> bool:
        return name in tuple(iter(self))

    def __iter__(self) -> Iterator[str]:
        return iter([*(name for name in vars(self) if not name.startswith("_")), "status"])

    def __len__(self) -> int:
        return len(tuple(iter(self)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Mapping)
            and self.keys() == other.keys()
            and all(_same(self[key], other[key]) for key in self)
        )

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.x, dtype)

    @property
    def status(self) -> int:
        return int(not self.success)

    @property
    def positions(self) -> Array | None:
        """Returns the positions of every epoch, or None without `keep_positions`."""
        return self._recording and np.array(self._recording.positions[: self.nit + 1])

    def plot(self, ax: Axes | None = None, label: str | None = None) -> Axes:
        """Draw the best value against the epochs. It needs matplotlib.

        Args:
            ax: the axes of an earlier plot, to compare runs.
            label: its name in the legend.

        Returns:
            The axes.

        >>> import psocore
        >>> ring, star = (psocore.minimize(sum, [(0, 1)] * 5, maxiter=30, topology=t) for t in ("ring", "global"))
        >>> len(star.plot(ring.plot(label="ring"), "global").lines)
        2
        """
        if self.history is None:
            raise InputError("there is nothing to plot: this run was made with history=False")
        from psocore.library.pictures import plot_convergence

        return plot_convergence(self.history, ax, label)

    def animate(self, axes: tuple[int, int] = (0, 1), frames: int = 60) -> FuncAnimation:
        """Film the swarm over the function. It needs matplotlib, and `keep_positions=True`.

        The landscape is a slice through the best point; drawing it calls the function up to 10,000 times more.

        Args:
            axes: the two inputs to draw across and up.
            frames: the most frames; a longer run shows its first epochs in full, and ever fewer of the later ones.

        Returns:
            An animation that plays in a notebook, and has `save("swarm.gif")`.

        >>> import psocore
        >>> result = psocore.minimize(lambda x: x @ x, [(-5, 5)] * 2, rng=1, maxiter=2, keep_positions=True)
        >>> result.animate()._repr_html_().count("data:image/png")
        3
        """
        if self._recording is None:
            raise InputError("there is nothing to animate: give minimize keep_positions=True")
        from psocore.library.pictures import animate_swarm

        return animate_swarm(self._recording, self.nit, axes, frames)


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, list | tuple):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, np.ndarray):
        return first.shape == np.shape(second) and first.tobytes() == np.asarray(second).tobytes()
    return bool(first == second or (first != first and second != second))
