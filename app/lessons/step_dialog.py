"""The dialog of the command "Add this view as a step"."""

from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from app.look import theme
from app.widgets.basics import column, label
from app.widgets.dialogs import ok_and_cancel
from psocore.lessons.measures import MEASURES


class StepDialog(QDialog):
    def __init__(self, parent: QWidget, titles: dict[Path, str], last_title: str, is_on_a_function: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add this view as a step")
        self.lesson, self.say, self.notes = (
            QComboBox(editable=True),
            QLineEdit(maxLength=400),
            QLineEdit(maxLength=1000),
        )
        self.lesson.addItems(list(titles.values()))
        self.lesson.setCurrentText(last_title or "My lesson")
        self.is_question, self.verdict = QCheckBox("It is a question, which a later verdict answers"), QComboBox()
        self.verdict.addItem("None", "")
        for name, measure in MEASURES.items():
            if name in ("success", "best") or (name == "gathered" and is_on_a_function):
                self.verdict.addItem(measure.question, name)
        form = QFormLayout()
        rows = ("Lesson", self.lesson), ("What to say", self.say), ("", self.is_question), ("Verdict", self.verdict)
        for title, widget in (*rows, ("Your own notes", self.notes)):
            form.addRow(title, widget)
        about = "The step runs up to the epoch on show, with the same settings, overlays, explanations and zoom."
        buttons = ok_and_cancel(self, "Add the step")
        self.lesson.currentTextChanged.connect(
            lambda text: buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(bool(text.strip()))
        )
        self.setLayout(column(label(about, "faint", wrap=True), form, buttons, margin=14, gap=12))
        self.setMinimumWidth(theme.px(620))
        self.say.setFocus()

    def step(self) -> dict[str, Any]:
        texts = {"ask" if self.is_question.isChecked() else "say": self.say.text(), "notes": self.notes.text()}
        return {key: text for key, text in (texts | {"verdict": self.verdict.currentData()}).items() if text}
