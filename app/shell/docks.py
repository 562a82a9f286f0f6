"""The docks of the main window, kept in step with the current tab."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QMainWindow, QTabWidget

from app.cards.diagnostics import Diagnostics
from app.cards.dock import Dock, comfortable_width
from app.cards.inspector import Inspector
from app.cards.lesson import LessonDock
from app.cards.stability import StabilityDock
from app.runs.tab import ProblemTab
from app.shell.workspace import Workspace
from psocore.files.lessons import Lesson


class Docks(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace = window, workspace
        tabs, right = list(workspace.problem_tabs.values()), Qt.DockWidgetArea.RightDockWidgetArea
        self.lesson = LessonDock(tabs)
        self.inspector, self.stability, self.diagnostics = (Inspector(tabs), StabilityDock(tabs), Diagnostics(tabs))
        self.tools: list[Dock] = [self.inspector, self.stability, self.diagnostics]
        self._put_away: list[Dock] = []
        self._lesson_tab: ProblemTab | None = None
        window.setTabPosition(right, QTabWidget.TabPosition.South)
        for dock in (self.lesson, *self.tools):
            window.addDockWidget(right, dock)
        for dock in self.tools[1:]:
            window.tabifyDockWidget(self.inspector, dock)
        for dock in (self.lesson, *self.tools):
            dock.hide()
            dock.toggleViewAction().triggered.connect(dock.raise_)
        for tab in tabs:
            tab.lesson_left.connect(partial(self._end_lesson, tab))
            tab.bar.show_menu.addSeparator()
            tab.bar.show_menu.addActions([dock.toggleViewAction() for dock in self.tools])
        workspace.page_changed.connect(self._follow)

    def show_lesson(self, lesson: Lesson, has_next: bool) -> None:
        for dock in self.tools:
            dock.setVisible(dock.objectName() in lesson.show)
        self._lesson_tab = self._workspace.problem_tab
        self.lesson.present(lesson, has_next)
        self.fit()

    def fit(self) -> None:
        """Give the lesson the height of its text, and the picture all the width that can be spared."""
        shown = [dock for dock in (self.lesson, *self.tools) if dock.isVisible()][:2]
        self._window.resizeDocks(shown, [comfortable_width(self._window)] * len(shown), Qt.Orientation.Horizontal)
        if self.lesson in shown:
            needed = min(self.lesson.height_needed(), self._workspace.height() // 2)
            heights = [needed, self._workspace.height() - needed][: len(shown)]
            self._window.resizeDocks(shown, heights, Qt.Orientation.Vertical)

    def bring_back(self) -> None:
        for dock in self._put_away:
            dock.show()
        self._put_away = []

    def _end_lesson(self, tab: ProblemTab) -> None:
        if tab is self._lesson_tab:
            self._lesson_tab = None
            self.lesson.hide()

    def _follow(self) -> None:
        """A lesson stays with its tab. The editor and the experiments have no use for docks, and need the room."""
        tab = self._workspace.problem_tab
        for dock in (self.lesson, *self.tools):
            dock.toggleViewAction().setEnabled(tab is not None)
            if tab is not None and (dock is not self.lesson or tab is self._lesson_tab):
                dock.follow(tab)
                if dock in self._put_away:
                    self._put_away.remove(dock)
                    dock.show()
            elif not dock.isHidden():
                self._put_away.append(dock)
                dock.hide()
