"""Colours. The hues are Okabe and Ito's and Paul Tol's, which colour-blind readers can tell apart."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW = (
    "#2f86c9", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#e0501e", "#f0e442",
)  # fmt: skip
SERIES = (
    BLUE, ORANGE, GREEN, PINK, SKY, RED, "#999933", "#aa4499", "#44aa99", "#cc6677", "#8877dd", "#a6761d",
)  # fmt: skip
_TERMS = {"inertia": "term-inertia", "cognitive": "term-cognitive", "social": "term-social"}

# Colours named by their job, as (light scheme, dark scheme).
_ROLES = {
    "paper": ("#ffffff", "#1b1d21"),
    "window": ("#f1f2f4", "#282b30"),
    "button": ("#fafafb", "#3a3e45"),
    "ink": ("#1c1f24", "#e9ebee"),
    "faint": ("#676d76", "#a0a6af"),
    "rule": ("#c9cdd3", "#4b5058"),
    "accent": ("#1f6fb2", "#3d8fd1"),
    "alert": ("#b3320b", "#ff9466"),
    "term-inertia": ("#b86e00", "#ffb733"),
    "term-cognitive": ("#0a6ebd", "#6cc4ff"),
    "term-social": ("#c2368c", "#ff8fd0"),
    "term-other": ("#00805c", "#4ddbb0"),
}
SCHEMES = ("system", "light", "dark")

_dark = False


def colour(name: str, opacity: float = 1.0) -> QColor:
    """A role in the current scheme, or a hex code."""
    result = QColor(_ROLES[name][_dark] if name in _ROLES else name)
    result.setAlphaF(opacity)
    return result


def series(index: int) -> str:
    return SERIES[index % len(SERIES)]


def of_term(name: str) -> str:
    return _TERMS.get(name, "term-other")


def apply(scheme: str) -> None:
    global _dark
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _dark = scheme == "dark" or (scheme == "system" and system_is_dark)
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")  # the one style that obeys a palette on every system
    palette, role = QPalette(colour("button"), colour("window")), QPalette.ColorRole
    texts = role.WindowText, role.Text, role.ButtonText, role.ToolTipText
    for roles, name in (
        (texts, "ink"),
        ((role.Base, role.ToolTipBase), "paper"),
        ((role.AlternateBase,), "window"),
        ((role.PlaceholderText,), "faint"),
        ((role.Highlight, role.Accent, role.Link), "accent"),
        ((role.HighlightedText,), "#ffffff"),
        ((role.BrightText,), "alert"),
    ):
        for each in roles:
            palette.setColor(each, colour(name))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, colour("faint", 0.6))
    QApplication.setPalette(palette)
    palette.setColor(role.Base, colour("rule" if _dark else "paper"))  # Fusion's dark tick boxes all but vanish
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]
