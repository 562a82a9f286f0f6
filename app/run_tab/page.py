"""All that a problem tab shows: the tools, the picture, and the cards beside and under it."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QMenu, QToolButton

from app.canvas.canvas import Canvas, Gesture
from app.canvas.legend import Legend
from app.cards.axes import AxisChooser
from app.cards.diagnostics import Diagnostics
from app.cards.headline import Headline, HeadlineCard
from app.cards.inspector import Inspector
from app.cards.lesson import LessonCard
from app.cards.narration import Narration
from app.cards.offer import OfferCard
from app.cards.repeated_runs import RepeatedRunsCard
from app.kinds import PROBLEM_UIS, ui_of
from app.look.colours import NIGHT
from app.model import readout
from app.model.display import OVERLAYS, Display, Instant
from app.model.next_steps import NextSteps
from app.model.playback import Playback
from app.run_tab.picture import RunPicture
from app.run_tab.repeated_runs import RepeatedRunsPresenter
from app.run_tab.session import Session
from app.run_tab.slide_show import SlideShow
from app.run_tab.view_layout import headlines
from app.tools.tool import BRUSH_PIXELS, ToolContext
from app.widgets.basics import STRETCH, Scrolling, button, column, frame, holding, label, row, styled
from app.widgets.throttle import Throttle
from app.widgets.toolbar import Toolbar, tool_button
from psocore.core.problem import Problem
from psocore.support.arrays import Array

SWITCHES = {"follow": "Follow", "surface": "3D"}  # overlays with a button of their own


class RunPage(QFrame):
    inspected = Signal(int, object)  # the side; a particle, or None for none
    edit_asked = Signal()
    display_asked = Signal(object)  # a dict of changes

    def __init__(self, session: Session, playback: Playback, hundred: RepeatedRunsPresenter, show_menu: QMenu) -> None:
        super().__init__()
        styled(self, name="night")
        self._session, self._playback, self._kind = session, playback, PROBLEM_UIS[session.kind]
        self._hundred, self.shows_odds = hundred, True
        self.narration: Narration | None = None
        self._display, self._next_steps = Display(), NextSteps(session, playback)
        self.switches = {
            name: tool_button(name, title, OVERLAYS[name].help)
            for name, title in SWITCHES.items()
            if name in self._kind.overlays
        }
        show = tool_button("show", "Show", "Overlays and cards that explain what the swarm does.", checkable=False)
        show.setMenu(show_menu)
        show.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.toolbar = Toolbar(self._kind.tools, *self.switches.values(), show)
        self._tools = {tool.title: tool for tool in self._kind.tools}  # those that the picture has a use for
        self.picture = RunPicture()
        self._build_cards()
        self._lay_out()
        self._words = Throttle(self, 125, self._write_words)
        self.picture.rebuilt.connect(self._hand_out_tool)
        self.picture.key_changed.connect(self._words.request)
        self.toolbar.group.idClicked.connect(self._hand_out_tool)

    def present(self, display: Display) -> None:
        runs_frame, self._display = self._session.frame, display
        if runs_frame is not None:
            self.picture.present(runs_frame, display, self._playback.instant, self._looks_ahead())
            self._words.request()

    def await_swarm(self, problem: Problem, display: Display) -> None:
        self.picture.show_problem(problem, 1, display)
        self._arrange(side_by_side=False)
        self.headline.present(Headline.awaiting(problem), None)
        self.offer.hide()

    def show_odds(self) -> None:
        self._hundred.present(self.odds, self.shows_odds)
        self._words.request()

    def show_loan(self, is_lent: bool) -> None:
        self._is_lent = is_lent
        self.narrate(None)
        if is_lent:  # a tool that alters the problem must not be brought along by accident
            self.toolbar.buttons[next(iter(self._tools))].click()

    def narrate(self, narration: Narration | None) -> None:
        self.narration = narration
        if narration:
            self.lesson.present(narration)
        self._words.request()

    def settle(self) -> None:
        self._words.flush()

    def _looks_ahead(self) -> bool:
        return not self._playback.playing and self._playback.instant == Instant()

    def _build_cards(self) -> None:
        self.headline, self.offer, self.diagnostics = HeadlineCard(), OfferCard(), Diagnostics()
        self.inspector, self.lesson, self.legend = Inspector(), LessonCard(), Legend(NIGHT)
        self.odds, self._show = RepeatedRunsCard(), SlideShow(self._session, self._playback)
        self.slide = self._show.foot
        self._hundred.wire(self.odds)
        self.inspector.slow_step_asked.connect(lambda: self._playback.step(in_phases=True))
        self.inspector.chosen.connect(lambda particle: self.inspected.emit(self._session.side, particle))
        self.axes, self.remark, self.hint = (
            AxisChooser(self._kind.has_principal_axes),
            label(role="small", wrap=True),
            label(role="faint", wrap=True),
        )
        self.restore = button("Undo all", "Start again on the problem as it was before you altered it.", self._restore)
        self.edit = button("To the Editor", "Edit these points further, or save them.", self.edit_asked.emit)
        self._altered = holding(row(self.restore, self.edit))
        self.edit.setVisible(self._kind.has_points)
        self._hints = frame(column(self.hint, self._altered, margin=12, gap=8))
        self.give_back = button(
            "‹ Back to your own run", "What you watch here alters none of your settings.", lambda: None
        )
        for hidden in (self.slide, self.give_back, self.inspector, self.lesson, self.diagnostics, self._altered):
            hidden.hide()

    def _lay_out(self) -> None:
        self._cards = column(
            self.give_back,
            self.headline,
            self.offer,
            self.inspector,
            self.diagnostics,
            self.odds,
            self._hints,
            self.axes,
            self.remark,
            STRETCH,
            gap=8,
        )
        self._side = column(Scrolling(self._cards), self.legend)
        self._side.setContentsMargins(4, 10, 12, 10)
        self._side.setStretch(0, 1)
        self._column = styled(holding(self._side), name="cards")
        self._under = row(gap=12)  # takes the legend and the offer while two runs need the width
        top = row(self.toolbar, self.picture, self._column, gap=0)
        top.setStretch(1, 1)
        foot = column(self._under, self.lesson)
        foot.setContentsMargins(10, 0, 12, 0)
        whole = column(top, foot, self.slide, gap=0)
        whole.setStretch(0, 1)
        self.setLayout(whole)
        self._foot, self._is_side_by_side, self._is_lent = foot, False, False

    def _arrange(self, side_by_side: bool) -> None:
        inspecting, is_slide, guided = self._display.selected is not None, self._display.is_slide, self._is_guided
        self.slide.setVisible(is_slide)
        self.toolbar.setVisible(not is_slide)
        self.legend.setVisible(not is_slide)
        self.lesson.setVisible(self.narration is not None and not is_slide)
        self.give_back.setVisible(self._is_lent and self.narration is None)
        self.headline.setVisible(not side_by_side)
        self.inspector.setVisible(inspecting)
        self.odds.setVisible(not (inspecting or side_by_side or guided or "diagnostics" in self._display.overlays))
        self.diagnostics.setVisible("diagnostics" in self._display.overlays)
        self._hints.setVisible(
            not (inspecting or side_by_side or guided) and self.diagnostics.isHidden() and bool(self.picture.canvases)
        )
        self._column.setVisible(not is_slide and (not side_by_side or inspecting or not self.diagnostics.isHidden()))
        self._foot.setContentsMargins(10, 0, 12, 8 * (not is_slide and (side_by_side or self.lesson.isVisible())))
        if side_by_side != self._is_side_by_side:
            self._is_side_by_side = side_by_side
            self.offer.set_wide(side_by_side)
            if side_by_side:
                self._under.addWidget(self.legend, 1, Qt.AlignmentFlag.AlignVCenter)
                self._under.addWidget(self.offer)
            else:
                self._side.addWidget(self.legend)
                self._cards.insertWidget(2, self.offer)

    def _write_words(self) -> None:
        """The words change less often than the picture, or they could not be read."""
        runs_frame, views = self._session.frame, self.picture.views
        if (
            runs_frame is None
            or views is None
            or views.each[0][0].snapshot is None
            or len(views.each) != len(runs_frame.snapshots)
        ):
            return
        conditions, side, problem = readout.conditions(runs_frame), self._session.shown_side, runs_frame.problem
        self._next_steps.watch(
            conditions, held=self._is_guided or any(canvas.gesture for canvas in self.picture.canvases)
        )
        self._arrange(len(conditions) > 1)
        words = [
            self._with_lesson(index, each)
            for index, each in enumerate(headlines(runs_frame, conditions, self._playback.instant))
        ]
        for card, headline, snapshot in zip(
            self.picture.headings or [self.headline], words, runs_frame.snapshots, strict=True
        ):
            card.present(headline._replace(is_brief=self._display.selected is not None), snapshot)
        offer = ("", []) if self._is_guided else self._next_steps.offer(conditions)
        self.offer.present(*(("", []) if self._display.is_slide else offer))
        if self._display.is_slide:
            self.picture.write_on_slide(self._show.headings(runs_frame, self.narration, words))
            self._show.write(runs_frame, self.narration, words, *offer)
        if self._display.selected is not None:
            preview = runs_frame.previews[side] if self._looks_ahead() else None
            self.inspector.present(runs_frame.snapshots[side], preview, self._display, self._playback.instant)
        if not self.diagnostics.isHidden():
            self.diagnostics.present(runs_frame.histories[side], runs_frame.epoch)
        self.legend.explain(views.key(self.picture.panes[0][0].rect().toRectF(), self.picture.camera.box))
        self.axes.present(problem.axes if views.each[0][0].has_axes else (), self._display.axes)
        self.remark.setText(views.each[0][0].remark())
        self._altered.setVisible(problem.untouched is not None)

    @property
    def _is_guided(self) -> bool:
        return self.narration is not None and self.narration.is_guided

    def _with_lesson(self, side: int, headline: Headline) -> Headline:
        if (told := self.narration) is None or not told.is_guided:
            return headline._replace(odds=self._hundred.sentence(side))
        title = told.sides[side] if headline.side is not None and side < len(told.sides) else headline.label
        return headline._replace(label=title, odds="".join(told.tallies[side : side + 1]))

    def take_hidden_tool(self) -> None:
        next(self.toolbar.buttons[tool.title] for tool in self._kind.tools if tool.invitation).click()

    def _hand_out_tool(self) -> None:
        if self.picture.views is None:
            return
        problem, buttons = self.picture.views.each[0][0].problem, self.toolbar.buttons
        own = ui_of(problem)
        tools, last = {tool.title: tool for tool in own.tools}, self._tools
        self._tools = tools
        if tools != last:
            buttons[own.tools[0].title].setChecked(True)
        tool = tools[self.toolbar.tool.title]
        for title, each in buttons.items():
            each.setVisible(title in tools and (tools[title] is tool or not tools[title].invitation))
            each.setEnabled(bool(self.picture.canvases) and title in tools and tools[title].suits(problem))
        for name, switch in self.switches.items():
            switch.setVisible(name in own.overlays)
        usable = buttons[tool.title].isEnabled()
        self.hint.setText(tool.help if usable else f"{tool.title} cannot be used on this picture.")
        for side, canvas in self.picture.touchable():
            canvas.brush = BRUSH_PIXELS * (usable and tool.has_brush)
            canvas.begin_gesture = partial(self._begin_gesture, side, canvas) if usable else lambda point, button: None

    def _begin_gesture(self, side: int, canvas: Canvas, point: Array, button: Qt.MouseButton) -> Gesture | None:
        session = self._session
        if button != Qt.MouseButton.LeftButton or session.frame is None or session.runner.starting:
            return None
        context = ToolContext(
            canvas,
            partial(session.touch, side=side),
            session.touch,
            partial(self.inspected.emit, side),
            self.display_asked.emit,
            lambda: session.has_taken_every_touch,
        )
        return self._tools[self.toolbar.tool.title].begin(context, point)

    def _restore(self) -> None:
        original = self._session.problem.untouched
        if original is not None:
            self._session.init(same_seed=True, make=lambda: original)
