"""Opens a file of any kind in the tab where it belongs."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

import psocore
from app.jobs.threads import Task
from app.kinds import PROBLEM_UIS
from app.model.display import SHOWABLE
from app.shell.plugins import Plugins
from app.shell.workspace import Workspace
from app.widgets import dialogs
from app.widgets.preview import confirm_columns, read_for_preview
from psocore.core.kinds import KINDS, claimant
from psocore.files.instances import Instance
from psocore.files.needed_plugins import PluginsNeeded
from psocore.files.reader import Document
from psocore.files.scenario import Scenario, load_scenario
from psocore.files.sources import locate, open_problem
from psocore.files.table import Table
from psocore.files.text import about
from psocore.lessons.lesson import Lesson, lesson_of
from psocore.lessons.script import Moment, moments
from psocore.problems import Clusters, Functions, Tours
from psocore.problems.tours.problem import TourProblem
from psocore.support.errors import InputError

_PLAIN = "", ".txt", ".dat", ".in"  # dropped on a tab with a format of its own, such a file is meant for that


class Opener(QObject):
    lesson_opened = Signal(object, object, object)  # the lesson, its moments, its file

    def __init__(self, workspace: Workspace, plugins: Plugins) -> None:
        super().__init__(workspace)
        self._workspace, self._plugins = workspace, plugins
        self._reading: Task | None = None
        workspace.load_asked.connect(self.ask)

    def ask(self, page: str | None = None) -> None:
        if path := dialogs.path_to_open(self._workspace, "Open"):
            self.open(path, page)

    def open(self, source: str | Path, page: str | None = None) -> None:
        """`page` is where the user asked for it. Otherwise the file's content and the current tab decide."""
        path = locate(source) or Path(source)
        if source in KINDS[Functions.name].samples() and locate(source) is None:
            self._open_as(Functions.name, source)
        elif kind := claimant(source):
            self._open_as(kind.name, source)
        elif path.suffix.lower() == ".py":
            self._plugins.ask_and_load([path])
        elif _reads_its_own_files(asked := page or self._workspace.page) and path.suffix.lower() in _PLAIN + (
            (".csv",) if page else ()
        ):
            self._open_as(asked, source)
        else:
            self._read(lambda: read_for_preview(path), lambda found: self._route(page, *found))

    def _open_as(self, kind: str, source: str | Path) -> None:
        self._workspace.problem_tabs[kind].open(lambda: open_problem(kind, source))
        self._workspace.turn_to(kind)

    def _read(self, read: Callable[[], Any], then: Callable[[Any], object], may_ask: bool = True) -> None:
        """A file that needs plug-ins is read again once the user has agreed to them."""

        def attempt(_: Task) -> Any:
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

        if self._reading:
            self._reading.cancel()
        self._reading = Task(attempt, done, self._workspace.banner.complain, "Reading", may_give_up=True)

    def _route(self, page: str | None, document: Document, table: Table | None) -> None:
        workspace = self._workspace
        if len(document.sheets) > 1 and document.sheet is None:
            question = f"{document.path.name} has several sheets with numbers. Which one?"
            if sheet := dialogs.pick(workspace, question, document.sheets, "Load"):
                self._read(lambda: read_for_preview(document.path, sheet), lambda found: self._route(page, *found))
        elif document.kind == "scenario":
            self._read(
                lambda: _scenario_and_lesson(document.path), lambda found: self._show_scenario(document.path, *found)
            )
        elif document.kind == "experiment":
            self._read(lambda: psocore.load_experiment(document.path), partial(self._show_experiment, document.path))
        elif document.kind == "tour":
            self._overlay(document)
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

    def _show_scenario(self, path: Path, scenario: Scenario, lesson: Lesson | None, steps: list[Moment]) -> None:
        tab = self._workspace.problem_tabs[scenario.problem.kind]

        def arrived() -> None:
            self._workspace.turn_to(scenario.problem.kind)
            frame = tab.session.frame
            assert frame is not None
            self._workspace.banner.note(" ".join(filter(None, map(scenario.drift, range(2), frame.snapshots))))
            if lesson is not None:
                self.lesson_opened.emit(lesson, steps, path)

        (tab.open_scenario if lesson is None else tab.lend_to)(scenario, arrived)

    def _overlay(self, document: Document) -> None:
        tab = self._workspace.problem_tabs[Tours.name]
        with self._workspace.banner.reporting():
            with about(document.path):
                if tab.session.frame is None or not isinstance(problem := tab.session.problem, TourProblem):
                    raise InputError("this is a tour; open the instance that it belongs to first")
            tour = document.tour(problem.dimensions)
            with about(document.path):
                problem.length(tour)
            self._workspace.turn_to(Tours.name)
            tab.change_display(loaded_tour=tour, overlays=tab.display.overlays | {"loaded-tour"})


def _takes_instances(page: str) -> bool:
    return page == "editor" or (page in KINDS and PROBLEM_UIS[page].has_points)


def _reads_its_own_files(page: str) -> bool:
    return page in KINDS and KINDS[page].subject is not str and not PROBLEM_UIS[page].has_points


def _page_for(document: Document, current: str) -> str:
    """A table stays in the tab that is showing, if that can take it."""
    if document.kind == "tsplib" and current != "editor":
        return Tours.name
    return current if _takes_instances(current) else Clusters.name


def _scenario_and_lesson(path: Path) -> tuple[Scenario, Lesson | None, list[Moment]]:
    scenario = load_scenario(path)
    with about(path):
        lesson = lesson_of(scenario, SHOWABLE)
        steps = moments(lesson, scenario, path.parent) if lesson else []
    return steps[0].scenario if steps else scenario, lesson, steps
