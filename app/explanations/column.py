"""The column of explanations beside the picture, and which of them suit a run."""

from importlib import import_module

from PySide6.QtWidgets import QSizePolicy, QWidget

from app.explanations.explanation import Explanation, Subject
from app.model.display import EXPLANATIONS
from app.model.run_state import RunState
from app.widgets.basics import column
from psocore.core.method_registry import chosen_method
from psocore.core.problem import BoxProblem
from psocore.methods.pso import stability
from psocore.methods.pso.binary import BinarySwarm
from psocore.problems.functions.problem import FunctionProblem
from psocore.problems.tours.problem import TourProblem

# They are imported when first shown, because pyqtgraph would slow the start.
_CLASSES = {
    "trace": "charts.Trace", "changes": "charts.Changes", "sigmoid": "charts.Sigmoid",
    "curves": "charts.ConvergenceChart", "operations": "diagrams.Operations", "topology": "diagrams.TopologyDiagram",
    "stability": "diagrams.Stability", "hundred": "diagrams.HundredRuns",
}  # fmt: skip
_MOST_SHOWN, _MOST_CITIES = 3, 2000


def suitable(state: RunState) -> list[str]:
    """Returns the names of the explanations that have something to say about these runs."""
    first, problem = state.snapshots[0], state.problem
    has_theory = any(stability.assess(problem, each.settings).weights for each in state.snapshots)
    suits = {
        "equation": has_theory,
        "stability": has_theory,
        "trace": isinstance(problem, BoxProblem),
        "topology": first.swarm.network is not None and not problem.cost_shape,
        "changes": isinstance(problem, FunctionProblem) and not problem.code and problem.dimensions > 1,
        "operations": isinstance(problem, TourProblem) and 4 < problem.dimensions <= _MOST_CITIES,
        "sigmoid": chosen_method(problem, first.settings) is BinarySwarm,
    }
    return [name for name in EXPLANATIONS if suits.get(name, True)]


class ExplanationColumn(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shown: dict[str, Explanation] = {}
        self._made: dict[str, Explanation] = {}
        self._parts = column()
        self.setLayout(self._parts)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.hide()

    def choose(self, state: RunState, overlays: frozenset[str]) -> None:
        wanted = overlays.intersection(_CLASSES)
        names = [name for name in _CLASSES if name in wanted and name in suitable(state)][:_MOST_SHOWN]
        if names == list(self.shown):
            return
        for each in self.shown.values():
            each.hide()
            self._parts.removeWidget(each)
        self.shown = {name: self._explanation(name) for name in names}
        for each in self.shown.values():
            self._parts.addWidget(each, 1)
            each.show()
        self.setVisible(bool(names))

    def present(self, subject: Subject) -> None:
        gap = subject.text_pixels
        self._parts.setContentsMargins(gap // 2, gap // 2, gap, gap // 4)
        self._parts.setSpacing(gap // 2)
        for each in self.shown.values():
            each.present(subject)

    def _explanation(self, name: str) -> Explanation:
        if name not in self._made:
            module, _, class_name = _CLASSES[name].partition(".")
            self._made[name] = getattr(import_module(f"app.explanations.{module}"), class_name)()
        return self._made[name]
