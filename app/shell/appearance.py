"""The colour scheme, and the presentation mode."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QFont
from PySide6.QtWidgets import QApplication, QMainWindow

from app import preferences
from app.look import theme
from app.widgets.keys import full_screen_keys


class Appearance(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        font = QApplication.font()
        font.setPointSizeF(max(theme.usual_points(), font.pointSizeF()))
        QApplication.setFont(font)
        self._usual_font = font
        remembered = preferences.recall("scheme", "system")
        self.schemes = QActionGroup(self)
        for scheme in theme.SCHEMES:
            made = QAction(scheme.capitalize(), self.schemes, checkable=True)
            made.setChecked(scheme in ("system", remembered))
            made.triggered.connect(self._use_scheme)
        self.presenting = QAction("&Presentation mode", self, checkable=True)
        self.presenting.setShortcuts(full_screen_keys())
        self.presenting.toggled.connect(self._present)
        QApplication.styleHints().colorSchemeChanged.connect(self._use_scheme)
        self._use_scheme()

    def _use_scheme(self) -> None:
        scheme = self.schemes.checkedAction().text().lower()
        preferences.remember("scheme", scheme)
        theme.apply(scheme)

    def _present(self, on: bool) -> None:
        font, state = QFont(self._usual_font), self._window.windowState()
        if on:
            growth = theme.presentation_growth(self._window.screen().size().width())
            font.setPointSizeF(font.pointSizeF() * growth)
        QApplication.setFont(font)
        self._use_scheme()
        self._window.setWindowState(
            state | Qt.WindowState.WindowFullScreen if on else state & ~Qt.WindowState.WindowFullScreen
        )
