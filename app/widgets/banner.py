"""Messages that do not interrupt: a strip at the foot of the window."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame

from app.widgets.basics import ALERT, button, label, row
from psocore.support.errors import InputError

_LONGEST = 700


class Banner(QFrame):
    mentioned = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._text = label(wrap=True)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._text.setMinimumWidth(1)  # a long path must not widen the window
        layout = row(self._text, button("Dismiss", "Hide this message.", self.dismiss), margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def text(self) -> str:
        return self._text.text()

    def complain(self, message: str) -> None:
        self._present(message, ALERT)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Bad input ends the block, and is complained of."""
        try:
            yield
        except InputError as error:
            self.complain(str(error))

    def note(self, message: str) -> None:
        """Stays until it is dismissed or replaced."""
        self._present(message, QPalette.ColorRole.Text)

    def mention(self, message: str) -> None:
        """A passing remark. It goes to the status bar, so that nothing moves under the mouse."""
        self.mentioned.emit(message)

    def dismiss(self) -> None:
        self.note("")

    def _present(self, message: str, role: QPalette.ColorRole) -> None:
        self._text.setForegroundRole(role)
        self._text.setText(message if len(message) <= _LONGEST else message[:_LONGEST] + "…")
        self.setVisible(bool(message))
