"""The five tabs, each with its side panel."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

from app.runs import readout
from app.runs.panel import ControlPanel
from app.runs.tab import ProblemTab
from app.widgets.banner import Banner
from app.widgets.basics import column, holding, row
from psocore.core.kinds import KINDS
from psocore.files.instances import Instance
from psocore.files.scenario import Scenario

if TYPE_CHECKING:
    from app.editor.tab import EditorTab
    from app.experiments.tab import ExperimentsTab

PAGES = {kind: entry.title for kind, entry in KINDS.items()} | {"editor": "Editor", "experiments": "Experiments"}
_NARROWEST = 360
_HINT = "Press Init for a new run, rewind, or relax the stop rule."


class Workspace(QWidget):
    """The editor and the experiments are made when first needed, which keeps start-up short."""

    page_changed = Signal()
    status_changed = Signal()
    load_asked = Signal(str)  # for this page

    def __init__(self) -> None:
        super().__init__()
        self.banner = Banner()
        self.problem_tabs = {kind: ProblemTab(kind) for kind in KINDS}
        self.panel = ControlPanel(list(self.problem_tabs.values()))
        self._sides, self.tabs = QStackedWidget(), QTabWidget(documentMode=True)
        self._sides.addWidget(self.panel)
        self.tabs.setMinimumWidth(_NARROWEST)  # so that no tab's contents can push the window off the screen
        self._made: dict[str, EditorTab | ExperimentsTab] = {}
        self._holders = {page: column() for page in PAGES if page not in KINDS}
        for page, title in PAGES.items():
            self.tabs.addTab(self.problem_tabs.get(page) or holding(self._holders[page]), title)
        for kind, tab in self.problem_tabs.items():
            tab.bar.load_asked.connect(lambda kind=kind: self.load_asked.emit(kind))
            tab.session.refused.connect(self.banner.complain)
            tab.session.started.connect(self.banner.dismiss)
            tab.session.frame_changed.connect(self.status_changed)
            tab.session.choices_changed.connect(self.status_changed)
            tab.playback.playing_changed.connect(self._clear_hint)
            tab.playback.ended.connect(self._explain_end)
        layout = column(row(self._sides, self.tabs), self.banner)
        layout.setSpacing(0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self._fit_sides()
        self.tabs.currentChanged.connect(self._page_turned)

    @property
    def page(self) -> str:
        return list(PAGES)[self.tabs.currentIndex()]

    @property
    def problem_tab(self) -> ProblemTab | None:
        return self.problem_tabs.get(self.page)

    @cached_property
    def editor(self) -> EditorTab:
        from app.editor.tab import EditorTab

        editor = EditorTab(self.banner)
        editor.solve_asked.connect(self.solve)
        self._install("editor", editor)
        return editor

    @cached_property
    def experiments(self) -> ExperimentsTab:
        from app.experiments.tab import ExperimentsTab

        experiments = ExperimentsTab(self.banner, {kind: tab.session for kind, tab in self.problem_tabs.items()})
        experiments.view.watch_asked.connect(self.watch)
        self._install("experiments", experiments)
        return experiments

    def turn_to(self, page: str) -> None:
        self.tabs.setCurrentIndex(list(PAGES).index(page))

    def solve(self, kind: str, instance: Instance) -> None:
        def arrived() -> None:
            self.turn_to(kind)
            self.banner.note(" ".join(instance.notes))

        self.problem_tabs[kind].open_own(lambda: KINDS[kind].open(instance, {}), arrived)

    def watch(self, scenario: Scenario) -> None:
        tab = self.problem_tabs[scenario.problem.kind]

        def arrived() -> None:
            self.turn_to(scenario.problem.kind)
            tab.playback.play()

        tab.session.open_scenario(scenario, arrived)

    def status(self) -> str:
        if (tab := self.problem_tab) is None:
            return self._made[self.page].status()
        frame = tab.session.frame
        return readout.status(frame, tab.session.shown_side) if frame else ""

    def pause_all(self) -> None:
        for tab in self.problem_tabs.values():
            tab.playback.pause()

    def may_close(self) -> bool:
        return "editor" not in self._made or self.editor.may_discard()

    def dispose(self) -> None:
        for tab in self.problem_tabs.values():
            tab.remember()
            tab.dispose()
        for made in self._made.values():
            made.dispose()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit_sides()

    def _fit_sides(self) -> None:
        self._sides.setFixedWidth(self.fontMetrics().horizontalAdvance("Cognitive weight c1" + "0" * 15) + 44)

    def _install(self, page: str, made: EditorTab | ExperimentsTab) -> None:
        self._made[page] = made
        self._holders[page].addWidget(made)
        self._sides.addWidget(made.side)
        made.open_asked.connect(lambda: self.load_asked.emit(page))
        made.status_changed.connect(self.status_changed)

    def _page_turned(self) -> None:
        self.banner.dismiss()
        if tab := self.problem_tab:
            self.panel.follow(tab)
        self._sides.setCurrentWidget(self.panel if tab else getattr(self, self.page).side)
        self.page_changed.emit()
        self.status_changed.emit()

    def _clear_hint(self) -> None:
        if self.banner.text().endswith(_HINT):
            self.banner.dismiss()

    def _explain_end(self) -> None:
        if self.problem_tab and (frame := self.problem_tab.session.frame):
            self.banner.note(f"{readout.why_stopped(frame)} {_HINT}")
