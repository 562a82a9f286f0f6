"""Choosing a problem: the card in the panel, and the gallery that it opens."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMargins, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QAbstractButton, QDialog, QLineEdit, QSizePolicy, QWidget

from app.kinds import PROBLEM_UIS, ui_of
from app.look import icons, theme
from app.model.readout import about_problem
from app.widgets.basics import STRETCH, button, column, label, row, tip
from app.widgets.two_lines import CardList, paint_entry
from psocore.core.kinds import KINDS, Sample
from psocore.core.problem import Problem
from psocore.files.sources import open_problem
from psocore.problems.functions.formula import LONGEST, OPERATIONS
from psocore.support.errors import InputError

_FORMULA_HELP = (
    "For two objectives, part two formulas by a semicolon. "
    "A formula may hold x, y, z or x1, x2, …; pi and e; sum(x_i^2), prod, i and n; and"
)
_AROUND = QMargins(20, 40, 20, 20)  # room for its title bar


class ProblemCard(QAbstractButton):
    def __init__(self) -> None:
        super().__init__()
        self.about = Sample("", "")
        self.problem: Problem | None = None
        self._thumbnail: QPixmap | None = None
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def present(self, problem: Problem | None) -> None:
        if problem is not self.problem:
            self.problem, self._thumbnail = problem, None
            self.about = about_problem(problem) if problem else Sample("", "")
            self.setAccessibleName(f"Problem: {self.about.title}")
            self.setToolTip(
                tip(f"{self.about.help[:600]}\nChoose another problem, or bring your own (Ctrl+G).".strip())
            )
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(100, theme.px(62))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._thumbnail is None and self.problem is not None:
            self._thumbnail = ui_of(self.problem).thumbnail(self.problem)
        area, arrow = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), theme.px(14)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("link" if self.hasFocus() else "rule"))
            painter.setBrush(theme.colour("hover" if self.underMouse() else "paper"))
            painter.drawRoundedRect(area, 7, 7)
            inside = area.adjusted(5.5, 5.5, -4, -5.5)
            paint_entry(painter, inside, self.about.title, self.about.help.rstrip("."), self._thumbnail, 1.1, arrow + 6)
            painter.drawPixmap(self.width() - arrow - 5, theme.px(9), arrow, arrow, icons.pixmap("down", icons.GREY))


class Gallery(QDialog):
    chosen = Signal(object)  # a function that opens the problem
    load_asked = Signal()

    def __init__(self, parent: QWidget, kind: str, current: Problem | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose a problem")
        self._kind = kind
        self.samples = CardList("Samples", 292, 72)
        source = current.name if current else ""
        for name, sample in KINDS[kind].samples().items():
            self._add(name, sample, name == source)
        kept = {name: current.option_values()[name] for name in KINDS[kind].lasting_options} if current else {}
        self.samples.chosen.connect(lambda name: self._choose(partial(open_problem, kind, name, **kept)))
        self.complaint = label(role="alert", wrap=True)
        self.complaint.hide()
        self.reading = label(role="faint", wrap=True)
        self.reading.hide()
        own = self._formula_row(source) if KINDS[kind].subject is str else self._file_row()
        self.setLayout(column(own, self.reading, self.complaint, self.samples, margin=14, gap=8))
        rows = -(-self.samples.count() // 3)
        self.resize(
            QSize(theme.px(3 * 292 + 48), theme.px(72 * rows + 80)).boundedTo(parent.window().size().shrunkBy(_AROUND))
        )
        self.samples.setFocus()

    def _add(self, name: str, sample: Sample, is_current: bool) -> None:
        problem = open_problem(self._kind, sample.path or name)
        item = self.samples.add(name, sample.title, sample.help, ui_of(problem).thumbnail(problem))
        if is_current:
            self.samples.setCurrentItem(item)

    def _formula_row(self, source: str) -> QWidget:
        self.formula = QLineEdit(placeholderText="x^2 + 3*sin(y)", maxLength=LONGEST)
        self.formula.setText("" if source in KINDS[self._kind].samples() else source)
        self.formula.setAccessibleName("Formula")
        self.formula.setToolTip(tip(f"{_FORMULA_HELP} {', '.join(OPERATIONS)}."))
        self.formula.returnPressed.connect(self._use_formula)
        self.formula.textChanged.connect(self._show_reading)
        return _line(
            label("Your own formula", "bold"), self.formula, button("Use it", "Search this formula.", self._use_formula)
        )

    def _file_row(self) -> QWidget:
        self.load = button("Load a file…", "Open an instance of your own.", self._load, "primary")
        self.load.setIcon(icons.icon("open", "#ffffff"))
        return _line(self.load, label(PROBLEM_UIS[self._kind].file_hint, "faint"), STRETCH)

    def _show_reading(self) -> None:
        self.complaint.hide()
        try:
            problem = open_problem(self._kind, self.formula.text().strip())
        except InputError:  # it is not finished yet
            self.reading.setText("…")
        else:
            self.reading.setText(" ".join([f"Read as {problem.reading or problem.name}.", *problem.notes])[:600])
        self.reading.setVisible(bool(self.formula.text()))

    def _use_formula(self) -> None:
        """A mistake is pointed out here, where it can be mended."""
        try:
            problem = open_problem(self._kind, self.formula.text().strip() or self.formula.placeholderText())
        except InputError as error:
            self.complaint.setText(str(error))
            self.complaint.show()
        else:
            self._choose(lambda: problem)

    def _load(self) -> None:
        self.accept()
        self.load_asked.emit()

    def _choose(self, make: Callable[[], Problem]) -> None:
        self.accept()
        self.chosen.emit(make)


def _line(*items: QWidget | None) -> QWidget:
    line = QWidget()
    line.setLayout(row(*items, margin=3, gap=10))
    return line
