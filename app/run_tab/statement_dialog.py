"""The dialog for writing a problem. It shows the text on the left, and how it was understood on the right."""

from functools import partial
from typing import Any

from PySide6.QtCore import QMargins, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QShortcut, QTextCursor
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGraphicsOpacityEffect,
    QHeaderView,
    QMenu,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.look import theme
from app.model.statement_draft import BESIDE_THE_TEXT, EXAMPLES, Draft, text_with
from app.widgets.basics import STRETCH, Scrolling, button, column, holding, label, row, tip
from app.widgets.dialogs import ok_and_cancel
from app.widgets.form import Form
from psocore.problems.functions.formula import OPERATIONS
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.stated_problem import StatedProblem
from psocore.problems.functions.statement.writing import Range, ranges_of
from psocore.support.errors import InputError, quoted
from psocore.support.typed import typed_number
from psocore.support.wording import number

_HELP = (
    "Begin with minimise or maximise. Then give the constraints and ranges, on one line or several. "
    f"LaTeX and spreadsheet formulas can be pasted. The functions are {', '.join(OPERATIONS)}, sum and prod."
)
_PLACEHOLDER = "Type or paste it as your sheet states it, for example\n\n" + EXAMPLES["A linear programme"]
_LOW, _HIGH, _WHOLE = 1, 2, 3  # the columns that can be edited
_AROUND = QMargins(20, 40, 20, 20)  # These margins leave room for the dialog's title bar.


class VariableTable(QTableWidget):
    edited = Signal(int, object)  # It carries the index of a variable and its new range.
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__(0, 5)
        self._ranges: list[Range] = []
        self.setAccessibleName("Variables")
        self.setToolTip(tip("Click an end of a range and type to change it. The text on the left is updated too."))
        self.setHorizontalHeaderLabels(["Variable", "From", "To", "Whole", ""])
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(theme.px(25))
        self.horizontalHeader().setDefaultSectionSize(theme.px(72))
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionResizeMode(4, QHeaderView.ResizeMode.Stretch)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(self.EditTrigger.AllEditTriggers & ~self.EditTrigger.CurrentChanged)
        self.itemChanged.connect(self._take, Qt.ConnectionType.DirectConnection)

    def present(self, problem: StatedProblem) -> None:
        statement, self._ranges = problem.statement, ranges_of(problem.statement)
        with QSignalBlocker(self):
            self.setRowCount(problem.dimensions)
            for index, name in enumerate(statement.names):
                assumed, implied = statement.assumed[:, index], statement.implied[:, index]
                remark = "assumed" if assumed.any() else "follows from the constraints" if implied.any() else ""
                texts = name, *(number(end, 10) for end in statement.ends[:, index]), "", remark
                for place, text in enumerate(texts):
                    item = self.item(index, place) or QTableWidgetItem()
                    item.setText(text)
                    is_assumed = (False, *assumed, False, assumed.any())[place]
                    item.setForeground(theme.colour("warning" if is_assumed else "faint" if place == 4 else "ink"))
                    if place not in (_LOW, _HIGH):
                        item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                    if place == _WHOLE:
                        item.setCheckState(Qt.CheckState.Checked if statement.whole[index] else Qt.CheckState.Unchecked)
                    if item.tableWidget() is None:
                        self.setItem(index, place, item)
        rows = min(problem.dimensions, 8)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows * theme.px(25) + 4)

    def _take(self, item: QTableWidgetItem) -> None:
        """Reads an edited cell. If an end of a range is cleared, the text no longer gives that bound."""
        old, text = self._ranges[item.row()], item.text().strip()
        try:
            value = typed_number(text) if text else None
            if text and value is None:
                raise InputError(f"an end of a range must be a number, not {quoted(text)}")
        except InputError as error:
            self.refused.emit(str(error))
            return
        if item.column() == _WHOLE:
            self.edited.emit(item.row(), old._replace(is_whole=item.checkState() == Qt.CheckState.Checked))
        else:
            self.edited.emit(item.row(), old._replace(low=value) if item.column() == _LOW else old._replace(high=value))


