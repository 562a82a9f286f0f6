"""All methods evaluate costs here, so that their evaluations are counted in the same way."""

import numpy as np

from psocore.core.constraints import ConstraintRanking
from psocore.core.problem import Problem
from psocore.support.arrays import Array, Mask
from psocore.support.errors import Cancelled


class Evaluator:
    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self._rng = problem, rng
        self.ranking = ConstraintRanking()
        self.count = 0
        self.skipped = 0  # points that were out of bounds
        self.budget: int | None = None
        self.cancelled = False
        self.further: list[tuple[Array, Array]] = []  # points that a plug-in has evaluated in this epoch, with ranks

    def __call__(self, positions: Array, skip: Mask | None = None) -> Array:
        """Returns the rank of each row. Rows in `skip` and rows beyond the budget get infinity without evaluation."""
        self.check_cancelled()
        if skip is not None:
            self.skipped += int(np.count_nonzero(skip))
        if self.problem.has_hard_constraints:
            skip = self.problem.redraw_forbidden(positions, skip, self._rng)
        if skip is None and (self.budget is None or self.count + len(positions) <= self.budget):
            self.count += len(positions)
            return self.problem.ranks(positions, self.ranking)
        rows = np.arange(len(positions)) if skip is None else (~skip).nonzero()[0]
        if self.budget is not None:
            rows = rows[: max(0, self.budget - self.count)]
        costs = np.full((len(positions), *self.problem.cost_shape), np.inf)
        if len(rows):
            self.count += len(rows)
            costs[rows] = self.problem.ranks(positions.take(rows, axis=0), self.ranking)
        return costs

    def check_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled

    @property
    def spent(self) -> bool:
        return self.budget is not None and self.count >= self.budget
