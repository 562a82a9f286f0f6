"""Opens a file of any kind in the tab where it belongs."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.shell.workspace import Workspace
from app.tasks import Task
from app.views.display import SHOWABLE
from app.widgets import dialogs
from app.widgets.preview import confirm_columns, read_for_preview
from psocore.core.kinds import locate, open_problem
from psocore.files.instances import Instance
from psocore.files.lessons import Lesson, lesson_of
from psocore.files.reader import Document
from psocore.files.scenario import Scenario, load_scenario
from psocore.files.table import Table
from psocore.files.text import about
from psocore.problems.functions.problem import named_functions
from psocore.problems.tours.problem import TourProblem
from psocore.support.errors import InputError


class Opener(QObject):
    lesson_opened = Signal(object, object)  # the lesson, its file

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._reading: Task | None = None
        workspace.load_asked.connect(self.ask)

    def ask(self, page: str | None = None) -> None:
        if path := dialogs.path_to_open(self._workspace, "Open"):
            self.open(path, page)

    def open(self, source: str | Path, page: str | None = None) -> None:
        """`page` is where the user asked for it. Otherwise the file's content and the current tab decide."""
        if source in named_functions() and locate(source) is None:
            self._workspace.problem_tabs["fun"].session.open(lambda: open_problem("fun", source))
            return
        path = locate(source) or Path(source)
        self._read(lambda: read_for_preview(path), lambda found: self._route(page, *found))

    def _read(self, read: Callable[[], Any], then: Callable[[Any], object]) -> None:
        if self._reading:
            self._reading.cancel()
        self._reading = Task(lambda _: read(), then, self._workspace.banner.complain, "Reading", may_give_up=True)

    def _route(self, page: str | None, document: Document, table: Table | None) -> None:
        workspace = self._workspace
        if document.kind == "scenario":
            self._read(
                lambda: _scenario_and_lesson(document.path), lambda found: self._show_scenario(document.path, *found)
            )
        elif document.kind == "experiment":
            workspace.turn_to("experiments")
            workspace.experiments.open(document.path)
        elif document.kind == "tour":
            self._overlay(document)
        else:
            if page not in ("tsp", "cluster", "editor"):
                here = workspace.page == "editor" or (workspace.page == "tsp" and document.kind != "tsplib")
                page = workspace.page if here else "tsp" if document.kind == "tsplib" else "cluster"
            target = page

            def proceed(columns: tuple[int, ...] | None) -> None:
                self._read(lambda: document.instance(columns, table), lambda instance: self._deliver(instance, target))

            confirm_columns(workspace, table, proceed, pair=target != "cluster")

    def _deliver(self, instance: Instance, page: str) -> None:
        if page == "editor":
            self._workspace.turn_to(page)
            self._workspace.editor.open(instance)
        else:
            self._workspace.solve(page, instance)

    def _show_scenario(self, path: Path, scenario: Scenario, lesson: Lesson | None) -> None:
        tab = self._workspace.problem_tabs[scenario.problem.kind]

        def arrived() -> None:
            self._workspace.turn_to(scenario.problem.kind)
            if lesson is not None:
                self.lesson_opened.emit(lesson, path)

        tab.playback.pause()
        if lesson is not None:
            tab.lend_to_lesson()
        tab.session.open_scenario(scenario, arrived)

    def _overlay(self, document: Document) -> None:
        tab = self._workspace.problem_tabs["tsp"]
        with self._workspace.banner.reporting():
            tour = document.tour()
            with about(document.path):
                if tab.session.frame is None or not isinstance(problem := tab.session.problem, TourProblem):
                    raise InputError("this is a tour; open the instance that it belongs to first")
                problem.length(tour)
            self._workspace.turn_to("tsp")
            tab.change_display(loaded_tour=tour, overlays=tab.display.overlays | {"loaded-tour"})


def _scenario_and_lesson(path: Path) -> tuple[Scenario, Lesson | None]:
    scenario = load_scenario(path)
    with about(path):
        return scenario, lesson_of(scenario, SHOWABLE)
