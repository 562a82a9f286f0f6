"""The Lessons menu and gallery."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from app import preferences
from app.lessons.gallery import LessonGallery
from app.shell.opener import Opener, all_lessons
from app.shell.workspace import Workspace
from app.widgets.basics import action
from app.widgets.dialogs import run_dialog
from psocore.lessons.lesson import BUILT_IN


class LessonsMenu(QMenu):
    """It is filled each time it opens, so that a teacher's new lesson appears without a restart."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__("&Lessons", workspace)
        self._workspace, self._opener = workspace, opener
        self._last_opened: Path | None = None
        self.aboutToShow.connect(self.fill)
        self.addAction("")  # macOS leaves an empty menu out
        opener.lesson_opened.connect(lambda path: setattr(self, "_last_opened", path))

    def show_gallery(self) -> None:
        gallery = LessonGallery(self._workspace, all_lessons(), self._last_opened)
        gallery.chosen.connect(self._opener.open)
        run_dialog(gallery)

    def fill(self) -> None:
        self.clear()
        self.addAction(action(self, "&Gallery…", self.show_gallery))
        self.addSeparator()
        for number, (path, title) in enumerate(all_lessons().items(), 1):
            self.addAction(
                action(self, f"{number}.  {title[:70].replace('&', '&&')}", partial(self._opener.open, path))
            )
        self.addSeparator()
        self.addAction(action(self, "Where do my own lessons go?", self._explain_folder))

    def _explain_folder(self) -> None:
        folder = preferences.user_folder("lessons")
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._workspace.banner.note(
            f"Save a scenario in {folder}, and add a [lesson] table with a title and its steps. "
            f"The built-in lessons in {BUILT_IN} are examples."
        )
