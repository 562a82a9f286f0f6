"""The Lessons menu."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from app import preferences
from app.shell.opener import Opener
from app.shell.workspace import Workspace
from app.views.display import OVERLAYS
from app.widgets.basics import action
from psocore.lessons.lesson import BUILT_IN, Lesson, lesson_titles


class LessonsMenu(QMenu):
    """It is filled each time it opens, so that a teacher's new lesson appears without a restart."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__("&Lessons", workspace)
        self._workspace, self._opener = workspace, opener
        self._current: Path | None = None
        self._next: Path | None = None
        self.aboutToShow.connect(self.fill)
        self.addAction("")  # macOS leaves an empty menu out
        opener.lesson_opened.connect(self._begin)
        self._wired: set[str] = set()  # the tabs whose lesson card reports here

    def fill(self) -> None:
        self.clear()
        for number, (path, title) in enumerate(_titles().items(), 1):
            self.addAction(action(self, f"{number}.  {title[:70].replace('&', '&&')}", partial(self._open, path)))
        self.addSeparator()
        self.addAction(action(self, "Where do my own lessons go?", self._explain_folder))

    def _open(self, path: Path | None) -> None:
        if path is not None:
            self._opener.open(path)

    def _begin(self, lesson: Lesson, path: Path) -> None:
        paths = list(_titles())
        self._current, self._next = path, paths[paths.index(path) + 1] if path in paths[:-1] else None
        if lesson.speed is not None:
            self._workspace.transport.set_speed(lesson.speed)
        if tab := self._workspace.problem_tab:
            tab.change_display(selected=0 if "inspector" in lesson.show else None)
            tab.set_overlays(frozenset(lesson.show) & frozenset(OVERLAYS))
            card = tab.board.lesson
            if tab.session.kind not in self._wired:
                self._wired.add(tab.session.kind)
                card.restart_asked.connect(lambda: self._open(self._current))
                card.next_asked.connect(lambda: self._open(self._next))
            card.present(lesson, self._next is not None)
            for other in self._wired - {tab.session.kind}:
                self._workspace.problem_tabs[other].board.lesson.hide()
        self._workspace.setFocus()

    def _explain_folder(self) -> None:
        folder = preferences.user_folder("lessons")
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._workspace.banner.note(
            f"Save a scenario in {folder}, and add a [lesson] table with a title and what to watch. "
            f"The built-in lessons in {BUILT_IN} are examples."
        )


def _titles() -> dict[Path, str]:
    return lesson_titles(BUILT_IN) | lesson_titles(preferences.user_folder("lessons"))
