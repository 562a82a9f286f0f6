"""One problem tab: a session, its playback, and the widgets that show them."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from app import preferences
from app.kinds import PROBLEM_UIS, ui_of
from app.model.choices import Choices
from app.model.display import OVERLAYS, Display
from app.model.playback import Playback
from app.model.success_map import SuccessMap
from app.run_tab import remembered
from app.run_tab.loan import Kept
from app.run_tab.page import SWITCHES, RunPage
from app.run_tab.repeated_runs import RepeatedRunsPresenter
from app.run_tab.runner import Then
from app.run_tab.session import Session
from app.views.opengl import why_no_opengl
from app.widgets.basics import action, column
from app.widgets.throttle import Throttle
from psocore.core.problem import Problem
from psocore.files.scenario import Scenario

_NOTICEABLE_MILLISECONDS = 200


class RunTab(QWidget):
    edit_asked = Signal()
    loan_ended = Signal()  # or passed to another borrower

    def __init__(self, kind: str) -> None:
        super().__init__()
        self.session = Session(kind, self)
        self.playback = Playback(self.session)
        self.hundred, self.success_map = RepeatedRunsPresenter(self.session, self.playback), SuccessMap(self)
        self.shows_odds = preferences.recall("odds", True)
        self.display = Display()
        self.overlay_actions = {
            name: self._overlay_action(name) for name in (*PROBLEM_UIS[kind].overlays, "hundred-band", "diagnostics")
        }
        self.inspector_action = action(
            self, "Particle inspector", self.toggle_inspector, help="Why one particle moves as it does."
        )
        self.inspector_action.setCheckable(True)
        self._page: RunPage | None = None
        self._parts = column()
        self.setLayout(self._parts)
        self._problem: Problem | None = None
        self.stands_in = False  # its first problem could not be opened, and the usual one is on its way
        self.is_guided = False  # a lesson has its own hundred runs, and must not give its answer away
        self.kept: Kept | None = None
        self._occasional_redraw = Throttle(self, 90, self.redraw)
        self._patience = QTimer(self, singleShot=True, interval=_NOTICEABLE_MILLISECONDS)
        self._patience.timeout.connect(self._show_awaited)

        self.session.started.connect(self._started)
        self.session.frame_changed.connect(self._show_frame)
        self.session.interrupted.connect(self._fall_back)
        self.session.choices_changed.connect(self._occasional_redraw.request)
        self.session.runner.awaited_changed.connect(self._await)
        self.session.choices_changed.connect(self._measure)
        self.hundred.changed.connect(self._show_odds)
        self.playback.instant_changed.connect(self.redraw)
        self.playback.playing_changed.connect(self.change_display)

    @property
    def page(self) -> RunPage:
        """Made on first use, so that tabs not yet visited cost nothing at start-up."""
        if self._page is None:
            menu = QMenu(self, toolTipsVisible=True)
            menu.addActions(
                [made for name, made in self.overlay_actions.items() if name not in SWITCHES] + [self.inspector_action]
            )
            self._page = page = RunPage(self.session, self.playback, self.hundred, menu)
            page.inspected.connect(self._inspect)
            page.odds.fold_asked.connect(self.toggle_odds)
            page.shows_odds = self.shows_odds
            self.hundred.present(page.odds, self.shows_odds)
            page.lesson.close_asked.connect(self.give_back)
            page.give_back.clicked.connect(self.give_back)
            page.display_asked.connect(lambda changes: self.change_display(**changes))
            page.edit_asked.connect(self.edit_asked)
            page.axes.chosen.connect(self._choose_axes)
            for name, switch in page.switches.items():
                switch.clicked.connect(self.overlay_actions[name].trigger)
            page.picture.camera.taken_over.connect(self._stop_following)
            page.picture.failed.connect(self.session.refused)
            self._parts.addWidget(page)
        return self._page

    def redraw(self) -> None:
        showing_awaited = self.session.runner.awaited not in (None, self._problem) and not self._patience.isActive()
        if self.session.frame is not None and not showing_awaited:
            self.page.present(self.display)

    def change_display(self, **changes: Any) -> None:
        self.display = self.display._replace(**changes) if changes else self.display
        self._show_overlays()
        self.inspector_action.setChecked(self.display.selected is not None)
        for name, switch in self.page.switches.items():
            switch.setChecked(name in self.display.overlays)
        self.session.runner.look_ahead(self.display.selected is not None and not self.playback.playing)
        self._measure()
        self.redraw()

    def play_if_seen(self) -> None:
        if self.isVisible():
            self.playback.play()

    def toggle_odds(self) -> None:
        self.shows_odds = self.page.shows_odds = not self.shows_odds
        preferences.remember("odds", self.shows_odds)
        self._measure()
        self._show_odds()

    def _measure(self) -> None:
        """Nothing is computed for what cannot be seen."""
        overlays, is_seen = self.display.overlays, self.isVisible() and self.session.frame is not None
        self.hundred.want(is_seen and not self.is_guided and bool(self.shows_odds or "hundred-band" in overlays))
        if is_seen and "success-map" in overlays:
            self.success_map.follow(self.session.problem, self.session.settings)
        else:
            self.success_map.follow(None)

    def _show_odds(self) -> None:
        if self._page:
            self._page.show_odds()

    def toggle_inspector(self) -> None:
        self.change_display(selected=0 if self.display.selected is None else None)

    def toggle_overlay(self, name: str) -> None:
        if name in self.overlay_actions and self.overlay_actions[name].isEnabled():
            self.set_overlays(self.display.overlays ^ {name})
        if name == "follow" and name not in self.display.overlays:
            self.page.picture.zoom(None)

    def set_overlays(self, names: frozenset[str]) -> None:
        if "surface" in names and (reason := why_no_opengl()):
            self.session.refused.emit(f"The 3D view needs OpenGL, and {reason}. Everything else works without it.")
            names -= {"surface"}
        self.change_display(overlays=names)

    @property
    def own(self) -> tuple[Problem | None, Choices]:
        """The user's own problem and choices, whatever is being watched."""
        if self.kept:
            return self.kept.scenario and self.kept.scenario.problem, self.kept.choices
        return self.session.frame and self.session.problem, self.session.choices

    def open(self, make: Callable[[], Problem], then: Then | None = None, choices: Choices | None = None) -> None:
        """The user's own problem gets the user's own settings back, unless it comes with `choices`."""
        self.playback.pause()
        self.session.open(make, lambda: self._end_loan(then), choices or (self.kept and self.kept.choices))

    def open_scenario(self, scenario: Scenario, then: Then) -> None:
        self.playback.pause()
        self.session.open_scenario(scenario, lambda: self._end_loan(then))

    def lend_to(self, scenario: Scenario, then: Then) -> None:
        """Show a run that is not the user's own. It alters nothing that is remembered, or that experiments use."""
        frame = self.session.frame
        self.remember()
        self.playback.pause()
        kept = self.kept or Kept(
            frame and frame.scenario,
            self.session.choices if frame else remembered.recall(self.session.kind).choices,
            self.display,
        )

        def arrived() -> None:
            self.kept = kept
            self.loan_ended.emit()
            self.page.show_loan(True)
            then()

        self.session.open_scenario(scenario, arrived)

    def give_back(self) -> None:
        self.playback.pause()
        if self.kept and self.kept.scenario:
            self.session.open_scenario(self.kept.scenario, self._end_loan, self.kept.choices)
        elif self.kept:
            self._end_loan()
            self._open_as_remembered()

    def _end_loan(self, then: Then | None = None) -> None:
        if kept := self.kept:
            self.kept = None
            self.loan_ended.emit()
            self.change_display(overlays=kept.display.overlays, selected=kept.display.selected, pointer=None)
            self.page.show_loan(False)
        if then:
            then()

    def remember(self) -> None:
        if self.session.frame is None or self.kept or self.session.frame.plugin_paths:
            return  # a plug-in is never loaded unasked, so what needs one would not open
        remembered.remember(self.session.problem, self.session.choices, self.display.overlays)

    def dispose(self) -> None:
        self.playback.pause()
        self.session.blockSignals(True)
        self.hundred.want(False)
        self.success_map.follow(None)
        self._occasional_redraw.flush()
        self.playback.blockSignals(True)
        self._patience.stop()
        if self._page:
            self._page.picture.dispose()

    def showEvent(self, event: QShowEvent) -> None:
        _ = self.page
        self._measure()
        if self.session.frame is None and not self.session.runner.busy:
            self._open_as_remembered()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.playback.pause()
            self._measure()

    def _fall_back(self) -> None:
        """A tab whose very first problem cannot be opened must not stay blank."""
        if self.session.frame is None and not self.stands_in:
            self.stands_in = True
            self._open_as_remembered()

    def _open_as_remembered(self) -> None:
        problem, choices, overlays = remembered.recall(self.session.kind)
        self.set_overlays(overlays)
        self.session.open(lambda: problem, lambda: setattr(self, "stands_in", False), choices)

    def _overlay_action(self, name: str) -> QAction:
        made = action(self, OVERLAYS[name].title, lambda: self.toggle_overlay(name), help=OVERLAYS[name].help)
        made.setCheckable(True)
        made.setChecked(name in self.display.overlays)
        return made

    def _display_for(self, problem: Problem) -> Display:
        last = self._problem
        if last is not None and (problem.untouched or problem) is (last.untouched or last):
            return self.display
        axes = self.display.axes if last and problem.axes == last.axes else ui_of(problem).first_axes(problem)
        overlays = self.display.overlays - (ui_of(last).first_overlays(last) if last else frozenset())
        overlays |= ui_of(problem).first_overlays(problem)
        return self.display._replace(overlays=overlays, axes=axes, loaded_tour=None, trade_off=None)

    def _started(self) -> None:
        assert self.session.frame is not None
        self._patience.stop()
        self.display, self._problem = (
            self._display_for(self.session.frame.start_problem),
            self.session.frame.start_problem,
        )
        for name in PROBLEM_UIS[self.session.kind].overlays:
            self.overlay_actions[name].setEnabled(name in ui_of(self._problem).overlays)
        self._show_overlays()

    def _show_overlays(self) -> None:
        for name, made in self.overlay_actions.items():
            made.setChecked(name in self.display.overlays)
            made.setVisible(self.display.offers(name))

    def _await(self) -> None:
        """A swarm that comes at once is not worth announcing."""
        if self.session.runner.awaited is None:
            self._patience.stop()
            self.redraw()
        elif self.session.frame is None:
            self._show_awaited()
        else:
            self._patience.start()

    def _show_awaited(self) -> None:
        if (problem := self.session.runner.awaited) not in (None, self._problem):
            assert problem is not None
            self.page.await_swarm(problem, self._display_for(problem))

    def _inspect(self, side: int, particle: int | None) -> None:
        self.session.edit_side(side)
        self.change_display(selected=particle)

    def _choose_axes(self, *axes: int) -> None:
        if self._problem and max(axes) < len(self._problem.axes):  # the lists may still be those of the last problem
            self.change_display(axes=axes)

    def _stop_following(self) -> None:
        if "follow" in self.display.overlays:
            self.change_display(overlays=self.display.overlays - {"follow"})

    def _show_frame(self) -> None:
        """At full speed most frames go undrawn, which leaves the time to the swarm."""
        if self.playback.flat_out:
            self._occasional_redraw.request()
        else:
            self.redraw()
