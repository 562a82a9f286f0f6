"""A form with one row for each parameter. Its rows change when it is given other parameters."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QWidget

from app.look import theme
from app.look.colours import WEIGHT_TERMS
from app.widgets.basics import STRETCH, column, label, row, slider, styled
from app.widgets.fields import Field, field_for
from psocore.core.parameters import Number, Parameter, Switch, Texts, Whole

_LOWERED = str.maketrans("12", "₁₂")


class _Row(QWidget):
    """A caption and a field and, where the parameter has a usual range, a slider under them."""

    def __init__(self, parameter: Parameter, remark: str) -> None:
        super().__init__()
        self.field = field = field_for(parameter, remark)
        term = WEIGHT_TERMS.get(parameter.name, "")
        words, symbol = parameter.label.rsplit(" ", 1) if term else (parameter.label[:24], "")
        caption = label(words)
        caption.setToolTip(field.widget.toolTip())
        if isinstance(parameter.kind, Number | Switch):
            line = row(caption, *([label(symbol.translate(_LOWERED), term)] if term else []), STRETCH, field.widget)
        elif isinstance(parameter.kind, Texts):
            line = column(caption, field.widget, gap=2)
        else:  # These fields need the rest of the row's width.
            caption.setMinimumWidth(theme.px(76))
            line = row(caption, field.widget)
            line.setStretch(1, 1)
        layout = column(line, gap=0)
        self.slider = None
        if parameter.slider:
            low, high = parameter.slider
            self._notch = 1 if isinstance(parameter.kind, Whole) else 10.0 ** int(f"{(high - low) / 100:e}"[-3:])
            self.slider = slider(
                parameter.label, parameter.help, *(min(round(end / self._notch), 10**9) for end in (high, low))
            )
            styled(self.slider, term)
            # With the keyboard, the user changes the field above the slider.
            self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            self.slider.valueChanged.connect(
                lambda notches: field.enter(parameter.check(float(f"{notches * self._notch:.12g}")))
            )
            layout.addWidget(self.slider)
        self.setLayout(layout)

    def show_value(self, value: Any) -> None:
        self.field.show(value)
        if self.slider:
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(min(max(value / self._notch, self.slider.minimum()), self.slider.maximum())))


class Form(QWidget):
    edited = Signal(str, object)
    refused = Signal(str)

    def __init__(
        self, parameters: Iterable[Parameter] = (), remarks: tuple[str, str] = ("", ""), title: str = ""
    ) -> None:
        """`remarks` are added to the tooltips: the first for parameters that are not live, the second for live ones."""
        super().__init__()
        self._remarks = remarks
        # Hidden rows are kept, so that a row is never deleted while the user is dragging it.
        self._rows: dict[str, _Row] = {}
        self._shown: list[Parameter] = []
        self._layout = column(*([label(title, "bold")] if title else []), gap=5)
        self.setLayout(self._layout)
        self.show_values(parameters, {})

    @property
    def fields(self) -> dict[str, Field]:
        return {parameter.name: self._rows[parameter.name].field for parameter in self._shown}

    def show_values(self, parameters: Iterable[Parameter], values: Mapping[str, Any]) -> None:
        parameters = list(parameters)
        if parameters != self._shown:
            self._arrange(parameters)
        for parameter in parameters:
            self._rows[parameter.name].show_value(values.get(parameter.name, parameter.default))
        if self.parentWidget():
            self.setHidden(not parameters)

    def values(self) -> dict[str, Any]:
        return {name: field.value for name, field in self.fields.items()}

    def _arrange(self, parameters: list[Parameter]) -> None:
        self._shown = parameters
        for name, each in list(self._rows.items()):
            each.setVisible(each.field.parameter in parameters)
            if name in [parameter.name for parameter in parameters] and each.field.parameter not in parameters:
                self._rows.pop(name).deleteLater()  # a plug-in has declared it anew
        for parameter in parameters:
            if parameter.name not in self._rows:
                made = self._rows[parameter.name] = _Row(parameter, self._remarks[parameter.live])
                made.field.edited.connect(self.edited)
                made.field.refused.connect(self.refused)
            self._layout.removeWidget(self._rows[parameter.name])
            self._layout.addWidget(self._rows[parameter.name])
            self._rows[parameter.name].show()
