"""Touches that add or erase points while a clustering runs."""

from dataclasses import dataclass, replace

import numpy as np

from psocore.core.progress import Progress
from psocore.core.touch import Touch, indices, numbers, problem_of, touch, with_problem
from psocore.files.instances import PointSet
from psocore.problems.clusters.problem import ClusterProblem
from psocore.support.arrays import Array


def _with_points(progress: Progress, old: ClusterProblem, instance: PointSet) -> Progress:
    """Gives the run new points. The centres stay where they are, but the bounds and any standardising are updated."""
    new = ClusterProblem(instance, **old.option_values())

    def carried_over(positions: Array) -> Array:
        if old.options.standardise:
            positions = new.scaled(old.original_centres(positions)).reshape(positions.shape)
        return new.clip(positions)

    return with_problem(progress, new, carried_over)


@touch
@dataclass(frozen=True)
class AddPoints(Touch):
    """Adds points, given in the units of the file. The new points have no class, so all class labels are dropped."""

    name = "add-points"
    points: list[list[float]]

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        problem = problem_of(progress, ClusterProblem, self.name)
        points = np.vstack([problem.instance.points, numbers(self.points, "points", None, len(problem.axes))])
        return _with_points(progress, problem, replace(problem.instance, points=points, labels=None, names=None))


@touch
@dataclass(frozen=True)
class ErasePoints(Touch):
    name = "erase-points"
    rows: list[int]

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        problem = problem_of(progress, ClusterProblem, self.name)
        instance = problem.instance
        kept = np.delete(np.arange(len(instance)), indices(self.rows, "rows", len(instance), None))
        labels = instance.labels and tuple(instance.labels[row] for row in kept)
        return _with_points(
            progress, problem, replace(instance, points=instance.points[kept], labels=labels, names=None)
        )
