"""The dialog that asks for options before a picture is exported."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QDialog, QSpinBox, QWidget

from app import preferences
from app.export.pictures import MOST_PIXELS
from app.widgets import dialogs
from app.widgets.basics import STRETCH, column, label, row


class Amount(NamedTuple):
    question: str
    value: int
    least: int
    most: int


class Options(NamedTuple):
    amount: int
    on_white: bool
    captioned: bool


def ask_options(parent: QWidget, title: str, amount: Amount, offer_caption: bool = True) -> Options | None:
    dialog, number = QDialog(parent), QSpinBox(minimum=amount.least, maximum=amount.most)
    dialog.setWindowTitle(title)
    number.setValue(amount.value)
    number.setAccessibleName(amount.question)
    white, caption = QCheckBox("On white, for print"), QCheckBox("With a caption: problem, settings, seed and epoch")
    white.setChecked(preferences.recall("export on white", False))
    caption.setChecked(preferences.recall("export caption", True))
    question = row(label(amount.question), number, STRETCH)
    dialog.setLayout(column(question, white, caption, dialogs.ok_and_cancel(dialog, "Export…"), margin=16, gap=12))
    caption.setVisible(offer_caption)
    if not dialogs.run_dialog(dialog):
        return None
    preferences.remember("export on white", white.isChecked())
    preferences.remember("export caption", caption.isChecked())
    return Options(number.value(), white.isChecked(), caption.isChecked())


def ask_picture(parent: QWidget, name: str, size: QSize, offer_caption: bool = True) -> tuple[Path, Options] | None:
    """Asks for the options, and then for a PNG or SVG file. `size` is the picture's size at a scale of 1."""
    widest = int((MOST_PIXELS * size.width() / size.height()) ** 0.5)
    width = Amount("Width of a PNG, in pixels", 2 * size.width(), size.width() // 10 + 1, widest)
    options = ask_options(parent, "Export a picture", width, offer_caption)
    path = options and dialogs.path_to_save(parent, "Export a picture", name, ".png", ".svg")
    return (path, options) if path and options else None
