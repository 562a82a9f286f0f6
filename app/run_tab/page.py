"""All that a problem tab shows: the tools, the picture, and the cards beside and under it."""

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QMenu

from app import preferences
from app.canvas.canvas import Canvas, Gesture
from app.canvas.legend import Legend
from app.cards.axes import AxisChooser
from app.cards.diagnostics import Diagnostics
from app.cards.headline import Headline, HeadlineCard
from app.cards.inspector import Inspector
from app.cards.lesson import LessonCard
from app.cards.move_table import MoveTableCard
from app.cards.offer import OfferCard
from app.cards.repeated_runs import RepeatedRunsCard
from app.cards.slide import SlideFoot, slide_unit
from app.explanations.column import ExplanationColumn
from app.explanations.equation import EquationLine, pieces_of
from app.explanations.explanation import Subject
from app.kinds import PROBLEM_UIS
from app.look import theme
from app.model import readout
from app.model.commands.lessons import GoBack, GoOn
from app.model.commands.playing import Seek
from app.model.commands.starting import BackToOwnRun, UndoTouches, WatchSeed
from app.model.commands.steering import ChooseAxes, EditSide, MakeTouch, Show, ShowOverlay
from app.model.display import Display, Instant
from app.model.mode import InLesson, OwnRun, Watching
from app.model.narration import Narration
from app.model.next_steps import SteerOnSlide
from app.model.run_state import RunState
from app.model.tab_model import TabModel
from app.run_tab.picture import RunPicture
from app.run_tab.run_tools import RunTools
from app.run_tab.slide_show import slide_headings, write_foot
from app.run_tab.view_layout import headlines
from app.tools.tool import BRUSH_PIXELS, ToolContext
from app.views.run_view import RunView
from app.widgets.basics import STRETCH, Scrolling, button, column, frame, holding, label, row, styled
from app.widgets.throttle import Throttle
from psocore.core.problem import Problem
from psocore.support.arrays import Array

# These widths are in pixels. Below the first the cards shrink, and below the second they make room for the picture.
_ROOMY, _CRAMPED = 900, 660