class StatementDialog(QDialog):
    chosen = Signal(object)  # It carries the problem.

    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent)
        self.setWindowTitle("State the problem")
        self._draft, self._slot, self._is_asked_for = draft, JobSlot(threads.submit), False
        self.problem: StatedProblem | None = None  # This is the last problem that was read without an error.
        self.text = QPlainTextEdit(draft.text, placeholderText=_PLACEHOLDER, tabChangesFocus=True)
        self.text.setStyleSheet(f"font-size: {theme.font(theme.TITLE).pointSizeF()}pt")
        self.text.setAccessibleName("The problem")
        self.text.setToolTip(tip(_HELP))
        self.text.moveCursor(QTextCursor.MoveOperation.End)
        self.text.textChanged.connect(lambda: self._change(text=self.text.toPlainText()))
        self.form = Form()
        self.form.edited.connect(lambda name, value: self._change(options=self._draft.options | {name: value}))
        self.aim, self.constraints = label(role="title", wrap=True), label(wrap=True)
        self.guesses, self.complaint = label(role="warning", wrap=True), label(role="alert", wrap=True)
        self.variables = VariableTable()
        self.variables.edited.connect(self._change_range)
        for source in (self.form, self.variables):
            source.refused.connect(self._complain)
        self.buttons = ok_and_cancel(self, "Use it")
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setToolTip(
            tip("Use this problem for the next run (Ctrl+Enter).")
        )
        QShortcut("Ctrl+Return", self).activated.connect(self.accept)
        self._lay_out()
        self.resize(QSize(theme.px(1000), theme.px(560)).boundedTo(parent.window().size().shrunkBy(_AROUND)))
        self.text.setFocus()
        self._change()

    def accept(self) -> None:
        """Reads the text again, and closes the dialog only if it has no mistake."""
        self.text.setFocus()  # Moving the focus enters a number that is still being typed.
        self._is_asked_for = True
        self._change()

    def done(self, result: int) -> None:
        self._slot.cancel()
        super().done(result)

    def keyPressEvent(self, event: Any) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # In a field, Enter only enters its number.
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        examples, menu = button("Examples ▾", "Replace the text by an example.", lambda: None), QMenu(self)
        for title, text in EXAMPLES.items():
            menu.addAction(title, partial(self._replace_text, text))
        examples.setMenu(menu)
        examples.setAutoDefault(False)
        self._understood = holding(column(self.aim, self.variables, self.constraints, self.guesses, gap=10))
        left = column(row(label("The problem", "bold"), STRETCH, examples), self.text, self.form, gap=8)
        self._fading = QGraphicsOpacityEffect(self._understood)
        self._fading.setOpacity(0.3)
        self._understood.setGraphicsEffect(self._fading)
        heading = label("What was understood", "bold")
        heading.setMinimumHeight(examples.sizeHint().height())
        right = column(heading, self.complaint, Scrolling(column(self._understood, STRETCH)), gap=8)
        sides = row(left, right, gap=20)
        sides.setStretch(0, 1)
        sides.setStretch(1, 1)
        self.setLayout(column(sides, self.buttons, margin=14, gap=10))

    def _change(self, **parts: Any) -> None:
        """Updates the draft and reads it. Reading may run a plug-in's code, so it is done in the background."""
        self._draft = draft = self._draft._replace(**parts)
        self._is_asked_for &= not parts
        if draft.text.strip():
            self._slot.start(Job(lambda _: draft.problem(), self._present, self._refuse))
        else:
            self._slot.cancel()
            self._refuse("")

    def _present(self, problem: StatedProblem) -> None:
        self.problem = problem
        if self._is_asked_for:
            super().accept()
            self.chosen.emit(problem)
            return
        lines = problem.read_back()[1]
        self.aim.setText("\n".join(text[:600] for name, text in lines if name == "Read as"))
        constraints = [f"    {text[:300]}" for name, text in lines if name == "Subject to"]
        self.constraints.setText("\n".join(["subject to", *constraints]))
        self.constraints.setVisible(bool(constraints))
        self.guesses.setText("\n".join(problem.notes)[:2000])
        self.variables.present(problem)
        self._understood.setEnabled(True)
        self._fading.setEnabled(False)
        self._understood.show()
        self._complain("")
        self._show_options()

    def _refuse(self, reason: str) -> None:
        """Shows the error. The last problem that was understood stays visible, in grey."""
        self._is_asked_for = False
        self._understood.setEnabled(False)
        self._fading.setEnabled(True)
        self._understood.setVisible(self.problem is not None and bool(reason))
        self._complain(reason)
        self._show_options()

    def _complain(self, reason: str) -> None:
        self.complaint.setText(reason[:1].upper() + reason[1:])
        self.complaint.setVisible(bool(reason))

    def _show_options(self) -> None:
        """Shows the options that apply. An option that is set is shown even if it does not, so it can be cleared."""
        problem, values = self.problem, self._draft.options
        used = problem.options_used().keys() - {"assumed_range"} if problem else ()
        if problem and problem.named is None:  # Whoever types a formula can move it there.
            used = set(used) - {"shift", "rotation", "drift"}
        every = map(FunctionOptions.parameter, BESIDE_THE_TEXT)
        self.form.show_values([each for each in every if each.name in used or values.get(each.name)], values)
        for name, hint in (problem.option_hints() if problem else {}).items():
            if name in self.form.fields:
                self.form.fields[name].hint(hint)

    def _change_range(self, index: int, edited: Range) -> None:
        assert self.problem is not None
        self._replace_text(text_with(self.problem, {index: edited}))

    def _replace_text(self, text: str) -> None:
        """Replaces the whole text. Unlike `setPlainText`, this can be undone."""
        cursor = self.text.textCursor()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.insertText(text)
