"""The control panel. It belongs to the current tab, and shows only the settings that affect that tab's method."""

from html import escape
from itertools import pairwise
from typing import Any

from PySide6.QtCore import QEvent, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QLabel, QTabBar, QWidget

from app.cards.stability_map import StabilityMap
from app.kinds import ui_of
from app.look import theme
from app.look.colours import term_roles
from app.model.choices import PRESET_SETTINGS, preset_of
from app.model.commands.command import Command
from app.model.commands.starting import Open, SetOption, ToggleSideBySide
from app.model.commands.steering import Choose, EditSide, PinSeed, ResetSettings
from app.model.move_table import TEXTBOOK_TERMS
from app.model.readout import method_title
from app.model.statement_draft import Draft
from app.run_tab.gallery import Gallery, ProblemCard
from app.run_tab.statement_dialog import StatementDialog
from app.run_tab.tab import RunTab
from app.widgets.basics import STRETCH, Scrolling, button, column, holding, icon_button, label, row, tip
from app.widgets.dialogs import run_dialog
from app.widgets.fields import Field, field_for
from app.widgets.form import Form
from app.widgets.throttle import Throttle
from psocore.core.choosing import PRESET, PRESETS, parameters_used
from psocore.core.common_settings import RunSettings, StopRules
from psocore.core.given import PerParticle
from psocore.core.method_registry import METHOD, method_names
from psocore.core.moves import VelocityMove
from psocore.core.name_clashes import names_in_run
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.methods.pso import stability
from psocore.methods.pso.assumptions import assumptions, is_by_hand
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.stated_problem import StatedProblem

_REMARKS = ("Takes effect at the next Init.", "Takes effect at once, even while running.")
_LETTERS = (
    "x is a particle's position and v its velocity. p is its personal best: the best position it has found. "
    "g is its neighbourhood best: the best position that its neighbours have found. "
    "r₁ and r₂ are random numbers from 0 to 1."
)


