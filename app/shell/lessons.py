"""The Lessons menu: the course, the gallery, a lecturer's own lessons, and slides."""

import re
import sys
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from subprocess import PIPE, Popen

from PySide6.QtWidgets import QMenu

from app import preferences
from app.jobs import threads
from app.jobs.job import Job
from app.lessons.gallery import LessonGallery
from app.lessons.step_dialog import StepDialog
from app.model.commands.playing import Pause
from app.model.mode import InLesson
from app.shell.opener import Opener, all_lessons
from app.shell.workspace import Workspace
from app.widgets import dialogs
from app.widgets.basics import action
from psocore.core.problem import BoxProblem
from psocore.lessons.lesson import BUILT_IN, lessons_in
from psocore.support.errors import InputError

_SLIDES = {"Slides": [], "With notes and answers": ["--notes"], "Dark slides": ["--dark"]}


class LessonsMenu(QMenu):
    """The menu is filled each time it opens, so that a teacher's new lesson appears without a restart."""

    def __init__(self, workspace: Workspace, opener: Opener) -> None:
        super().__init__("&Lessons", workspace)
        self._workspace, self._opener = workspace, opener
        self._last_opened: Path | None = None
        self._last_title = ""  # This is the title of the lesson to which a step was last added.
        self.aboutToShow.connect(self.fill)
        self.addAction("")  # macOS leaves an empty menu out
        opener.lesson_opened.connect(lambda path: setattr(self, "_last_opened", path))

    def show_gallery(self) -> None:
        gallery = LessonGallery(self._workspace, all_lessons(), self._last_opened)
        gallery.chosen.connect(self._opener.open)
        dialogs.run_dialog(gallery)

    def fill(self) -> None:
        for old in self.findChildren(QMenu):
            old.deleteLater()
        self.clear()
        self.addAction("&Gallery…", self.show_gallery)
        self.addSeparator()
        chapters: dict[str, QMenu] = {}
        for number, (path, (title, chapter)) in enumerate(all_lessons().items(), 1):
            menu = chapters.get(chapter) or chapters.setdefault(chapter, self.addMenu(_escaped(chapter)))
            menu.addAction(action(menu, f"{number}.  {_escaped(title)}", partial(self._opener.open, path)))
        self.addSeparator()
        tab = self._workspace.problem_tab
        self.addAction("&Add this view as a step…", self.add_step).setEnabled(tab is not None)
        is_open = tab is not None and isinstance(tab.model.mode, InLesson)
        self.addAction("Export this lesson as &slides…", self.export_slides).setEnabled(is_open)
        self.addAction("Where do my own lessons go?", self._explain_folder)

    def add_step(self) -> None:
        # Importing this at the top would slow the start.
        from psocore.lessons.authoring import add_step, can_be_extended

        if (tab := self._workspace.problem_tab) is None:
            return
        tab.model.send(Pause())
        if (state := tab.model.state) is None:
            return
        folder, display, box = preferences.user_folder("lessons"), tab.display, tab.page.picture.camera.box
        own = {path: each.title for path, each in lessons_in(folder).items() if can_be_extended(path, tab.model.kind)}
        dialog = StepDialog(self._workspace, own, self._last_title, isinstance(state.problem, BoxProblem))
        if not dialogs.run_dialog(dialog):
            return
        self._last_title = title = dialog.lesson.currentText().strip()[:120]
        stem = re.sub(r"\W+", "-", title.lower())[:40].strip("-") or "lesson"
        free = (path for number in count(1) if not (path := folder / f"{stem}-{number}.toml").exists())
        path = next((path for path, each in own.items() if each == title), None) or next(free)
        step = dialog.step() | display.as_step() | ({"zoom": [corner.tolist() for corner in box]} if box else {})
        with self._workspace.banner.reporting():
            said = f"That is step {add_step(path, title, state.scenario, step)} of “{title}”, in {path}."
            self._workspace.banner.note(said, "Open the lesson", lambda: self._opener.open(path))

    def export_slides(self) -> None:
        tab = self._workspace.problem_tab
        if tab is None or not isinstance(mode := tab.model.mode, InLesson) or tab.model.state is None:
            return
        plugins = [word for path in tab.model.state.plugin_paths for word in ("--plugin", str(path))]
        kind = dialogs.choose(self._workspace, "There will be a page for each step.", list(_SLIDES))
        if kind and (path := dialogs.path_to_save(self._workspace, "Export the slides", mode.file.path.stem, ".pdf")):
            words, banner = (
                [str(mode.file.path), "--export", str(path), *_SLIDES[kind], *plugins],
                self._workspace.banner,
            )
            work = partial(_run_ourselves, words)
            threads.submit(
                Job(
                    work,
                    lambda _: banner.mention(f"Saved {path}."),
                    banner.complain,
                    label="Making the slides",
                    may_give_up=True,
                )
            )

    def _explain_folder(self) -> None:
        folder = preferences.user_folder("lessons")
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._workspace.banner.note(
            f"“Add this view as a step” saves them in {folder}. You can edit them there, or write your own. "
            f"The built-in lessons in {BUILT_IN} are examples."
        )


def _escaped(title: str) -> str:
    return title[:70].replace("&", "&&")


def _run_ourselves(words: list[str], job: Job) -> None:
    """Runs this program in a new process. The flag -P stops Python from importing `app` from the working folder."""
    with Popen([sys.executable, "-P", "-m", "app", *words], stderr=PIPE, text=True, errors="replace") as process:
        job.on_cancel(process.kill)
        complaint = process.communicate()[1].strip().rpartition("\n")[2]
    if process.returncode:
        raise InputError(complaint.removeprefix("swarmscope: ") or "the slides could not be made")
