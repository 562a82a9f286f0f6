"""The form in which users design an experiment. It writes the same TOML that a file would hold."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import tomli_w
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from app import preferences
from app.model.tab_model import TabModel
from app.model.worked_example import GIVEN
from app.widgets.basics import column, combo, label, tip
from app.widgets.form import Form
from psocore.core.choosing import PRESET, settings_for, settings_used
from psocore.core.common_settings import StopRules
from psocore.core.kinds import KINDS
from psocore.core.method_registry import METHODS, method_names
from psocore.core.parameters import Choice, Number, Parameter, Switch
from psocore.core.problem import Problem
from psocore.experiments.definition import REPEATS, TOLERANCE, WEIGHT_SUM
from psocore.experiments.design import USUAL_EPOCHS, design
from psocore.experiments.values import parse_values, said
from psocore.files.sources import open_problem
from psocore.support.errors import InputError
from psocore.support.wording import listing

_EPOCHS = StopRules.parameter("max_epochs")._replace(
    default=USUAL_EPOCHS, help="The length of each run. Different methods get the evaluations of the first instead."
)
_SUGGESTIONS = {"w": "0 to 1 by 0.1", "c1+c2": "0.5 to 6 by 0.5", "population": "5, 10, 20, 40"}
_SUGGESTIONS |= {"c1": "0 to 3 by 0.5", "c2": "0 to 3 by 0.5", "dim": "2, 5, 10, 20", "shift": "0 to 3 by 1"}


class _Axis(QWidget):
    """Lets the user choose one parameter to vary, and its values."""

    def __init__(self, title: str, optional: bool) -> None:
        super().__init__()
        self._optional = optional
        self._parameters: dict[str, Parameter] = {}
        self.parameter, self.values = combo("The setting to vary"), QLineEdit()
        self.values.setAccessibleName("Values")
        self.values.setToolTip(tip("A list such as 0.1, 0.4, 0.9, or a range such as 0 to 1 by 0.1."))
        self.parameter.activated.connect(self._suggest)
        self.understood = label(role="small", wrap=True)
        self.values.textChanged.connect(self._show_understood)
        self.setLayout(column(label(title, "bold"), self.parameter, self.values, self.understood, gap=4))

    def choose(self, name: str | None, text: str) -> None:
        if (index := self.parameter.findData(name)) >= 0:
            self.parameter.setCurrentIndex(index)
            self._suggest()
            self.values.setText(text)

    def _show_understood(self) -> None:
        try:
            text = "".join(said(self._parameters[name], values) for name, values in self.grid().items())
        except InputError as error:
            text = str(error)
        self.understood.setText(text)
        self.understood.setVisible(bool(text))

    def offer(self, parameters: dict[str, Parameter]) -> None:
        last, self._parameters = self.parameter.currentData(), parameters
        self.parameter.clear()
        if self._optional:
            self.parameter.addItem("nothing", None)
        for name, parameter in parameters.items():
            self.parameter.addItem(parameter.label, name)
        first = 0 if self._optional else self.parameter.findData("w")
        self.parameter.setCurrentIndex(max(0, self.parameter.findData(last) if last in parameters else first))
        if last not in parameters or isinstance(parameters[last].kind, Choice):
            self._suggest()

    def grid(self) -> dict[str, list[Any]]:
        name = self.parameter.currentData()
        return {name: parse_values(self._parameters[name], self.values.text())} if name else {}

    def _suggest(self) -> None:
        parameter = self._parameters.get(self.parameter.currentData())
        self.values.setVisible(parameter is not None)
        self._show_understood()
        if parameter is None:
            return
        if isinstance(parameter.kind, Choice):
            self.values.setText(", ".join(parameter.kind.options))
        elif isinstance(parameter.kind, Switch):
            self.values.setText("false, true")
        else:
            around = (
                (parameter.slider[0], parameter.default, parameter.slider[1])
                if parameter.slider
                else [parameter.default]
            )
            usual = ", ".join(parameter.write(parameter.check(value)) for value in dict.fromkeys(around))
            self.values.setText(_SUGGESTIONS.get(parameter.name, usual))
        self.values.setCursorPosition(0)


class Designer(QWidget):
    refused = Signal(str)

    def __init__(self, tabs: dict[str, TabModel]) -> None:
        super().__init__()
        self._tabs = tabs
        self._recalled: dict[str, Any] = preferences.recall("design", {})
        self.problems = combo("The problem on which the runs are made")
        self.problems.activated.connect(self._offer_parameters)
        self.axes = [_Axis("Vary", optional=False), *(_Axis("And vary", optional=True) for _ in range(2))]
        self.axes[1].parameter.currentIndexChanged.connect(self._offer_a_third)
        self.axes[2].hide()
        self.form = Form([REPEATS, _EPOCHS, TOLERANCE])
        self.form.refused.connect(self.refused)
        self._base = label(role="faint", wrap=True)
        self.setLayout(column(label("Problem", "bold"), self.problems, *self.axes, self.form, self._base))

    def showEvent(self, event: QShowEvent) -> None:
        last = self.problems.currentText() or str(self._recalled.get("problem", ""))
        self.problems.clear()
        for kind, tab in self._tabs.items():
            if saved := tab.saved:
                self.problems.addItem(f"{KINDS[kind].title} tab: {saved.problem.name[:30]}", f"{kind} ")
        for kind in KINDS:
            self.problems.insertSeparator(self.problems.count())
            for name in KINDS[kind].samples():
                self.problems.addItem(name, f"{kind} {name}")
        self.problems.setCurrentIndex(
            max(self.problems.findText(last) if last else 0, int(not self.problems.itemData(0)))
        )
        self._offer_parameters()
        self._restore(self._recalled)
        self._recalled = {}

    def remember(self) -> None:
        axes = [[axis.parameter.currentData(), axis.values.text()] for axis in self.axes]
        if self.problems.count():
            preferences.remember("design", {"problem": self.problems.currentText(), "axes": axes} | self.form.values())

    def _restore(self, earlier: dict[str, Any]) -> None:
        with suppress(InputError, TypeError, ValueError):  # The saved design may be damaged or from another version.
            for axis, (name, text) in zip(self.axes, earlier.get("axes", ()), strict=False):
                axis.choose(name, str(text))
            for name, field in self.form.fields.items():
                field.show(field.parameter.check(earlier.get(name, field.value)))

    def toml(self, folder: Path = Path()) -> str:
        """Returns the design as the text of a TOML file that will be saved in `folder`."""
        problem, chosen = self._problem(), self._chosen()
        values, varied = self.form.values(), [pair for axis in self.axes for pair in axis.grid().items()]
        if len(dict(varied)) < len(varied):
            raise InputError("each box under Vary needs a different setting")
        settings = chosen | {"max_epochs": values.pop("max_epochs")}
        return tomli_w.dumps(design(problem, settings, dict(varied), folder, **values), multiline_strings=True)

    def _offer_a_third(self) -> None:
        self.axes[2].setVisible(any(axis.parameter.currentData() for axis in self.axes[1:]))

    def _problem(self) -> Problem:
        kind, _, name = self.problems.currentData().partition(" ")
        saved = None if name else self._tabs[kind].saved
        return saved.problem if saved else open_problem(kind, name or KINDS[kind].first_sample)

    def _chosen(self) -> dict[str, Any]:
        saved = self._tabs[self.problems.currentData().partition(" ")[0]].saved
        chosen = saved.controls.choices.sides[saved.controls.side] if saved else {}
        return {name: value for name, value in chosen.items() if name not in ("max_epochs", *GIVEN)}

    def _offer_parameters(self) -> None:
        problem, chosen = self._problem(), self._chosen()
        try:
            settings = settings_for(problem, **chosen)
        except InputError as error:
            self.refused.emit(str(error))
            return
        used = settings_used(problem, settings)
        methods = Choice({name: METHODS[name] for name in method_names(problem) if name != "auto"})
        parameters = {"method": settings.parameter("method")._replace(kind=methods)}
        parameters |= {WEIGHT_SUM.name: WEIGHT_SUM} if "c1" in used else {}
        parameters |= {PRESET.name: PRESET} if "rule" in used else {}
        parameters |= {
            name: settings.parameter(name) for name in used if name not in ("method", "seed", *StopRules.parameters())
        }
        parameters |= {name: each for name, each in problem.options_used().items() if isinstance(each.kind, Number)}
        for axis in self.axes:
            axis.offer(parameters)
        changed = listing((f"{name} = {settings.parameter(name).write(value)}" for name, value in chosen.items()), 6)
        self._base.setText(
            f"Other settings are as in the {KINDS[problem.kind].title} tab: {changed or 'the defaults'}. "
            "Each rule and method has its own defaults."
        )
