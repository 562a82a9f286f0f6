"""Choosing a problem: the card in the panel, and the gallery that it opens."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QMargins, QRectF, QSize, Qt, Signal, SignalInstance
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QDialog, QSizePolicy, QWidget

from app.kinds import PROBLEM_UIS, ui_of
from app.look import icons, theme
from app.model.readout import about_problem
from app.widgets.basics import STRETCH, button, column, icon_button, label, row, tip
from app.widgets.two_lines import CardList, paint_entry
from psocore.core.kinds import KINDS, Sample
from psocore.core.problem import Problem
from psocore.files.sources import open_problem
from psocore.problems.functions.stated_problem import StatedProblem

_AROUND = QMargins(20, 40, 20, 20)  # These margins leave room for the dialog's title bar.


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
        self.edit = icon_button("edit", "Edit the problem: its formula, ranges, constraints and dimensions (Ctrl+F).")
        self.edit.setParent(self)

    def present(self, problem: Problem | None) -> None:
        if problem is not self.problem:
            self.problem, self._thumbnail = problem, None
            self.about = about_problem(problem) if problem else Sample("", "")
            self.setAccessibleName(f"Problem: {self.about.title}")
            self.setToolTip(tip(f"{self.about.help[:600]}\nChoose another problem, or open your own (Ctrl+G).".strip()))
            self.edit.setVisible(isinstance(problem, StatedProblem))
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        side = theme.px(24)
        self.edit.setGeometry(self.width() - side - 2, self.height() - side - 4, side, side)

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
    chosen = Signal(object)  # It carries a function that opens the problem.
    load_asked = Signal()
    paste_asked = Signal()
    statement_asked = Signal(bool)  # True means that the dialog starts with the current problem.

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
        own = self._statement_row() if KINDS[kind].subject is str else self._file_row()
        self.setLayout(column(own, self.samples, margin=14, gap=8))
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

    def _statement_row(self) -> QWidget:
        help = "Type or paste a formula, with its ranges and constraints."
        self.state = button("State your own problem…", help, self._leaving(self.statement_asked, False), "primary")
        self.state.setIcon(icons.icon("edit", "#ffffff"))
        help = "Change its ranges, constraints, dimensions, shift, rotation or drift."
        self.edit = button("Edit the current one…", help, self._leaving(self.statement_asked, True))
        return _line(self.state, self.edit, label("Or choose a function below.", "faint"), STRETCH)

    def _file_row(self) -> QWidget:
        ui = PROBLEM_UIS[self._kind]
        self.load = button(
            "Load a file…", "Open a file with your own problem.", self._leaving(self.load_asked), "primary"
        )
        self.load.setIcon(icons.icon("open", "#ffffff"))
        self.paste = button("Paste", "Read a problem from the text on the clipboard.", self._leaving(self.paste_asked))
        return _line(self.load, *([] if ui.has_points else [self.paste]), label(ui.file_hint, "faint"), STRETCH)

    def _leaving(self, signal: SignalInstance, *arguments: object) -> Callable[[], None]:
        def leave() -> None:
            self.accept()
            signal.emit(*arguments)

        return leave

    def _choose(self, make: Callable[[], Problem]) -> None:
        self.accept()
        self.chosen.emit(make)


def _line(*items: QWidget | None) -> QWidget:
    line = QWidget()
    line.setLayout(row(*items, margin=3, gap=10))
    return line
