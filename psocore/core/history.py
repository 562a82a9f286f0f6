"""A run's figures epoch by epoch, in bounded memory."""

from operator import attrgetter

import numpy as np

from psocore.core.problem import Problem
from psocore.core.progress import Progress
from psocore.support.arrays import Array

BASIC_COLUMNS = ("epoch", "evaluations", "best")
DIAGNOSTIC_COLUMNS = ("mean", "dispersion", "speed", "outside")
MOST_ROWS = 100_000

_BATCH_ROWS = 256
_BATCH_NUMBERS = 50_000
_figures_of = attrgetter("epoch", "evaluations", "best_cost")


class History:
    """Records a row for each epoch. When it is full, it drops every second row, and records half as often from then on.

    Epochs are measured in batches, because for a small swarm that costs a tenth of doing each alone.
    Rows once written are never altered, so a table that was handed out stays true.
    """

    def __init__(self, problem: Problem, population: int, diagnostics: bool, most_rows: int = MOST_ROWS) -> None:
        self._problem, self._diagnostics, self._most_rows = problem, diagnostics, most_rows
        columns = BASIC_COLUMNS + (DIAGNOSTIC_COLUMNS if diagnostics else ())
        self._rows = np.empty(_BATCH_ROWS, [(column, float) for column in columns])
        self._batch = min(_BATCH_ROWS, 1 + _BATCH_NUMBERS // (population * problem.dimensions if diagnostics else 1))
        self._count = 0
        self._stride = 1
        self._waiting: list[Progress] = []
        self._figures: list[tuple[int, int, float]] = []

    def record(self, progress: Progress) -> None:
        if progress.epoch % self._stride:
            return
        if self._waiting and progress.problem is not self._waiting[0].problem:  # a batch has one problem
            self._flush()
        self._figures.append(_figures_of(progress))
        if self._diagnostics:
            self._waiting.append(progress)
        if len(self._figures) >= self._batch:
            self._flush()

    def forget_after(self, epoch: int) -> None:
        self._flush()
        self._keep(self._rows[: self._count][self._rows["epoch"][: self._count] <= epoch])

    def table(self) -> Array:
        """Returns a read-only array with one named field for each column."""
        self._flush()
        table = self._rows[: self._count]
        table.flags.writeable = False
        return table

    def row(self, progress: Progress) -> Array:
        return self._measure([_figures_of(progress)], [progress] if self._diagnostics else [])

    def _flush(self) -> None:
        if not self._figures:
            return
        fresh = self._measure(self._figures, self._waiting)
        self._figures, self._waiting = [], []
        if self._count + len(fresh) > len(self._rows):
            self._keep(self._rows[: self._count])
        self._rows[self._count : self._count + len(fresh)] = fresh
        self._count += len(fresh)
        while self._count > self._most_rows:
            self._stride *= 2
            self._keep(self._rows[: self._count : 2])

    def _keep(self, rows: Array) -> None:
        self._count = len(rows)
        self._rows = np.empty(min(2 * len(rows), self._most_rows) + _BATCH_ROWS, rows.dtype)
        self._rows[: len(rows)] = rows

    def _measure(self, figures: list[tuple[int, int, float]], epochs: list[Progress]) -> Array:
        rows = np.empty(len(figures), self._rows.dtype)
        rows["epoch"], rows["evaluations"], rows["best"] = zip(*figures, strict=True)
        rows["best"] *= self._problem.sign
        if epochs:
            problem = epochs[0].problem
            positions = np.array([progress.swarm.positions for progress in epochs])
            costs = problem.costs_in(np.array([progress.swarm.costs for progress in epochs]))
            # Two objectives have no single mean cost.
            costs = np.full(positions.shape[:2], np.inf) if problem.cost_shape else costs
            defined = np.isfinite(costs)
            shares = np.where(defined, costs, 0) / np.maximum(defined.sum(axis=1, keepdims=True), 1)
            rows["mean"] = np.where(defined.any(axis=1), problem.sign * shares.sum(axis=1), np.nan)
            rows["dispersion"] = problem.distances(
                positions, np.array([progress.best for progress in epochs])[:, None]
            ).mean(1)
            rows["speed"] = problem.distances(
                positions, np.array([progress.previous.positions for progress in epochs])
            ).mean(1)
            rows["outside"] = problem.outside(positions).sum(axis=1)
        return rows
