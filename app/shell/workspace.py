"""The pages, each with its side panel, and the bar that plays a run."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QTabBar, QWidget

from app.jobs import threads
from app.model.commands.playing import Pause
from app.model.commands.starting import Open, SetOption, Watch
from app.run_tab.panel import ControlPanel
from app.run_tab.tab import RunTab
from app.run_tab.transport import Transport
from app.shell.activity import Activity
from app.widgets.banner import Banner
from app.widgets.basics import column, holding, row, styled, tip
from psocore.core.kinds import KINDS
from psocore.core.problem import Problem
from psocore.files.instances import Instance
from psocore.files.scenario import Scenario

if TYPE_CHECKING:
    from app.editor.tab import EditorTab
    from app.experiments.tab import ExperimentsTab

_KIND_PAGES = [(name, kind.title) for name, kind in KINDS.items()]
# Ctrl+1 to Ctrl+5 are fixed, so any further kind comes after those five.
PAGES = dict([*_KIND_PAGES[:3], ("editor", "Editor"), ("experiments", "Experiments"), *_KIND_PAGES[3:]])


class Workspace(QWidget):
    """Holds all the pages. The Editor and Experiments tabs are created when first needed, to keep the start short."""

    page_changed = Signal()
    load_asked = Signal(str)  # It carries the page for which a file should be loaded.

    def __init__(self) -> None:
        super().__init__()
        self.problem_tabs = {kind: RunTab(kind) for kind in KINDS}
        tabs = list(self.problem_tabs.values())
        self.panel, self.transport = ControlPanel(tabs), Transport(tabs)
        self.panel.load_asked.connect(self.load_asked)
        self._sides, self._pages = styled(QStackedWidget(), name="sides"), QStackedWidget()
        self._sides.addWidget(self.panel)
        self._told_of: dict[RunTab, Problem] = {}  # The notes of these problems have already been shown.
        self._made: dict[str, EditorTab | ExperimentsTab] = {}
        self._holders = {page: column() for page in PAGES if page not in KINDS}
        self.tabs = QTabBar(drawBase=False, expanding=False)  # the window puts it beside the menus
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for number, (page, title) in enumerate(PAGES.items(), 1):
            self.tabs.setTabToolTip(self.tabs.addTab(title), tip(f"Ctrl+{number}"))
            self._pages.addWidget(self.problem_tabs.get(page) or holding(self._holders[page]))
        pages_area = holding(column(self._pages))
        # No page may push the window off the screen.
        pages_area.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        pages_area.setMinimumSize(360, 240)
        self.banner, self.activity = Banner(pages_area), Activity(pages_area)
        self.panel.refused.connect(self.banner.complain)
        for tab in self.problem_tabs.values():
            tab.refused.connect(self.banner.complain)
            tab.model.accepted.connect(self.banner.withdraw_complaint)
            tab.model.opened.connect(partial(self._tell_of, tab))
            tab.run_pressed.connect(self.banner.withdraw_note)  # whoever presses Run has had time to read it
            tab.experiment_asked.connect(self._run_design)
            tab.edit_asked.connect(self.edit_instance)
        top = row(self._sides, pages_area, gap=0)
        top.setStretch(1, 1)
        layout = column(top, self.transport, gap=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.tabs.currentChanged.connect(self._page_turned)

    @property
    def page(self) -> str:
        return list(PAGES)[self.tabs.currentIndex()]

    @property
    def problem_tab(self) -> RunTab | None:
        return self.problem_tabs.get(self.page)

    @cached_property
    def editor(self) -> EditorTab:
        from app.editor.tab import EditorTab

        editor = EditorTab(self.banner)
        editor.solve_asked.connect(partial(self.solve, at_once=True))
        self._install("editor", editor)
        return editor

    @cached_property
    def experiments(self) -> ExperimentsTab:
        from app.experiments.tab import ExperimentsTab

        experiments = ExperimentsTab(self.banner, {kind: tab.model for kind, tab in self.problem_tabs.items()})
        experiments.view.watch_asked.connect(self.watch)
        self._install("experiments", experiments)
        return experiments

    def show_only_the_page(self, only: bool) -> None:
        self._sides.setVisible(not only)
        self.transport.setVisible(self.problem_tab is not None and not only)

    def turn_to(self, page: str) -> None:
        self.tabs.setCurrentIndex(list(PAGES).index(page))

    def solve(self, kind: str, instance: Instance, at_once: bool = False) -> None:
        """Opens the instance and shows its tab at once, so that the points are visible before the swarm is placed."""
        self.problem_tabs[kind].model.send(Open(lambda: KINDS[kind].open(instance, {}), play=at_once))
        self.turn_to(kind)

    def edit_instance(self) -> None:
        """Send the current tab's cities or points, as they now are, to the editor."""
        state = self.problem_tab.model.state if self.problem_tab else None
        if state and (instance := getattr(state.problem, "instance", None)):
            self.turn_to("editor")
            self.editor.open(instance, unsaved=state.problem.untouched is not None)

    def watch(self, scenario: Scenario) -> None:
        kind = scenario.problem.kind
        self.problem_tabs[kind].model.send(Watch(scenario, play=True, then=partial(self.turn_to, kind)))

    def pause_all(self) -> None:
        for tab in self.problem_tabs.values():
            tab.model.send(Pause())

    def may_close(self) -> bool:
        return all(made.may_discard() for made in self._made.values())

    def dispose(self) -> None:
        """Stops all work, and saves each tab for the next start."""
        for made in self._made.values():
            made.dispose()
        for tab in self.problem_tabs.values():
            tab.model.close()
            tab.dispose()
        threads.cancel_all_and_wait()
        for tab in self.problem_tabs.values():
            tab.model.save()

    def _run_design(self, design: dict[str, object]) -> None:
        self.turn_to("experiments")
        self.experiments.run_design(design)

    def _tell_of(self, tab: RunTab) -> None:
        """Shows the notes of a newly opened problem, and removes the message about the previous run."""
        assert tab.model.state is not None
        problem, told = tab.model.state.problem, self._told_of.get(tab)
        self._told_of[tab] = problem.untouched or problem
        if told is self._told_of[tab] or tab.model.mode.is_guided:
            self.banner.dismiss()
        elif other := problem.alternative():
            self.banner.note(" ".join(problem.notes), other.title, lambda: tab.model.send(SetOption(*other[1:])))
        else:
            self.banner.note(" ".join(problem.notes))

    def _install(self, page: str, made: EditorTab | ExperimentsTab) -> None:
        self._made[page] = made
        self._holders[page].addWidget(made)
        self._sides.addWidget(made.side)
        made.open_asked.connect(lambda: self.load_asked.emit(page))

    def _page_turned(self) -> None:
        self.banner.dismiss()
        self._pages.setCurrentIndex(self.tabs.currentIndex())
        if tab := self.problem_tab:
            self.panel.follow(tab)
            self.transport.follow(tab)
        self.transport.setVisible(tab is not None)
        self._sides.setCurrentWidget(self.panel if tab else getattr(self, self.page).side)
        self.page_changed.emit()
