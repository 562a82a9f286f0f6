"""One problem tab: a session, its playback, and the widgets that show them."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from app import preferences
from app.kinds import KIND_VIEWS
from app.runs.choices import Choices
from app.runs.picture import RunPicture
from app.runs.playback import Playback
from app.runs.session import Session
from app.runs.source_bar import SourceBar
from app.runs.timeline import Timeline
from app.views.display import OVERLAYS, Display
from app.views.opengl import why_no_opengl
from app.widgets.basics import column, tip
from app.widgets.throttle import Throttle
from psocore.core.kinds import KINDS
from psocore.core.problem import Problem
from psocore.files.sources import open_problem
from psocore.support.errors import InputError


class ProblemTab(QWidget):
    display_changed = Signal()
    particle_picked = Signal()
    lesson_left = Signal()

    def __init__(self, kind: str) -> None:
        super().__init__()
        self.session = Session(kind, self)
        self.playback = Playback(self.session)
        self.display = Display()
        self.bar, self.timeline = SourceBar(self.session), Timeline()
        self._picture: RunPicture | None = None
        self._parts = column(self.bar, self.timeline)
        self._parts.setSpacing(0)
        self.setLayout(self._parts)
        self.overlay_actions = {name: self._overlay_action(name) for name in KIND_VIEWS[kind].overlays}
        self.bar.show_menu.addActions(list(self.overlay_actions.values()))
        self._problem: Problem | None = None
        self._own: tuple[Choices, frozenset[str]] | None = None  # the user's settings, while a lesson has its own
        self._occasional_redraw = Throttle(self, 90, self.redraw)
        self._timeline_update = Throttle(self, 125, self._show_epoch)

        self.session.started.connect(self._started)
        self.session.frame_changed.connect(self._show_frame)
        self.session.frame_changed.connect(self._timeline_update.request)
        self.playback.instant_changed.connect(self.redraw)
        self.timeline.sought.connect(self.playback.seek)
        self.bar.axes_chosen.connect(self._use_axes)

    @property
    def picture(self) -> RunPicture:
        """Made on first use, so that tabs not yet visited cost nothing at start-up."""
        if self._picture is None:
            self._picture = RunPicture()
            self._picture.picked.connect(self._picked)
            self._picture.failed.connect(self.session.refused)
            self._parts.insertWidget(1, self._picture, 1)
        return self._picture

    def redraw(self) -> None:
        if self.session.frame is not None:
            self.picture.present(self.session.frame, self.display, self.playback.instant)

    def change_display(self, **changes: Any) -> None:
        self.display = self.display._replace(**changes)
        for name, made in self.overlay_actions.items():
            made.setChecked(name in self.display.overlays)
        self.redraw()
        self.display_changed.emit()

    def set_overlays(self, names: frozenset[str]) -> None:
        if "surface" in names and (reason := why_no_opengl()):
            self.session.refused.emit(f"The 3D view needs OpenGL, and {reason}. Everything else works without it.")
            names -= {"surface"}
        self.change_display(overlays=names)

    def lend_to_lesson(self) -> None:
        self.remember()
        self._own = self._own or (self.session.choices, self.display.overlays)

    def open_own(self, make: Callable[[], Problem], then: Callable[[], object], choices: Choices | None = None) -> None:
        """The user's own problem gets the user's own settings back, unless it comes with `choices`."""
        own = self._own

        def arrived() -> None:
            if own is not None:
                self._own = None
                self.set_overlays(own[1])
                self.lesson_left.emit()
            then()

        self.session.open(make, arrived, choices or (own and own[0]))

    def step_back(self) -> None:
        self._timeline_update.flush()
        self.timeline.step_back()

    def remember(self) -> None:
        if self.session.frame is None or self._own is not None or self.session.frame.plugin_paths:
            return  # a plug-in is never loaded unasked, so what needs one would not open
        problem, kind = self.session.problem, self.session.kind
        state = {"settings": self.session.choices.sides[0], "overlays": sorted(self.display.overlays - {"surface"})}
        if problem.origin and (KINDS[kind].subject is str or problem.origin.source in KINDS[kind].samples()):
            state |= {"source": problem.origin.source, "options": problem.options.values()}
        preferences.remember(kind, state | {"seed": self.session.choices.seed})

    def dispose(self) -> None:
        self.playback.pause()
        self.session.blockSignals(True)
        self._occasional_redraw.flush()
        self.playback.blockSignals(True)
        if self._picture:
            self._picture.dispose()

    def showEvent(self, event: QShowEvent) -> None:
        _ = self.picture
        if self.session.frame is None and not self.session.runner.busy:
            self._open_as_remembered()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.playback.pause()

    def _open_as_remembered(self) -> None:
        kind = self.session.kind
        state: dict[str, Any] = preferences.recall(kind, {})
        try:
            choices = Choices((dict(state.get("settings", {})),), state.get("seed"))
            problem = open_problem(kind, str(state.get("source", KINDS[kind].first_sample)), **state.get("options", {}))
            choices.settings(problem, 0)
            overlays = frozenset(state.get("overlays", self.display.overlays)) - {"surface"}
        except (InputError, TypeError, ValueError):  # damaged, or from another version
            choices, problem, overlays = (
                Choices(),
                open_problem(kind, KINDS[kind].first_sample),
                self.display.overlays,
            )
        self.set_overlays(overlays & frozenset(OVERLAYS))
        self.session.open(lambda: problem, choices=choices)

    def _overlay_action(self, name: str) -> QAction:
        made = QAction(OVERLAYS[name].title, self, checkable=True, checked=name in self.display.overlays)
        made.setToolTip(tip(OVERLAYS[name].help))
        made.triggered.connect(lambda: self.set_overlays(self.display.overlays ^ {name}))
        return made

    def _started(self) -> None:
        last, problem = self._problem, self.session.problem
        self._problem = problem
        if problem is last:
            return
        if last is None or problem.name != last.name:
            self.playback.pause()
        axes = (
            self.display.axes
            if last is not None and problem.axes == last.axes
            else KIND_VIEWS[problem.kind].first_axes(problem)
        )
        self.display = self.display._replace(axes=axes, loaded_tour=None)
        self.bar.offer_axes(problem.axes, axes)

    def _use_axes(self, across: int, up: int) -> None:
        self.bar.offer_axes(self.session.problem.axes, (across, up))
        self.change_display(axes=(across, up))

    def _picked(self, side: int, particle: int) -> None:
        self.session.edit_side(side)
        self.change_display(selected=particle)
        self.particle_picked.emit()

    def _show_frame(self) -> None:
        """At full speed most frames go undrawn, which leaves the time to the swarm."""
        if self.playback.flat_out:
            self._occasional_redraw.request()
        else:
            self.redraw()

    def _show_epoch(self) -> None:
        if self.session.frame is not None and not self.session.runner.busy:
            self.timeline.show_epoch(self.session.frame.epoch, self.session.frame.furthest)
