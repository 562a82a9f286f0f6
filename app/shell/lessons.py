"""The Lessons menu and gallery, and the guide of the lesson that is open."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from app import preferences
from app.lessons.gallery import LessonGallery
from app.lessons.guide import Guide
from app.shell.opener import Opener
from app.shell.workspace import Workspace
from app.widgets.basics import action
from app.widgets.dialogs import run_dialog
from psocore.lessons.lesson import BUILT_IN, Lesson, lesson_titles
from psocore.lessons.script import Moment


class LessonsMenu(QMenu):
    """It is filled each time it opens, so that a teacher's new lesson appears without a restart."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__("&Lessons", workspace)
        self._workspace, self._opener = workspace, opener
        self.guides: dict[str, Guide] = {}  # by the kind of problem
        self._last_opened: Path | None = None
        self.aboutToShow.connect(self.fill)
        self.addAction("")  # macOS leaves an empty menu out
        opener.lesson_opened.connect(self._begin)
        for kind, tab in workspace.problem_tabs.items():
            tab.loan_ended.connect(partial(self._end, kind))

    @property
    def guide(self) -> Guide | None:
        """That of the tab on show."""
        return self.guides.get(self._workspace.page)

    def show_gallery(self) -> None:
        gallery = LessonGallery(self._workspace, _titles(), self._last_opened)
        gallery.chosen.connect(self._opener.open)
        run_dialog(gallery)

    def dispose(self) -> None:
        for kind in list(self.guides):
            self._end(kind)

    def fill(self) -> None:
        self.clear()
        self.addAction(action(self, "&Gallery…", self.show_gallery))
        self.addSeparator()
        for number, (path, title) in enumerate(_titles().items(), 1):
            self.addAction(
                action(self, f"{number}.  {title[:70].replace('&', '&&')}", partial(self._opener.open, path))
            )
        self.addSeparator()
        self.addAction(action(self, "Where do my own lessons go?", self._explain_folder))

    def _begin(self, lesson: Lesson, moments: list[Moment], path: Path) -> None:
        paths, kind = list(_titles()), moments[0].scenario.problem.kind
        following = partial(self._opener.open, paths[paths.index(path) + 1]) if path in paths[:-1] else None
        self._last_opened = path
        if lesson.speed is not None:
            self._workspace.transport.set_speed(lesson.speed)
        self.guides[kind] = Guide(self._workspace.problem_tabs[kind], lesson, moments, path.parent, following)
        self._workspace.setFocus()

    def _end(self, kind: str) -> None:
        if guide := self.guides.pop(kind, None):
            guide.dispose()

    def _explain_folder(self) -> None:
        folder = preferences.user_folder("lessons")
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._workspace.banner.note(
            f"Save a scenario in {folder}, and add a [lesson] table with a title and its steps. "
            f"The built-in lessons in {BUILT_IN} are examples."
        )


def _titles() -> dict[Path, str]:
    return lesson_titles(BUILT_IN) | lesson_titles(preferences.user_folder("lessons"))
