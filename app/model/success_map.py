"""Measures how often the swarm succeeds across the stability map, first on a coarse grid and then on finer ones."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from app.jobs import worker_process
from app.jobs.job import Executor, Job, JobSlot
from app.model.event import Event
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.experiments.definition import Experiment
from psocore.experiments.repeated_runs import hundred_runs
from psocore.experiments.runner import run_experiment
from psocore.methods.pso import stability
from psocore.support.arrays import Array

BOX = np.array([-1.0, 0.0]), np.array([1.3, 8.2])  # the corners of the map
CELLS = 24, 16  # along w, and along c1 + c2
_RUNS = 20


def cells_in_order() -> Iterator[tuple[int, int, int]]:
    """Yields x, y and a block size for each cell. The cell's result fills that block until the rest is measured."""
    seen: set[tuple[int, int]] = set()
    for side in (4, 2, 1):
        for x, y in product(*(range(side // 2, count, side) for count in CELLS)):
            if (x, y) not in seen:
                seen.add((x, y))
                yield x, y, side


def runs_at(problem: Problem, settings: Settings, cell: tuple[int, int]) -> Experiment:
    """Returns the runs for one cell. They use the weights at its centre, and the ratio c1 : c2 of `settings`."""
    w, total = (BOX[0] + (np.add(cell, 0.5) / CELLS) * (BOX[1] - BOX[0])).tolist()
    share = stability.cognitive_share(settings.c1, settings.c2)
    return hundred_runs(problem, [settings.changed(w=w, c1=share * total, c2=(1 - share) * total)], _RUNS)


class SuccessMap:
    def __init__(self, executor: Executor) -> None:
        self.changed = Event()
        self.rates: Array | None = None  # NaN where nothing is measured yet
        self.remark = ""
        self._asked: tuple[Problem, Settings] | None = None
        self._slot = JobSlot(executor)

    def follow(self, problem: Problem, settings: Settings | None) -> None:
        """Starts measuring for these settings, or stops for None. Of the weights, only the ratio c1 : c2 matters."""
        asked = None
        if settings and stability.assess(problem, settings).weights:
            share = round(stability.cognitive_share(settings.c1, settings.c2), 1)
            asked = problem, settings.changed(rule="inertia", w=0, c1=share, c2=1 - share, seed=None)
        if asked == self._asked:
            return
        self._slot.cancel()
        self._asked, self.rates, self.remark = asked, None, ""
        if asked and hundred_runs(problem, [asked[1]]).cases[0].goal is None:
            self.remark = "No optimum known to measure"
        elif asked:
            self._start(*asked)
        self.changed.emit()

    def _start(self, problem: Problem, settings: Settings) -> None:
        rates, measured = np.full(CELLS, np.nan), np.zeros(CELLS, bool)
        worker, self.rates = worker_process.executor_for(runs_at(problem, settings, (0, 0))), rates

        def work(job: Job) -> None:
            for x, y, side in cells_in_order():
                results = run_experiment(runs_at(problem, settings, (x, y)), worker, cancelled=job.cancelled)
                job.check()
                job.report((x, y, side, (results.rows[0].success_rate or 0) / 100))

        def add(cells: list[tuple[int, int, int, float]]) -> None:
            for x, y, side, rate in cells:
                block = np.s_[x - side // 2 : x + (side + 1) // 2, y - side // 2 : y + (side + 1) // 2]
                rates[block] = np.where(measured[block], rates[block], rate)
                measured[x, y] = True
            self.changed.emit()

        self._slot.start(Job(work, lambda _: None, lambda _: None, add))
