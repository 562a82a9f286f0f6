"""Gives the keyboard shortcuts, and their names, that suit the operating system."""

import re
import sys

from PySide6.QtGui import QKeySequence


def full_screen_keys() -> list[QKeySequence]:
    """Returns the shortcuts for full screen. They include F11, except on macOS, which uses that key itself."""
    own = QKeySequence.keyBindings(QKeySequence.StandardKey.FullScreen)
    return own if sys.platform == "darwin" else [QKeySequence("F11"), *(key for key in own if key.toString() != "F11")]


def with_native_keys(text: str) -> str:
    """Rewrites the shortcuts in a text for this system. On a Mac, Ctrl+R becomes ⌘R, and F11 its full-screen key."""

    def native(found: re.Match[str]) -> str:
        keys = full_screen_keys()[0] if found[0] == "F11" else QKeySequence(found[0])
        return keys.toString(QKeySequence.SequenceFormat.NativeText)

    return re.sub(r"Ctrl\+(Shift\+)?[A-Z0-9.]|\bF11\b", native, text)