class ControlPanel(Scrolling):
    load_asked = Signal(str)  # It carries the kind of problem.
    paste_asked = Signal(str)  # It carries the kind of problem.
    refused = Signal(str)

    _shown: tuple[Problem, list[Settings]] | None = None  # This holds the problem and each side's settings.
    _terms: tuple[str, ...] = ()  # These are the names of the terms of the last move.

    def __init__(self, tabs: list[RunTab]) -> None:
        super().__init__()
        self.tab = tabs[0]
        self.card = ProblemCard()
        self.card.clicked.connect(self.open_gallery)
        self.card.edit.clicked.connect(lambda: self.open_statement())
        self.sides = QTabBar(expanding=True, drawBase=False)
        for title in ("Run A", "Run B"):
            self.sides.addTab(title)
        self.sides.setToolTip(tip("Which of the two runs these settings belong to."))
        self.sides.currentChanged.connect(lambda side: self._send(EditSide(side)))
        self.end_comparison = icon_button("close", "End the comparison. Run A goes on (Ctrl+B).")
        self.end_comparison.clicked.connect(lambda: self._send(ToggleSideBySide()))
        self._comparing = holding(row(self.sides, self.end_comparison))
        self.method = self._wired(field_for(METHOD, _REMARKS[0]))
        self.method.widget.setObjectName("method")
        self.equation = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.equation.setToolTip(tip(_LETTERS))
        self.weights, self.form = self._wired(Form((), _REMARKS)), self._wired(Form((), _REMARKS))
        self.stability = StabilityMap()
        self.stability.dragged.connect(self._drag_weights)
        self.notice = label(role="bold", wrap=True)
        layout = column(
            self.card, self._comparing, self.method.widget, self.notice, self.equation, self.weights, self.stability,
            self.form, self._seed_row(), *self._more_settings(), STRETCH, gap=7,
        )  # fmt: skip
        layout.setStretchFactor(self.stability, 50)
        layout.setContentsMargins(13, 4, 13, 4)
        self.setWidget(holding(layout))
        for hidden in (self._comparing, self.notice, self._more, self.stability):
            hidden.hide()
        self._card_update = Throttle(self, 300, self._show_card)  # a drag alters the problem many times a second
        for tab in tabs:
            tab.model.settings_changed.connect(self.refresh)
            tab.model.changed.connect(self._show_moving_parts)
            tab.model.success_map.changed.connect(self._show_success)
        self.refresh()

    @property
    def fields(self) -> dict[str, Field]:
        """Returns the fields that are shown, keyed by the name of their setting."""
        shown = {
            name: field for form in (self.weights, self.form, *self.more_forms) for name, field in form.fields.items()
        }
        return {"method": self.method, "seed": self.seed} | shown

    def follow(self, tab: RunTab) -> None:
        self.tab = tab
        self._show_success()
        self.refresh()

    def open_gallery(self) -> None:
        model = self.tab.model
        gallery = Gallery(self, model.kind, model.state and model.state.problem)
        gallery.chosen.connect(lambda make: model.send(Open(make)))
        gallery.load_asked.connect(lambda: self.load_asked.emit(model.kind))
        gallery.paste_asked.connect(lambda: self.paste_asked.emit(model.kind))
        asked: list[bool] = []
        gallery.statement_asked.connect(asked.append)
        run_dialog(gallery)
        if asked:
            self.open_statement(asked[0])

    def open_statement(self, as_it_is: bool = True) -> None:
        model = self.tab.model
        problem = model.state.problem if model.state and as_it_is else None
        dialog = StatementDialog(self.window(), Draft.of(problem) if isinstance(problem, StatedProblem) else Draft())
        dialog.chosen.connect(lambda made: model.send(Open(lambda: made)))
        run_dialog(dialog)

    def _send(self, *commands: Command) -> None:
        self.tab.model.send(*commands)

    def _show_card(self) -> None:
        model = self.tab.model
        self.card.present(model.awaited or (model.state and model.state.problem))

    def refresh(self) -> None:
        model, state = self.tab.model, self.tab.model.state
        problem = state.problem if state else model.awaited
        self._show_card()
        for part in (
            self.method.widget,
            self.weights,
            self.form,
            self.stability,
            self.seed.widget,
            self.pin,
            self._more,
        ):
            part.setEnabled(state is not None)
        if problem is None:
            return
        each, side = model.settings(problem), model.controls.side
        settings = each[side]
        self.method.only = method_names(problem)
        self.method.show(settings.method)
        self.method.show_as(method_title(problem, settings))
        self._show_forms(problem, settings)
        on_map = ui_of(problem).arrangements(problem).get("map")
        tools = [tool for tool in (on_map.tools if on_map else ()) if tool.invitation]
        self.invitation.setText("".join(tool.invitation for tool in tools))
        self.invitation.setVisible(bool(tools))
        self._comparing.setVisible(len(each) > 1)
        self.compare.setVisible(len(each) == 1)
        with QSignalBlocker(self.sides):
            self.sides.setCurrentIndex(side)
        self.seed.show(state.snapshots[0].settings.seed if state and settings.seed is None else settings.seed)
        self.pin.setChecked(settings.seed is not None)
        waiting = ", ".join(
            settings.parameter(name).label for name in model.waiting_for_init if name in settings.values()
        )
        self.notice.setText(f"Press Init to apply: {waiting}.")
        self.notice.setVisible(bool(waiting))
        self._shown = problem, each
        self._show_theory()

    def _show_forms(self, problem: Problem, settings: Settings) -> None:
        used = [each for each in parameters_used(problem, settings) if each.name not in ("method", "seed")]
        used = [each for each in used if not isinstance(each.kind, PerParticle)]  # the table shows those
        options, values = list(problem.options_used().values()), settings.values() | problem.option_values()
        if isinstance(problem, StatedProblem):  # The others are a part of its statement.
            options = [each for each in options if each != FunctionOptions.parameters().get(each.name)]
        stops = [each for each in used if each.name in StopRules.parameters()]
        # An active stop rule must always be visible.
        in_force = [each for each in stops if values[each.name] is not None]
        # An unusual default must be visible too.
        in_force += [each for each in used if each.name in problem.format_1_defaults()]
        if is_by_hand(problem, settings):  # So must the settings that an exercise may state differently.
            in_force += [each for each in used if each.name in assumptions(problem, settings)]
        first = [each for each in (*options, *used) if each.prominent or each in in_force]
        self.weights.show_values([each for each in first if each.slider], values)
        self.form.show_values([each for each in first if not each.slider], values)
        presets = [PRESET] if "rule" in (each.name for each in used) else []
        values["preset"] = preset_of(problem, settings)
        groups = presets + [each for each in used if each not in stops], options, stops
        for form, group in zip(self.more_forms, groups, strict=True):
            form.show_values([each for each in group if each not in first and self.more.isChecked()], values)
        for name, hint in problem.option_hints().items():  # an empty field stands for the problem's own value
            if name in self.fields:
                self.fields[name].hint(hint)
        order = [
            self.card,
            self.card.edit,
            self.sides,
            self.method.widget,
            *(field.widget for form in (self.weights, self.form) for field in form.fields.values()),
        ]
        order += [
            self.seed.widget,
            self.pin,
            self.more,
            self.compare,
            *(field.widget for form in self.more_forms for field in form.fields.values()),
            self._reset,
        ]
        for earlier, later in pairwise(order):
            QWidget.setTabOrder(earlier, later)

    def _show_success(self) -> None:
        self.stability.shade(self.tab.model.success_map.rates, self.tab.model.success_map.remark)

    def _show_moving_parts(self) -> None:
        """Updates the parts that change during a run: the problem's card, the equation and the stability map.

        A rule's terms are known only after a move, and a decreasing w moves across the stability map.
        """
        state = self.tab.model.state
        move = state.snapshots[self.tab.model.controls.side].swarm.move if state else None
        if state and state.problem is not self.card.problem:
            self._card_update.request()
        last, self._terms = self._terms, tuple(move.terms.vectors) if isinstance(move, VelocityMove) else ()
        if self._shown and (
            last != self._terms or any(each.part("rule").may_follow_progress for each in self._shown[1])
        ):
            self._show_theory()

    def _show_theory(self) -> None:
        assert self._shown is not None
        (problem, each), model = self._shown, self.tab.model
        snapshot = model.state.snapshots[model.controls.side] if model.state else None
        moment = (snapshot.epoch, snapshot.evaluations) if snapshot else (0, 0)
        assessments = [stability.assess(problem, settings, *moment) for settings in each]
        side = min(model.controls.side, len(each) - 1)
        self.stability.present(assessments, side)
        move, terms = snapshot.swarm.move if snapshot else None, dict[str, str]()
        if assessments[side].weights:
            terms = TEXTBOOK_TERMS | ({} if "w" in self.weights.fields else {"inertia": "v"})
        elif (
            snapshot
            and isinstance(move, VelocityMove)
            and method_title(problem, snapshot.settings) == method_title(problem, each[side])
        ):
            terms = {name: escape(name[:20]) for name in move.terms.vectors}
        roles = term_roles(list(terms))
        text = " + ".join(
            f'<b style="color:{theme.colour(roles[name]).name()}">{symbols}</b>' for name, symbols in terms.items()
        )
        self.equation.setText(f"v ← χ({text})" if terms.get("inertia") == "v" else f"v ← {text}")
        self.equation.setVisible(bool(terms))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._shown:
            self._show_theory()

    def _wired(self, source: Any) -> Any:
        source.edited.connect(self._edit)
        source.refused.connect(self.refused)
        return source

    def _seed_row(self) -> QWidget:
        self.seed = self._wired(
            field_for(RunSettings.parameter("seed"), "If you type a seed, every Init uses that seed.")
        )
        self.pin = icon_button(
            "pin", "Keep this seed, so that Init repeats the run. Otherwise each Init draws a new one."
        )
        self.pin.setCheckable(True)
        self.pin.clicked.connect(lambda pinned: self._send(PinSeed(self.seed.value if pinned else None)))
        return holding(row(label("Seed"), STRETCH, self.pin, self.seed.widget))

    def _more_settings(self) -> list[QWidget]:
        help = "Presets, velocity rules, topologies, walls and stop rules."
        self.more = button("▸ More settings", help, lambda: None, "link")
        self.more.setCheckable(True)
        self.more.toggled.connect(self._unfold)
        groups = ("Method", _REMARKS), ("Problem", ("Starts a new run.", "")), ("Also stop at", _REMARKS)
        self.more_forms: list[Form] = [self._wired(Form((), remarks, title)) for title, remarks in groups]
        self._reset = button(
            "Reset to defaults",
            "Set every setting of the method back to its default.",
            lambda: self._send(ResetSettings()),
        )
        self.invitation = button(
            "", "Show the map, and select the tool for this.", lambda: self.tab.page.take_hidden_tool()
        )
        self._more = holding(column(*self.more_forms[:2], self.invitation, self.more_forms[2], self._reset, gap=12))
        help = "Compare with a second swarm that has the same start and its own settings (Ctrl+B)."
        self.compare = button("Side by side", help, lambda: self._send(ToggleSideBySide()), "link")
        self._links = holding(row(self.more, STRETCH, self.compare))
        return [self._links, self._more]

    def _unfold(self, unfolded: bool) -> None:
        self.more.setText(f"{'▾' if unfolded else '▸'} More settings")
        self._more.setVisible(unfolded)
        self.refresh()
        if unfolded:  # Scroll down, or the settings would open below the visible area.
            QTimer.singleShot(30, self, lambda: self.verticalScrollBar().setValue(self._links.y() - theme.px(90)))

    def _edit(self, name: str, value: Any) -> None:
        if self._shown is None:
            return
        if name == "seed":
            self._send(PinSeed(value))
        elif name == PRESET.name:
            self._send(Choose(PRESETS[value].values, forgetting=PRESET_SETTINGS))
        elif name in names_in_run(self._shown[0], self._shown[1][self.tab.model.controls.side].user_parts).options:
            self._send(SetOption(name, value))
        else:
            self._send(Choose({name: value}))

    def _drag_weights(self, side: int, w: float, total: float) -> None:
        if side != self.tab.model.controls.side:
            self._send(EditSide(side))
        if self._shown and "w" in self.weights.fields:  # The constriction rule computes w itself.
            settings = self._shown[1][self.tab.model.controls.side]
            share = stability.cognitive_share(settings.c1, settings.c2)
            total = max(0.05, total)  # At 0, the ratio of c1 to c2 would be lost.
            self._send(Choose({"w": round(w, 2), "c1": round(total * share, 2), "c2": round(total * (1 - share), 2)}))
