"""The knapsack in the window."""

import numpy as np

from app.canvas.marks import Mark
from app.canvas.projection import Box
from app.kinds.problem_ui import Arrangement, ProblemUi, beside, problem_ui
from app.model import condition
from app.model.condition import Condition
from app.tools.swarm import PickRow, ScatterAll
from app.views.bits_view import BitsView
from app.views.sack_view import SackView, blocks
from psocore.core.snapshot import Snapshot
from psocore.problems import Knapsacks
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.arrays import Array
from psocore.support.wording import counted, short


@problem_ui
class KnapsacksUi(ProblemUi):
    kind = Knapsacks
    usual = Arrangement(BitsView, (PickRow, ScatterAll), others=(beside(SackView),))
    file_hint = "A table of items with their weights and values, or a list of each."

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        return condition.of_progress(snapshot, history, "better filling")

    def describe(self, problem: KnapsackProblem) -> str:
        return f"{counted(problem.dimensions, 'item')}, and room for {short(problem.items.capacity)}"

    def thumbnail_marks(self, problem: KnapsackProblem) -> tuple[list[Mark], Box]:
        """Draws the items as blocks on a few shelves."""
        weights = problem.items.weights[:200] + 1e-100
        shelves = np.array_split(weights, max(1, round(len(weights) ** 0.5)))
        marks = [mark for y, each in enumerate(shelves) for mark in blocks(each / each.sum(), y, y + 0.85, 0.025)]
        return marks, (np.array([-0.12, -0.12 * len(shelves)]), np.array([1.1, 1.08 * len(shelves)]))
