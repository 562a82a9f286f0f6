"""One problem's tab: its model, the timer that drives it, and the page that draws it."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from app import preferences
from app.explanations.column import suitable
from app.jobs import threads
from app.jobs.ticker import Ticker
from app.kinds import PROBLEM_UIS, arrangement_of
from app.model.commands.playing import Pause, PlayOrPause
from app.model.commands.steering import Show, ShowOverlay
from app.model.display import EXPLANATIONS, OVERLAYS, Display
from app.model.playback import SPEEDS
from app.model.state_file import StateFile
from app.model.tab_model import TabModel
from app.run_tab.page import RunPage
from app.run_tab.run_tools import SWITCHES
from app.views.opengl import why_no_opengl
from app.widgets.basics import action, column
from app.widgets.throttle import Throttle
from psocore.core.run import fresh_seed
from psocore.support import clock

_NOTICEABLE_MILLISECONDS = 200
_EXPLAINING = *EXPLANATIONS, "only-a"


class RunTab(QWidget):
    edit_asked = Signal()
    experiment_asked = Signal(object)  # It carries the design of the experiment.
    handout_asked = Signal(object, bool, str)
    refused = Signal(str)
    run_pressed = Signal()

    def __init__(self, kind: str) -> None:
        super().__init__()
        self.model = model = TabModel(_state_file(kind), threads.submit, clock.now, fresh_seed)
        # This is the model's display with `is_slide` set. The object is replaced only when its value changes.
        self.display = Display()
        self.overlay_actions = {
            name: self._switch(OVERLAYS[name].title, partial(self.toggle_overlay, name), OVERLAYS[name].help)
            for name in (*PROBLEM_UIS[kind].usual.overlays, "hundred-band", "diagnostics", *EXPLANATIONS, "only-a")
        }
        self.inspector_action = self._switch(
            "Particle inspector", self.toggle_inspector, "Why one particle moves as it does."
        )
        self.strip_action = self._switch("Strip of particles", self.toggle_strip, "Each particle as a small picture.")
        self._parts = column()
        self.setLayout(self._parts)
        self._ticker = Ticker(self, self._tick)
        self._occasional_redraw = Throttle(self, 90, self.redraw)
        self._patience = QTimer(self, singleShot=True, interval=_NOTICEABLE_MILLISECONDS)
        self._patience.timeout.connect(self.redraw)
        self._is_awaiting = self._is_slide = False
        model.changed.connect(self._follow)
        model.refused.connect(self.refused.emit)

    @cached_property
    def page(self) -> RunPage:
        """Creates the page on first use, so that tabs that are not visited do not slow the start."""
        menu = QMenu(self, toolTipsVisible=True)
        menu.addActions([made for name, made in self.overlay_actions.items() if name not in (*SWITCHES, *_EXPLAINING)])
        menu.addActions([self.inspector_action, self.strip_action])
        explain = QMenu("Explain", menu, toolTipsVisible=True)
        explain.addActions([self.overlay_actions[name] for name in _EXPLAINING])
        explain.aboutToShow.connect(self._offer_explanations)
        menu.addMenu(explain)
        page = RunPage(self.model, menu)
        page.folded.connect(self._tell_what_is_seen)
        page.edit_asked.connect(self.edit_asked)
        page.experiment_asked.connect(self.experiment_asked)
        page.picture.failed.connect(self.refused)
        page.table.cells.refused.connect(self.refused)
        page.table.handout_asked.connect(self.handout_asked)
        for name, switch in page.toolbar.switches.items():
            switch.clicked.connect(self.overlay_actions[name].trigger)
        self._parts.addWidget(page)
        return page

    def redraw(self) -> None:
        """Draws the run. A new problem is drawn without its swarm only if placing the swarm takes a noticeable time."""
        state, awaited = self.model.state, self.model.awaited
        if not self.isVisible():
            return
        if awaited and (state is None or not (self._patience.isActive() or awaited is state.start_problem)):
            self.page.await_swarm(awaited, self.display.adapted_to(awaited))
        elif state:
            self.page.present(state, self.display)

    def play_or_pause(self) -> None:
        self.run_pressed.emit()
        self.model.send(PlayOrPause())

    def toggle_inspector(self) -> None:
        self.model.send(Show({"selected": 0 if self.display.selected is None else None}))

    def toggle_strip(self) -> None:
        self.model.send(Show({"is_strip_folded": not self.display.is_strip_folded}))

    def toggle_overlay(self, name: str) -> None:
        if name in _EXPLAINING or (name in self.overlay_actions and self.overlay_actions[name].isEnabled()):
            self.model.send(ShowOverlay(name, name not in self.display.overlays))
        if name == "follow" and name not in self.display.overlays:
            self.page.picture.zoom(None)

    def next_explanation(self) -> None:
        """Shows the next explanation that suits the run. After the last one, it shows none."""
        names, shown = suitable(self.model.state) if self.model.state else [], self.display.overlays
        last = max((index for index, name in enumerate(names) if name in shown), default=-1)
        self.model.send(Show({"overlays": shown.difference(EXPLANATIONS).union(names[last + 1 : last + 2])}))

    def _offer_explanations(self) -> None:
        state = self.model.state
        names = [*suitable(state), *["only-a"] * (len(state.plans) > 1)] if state else []
        for name in _EXPLAINING:
            self.overlay_actions[name].setVisible(name in names)

    def set_slide(self, is_slide: bool) -> None:
        self._is_slide = is_slide
        self._follow()

    def dispose(self) -> None:
        self._ticker.stop()
        self._patience.stop()
        if "page" in vars(self):
            self.page.picture.dispose()

    def showEvent(self, event: QShowEvent) -> None:
        self._tell_what_is_seen()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.model.send(Pause())
            self._tell_what_is_seen()

    def _tell_what_is_seen(self) -> None:
        self.model.set_visible(self.isVisible(), self.isVisible() and self.page.shows_repeated_runs)

    def _switch(self, title: str, toggle: Callable[[], object], help: str) -> QAction:
        made = action(self, title, toggle, help=help)
        made.setCheckable(True)
        return made

    def _tick(self) -> None:
        self.model.tick()
        self._ticker.set_pace(self.model.seconds_to_next_tick())

    def _follow(self) -> None:
        model, display = self.model, self.model.controls.display._replace(is_slide=self._is_slide)
        if "surface" in display.overlays and (reason := why_no_opengl()):
            self.refused.emit(f"The 3D view needs OpenGL, and {reason}. Everything else works without it.")
            return model.send(ShowOverlay("surface", False))
        if display != self.display or not model.is_animating:
            self.display = self.display if display == self.display else display
            self._show_switches()
        if model.awaited and not self._is_awaiting:
            self._patience.start()
        self._is_awaiting = model.awaited is not None
        self._ticker.set_pace(model.seconds_to_next_tick())
        if model.is_flat_out:  # Most frames are not drawn, which leaves more time for computing.
            self._occasional_redraw.request()
        else:
            self.redraw()

    def _show_switches(self) -> None:
        display, usual = self.display, PROBLEM_UIS[self.model.kind].usual
        own = arrangement_of(display.made_for, display)[1] if display.made_for else usual
        self.strip_action.setChecked(not display.is_strip_folded)
        self.strip_action.setVisible(own.has_strip)
        self.inspector_action.setChecked(display.selected is not None)
        for name, made in self.overlay_actions.items():
            made.setChecked(name in display.overlays)
            made.setVisible(made.isVisible() if name in _EXPLAINING else display.offers(name))
            made.setEnabled(name in own.overlays or name not in usual.overlays)


def _state_file(kind: str) -> StateFile:
    """Returns the tab's state file, with the settings that earlier releases saved in the preferences.

    Those releases saved one speed for all tabs, as the position of the slider.
    """
    older: dict[str, Any] = preferences.recall(kind, {})
    if (position := preferences.recall("speed", -1)) in range(len(SPEEDS)):
        older["speed"] = SPEEDS[position]
    return StateFile(kind, preferences.user_folder("work"), older)
