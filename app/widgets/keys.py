"""Keys as the platform has them, and names them."""

import re
import sys

from PySide6.QtGui import QKeySequence


def full_screen_keys() -> list[QKeySequence]:
    """macOS keeps F11 for itself."""
    own = QKeySequence.keyBindings(QKeySequence.StandardKey.FullScreen)
    return own if sys.platform == "darwin" else [QKeySequence("F11"), *(key for key in own if key.toString() != "F11")]


def with_native_keys(text: str) -> str:
    """Texts say Ctrl+R and F11, which on a Mac become ⌘R and its own full-screen key."""

    def native(found: re.Match[str]) -> str:
        keys = full_screen_keys()[0] if found[0] == "F11" else QKeySequence(found[0])
        return keys.toString(QKeySequence.SequenceFormat.NativeText)

    return re.sub(r"Ctrl\+(Shift\+)?[A-Z0-9.]|\bF11\b", native, text)
