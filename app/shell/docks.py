"""The docks of the main window, kept in step with the current tab."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMainWindow, QTabWidget

from app.docks.diagnostics import Diagnostics
from app.docks.dock import Dock
from app.docks.inspector import Inspector
from app.docks.lesson import LessonDock
from app.docks.stability import StabilityDock
from app.shell.workspace import Workspace
from psocore.lessons import Lesson


class Docks(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        tabs, right = list(workspace.problem_tabs.values()), Qt.DockWidgetArea.RightDockWidgetArea
        self.lesson = LessonDock(tabs)
        self.inspector, self.stability, self.diagnostics = (Inspector(tabs), StabilityDock(tabs), Diagnostics(tabs))
        self.tools: list[Dock] = [self.inspector, self.stability, self.diagnostics]
        self._put_away: list[Dock] = []
        window.setTabPosition(right, QTabWidget.TabPosition.South)
        for dock in (self.lesson, *self.tools):
            window.addDockWidget(right, dock)
        for dock in self.tools[1:]:
            window.tabifyDockWidget(self.inspector, dock)
        for dock in (self.lesson, *self.tools):
            dock.hide()
            dock.toggleViewAction().triggered.connect(dock.raise_)
        for tab in tabs:
            tab.bar.show_menu.addSeparator()
            tab.bar.show_menu.addActions([dock.toggleViewAction() for dock in self.tools])
        workspace.page_changed.connect(self._follow)

    def show_lesson(self, lesson: Lesson, has_next: bool) -> None:
        for dock in self.tools:
            dock.setVisible(dock.objectName() in lesson.show)
        self.lesson.present(lesson, has_next)
        needed, others = self.lesson.height_needed(), [dock for dock in self.tools if dock.isVisible()][:1]
        heights = [needed, self._workspace.height() - needed][: 1 + len(others)]
        self._window.resizeDocks([self.lesson, *others], heights, Qt.Orientation.Vertical)

    def bring_back(self) -> None:
        for dock in self._put_away:
            dock.show()
        self._put_away = []

    def _follow(self) -> None:
        """The editor and the experiments have no use for them, and need the room."""
        tab = self._workspace.problem_tab
        for dock in (self.lesson, *self.tools):
            dock.toggleViewAction().setEnabled(tab is not None)
            if tab is not None:
                dock.follow(tab)
            elif not dock.isHidden():
                self._put_away.append(dock)
                dock.hide()
        if tab is not None:
            self.bring_back()
