"""Holds the current colour scheme and font sizes."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

from app.look.colours import DARK, LIGHT, NIGHT, Colours
from app.look.stylesheet import stylesheet

SCHEMES = ("system", "light", "dark")
SMALL, BODY, TITLE, FIGURE = 0.92, 1.0, 1.2, 2.5  # Font sizes, as factors of the usual size.
_USUAL_PIXELS = 10 * 96 / 72  # The usual font has 10 points on a screen of 96 dots an inch.

_colours, _stage = LIGHT, NIGHT


def colours() -> Colours:
    return _colours


def stage() -> Colours:
    """Returns the colours of the pictures and their cards. They are light only if the user has chosen Light."""
    return _stage


def colour(name: str, opacity: float = 1.0) -> QColor:
    return _colours(name, opacity)


def usual_points() -> float:
    """Returns the size of the usual font. A point is fewer pixels on macOS, which counts 72 dots an inch."""
    return _USUAL_PIXELS * 72 / QApplication.primaryScreen().logicalDotsPerInchY()


def presentation_growth(width: int) -> float:
    """Returns the factor that enlarges text, so that a slide of this width holds only what 1280 pixels would."""
    return min(1.6, max(1.0, width / 1280))


def px(pixels: float) -> int:
    """Converts a length in pixels at the usual font size to pixels at the current font size."""
    return round(pixels * QApplication.font().pointSizeF() / usual_points())


def font(size: float = BODY, bold: bool = False) -> QFont:
    made = QApplication.font()
    made.setPointSizeF(made.pointSizeF() * size)
    made.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return made


def apply(scheme: str) -> None:
    """Applies the colour scheme to the application. Call it again after the font has changed."""
    global _colours, _stage
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _colours = DARK if scheme == "dark" or (scheme == "system" and system_is_dark) else LIGHT
    _stage = LIGHT if scheme == "light" else NIGHT
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    sheet = stylesheet(
        _colours, _stage, QApplication.font().pointSizeF(), px, {"small": SMALL, "title": TITLE, "figure": 1.7}
    )
    if sheet == application.styleSheet():
        return
    if not application.styleSheet():
        QApplication.setStyle("Fusion")  # the one style that obeys a palette on every system
    QApplication.setPalette(_palette())
    application.setStyleSheet(sheet)


@contextmanager
def for_print() -> Iterator[None]:
    """Uses the light colours for everything that is made and painted inside the block."""
    global _colours
    usual, _colours = _colours, LIGHT
    try:
        yield
    finally:
        _colours = usual


def _palette() -> QPalette:
    palette, role = QPalette(colour("paper"), colour("window")), QPalette.ColorRole
    texts = role.WindowText, role.Text, role.ButtonText, role.ToolTipText
    for roles, name in (
        (texts, "ink"),
        ((role.Base, role.ToolTipBase), "paper"),
        ((role.AlternateBase,), "window"),
        ((role.PlaceholderText,), "faint"),
        ((role.Highlight, role.Accent, role.Link), "accent"),
        ((role.HighlightedText,), "#ffffff"),
    ):
        for each in roles:
            palette.setColor(each, colour(name))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, colour("faint", 0.6))
    return palette
