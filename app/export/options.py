"""The dialog that asks for options before a picture is exported."""

from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox, QDialog, QSpinBox, QWidget

from app import preferences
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


def ask_options(parent: QWidget, title: str, amount: Amount | None, offer_caption: bool = True) -> Options | None:
    dialog, number = QDialog(parent), QSpinBox()
    dialog.setWindowTitle(title)
    white, caption = QCheckBox("On white, for print"), QCheckBox("With a caption: problem, settings, seed and epoch")
    white.setChecked(preferences.recall("export on white", False))
    caption.setChecked(preferences.recall("export caption", True))
    layout = column(white, caption, dialogs.ok_and_cancel(dialog, "Export…"), margin=16, gap=12)
    dialog.setLayout(layout)
    caption.setVisible(offer_caption)
    if amount:
        number.setRange(amount.least, amount.most)
        number.setValue(amount.value)
        number.setAccessibleName(amount.question)
        layout.insertLayout(0, row(label(amount.question), number, STRETCH))
    if not dialogs.run_dialog(dialog):
        return None
    preferences.remember("export on white", white.isChecked())
    preferences.remember("export caption", caption.isChecked())
    return Options(number.value(), white.isChecked(), caption.isChecked())
