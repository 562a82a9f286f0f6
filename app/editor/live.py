"""Solves the drawing again and again while it is being drawn."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from app.editor.drawing import Drawing
from app.jobs import threads
from app.jobs.job import Job, JobSlot
from psocore.core.choosing import settings_for
from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.files.instances import PointSet
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices, distinct_rows
from psocore.support.wording import short

MODES = {"off": "Just the points.", "tour": "A short tour through them.", "clusters": "Their clusters."}
_MOST_POINTS = 5_000


class Solution(NamedTuple):
    points: Array
    summary: str
    tour: Indices | None = None
    centres: Array | None = None


def _solve(points: Array, mode: str, clusters: int, job: Job) -> Solution:
    """Runs a strong method for a few epochs.

    That is quick enough to follow the mouse, and good enough to look right.
    """
    drawn = PointSet("drawing", points)
    problem: Problem = (
        TourProblem(drawn, look_up_optimum=False)
        if mode == "tour"
        else ClusterProblem(drawn, clusters=min(clusters, len(distinct_rows(points))), objective="sse")
    )
    settings = settings_for(
        problem, method="memetic" if mode == "tour" else "hybrid", population=4, max_epochs=5, seed=1
    )
    run = Run(problem, settings, history=False)
    job.on_cancel(run.abandon)
    end = run.finish()
    if isinstance(problem, ClusterProblem):
        return Solution(points, f"sum of squares {short(end.best_cost)}", centres=problem.original_centres(end.best))
    return Solution(points, f"tour length {short(end.best_cost)}", tour=end.best)


class LiveSolver(QObject):
    solved = Signal(object)  # a solution, or None

    def __init__(self, drawing: Drawing) -> None:
        super().__init__(drawing)
        self._drawing, self._mode, self._clusters = drawing, "off", 3
        self._slot = JobSlot(threads.submit)
        self._asked: tuple[Array | None, str, int] = None, "off", 0
        drawing.changed.connect(self._follow)

    def use(self, mode: str, clusters: int) -> None:
        self._mode, self._clusters = mode, clusters
        self._follow()

    def _follow(self) -> None:
        points, mode, clusters = self._drawing.points, self._mode, self._clusters
        if self._slot.job or (self._asked[0] is points and self._asked[1:] == (mode, clusters)):
            return
        self._asked = points, mode, clusters
        if mode == "off" or not 3 <= len(points) <= _MOST_POINTS:
            self.solved.emit(None)
        else:
            solve = partial(_solve, points, mode, clusters)
            self._slot.start(Job(solve, self._done, lambda _: self._done(None), label="Solving"))

    def _done(self, solution: Solution | None) -> None:
        self.solved.emit(solution)
        self._follow()
