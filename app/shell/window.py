"""The main window. It only wires the parts together."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QIcon,
    QKeyEvent,
    QResizeEvent,
    QWindowStateChangeEvent,
)
from PySide6.QtWidgets import QAbstractButton, QComboBox, QMainWindow, QMenuBar

from app import preferences
from app.jobs import worker_process
from app.look import theme
from app.shell.appearance import Appearance
from app.shell.last_work import LastWork
from app.shell.menus import Menus
from app.shell.opener import Opener
from app.shell.plugins import Plugins
from app.shell.presentation import Presentation
from app.shell.workspace import Workspace
from app.widgets.basics import STRETCH, button, holding, row, styled
from psocore.plugins import locate_plugin
from psocore.support.datafiles import RESOURCES

_DECORATIONS = QSize(0, 30)


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.appearance = Appearance(self)
        self.setWindowTitle("Swarmscope")
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.workspace = Workspace()
        self.setCentralWidget(self.workspace)
        self.plugins = Plugins(self.workspace)
        self.opener = Opener(self.workspace, self.plugins)
        menu_bar = QMenuBar()
        self.menus = Menus(self, menu_bar, self.workspace, self.opener, self.plugins, self.appearance)
        self.start_lesson = button(
            "Start a lesson  ›", "A guided tour of particle swarms.", self.menus.lessons.show_gallery, "pill"
        )
        self._present = present = button(
            "Present",
            "Show only the pictures, in full screen for a projector (F11).",
            self.appearance.presenting.toggle,
            "link",
        )
        top = row(
            styled(holding(row(menu_bar)), name="sides"),
            self.workspace.tabs,
            STRETCH,
            present,
            self.start_lesson,
            gap=4,
        )
        top.setContentsMargins(0, 0, 12, 0)
        self.setMenuWidget(holding(top))
        self.presentation = Presentation(self, self.workspace, self.menus.lessons, self.appearance.presenting)
        self._restore()
        self.last_work = LastWork(self.workspace, self.opener, self.plugins)
        self.workspace.setFocus()

    def open_named(self, file: str | None, plugins: Sequence[str] = ()) -> None:
        """Opens the file and the plug-ins from the command line. A Python file named there is run without asking."""
        is_plugin = file is not None and file.lower().endswith(".py")
        paths = [locate_plugin(name) for name in (*plugins, *([file] if file and is_plugin else []))]
        then = partial(self.opener.open, file) if file and not is_plugin else None
        if paths:
            self.plugins.load(paths, then)
        elif then:
            then()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Keeps every tab visible.

        In a narrow window the tabs move closer together. If that is not enough, the two buttons are hidden, because the
        menus have the same commands.
        """
        tabs, role = self.workspace.tabs, "narrow" if self.width() < theme.px(1100) else ""
        if tabs.property("role") != role:
            styled(tabs, role).setStyleSheet(f"/* {role} */")  # only a new sheet makes Qt measure the tabs again
        room = self.width() - theme.px(300) - tabs.sizeHint().width()
        for each in (self.start_lesson, self._present):
            room -= each.sizeHint().width() + 4
            each.setVisible(room >= 0)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        for path in [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()][:1]:
            event.acceptProposedAction()
            self.opener.open(path)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Lets Enter press the focused control, because Space always runs or pauses the swarm."""
        focused = self.focusWidget()
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(focused, QAbstractButton):
            focused.click()
        elif isinstance(focused, QComboBox):
            focused.showPopup()

    def changeEvent(self, event: QEvent) -> None:
        """Ends the presentation when the user leaves full screen with the system's own button."""
        was_full = isinstance(event, QWindowStateChangeEvent) and event.oldState() & Qt.WindowState.WindowFullScreen
        if was_full and not (self.isFullScreen() or self.isMinimized()):
            self.appearance.presenting.setChecked(False)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.workspace.may_close():
            event.ignore()
            return
        self._remember()
        self.plugins.dispose()
        self.hide()  # Closing may have to wait for a compilation, so the window is hidden first.
        self.workspace.dispose()
        worker_process.stop()
        event.accept()

    def _restore(self) -> None:
        if not self.restoreGeometry(preferences.recall_bytes("geometry")):
            room = self.screen().availableSize()
            size = QSize(1280, 720).expandedTo(room * 0.8)
            self.resize(size.boundedTo(room - _DECORATIONS))
            if size != self.size():  # only the window manager knows how much its title bar takes
                self.setWindowState(Qt.WindowState.WindowMaximized)
        self.workspace.panel.more.setChecked(preferences.recall("more", False))

    def _remember(self) -> None:
        self.appearance.presenting.setChecked(False)
        preferences.remember_bytes("geometry", self.saveGeometry())
        preferences.remember("more", self.workspace.panel.more.isChecked())
