"""The control panel. It shows whichever tab is current, and only the settings that affect its method."""

from bisect import bisect_left
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLabel, QSizePolicy, QTabBar, QToolButton

from app.runs.choices import PRESET_SETTINGS, preset_of
from app.runs.playback import FASTEST
from app.runs.tab import ProblemTab
from app.widgets.basics import (
    ALERT,
    FAINT,
    STRETCH,
    Scrolling,
    button,
    column,
    combo,
    embolden,
    holding,
    label,
    row,
    slider,
    tip,
)
from app.widgets.fields import ChoiceField, field_for
from app.widgets.form import Form, caption_width
from psocore.core.choosing import PRESETS, settings_used
from psocore.core.common_settings import StopRules
from psocore.core.kinds import all_options
from psocore.core.methods import METHOD, chosen_method, method_names
from psocore.core.settings import Settings, all_settings

_REMARKS = ("Takes effect at the next Init.", "Takes effect at once, even while running.")
_SPEEDS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 60, 100, 150, 250, 400, 600, 1000, 2000, FASTEST)


class ControlPanel(Scrolling):
    def __init__(self, tabs: list[ProblemTab]) -> None:
        super().__init__()
        self._tabs, self.tab = tabs, tabs[0]
        self.sides = QTabBar()
        self.sides.addTab("Run A")
        self.sides.addTab("Run B")
        self.sides.setToolTip(tip("Which of the two runs these settings belong to."))
        self.sides.currentChanged.connect(lambda side: self.tab.session.edit_side(side))
        self.method = self._wired(Form([METHOD], _REMARKS))
        self._about = label(wrap=True, role=FAINT)
        self.presets = combo("Presets set several settings at once, as a well-known paper does")
        for index, (name, preset) in enumerate(PRESETS.items()):
            self.presets.addItem(preset.title, name)
            self.presets.setItemData(index, tip(preset.help), Qt.ItemDataRole.ToolTipRole)
        self.presets.setPlaceholderText("custom")
        self.presets.activated.connect(self._use_preset)
        self._preset_row = holding(row(self._caption("Preset"), self.presets))
        self.form = self._wired(Form((), _REMARKS))
        self._build_seed()
        self._build_transport()
        self.more = QToolButton(autoRaise=True)
        self.more.setText("More settings")
        self.more.setCheckable(True)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.more.setArrowType(Qt.ArrowType.RightArrow)
        self.more.setToolTip(tip("Velocity rules, topologies, walls, the problem's own options, and stop rules."))
        self.more.toggled.connect(self._unfold)
        self.more_forms = [
            self._wired(Form((), remarks, title))
            for title, remarks in (
                ("Method", _REMARKS),
                ("Problem", ("Starts a new run.", "")),
                ("Also stop at", _REMARKS),
            )
        ]
        reset = button("Reset to defaults", "Forget every setting made here.", lambda: self.tab.session.reset())
        self._more = holding(column(*self.more_forms, reset))
        self.setWidget(holding(column(
            self.sides, self.method, self._about, self._preset_row, self.form,
            row(self._seed_caption, self.seed.widget, self.pin),
            row(self.init, self.run, self.step), self.notice, row(label("Speed"), self.speed, self._speed_text),
            self.more, self._more, STRETCH, margin=10,
        )))  # fmt: skip
        for hidden in (self.sides, self.notice, self._more):
            hidden.hide()
        for tab in tabs:
            tab.session.choices_changed.connect(self.refresh)
            tab.playback.playing_changed.connect(self._show_playing)
        self.set_speed(self.tab.playback.speed)
        self.refresh()

    def follow(self, tab: ProblemTab) -> None:
        self.tab = tab
        self.refresh()
        self._show_playing()

    def set_speed(self, speed: float) -> None:
        self.speed.setValue(bisect_left(_SPEEDS, speed))
        self._use_speed()

    def refresh(self) -> None:
        session = self.tab.session
        for form in (self.method, self.form, self.presets, self.seed.widget, self.pin, self._more):
            form.setEnabled(session.frame is not None)
        if session.frame is None:
            return
        problem, settings = session.problem, session.settings
        used = [settings.parameter(name) for name in settings_used(problem, settings) if name not in ("method", "seed")]
        self._preset_row.setVisible("rule" in [each.name for each in used])
        self._show_method(settings)
        self.presets.setCurrentIndex(self.presets.findData(preset_of(problem, settings)))
        options, values = problem.options_used().values(), settings.values() | problem.option_values()
        first = [
            each for each in (*options, *used) if each.prominent or (each.name == "rule" and settings.part("rule").code)
        ]
        self.form.show_values(sorted(first, key=lambda each: each.name in ("population", "max_epochs")), values)
        stops = [each for each in used if each.name in StopRules.parameters()]
        for form, group in zip(
            self.more_forms, ([each for each in used if each not in stops], options, stops), strict=True
        ):
            form.show_values([each for each in group if each not in first and self.more.isChecked()], values)
        self._show_problem_hints()
        self.sides.setVisible(len(session.choices.sides) > 1)
        self.sides.setCurrentIndex(session.side)
        self.seed.show(session.frame.snapshots[0].settings.seed if settings.seed is None else settings.seed)
        self.pin.setChecked(settings.seed is not None)
        waiting = ", ".join(settings.parameter(name).label for name in session.waiting_for_init())
        self.notice.setText(f"Press Init to apply: {waiting}.")
        self.notice.setVisible(bool(waiting))

    def _caption(self, text: str) -> QLabel:
        caption = label(text)
        caption.setFixedWidth(caption_width(self))
        return caption

    def _wired(self, form: Form) -> Form:
        form.edited.connect(self._edit)
        form.refused.connect(lambda message: self.tab.session.refused.emit(message))
        return form

    def _build_seed(self) -> None:
        self._seed_caption = label("Seed")
        self._seed_caption.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.seed = field_for(all_settings()["seed"], "Typing one pins it.")
        self.seed.edited.connect(lambda _, seed: self.tab.session.pin_seed(seed))
        self.seed.refused.connect(lambda message: self.tab.session.refused.emit(message))
        self.pin = QCheckBox("Pin")
        self.pin.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.pin.setToolTip(tip("Keep this seed, so that Init repeats the run. Otherwise each Init draws a new one."))
        self.pin.clicked.connect(lambda pinned: self.tab.session.pin_seed(self.seed.value if pinned else None))

    def _build_transport(self) -> None:
        self.init = button("Init", "Scatter a new swarm and start from epoch 0 (Ctrl+R).", self.start_anew)
        self.run = button("Run", "Let the swarm fly, or pause it (Space).", lambda: self.tab.playback.toggle())
        self.step = button("One step", "Move every particle once (key: full stop).", lambda: self.tab.playback.step())
        embolden(self.run)
        for each in (self.init, self.run, self.step):
            each.setMinimumSize(1, 2 * self.fontMetrics().height() + 4)
        self.notice = label(wrap=True, role=ALERT)
        help = "Epochs a second. Speed never changes the result: slow down to see single moves."
        self.speed = slider("Speed", help, len(_SPEEDS) - 1)
        self.speed.setPageStep(5)
        self.speed.valueChanged.connect(self._use_speed)
        self._speed_text = label()
        self._speed_text.setMinimumWidth(self.fontMetrics().horizontalAdvance("1000 / s "))

    def start_anew(self) -> None:
        self.tab.playback.pause()
        self.tab.session.init()

    def _unfold(self, unfolded: bool) -> None:
        self.refresh()
        self.more.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self._more.setVisible(unfolded)

    def _edit(self, name: str, value: Any) -> None:
        session = self.tab.session
        if session.frame is not None:
            (session.set_option if name in all_options() else session.choose)(name, value)

    def _use_preset(self, index: int) -> None:
        self.tab.session.choose_all(PRESETS[self.presets.itemData(index)].values, forgetting=PRESET_SETTINGS)

    def _use_speed(self) -> None:
        speed = _SPEEDS[self.speed.value()]
        self._speed_text.setText("fastest" if speed == FASTEST else f"{speed:g} / s")
        for tab in self._tabs:
            tab.playback.speed = speed

    def _show_method(self, settings: Settings) -> None:
        field, problem = self.method.fields["method"], self.tab.session.problem
        assert isinstance(field, ChoiceField)
        field.only = method_names(problem)
        field.show(settings.method)
        field.box.setItemText(0, f"auto: {problem.usual_method}")
        self._about.setText(chosen_method(problem, settings).help)
        self._about.setVisible(self._preset_row.isHidden())  # it takes the place of the presets

    def _show_problem_hints(self) -> None:
        """An empty field stands for the problem's own value, which is shown in grey."""
        for name, hint in self.tab.session.problem.option_hints().items():
            for form in self.more_forms:
                if name in form.fields:
                    form.fields[name].hint(hint)

    def _show_playing(self) -> None:
        self.run.setText("Pause" if self.tab.playback.playing else "Run")
