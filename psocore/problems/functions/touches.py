"""Touches that dig a pit, raise a hill or forbid a spot while a swarm runs."""

from dataclasses import dataclass, replace

import numpy as np

from psocore.core.progress import Progress
from psocore.core.touch import Touch, problem_of, touch, with_problem
from psocore.problems.functions.bumps import Bump
from psocore.problems.functions.problem import FunctionProblem


@touch
@dataclass(frozen=True)
class Reshape(Touch):
    """Adds a pit or a hill. The fields are the same as in `Bump`."""

    name = "bump"
    axes: list[int]
    at: list[float]
    radii: list[float]
    height: float

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        problem = problem_of(progress, FunctionProblem, self.name)
        bump = Bump.checked(problem.dimensions, self.axes, self.at, self.radii, self.height)
        return with_problem(progress, problem.with_bump(bump))

    def merged(self, later: Touch) -> Touch | None:
        if isinstance(later, Reshape) and replace(later, height=self.height) == self:
            return replace(self, height=self.height + later.height)
        return None


@touch
@dataclass(frozen=True)
class Forbid(Touch):
    """Forbids every solution that lies within `radii` of the point `at`."""

    name = "forbid"

    axes: list[int]
    at: list[float]
    radii: list[float]

    def apply(self, progress: Progress, rng: np.random.Generator) -> Progress:
        problem = problem_of(progress, FunctionProblem, self.name)
        spot = Bump.checked(problem.dimensions, self.axes, self.at, self.radii, 1)
        return with_problem(progress, problem.with_forbidden([spot]))
