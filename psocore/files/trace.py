"""Writes the trace, a CSV file with every number of every move. Students can check their own programs against it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.moves import VelocityMove
from psocore.core.problem import BoxProblem
from psocore.core.run import Run
from psocore.core.snapshot import Snapshot
from psocore.core.swarm import Swarm
from psocore.files.spreadsheet import csv_lines, write_csv
from psocore.files.text import replacing
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_FIXED = "epoch", "particle", "variable", "x", "v", "cost", "p", "g", "r1", "r2"
_SECOND_COST, _OTHER_TERMS = "second cost", "other terms"


@contextmanager
def tracing(run: Run, path: str | os.PathLike[str]) -> Iterator[None]:
    """Write the trace of a run while it is stepped within a `with` block.

    The CSV file has a row for each epoch, particle and variable. It is written as the run goes.

    Args:
        run: a `Run` on a function or a clustering, or the `run` of a `Minimizer`.
        path: the file. It is there when the block has ended.

    Returns:
        A context manager.

    >>> import pathlib, tempfile, psocore
    >>> problem = psocore.open_problem("fun", "x^2")
    >>> run = psocore.Run(problem, psocore.settings_for(problem, x0="1; 4", r1=0.5, r2=0.25, max_epochs=1))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     with psocore.tracing(run, path := pathlib.Path(folder, "trace.csv")):
    ...         end = run.finish()
    ...     path.read_text().splitlines()[-1]
    '1,2,x,2.5,-1.5,6.25,2.5,1,0.5,0.25,0,0,-1.5,0,0'
    """
    if not isinstance(run.problem, BoxProblem):
        raise InputError("a trace needs particles that are points, as on a function or a clustering")
    with replacing(Path(path)) as write:
        writer = _Writer(write, run.problem)
        stop_listening = run.on_new_epoch(writer.add)
        try:
            yield
        finally:
            stop_listening()
        writer.finish(run.snapshot)


class _Writer:
    """Writes the rows of a trace. Epoch 0 is written late, because the column names are known only after a move."""

    def __init__(self, write: Callable[[str], None], problem: BoxProblem) -> None:
        self._write, self._names = write, problem.coordinate_names
        self._last: Snapshot | None = None
        self._columns: list[str] = []

    def add(self, snapshot: Snapshot) -> None:
        if self._last is not None:
            self._catch_up(snapshot.previous if snapshot.epoch == self._last.epoch + 1 else self._last.swarm, snapshot)
            self._rows(snapshot, snapshot.swarm)
        self._last = snapshot

    def finish(self, snapshot: Snapshot) -> None:
        assert self._last is not None
        self._catch_up(snapshot.swarm if snapshot.epoch == self._last.epoch else self._last.swarm, snapshot)

    def _catch_up(self, swarm: Swarm[Any], later: Snapshot) -> None:
        """Writes the header and the first epoch, if they have not been written yet.

        `swarm` is the swarm just before the next move. If the user has changed it, it is written as extra rows.
        """
        assert self._last is not None
        last, is_first = self._last, not self._columns
        if is_first:
            self._columns = [*_FIXED, *_move_columns(later), *[_SECOND_COST] * bool(last.problem.cost_shape)]
            self._columns += [_OTHER_TERMS] * bool(later.settings.user_parts and later.swarm.move)
            self._write(write_csv(self._columns, []))
        if is_first or not all(map(np.array_equal, _state(swarm), _state(last.swarm))):
            self._rows(last, swarm._replace(move=None))

    def _rows(self, snapshot: Snapshot, swarm: Swarm[Any]) -> None:
        (count, dimensions), problem = swarm.positions.shape, snapshot.problem
        costs = (problem.sign * problem.costs_in(swarm.costs)).reshape(count, -1)
        cells: dict[str, Any] = {
            "epoch": snapshot.epoch,
            "particle": np.arange(1, count + 1)[:, None],
            "variable": np.array(self._names, object),
            "x": swarm.positions,
            "v": swarm.velocities,
            "cost": costs[:, :1],
            _SECOND_COST: costs[:, -1:],
            "p": swarm.own_bests,
        }
        if isinstance(move := swarm.move, VelocityMove):
            r1, r2 = move.terms.factors[3:] if move.terms.factors else move.terms.drawn or (None, None)
            terms = _move_columns(snapshot)
            cells |= terms | {"g": move.neighbourhood_bests, "r1": r1, "r2": r2}
            cells[_OTHER_TERMS] = sum((each for name, each in terms.items() if name not in self._columns), 0.0)
        columns = (
            np.broadcast_to(np.asarray(cells.get(name)), (count, dimensions)).ravel().tolist() for name in self._columns
        )
        self._write(csv_lines(zip(*columns, strict=True)))


def _state(swarm: Swarm[Any]) -> tuple[Any, ...]:
    return swarm.positions, swarm.velocities, swarm.own_bests


def _move_columns(snapshot: Snapshot) -> dict[str, Array]:
    """Returns the terms of the velocity rule and the corrections. Together they lead from the previous x to this x."""
    if not isinstance(move := snapshot.swarm.move, VelocityMove):
        return {}
    corrections = move.corrections()
    taken = {*_FIXED, *corrections, _SECOND_COST, _OTHER_TERMS}
    return {name + " term" * (name in taken): each for name, each in move.terms.vectors.items()} | corrections
