"""Measures how often the swarm succeeds all over the stability map: coarsely at first, then ever more finely."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from app.jobs import worker_process
from app.jobs.threads import Task
from app.run_tab.stability_map import BOX
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.experiments.definition import Experiment
from psocore.experiments.odds import hundred_runs
from psocore.experiments.runner import run_experiment
from psocore.methods.pso import stability
from psocore.support.arrays import Array

CELLS = 24, 16  # along w, and along c1 + c2
_RUNS = 20


def cells_in_order() -> Iterator[tuple[int, int, int]]:
    """Each cell once, with the side of the block that it stands for until its neighbours are measured."""
    seen: set[tuple[int, int]] = set()
    for side in (4, 2, 1):
        for x, y in product(*(range(side // 2, count, side) for count in CELLS)):
            if (x, y) not in seen:
                seen.add((x, y))
                yield x, y, side


def runs_at(problem: Problem, settings: Settings, cell: tuple[int, int]) -> Experiment:
    """With the weights of a cell's middle, and c1 and c2 in the ratio of `settings`."""
    w, total = (BOX[0] + (np.add(cell, 0.5) / CELLS) * (BOX[1] - BOX[0])).tolist()
    share = stability.cognitive_share(settings.c1, settings.c2)
    return hundred_runs(problem, [settings.changed(w=w, c1=share * total, c2=(1 - share) * total)], _RUNS)


class SuccessMap(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.rates: Array | None = None  # NaN where nothing is measured yet
        self.remark = ""
        self._asked: tuple[Problem, Settings] | None = None
        self._task: Task | None = None
        self._ticker = QTimer(self, interval=200)
        self._ticker.timeout.connect(self.changed)

    def follow(self, problem: Problem | None, settings: Settings | None = None) -> None:
        """None switches it off. Of the weights, only the ratio of c1 and c2 matters to what is measured."""
        asked = None
        if problem and settings and stability.assess(problem, settings).weights:
            share = round(stability.cognitive_share(settings.c1, settings.c2), 1)
            asked = problem, settings.changed(rule="inertia", w=0, c1=share, c2=1 - share, seed=None)
        if asked == self._asked:
            return
        self._end()
        self._asked, self.rates, self.remark = asked, None, ""
        if asked and hundred_runs(asked[0], [asked[1]]).cases[0].goal is None:
            self.remark = "No optimum known to measure"
        elif asked:
            self._start(*asked)
        self.changed.emit()

    def _start(self, problem: Problem, settings: Settings) -> None:
        rates = self.rates = np.full(CELLS, np.nan)

        helper = worker_process.executor_for(runs_at(problem, settings, (0, 0)))

        def work(task: Task) -> None:
            measured = np.zeros(CELLS, bool)
            for x, y, side in cells_in_order():
                runs = runs_at(problem, settings, (x, y))
                rate = (run_experiment(runs, helper, cancelled=task.cancelled).rows[0].success_rate or 0) / 100
                task.check()
                block = np.s_[x - side // 2 : x + (side + 1) // 2, y - side // 2 : y + (side + 1) // 2]
                rates[block] = np.where(measured[block], rates[block], rate)
                measured[x, y] = True

        self._task = Task(work, lambda _: self._end(), lambda _: self._end())
        self._ticker.start()

    def _end(self) -> None:
        self._ticker.stop()
        if self._task:
            self._task.cancel()
            self._task = None
            self.changed.emit()
