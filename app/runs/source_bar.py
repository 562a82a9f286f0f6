"""The row above a picture: which problem, and how to look at it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QPushButton, QWidget

from app.kinds import KIND_VIEWS
from app.runs.session import Session
from app.views.display import PRINCIPAL
from app.widgets.basics import STRETCH, button, combo, fit_list, label, row, tip
from psocore.core.kinds import KINDS
from psocore.files.sources import open_problem
from psocore.problems.functions.formula import LONGEST, OPERATIONS


class SourceBar(QWidget):
    load_asked = Signal()
    axes_chosen = Signal(int, int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._kind = KINDS[session.kind]
        self._names: list[str] = []
        self.sources = combo("The problem to solve", 9)
        self.sources.activated.connect(self._pick)
        self.load = button(
            "Load…", "Open a file of your own. You can also drop one on the window.", self.load_asked.emit
        )

        self.formula = QLineEdit(placeholderText="or a formula: x^2 + 3*sin(y)", maxLength=LONGEST)
        self.formula.setAccessibleName("Formula")
        self.formula.setToolTip(
            tip(f"Press Enter to use it. It may hold x, y, z or x1, x2, …; pi and e; and {', '.join(OPERATIONS)}.")
        )
        self.formula.returnPressed.connect(self._use_formula)
        typed = self._kind.subject is str
        width = 2 if typed else 8  # features have longer names than variables
        self.across, self.up = combo("The variable drawn across", width), combo("The variable drawn upward", width)
        self._axis_parts = [label("  Axes"), self.across, self.up]
        for box in (self.across, self.up):
            box.activated.connect(lambda _, box=box: self._choose_axes(box))
        self.show_menu = QMenu(self)
        self.show_menu.setToolTipsVisible(True)
        show = QPushButton("Show")
        show.setToolTip(tip("Overlays and panels that explain what the swarm does."))
        show.setMenu(self.show_menu)
        layout = row(
            self.sources, self.load, *([self.formula] if typed else []), *self._axis_parts, STRETCH, show, margin=4
        )
        layout.setStretchFactor(self.formula, 8)
        self.setLayout(layout)
        for widget in (self.load, show):
            widget.setMinimumWidth(self.fontMetrics().horizontalAdvance("Load…  ") + 12)
        for part in self._axis_parts:
            part.hide()
        self._axes = (0, 1)
        session.choices_changed.connect(self._show_problem)

    def offer_axes(self, names: tuple[str, ...], axes: tuple[int, int]) -> None:
        self._axes = axes
        for part in self._axis_parts:
            part.setVisible(len(names) > 2)
        for box, axis in zip((self.across, self.up), axes, strict=True):
            box.clear()
            for index, name in enumerate(names):
                box.addItem(name[:40], index)
            if KIND_VIEWS[self._session.kind].has_principal_axes:
                box.addItem(f"principal {1 + (box is self.up)}", PRINCIPAL)
            box.setCurrentIndex(box.findData(axis))
            fit_list(box)

    def _choose_axes(self, box: QComboBox) -> None:
        """The other axis gives way, so that the two always make a plane."""
        slot, chosen = int(box is self.up), box.currentData()
        other = self._axes[1 - slot]
        if PRINCIPAL in (chosen, other) or chosen == other:
            other = PRINCIPAL if chosen == PRINCIPAL else int(chosen == 0)
        self.axes_chosen.emit(*((other, chosen) if slot else (chosen, other)))

    def _pick(self, index: int) -> None:
        if index < len(self._names):
            kind, name = self._session.kind, self._names[index]
            self._session.open(lambda: open_problem(kind, name), self.formula.clear)

    def _use_formula(self) -> None:
        if text := self.formula.text().strip():
            self._session.open(lambda: open_problem(self._kind.name, text), self.sources.setFocus)

    def _show_problem(self) -> None:
        if self._session.frame is None or self._session.runner.starting:
            return
        problem = self._session.problem
        source = problem.origin.source if problem.origin else None
        samples = self._kind.samples()
        self._names = list(samples)
        self.sources.clear()
        for index, (name, sample) in enumerate(samples.items()):
            self.sources.addItem(name)
            self.sources.setItemData(index, tip(sample.help), Qt.ItemDataRole.ToolTipRole)
        fit_list(self.sources)
        if source not in self._names:
            self.sources.addItem("formula" if self._kind.subject is str else problem.name[:40])
            if self._kind.subject is str and not self.formula.hasFocus():
                self.formula.setText(problem.name)
        self.sources.setCurrentIndex(self._names.index(source) if source in self._names else len(self._names))
