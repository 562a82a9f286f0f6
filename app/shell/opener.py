"""Opens a file of any kind in the tab where it belongs."""

import os
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

import psocore
from app import preferences
from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.kinds import PROBLEM_UIS
from app.model.commands.lessons import OpenLesson
from app.model.commands.starting import Open, OpenScenario
from app.model.commands.steering import LoadTour
from app.model.display import SHOWABLE
from app.model.mode import LessonFile
from app.shell.plugins import Plugins
from app.shell.recent import RecentMenu
from app.shell.workspace import PAGES, Workspace
from app.widgets import dialogs
from app.widgets.preview import confirm_columns, read_for_preview
from psocore.core.kinds import KINDS, OptionNeeded, claimant
from psocore.core.problem import Problem
from psocore.files.instances import Instance
from psocore.files.needed_plugins import PluginsNeeded
from psocore.files.reader import Document
from psocore.files.scenario import Scenario, load_scenario
from psocore.files.sources import locate, open_problem
from psocore.files.table import Table
from psocore.files.text import about
from psocore.lessons.lesson import BUILT_IN, Entry, lesson_named, lesson_of, lessons_in
from psocore.lessons.script import moments
from psocore.problems import Clusters, Functions, Tours


class Opener(QObject):
    lesson_opened = Signal(object)  # It carries the path of the lesson.

    def __init__(self, workspace: Workspace, plugins: Plugins) -> None:
        super().__init__(workspace)
        self._workspace, self._plugins = workspace, plugins
        self._slot, self.recent = JobSlot(threads.submit), RecentMenu(workspace)
        self.recent.chosen.connect(self.open)
        plugins.loaded.connect(self.recent.add)
        workspace.load_asked.connect(self.ask)
        workspace.panel.paste_asked.connect(lambda kind: self._open_as(kind, f"{QGuiApplication.clipboard().text()}\n"))
        for tab in workspace.problem_tabs.values():
            tab.model.lesson_asked.connect(self.open)

    def ask(self, page: str | None = None) -> None:
        if path := dialogs.path_to_open(self._workspace, "Open"):
            self.open(path, page)

    def open(self, source: str | Path, page: str | None = None) -> None:
        """Opens a file or a sample.

        `page` is the page on which the user asked for it. Without `page`, the content of the file and the current tab
        decide where it opens.
        """
        path, page = locate(source) or lesson_named(str(source)) or Path(source), page if page in PAGES else None
        if path.parent != BUILT_IN and path.suffix.lower() != ".py" and os.path.isfile(path):
            self.recent.add(path, page or self._workspace.page)
        if source in KINDS[Functions.name].samples() and locate(source) is None:
            self._open_as(Functions.name, source)
        elif kind := claimant(source):
            self._open_as(kind.name, source)
        elif path.suffix.lower() == ".py":
            self._plugins.ask_and_load([path])
        elif (kind := KINDS.get(page or self._workspace.page)) and kind.takes(path, is_asked=page is not None):
            self._open_as(kind.name, source)
        else:
            self._read(lambda: read_for_preview(path), lambda found: self._route(page, *found))

    def open_scenario(self, path: Path, at_step: int | None = None) -> None:
        """Opens a scenario or a lesson. With `at_step`, a lesson opens at the end of that step."""
        self._read(lambda: _scenario_or_lesson(path), lambda found: self._show_scenario(found, at_step))

    def _open_as(self, kind: str, source: str | Path, **options: Any) -> None:
        def read() -> Problem | OptionNeeded:
            try:
                return open_problem(kind, source, **options)
            except OptionNeeded as needed:
                return needed

        def show(found: Problem | OptionNeeded) -> None:
            if isinstance(found, Problem):
                self._workspace.problem_tabs[kind].model.send(Open(lambda: found))
                self._workspace.turn_to(kind)
            elif (
                found.option and (value := dialogs.ask_value(self._workspace, found.question, found.option)) is not None
            ):
                self._open_as(kind, source, **options, **{found.option.name: value})

        self._read(read, show)

    def _read(self, read: Callable[[], Any], then: Callable[[Any], object], may_ask: bool = True) -> None:
        """Calls `read` in the background, and passes its result to `then`.

        A file that needs plug-ins is read again after the user has agreed to run them.
        """

        def attempt(_: Job) -> Any:
            try:
                return read()
            except PluginsNeeded as needed:
                return needed

        def done(result: Any) -> None:
            if not isinstance(result, PluginsNeeded):
                then(result)
            elif may_ask and all(path.is_file() for path in result.paths):
                again = partial(self._read, read, then, may_ask=False)
                self._plugins.ask_and_load(result.paths, "This file was made with the plug-in\n", again)
            else:
                missing = " and ".join(map(str, result.paths))
                self._workspace.banner.complain(
                    f"This file needs the plug-in {missing}. Put it there, or open it first."
                )

        self._slot.start(Job(attempt, done, self._workspace.banner.complain, label="Reading", may_give_up=True))

    def _route(self, page: str | None, document: Document, table: Table | None) -> None:
        workspace = self._workspace
        if len(document.sheets) > 1 and document.sheet is None:
            question = f"{document.path.name} has several sheets with numbers. Which one?"
            if sheet := dialogs.pick(workspace, question, document.sheets, "Load"):
                self._read(lambda: read_for_preview(document.path, sheet), lambda found: self._route(page, *found))
        elif document.kind == "scenario":
            self.open_scenario(document.path)
        elif document.kind == "experiment":
            self._read(lambda: psocore.load_experiment(document.path), partial(self._show_experiment, document.path))
        elif document.kind == "tour":
            workspace.problem_tabs[Tours.name].model.send(LoadTour(document, partial(workspace.turn_to, Tours.name)))
        else:
            target = page if page and _takes_instances(page) else _page_for(document, workspace.page)
            target = Tours.name if document.distances and target != "editor" else target

            def proceed(columns: tuple[int, ...] | None) -> None:
                self._read(lambda: document.instance(columns), lambda instance: self._deliver(instance, target))

            confirm_columns(
                workspace, table, proceed, pair=target not in KINDS or PROBLEM_UIS[target].columns_needed == 2
            )

    def _show_experiment(self, path: Path, experiment: Any) -> None:
        self._workspace.turn_to("experiments")
        self._workspace.experiments.show_file(path, experiment)

    def _deliver(self, instance: Instance, page: str) -> None:
        if page == "editor":
            self._workspace.turn_to(page)
            self._workspace.editor.open(instance)
        else:
            self._workspace.solve(page, instance)

    def _show_scenario(self, found: Scenario | LessonFile, at_step: int | None) -> None:
        workspace, scenario = self._workspace, found.moments[0].scenario if isinstance(found, LessonFile) else found
        model = workspace.problem_tabs[scenario.problem.kind].model

        def arrived() -> None:
            assert model.state is not None
            if at_step is None:
                workspace.turn_to(model.kind)
                workspace.banner.note(" ".join(filter(None, map(scenario.drift, range(2), model.state.snapshots))))
            if isinstance(found, LessonFile):
                self.lesson_opened.emit(found.path)
                workspace.setFocus()

        model.send(
            OpenLesson(found, arrived, at_step) if isinstance(found, LessonFile) else OpenScenario(found, then=arrived)
        )


def _takes_instances(page: str) -> bool:
    return page == "editor" or (page in KINDS and PROBLEM_UIS[page].has_points)


def _page_for(document: Document, current: str) -> str:
    """Returns the page on which the document opens. A table opens on the current page if that page accepts it."""
    if document.kind == "tsplib" and current != "editor":
        return Tours.name
    return current if _takes_instances(current) else Clusters.name


def all_lessons() -> dict[Path, Entry]:
    """Returns the built-in lessons, followed by the user's own lessons."""
    own = lessons_in(preferences.user_folder("lessons"))
    return lessons_in(BUILT_IN) | {
        path: each._replace(chapter=each.chapter or "Your own") for path, each in own.items()
    }


def _scenario_or_lesson(path: Path) -> Scenario | LessonFile:
    scenario = load_scenario(path)
    with about(path):
        if (lesson := lesson_of(scenario, SHOWABLE)) is None:
            return scenario
        following = dict(pairwise(all_lessons())).get(path)
        return LessonFile(lesson, moments(lesson, scenario, path.parent), path, following)
