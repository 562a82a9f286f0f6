"""Functions that have a picture of their own."""

from typing import Any

import numpy as np

from app.canvas.marks import Dots, Mark, Picture
from app.canvas.projection import Box
from app.canvas.style import Style
from app.kinds.functions import PICTURE, FunctionsUi
from app.kinds.problem_ui import Arrangement, beside, box_around, problem_ui
from app.look.colours import NIGHT
from app.model import condition
from app.model.condition import Condition, State
from app.tools.swarm import PickTradeOff, ScatterBrush
from app.views.front_views import FrontView, TradeOffLines, TradeOffMap, front_dots
from app.views.network_views import DecisionView, WiringView, answers_image, case_dots
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.problems.functions import xor
from psocore.problems.functions.chaos import MAPS
from psocore.problems.functions.problem import FunctionProblem
from psocore.problems.functions.trade_offs import TradeOffProblem
from psocore.support.arrays import Array


@problem_ui
class ChaosControl(FunctionsUi):
    def applies(self, problem: Problem) -> bool:
        return problem.name in MAPS

    def thumbnail_marks(self, problem: FunctionProblem) -> tuple[list[Mark], Box]:
        orbit = np.array([(step, x) for x in MAPS[problem.name].orbit for step in np.linspace(0, 1, 9)])
        room = np.array([0, 0.3])
        return [Dots(Style("", "tour", 7, "circle"), orbit)], box_around(np.vstack([orbit + room, orbit - room]))


@problem_ui
class XorNetwork(FunctionsUi):
    def applies(self, problem: Problem) -> bool:
        return problem.name == xor.xor.__name__

    def arrangements(self, problem: FunctionProblem) -> dict[str, Arrangement]:
        network = PICTURE._replace(main=DecisionView, others=(WiringView,), shares=(0.6, 0.4), is_abreast=True)
        return {"picture": network} | super().arrangements(problem)

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        usual = condition.of_progress(snapshot, history, "better network")
        is_done = usual.state is State.ON_THE_OPTIMUM
        return usual._replace(text="It has learnt all four cases") if is_done else usual

    def thumbnail_marks(self, problem: FunctionProblem) -> tuple[list[Mark], Box]:
        a, b = np.meshgrid(*[np.linspace(-0.3, 1.3, 60)] * 2, indexing="ij")
        image, box = answers_image(np.exp(-8 * (a + b - 1) ** 4), NIGHT), (np.full(2, -0.3), np.full(2, 1.3))
        return [Picture(Style("", "", 0), image, box), *case_dots(20)], box


@problem_ui
class TwoObjectives(FunctionsUi):
    def applies(self, problem: Problem) -> bool:
        return isinstance(problem, TradeOffProblem)

    def arrangements(self, problem: Any) -> dict[str, Arrangement]:
        tools, overlays = (PickTradeOff, ScatterBrush), ("velocities", "own-bests", "unseen", "table")
        on_map = Arrangement(TradeOffMap, tools, overlays, (beside(FrontView),), (0.5, 0.5), is_abreast=True)
        return ({"lines": on_map._replace(main=TradeOffLines)} if problem.dimensions > 2 else {}) | {"map": on_map}

    def condition(self, snapshot: Snapshot, history: Array) -> Condition:
        if not snapshot.best_cost:
            return Condition(State.SEARCHING, "The front has not reached the measured area yet")
        if condition.idle_epochs(snapshot, history, digits=2) >= 40:
            return Condition(State.SETTLED, "The front has settled")
        return Condition(State.SEARCHING, "The front is filling in and moving on")

    def watching_defaults(self, problem: Any) -> dict[str, Any]:
        """Uses a small swarm for few variables, because a hundred particles would find the whole front at once."""
        return {"population": 12, "front_size": 40} if problem.dimensions <= 3 else {}

    def thumbnail_marks(self, problem: Any) -> tuple[list[Mark], Box]:
        shares = np.linspace(0, 1, 9)
        front = np.column_stack([shares, 1 - shares]) if problem.true_front is None else problem.true_front
        return front_dots(front[:: 1 + len(front) // 60], 9, outline=""), box_around(front)