class RunPage(QFrame):
    edit_asked = Signal()
    experiment_asked = Signal(object)  # It carries the design of the experiment.
    folded = Signal()  # the card of repeated runs was folded or unfolded

    def __init__(self, model: TabModel, show_menu: QMenu) -> None:
        super().__init__()
        styled(self, name="stage")
        self._model, self._kind, self._display = model, PROBLEM_UIS[model.kind], Display()
        self.shows_repeated_runs = preferences.recall("odds", True)
        self.narration: Narration | None = None
        self._starts = 0  # This is the model's `starts` when the page was last drawn.
        self.toolbar = RunTools(self._kind.usual, show_menu)
        self.picture, self.explanations, self.equation = RunPicture(), ExplanationColumn(), EquationLine()
        self._build_cards()
        self._lay_out()
        self._words = Throttle(self, 125, self._write_words)
        self._connect()
        self._show_repeated_runs()

    def present(self, state: RunState, display: Display) -> None:
        self._display = display
        self.explanations.choose(state, display.overlays)
        self.picture.present(self._pictured(state), display, self._model.instant, self._looks_ahead())
        if self._starts != self._model.starts:
            self._starts = self._model.starts
            self._begin_run()
        self._words.request()

    def await_swarm(self, problem: Problem, display: Display) -> None:
        self.picture.show_problem(problem, 1, display)
        self._arrange(side_by_side=False)
        self.headline.present(Headline.awaiting(problem), None)
        self.offer.hide()

    def settle(self) -> None:
        self._words.flush()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._column.setFixedWidth(theme.px(284 if self.width() >= theme.px(_ROOMY) else 240))
        self._words.request()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self.picture.views and (state := self._model.state):
            self.present(state, self._display)  # The stage may have other colours now.

    def _pictured(self, state: RunState) -> RunState:
        return state.first_run() if "only-a" in self._display.overlays else state

    @property
    def _is_cramped(self) -> bool:
        return self.width() < theme.px(_CRAMPED)

    @property
    def _has_table(self) -> bool:
        views = self.picture.views
        return views is not None and "table" in self._display.overlays.intersection(views.arrangement.overlays)

    @property
    def _is_inspecting(self) -> bool:
        """Returns whether the inspector is shown. It is hidden while the table is open, which has the same numbers."""
        return self._display.selected is not None and not self._has_table

    def _looks_ahead(self) -> bool:
        return not self._model.controls.playing and self._model.instant == Instant()

    def _begin_run(self) -> None:
        mode = self._model.mode
        self.headline.begin_run()
        if isinstance(mode, InLesson):
            zoom = mode.moment.step.zoom
            self.picture.camera.look_at((np.array(zoom[0]), np.array(zoom[1])) if zoom else None)
        if not isinstance(mode, OwnRun):  # A tool that changes the problem must not stay selected by accident.
            self.toolbar.take_first_tool()

    def _connect(self) -> None:
        model, send = self._model, self._model.send
        self.picture.rebuilt.connect(self._hand_out_tool)
        self.picture.key_changed.connect(self._words.request)
        self.picture.camera.taken_over.connect(lambda: send(ShowOverlay("follow", False)))
        self.toolbar.group.idClicked.connect(self._hand_out_tool)
        self.toolbar.view_chosen.connect(lambda name: send(Show({"view": name})))
        self.picture.asked.connect(self._show_on)
        self.picture.clicked.connect(self._click_beside_particles)
        self.inspector.asked.connect(send)
        self.table.asked.connect(send)
        self.axes.chosen.connect(lambda *axes: send(ChooseAxes(axes)))
        self.lesson.back_asked.connect(lambda: send(GoBack()))
        self.lesson.next_asked.connect(lambda: send(GoOn()))
        self.lesson.close_asked.connect(lambda: send(BackToOwnRun()))
        self.slide.timeline.sought.connect(lambda epoch: send(Seek(epoch)))
        self.slide.slider.edited.connect(lambda name, value: send(SteerOnSlide(name, value)))
        for buttons in (self.offer.buttons, self.lesson.offers, self.slide.offers):
            buttons.taken.connect(lambda offer: send(*offer.commands))
        self.repeated_runs.fold_asked.connect(self._fold)
        self.repeated_runs.finish_asked.connect(model.repeated_runs.finish)
        self.repeated_runs.dots.chosen.connect(self._watch_seed)
        self.repeated_runs.experiment_asked.connect(self._hand_over)
        model.repeated_runs.changed.connect(self._show_repeated_runs)
        model.evidence.changed.connect(self._words.request)

    def _fold(self) -> None:
        self.shows_repeated_runs = not self.shows_repeated_runs
        preferences.remember("odds", self.shows_repeated_runs)
        self.folded.emit()
        self._show_repeated_runs()

    def _show_repeated_runs(self) -> None:
        self.repeated_runs.present(self._model.repeated_runs, self.shows_repeated_runs)
        self._words.request()

    def _watch_seed(self, seed: int) -> None:
        if wanted := self._model.repeated_runs.wanted:
            self._model.send(WatchSeed(seed, wanted.cases[0].settings.max_epochs, play=True))

    def _hand_over(self) -> None:
        if design := self._model.repeated_runs.as_design():
            self.experiment_asked.emit(design)

    def _build_cards(self) -> None:
        send = self._model.send
        self.headline, self.offer, self.diagnostics = HeadlineCard(), OfferCard(), Diagnostics()
        self.inspector, self.lesson, self.legend = Inspector(), LessonCard(), Legend(theme.stage)
        self.repeated_runs, self.slide, self.table = RepeatedRunsCard(), SlideFoot(), MoveTableCard()
        self.axes, self.remark, self.hint = (
            AxisChooser(self._kind.has_principal_axes),
            label(role="small", wrap=True),
            label(role="faint", wrap=True),
        )
        self.restore = button(
            "Undo all", "Start again on the problem as it was before you altered it.", lambda: send(UndoTouches())
        )
        self.edit = button("To the Editor", "Edit these points further, or save them.", self.edit_asked.emit)
        self._altered = holding(row(self.restore, self.edit))
        self.edit.setVisible(self._kind.has_points)
        self._hints = frame(column(self._altered, self.hint, margin=12, gap=8))
        self.give_back = button(
            "‹ Back to your own run",
            "Return to your own run. Watching this run has not changed your settings.",
            lambda: send(BackToOwnRun()),
        )
        for hidden in (
            self.slide,
            self.equation,
            self.give_back,
            self.inspector,
            self.lesson,
            self.diagnostics,
            self._altered,
            self.table,
        ):
            hidden.hide()

    def _lay_out(self) -> None:
        self._cards = column(
            self.give_back,
            self.headline,
            self.inspector,
            self.diagnostics,
            self.repeated_runs,
            self.axes,
            self._hints,
            self.remark,
            STRETCH,
            gap=8,
        )
        # The offer appears and disappears by itself, so it is placed where it does not move other buttons.
        self._side = column(Scrolling(self._cards), self.legend, self.offer)
        self._side.setContentsMargins(4, 10, 12, 10)
        self._side.setStretch(0, 1)
        self._column = holding(self._side)
        # This row holds the cards that must stay visible when the picture takes the full width.
        self._under = row(gap=12)
        above, below = row(self.picture, self.explanations, self._column, gap=0), column(self.table)
        self._above = above
        below.setContentsMargins(8, 0, 12, 8)
        middle = column(self.equation, above, below, gap=0)
        middle.setStretch(1, 1)
        top = row(self.toolbar, middle, gap=0)
        top.setStretch(1, 1)
        foot = column(self._under, self.lesson)
        foot.setContentsMargins(10, 0, 12, 0)
        whole = column(top, foot, self.slide, gap=0)
        whole.setStretch(0, 1)
        self.setLayout(whole)
        self._foot, self._is_wide = foot, False

    def _arrange(self, side_by_side: bool) -> None:
        inspecting, is_slide = self._is_inspecting, self._display.is_slide
        guided = self._model.mode.is_guided or self._has_table  # Both need the space of the less important cards.
        self.table.setVisible(self._has_table)
        self.remark.setVisible(not self._has_table)
        is_wide = side_by_side or self._is_cramped or bool(self.explanations.shown)
        for place, share in enumerate((2, 1) if side_by_side else (10, 9)):
            self._above.setStretch(place, share)
        self.slide.setVisible(is_slide)
        self.toolbar.setVisible(not is_slide)
        self.lesson.setVisible(self.narration is not None and not is_slide)
        self.give_back.setVisible(isinstance(self._model.mode, Watching))
        self.headline.setVisible(not (side_by_side or is_slide))
        self.inspector.setVisible(inspecting)
        self.repeated_runs.setVisible(
            not (inspecting or side_by_side or guided or "diagnostics" in self._display.overlays)
        )
        self.diagnostics.setVisible("diagnostics" in self._display.overlays)
        self._hints.setVisible(
            not (inspecting or side_by_side or guided) and self.diagnostics.isHidden() and bool(self.picture.canvases)
        )
        self._column.setVisible(not is_slide and (not is_wide or inspecting or not self.diagnostics.isHidden()))
        self._foot.setContentsMargins(10, 0, 12, 8 * (not is_slide and (is_wide or self.lesson.isVisible())))
        if is_wide != self._is_wide:
            self._is_wide = is_wide
            self.offer.set_wide(is_wide)
            self.headline.set_compact(is_wide)
            if is_wide:
                self._under.addWidget(self.headline, 0, Qt.AlignmentFlag.AlignVCenter)
                self._under.addWidget(self.legend, 1, Qt.AlignmentFlag.AlignVCenter)
                self._under.addWidget(self.offer)
            else:
                self._cards.insertWidget(1, self.headline)
                self._side.addWidget(self.legend)
                self._side.addWidget(self.offer)

    def _write_words(self) -> None:
        """Updates the texts. They are updated less often than the picture, so that they can be read."""
        model, state, views = self._model, self._model.state, self.picture.views
        if state is None or views is None or not views.show(self._pictured(state)):
            return
        every_run, state = state, self._pictured(state)
        every_condition, problem = readout.conditions(every_run), state.problem
        conditions = every_condition[: len(state.snapshots)]
        side = min(model.controls.side, len(conditions) - 1)
        self.narration = model.narration()
        if self.narration:
            self.lesson.present(self.narration)
        for name, switch in self.toolbar.switches.items():
            switch.setChecked(name in self._display.overlays)
        self._arrange(len(conditions) > 1)
        self._explain(every_run, state)
        words = [
            self._with_lesson(index, each) for index, each in enumerate(headlines(state, conditions, model.instant))
        ]
        for card, headline, snapshot in zip(
            self.picture.headings or [self.headline], words, state.snapshots, strict=True
        ):
            brief = headline._replace(is_brief=self._is_inspecting or self._is_wide)
            card.present(brief, snapshot, may_grow=not self._column.underMouse())
        offer = model.next_steps(every_condition)
        self.offer.present(*(("", []) if self._display.is_slide else offer))
        self.legend.setVisible(not (self._display.is_slide or (self._is_cramped and offer[1])))
        if self._display.is_slide:
            self.picture.write_on_slide(slide_headings(state, self.narration, words))
            write_foot(self.slide, model, self.narration, words, *offer)
        if self._is_inspecting:
            self.inspector.present(views.each[side][0])
        if self._has_table:
            self.table.present(views.each[side][0], round(0.52 * self.height()), self._display.is_slide)
        if not self.diagnostics.isHidden():
            self.diagnostics.present(state.histories[side], state.epoch)
        key = views.key(self.picture.panes[0][0].rect().toRectF(), self.picture.camera.box)
        (self.slide.legend if self._display.is_slide else self.legend).explain(
            key._replace(scale=None) if self._display.is_slide else key
        )
        self.axes.present(problem.axes if views.each[0][0].has_axes else (), self._display.axes)
        self.remark.setText(views.remark(side))
        self._write_hint()
        self._altered.setVisible(problem.untouched is not None)

    def _explain(self, state: RunState, pictured: RunState) -> None:
        display, told = self._display, self.narration
        pixels = round(27 * slide_unit(self)) if display.is_slide else theme.px(14)
        asked = pictured.snapshots if "equation" in display.overlays else ()
        self.equation.present([pieces_of(each, display) for each in asked], pixels)
        if self.explanations.shown:
            titles = list(told.sides) if told and len(told.sides) == len(state.plans) else readout.side_titles(state)
            values = self._model.run_values() if "hundred" in self.explanations.shown else []
            self.explanations.present(Subject(state, display, titles, values, pixels))

    def _with_lesson(self, side: int, headline: Headline) -> Headline:
        if (told := self.narration) is None or not told.is_guided:
            return headline._replace(tally=self._model.repeated_runs.sentence(side))
        is_told_here = headline.side is not None and "hundred" not in self.explanations.shown
        title = told.sides[side] if headline.side is not None and side < len(told.sides) else headline.label
        return headline._replace(label=title, tally="".join(told.tallies[side : side + 1]) * is_told_here)

    def take_hidden_tool(self) -> None:
        """Switches to the map, and selects the tool that is hidden until the panel's button asks for it."""
        self._model.send(Show({"view": "map"}))
        self.toolbar.buttons[next(tool.title for tool in self._kind.usual.tools if tool.invitation)].click()

    def _hand_out_tool(self) -> None:
        if self.picture.views is None:
            return
        self.toolbar.offer(self.picture.views, bool(self.picture.canvases))
        usable = self.toolbar.is_usable
        for side, canvas in self.picture.touchable():
            canvas.brush = BRUSH_PIXELS * (usable and self.toolbar.tool.has_brush)
            canvas.begin_gesture = partial(self._begin_gesture, side, canvas) if usable else lambda point, button: None
        self._write_hint()

    def _write_hint(self) -> None:
        assert self.picture.views is not None
        tool, view = self.toolbar.tool, self.picture.views.each[0][0]
        about_tool = tool.help if self.toolbar.is_usable else f"{tool.title} cannot be used on this picture."
        self.hint.setText(f"{view.hint() * self.toolbar.has_first_tool} {about_tool}".strip())

    def _begin_gesture(self, side: int, canvas: Canvas, point: Array, button: Qt.MouseButton) -> Gesture | None:
        model, send = self._model, self._model.send
        if button != Qt.MouseButton.LeftButton or model.state is None or model.is_starting:
            return None
        context = ToolContext(
            canvas,
            lambda touch: send(MakeTouch(touch, side)),
            lambda touch: send(MakeTouch(touch)),
            partial(self._show_on, side),
            lambda: model.has_taken_every_touch,
        )
        return self.toolbar.tool.begin(context, point)

    def _click_beside_particles(self, canvas: Canvas, point: Array) -> None:
        if self.toolbar.has_first_tool and isinstance(canvas.view, RunView):
            canvas.view.click_beside_particles(point, canvas.projection)

    def _show_on(self, side: int, changes: dict[str, Any]) -> None:
        """Applies the changes of the display. Selecting a particle also makes its run the one that is inspected."""
        self._model.send(*[EditSide(side)] * (changes.get("selected") is not None), Show(changes))
