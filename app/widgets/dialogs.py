"""The questions that the program asks."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLineEdit, QListWidget, QMessageBox, QWidget

from app import preferences
from app.widgets.basics import column, label
from psocore.core.parameters import Parameter
from psocore.files.text import check_name
from psocore.support.errors import InputError


def run_dialog(dialog: QDialog) -> bool:
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return accepted


def ok_and_cancel(dialog: QDialog, ok: str) -> QDialogButtonBox:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.button(QDialogButtonBox.StandardButton.Ok).setText(ok)
    for each in buttons.buttons():
        each.setIcon(QIcon())
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def choose(parent: QWidget, question: str, answers: Sequence[str], safe: bool = True) -> str | None:
    """Asks the question, and returns an answer or None for Cancel.

    Enter gives the first answer if `safe`, else Cancel.
    """
    box = QMessageBox(
        QMessageBox.Icon.Question, "Swarmscope", question, QMessageBox.StandardButton.Cancel, parent.window()
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.setDefaultButton(buttons[0]) if safe else box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    run_dialog(box)
    return next((answer for answer, made in zip(answers, buttons, strict=True) if made is box.clickedButton()), None)


def pick(parent: QWidget, question: str, items: Sequence[str], ok: str) -> str | None:
    dialog, listed = QDialog(parent.window()), QListWidget()
    dialog.setWindowTitle("Swarmscope")
    listed.addItems(list(items))
    listed.setCurrentRow(0)
    listed.itemDoubleClicked.connect(dialog.accept)
    dialog.setLayout(column(label(question, wrap=True), listed, ok_and_cancel(dialog, ok), margin=14, gap=10))
    return items[listed.currentRow()] if run_dialog(dialog) else None


def ask_value(parent: QWidget, question: str, parameter: Parameter) -> Any:
    """Asks for a value until the answer is valid, and returns it. It returns None for Cancel."""
    complaint = ""
    while True:
        dialog, line = QDialog(parent.window()), QLineEdit()
        dialog.setWindowTitle("Swarmscope")
        line.setAccessibleName(parameter.label)
        parts = label(question), line, *([label(complaint, "alert", wrap=True)] if complaint else [])
        dialog.setLayout(column(*parts, ok_and_cancel(dialog, "Load"), margin=14, gap=10))
        if not run_dialog(dialog):
            return None
        try:
            return parameter.kind.check(parameter.kind.parse(line.text()))
        except InputError as error:
            complaint = f"{parameter.label} {error}."


def _ask_path(dialog: QFileDialog) -> Path | None:
    if not run_dialog(dialog):
        return None
    path = Path(dialog.selectedFiles()[0])
    preferences.remember("folder", str(path if dialog.fileMode() == QFileDialog.FileMode.Directory else path.parent))
    return path


def _file_dialog(parent: QWidget, title: str, filters: str = "") -> QFileDialog:
    return QFileDialog(parent.window(), title, preferences.recall("folder", ""), filters)


def path_to_open(parent: QWidget, title: str, filters: str = "All files (*)") -> Path | None:
    dialog = _file_dialog(parent, title, filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _ask_path(dialog)


def path_to_save(parent: QWidget, title: str, name: str, suffix: str, *others: str) -> Path | None:
    """Asks where to save a file, and returns None for Cancel. `others` are further suffixes that may be chosen."""
    dialog = _file_dialog(parent, title, ";;".join(f"{each[1:].upper()} files (*{each})" for each in (suffix, *others)))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(chosen.partition("*")[2].rstrip(")")))
    dialog.selectFile("".join(letter if letter.isalnum() or letter in "- " else "_" for letter in name[:60]) + suffix)
    try:
        if path := _ask_path(dialog):
            check_name(path, suffix, *others)
    except InputError as error:
        again = choose(parent, f"{error}.", ["Choose another name"])
        return path_to_save(parent, title, name, suffix, *others) if again else None
    return path


def folder_to_fill(parent: QWidget, title: str) -> Path | None:
    dialog = _file_dialog(parent, title)
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return _ask_path(dialog)
