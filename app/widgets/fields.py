"""An input widget for each kind of declared parameter, and a form made of them."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QCheckBox, QComboBox, QFormLayout, QLineEdit, QSlider, QWidget

from app.widgets.basics import fit_list, label, slider, tip
from psocore.core.parameters import Bounds, Choice, Number, Parameter, Switch, Whole
from psocore.support.errors import InputError
from psocore.support.wording import number


class Field(QObject):
    """Reports what the user entered. Its owner decides what the value then is, and calls `show`."""

    edited = Signal(str, object)
    refused = Signal(str)
    widget: QWidget

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter
        self.value = parameter.default

    def show(self, value: Any) -> None:
        self.value = value

    def hint(self, value: Any) -> None:
        """Say which value applies while the field is empty."""

    def enter(self, value: Any) -> None:
        if value != self.value:
            self.show(value)
            self.edited.emit(self.parameter.name, value)


class _TypedField(Field):
    line: QLineEdit
    hinted: Any = 0

    def show(self, value: Any) -> None:
        if value != self.value or not self.line.isModified():  # leave half-typed text alone
            self.line.setText(self._text(value))
            self.line.setCursorPosition(0)
        super().show(value)

    def hint(self, value: Any) -> None:
        self.hinted = value
        self.line.setPlaceholderText(self._text(value))

    def _text(self, value: Any) -> str:
        return "" if value is None else number(value, 5) if type(value) is float else self.parameter.write(value)

    def commit(self) -> None:
        text = self.line.text()
        self.line.setModified(False)
        if text == self._text(self.value):
            return
        if isinstance(self.parameter.kind, Number) and not isinstance(self.parameter.kind, Whole):
            text = text.replace(",", ".")
        try:
            self.enter(self.parameter.parse(text))
        except InputError as error:
            self.refused.emit(str(error))
        self.show(self.value)


class _Spinner(QAbstractSpinBox):
    """Unlike Qt's own spin boxes it rounds nothing, holds any size of number, and can be left empty."""

    _just_entered = False

    def __init__(self, field: "NumberField") -> None:
        super().__init__()
        self._field = field
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        self._field.step(steps)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 9) + 20, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()  # the user is scrolling the panel

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.KeyPress, QEvent.Type.FocusIn):
            self._just_entered = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            init = event.key() == Qt.Key.Key_R and event.modifiers() & Qt.KeyboardModifier.ControlModifier
            step = self._just_entered and event.key() in (Qt.Key.Key_Period, Qt.Key.Key_Comma)
            if init or step or event.key() == Qt.Key.Key_Space:  # these act on the run, with what has been typed
                self._field.commit()
                return False
        return super().event(event)


class NumberField(_TypedField):
    def __init__(self, parameter: Parameter, kind: Number) -> None:
        super().__init__(parameter)
        self._kind = kind
        self.widget = spinner = _Spinner(self)
        self.line = spinner.lineEdit()
        self.line.setPlaceholderText("off")
        spinner.editingFinished.connect(self.commit)

    def step(self, steps: int) -> None:
        self.commit()
        kind = self._kind
        stepped = (self.hinted if self.value is None else self.value) + steps * kind.step
        self.enter(kind.check(min(kind.high, max(kind.low, round(stepped, 10)))))


class BoundsField(_TypedField):
    def __init__(self, parameter: Parameter, kind: Bounds) -> None:
        super().__init__(parameter)
        self.widget = self.line = QLineEdit()
        self.line.editingFinished.connect(self.commit)


class ChoiceField(Field):
    def __init__(self, parameter: Parameter, kind: Choice) -> None:
        super().__init__(parameter)
        self._kind = kind
        self.widget = self.box = _Dropdown()
        self.offer(kind.options)
        self.box.activated.connect(self._chosen)

    def offer(self, names: Iterable[str]) -> None:
        self.box.clear()
        for index, name in enumerate(names):
            self.box.addItem(name, name)
            self.box.setItemData(index, tip(self._kind.explain(name)), Qt.ItemDataRole.ToolTipRole)
        fit_list(self.box)

    def show(self, value: Any) -> None:
        super().show(value)
        self.box.setCurrentIndex(self.box.findData(value))

    def _chosen(self, index: int) -> None:
        self.enter(self.box.itemData(index))


class _Dropdown(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(25)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class SwitchField(Field):
    def __init__(self, parameter: Parameter, kind: Switch) -> None:
        super().__init__(parameter)
        self.widget = self.box = QCheckBox()
        self.box.toggled.connect(self.enter)

    def show(self, value: Any) -> None:
        super().show(value)
        self.box.setChecked(value)


_FIELDS: dict[type, Any] = {
    Number: NumberField, Whole: NumberField, Bounds: BoundsField, Choice: ChoiceField, Switch: SwitchField,
}  # fmt: skip


def field_for(parameter: Parameter, remark: str = "") -> Field:
    field: Field = _FIELDS[type(parameter.kind)](parameter, parameter.kind)
    field.setParent(field.widget)
    field.widget.setObjectName(parameter.name)
    field.widget.setAccessibleName(parameter.label)
    field.widget.setToolTip(tip(f"{parameter.help}\n{remark}".strip()))
    field.show(parameter.default)
    return field


class Form(QWidget):
    """One row for each parameter. `show_values` also decides which rows are visible."""

    edited = Signal(str, object)
    refused = Signal(str)

    def __init__(
        self,
        parameters: Iterable[Parameter],
        remarks: tuple[str, str] = ("", ""),
        sliders: Mapping[str, float] | None = None,
    ) -> None:
        """`remarks` end the tooltips of parameters that are not live, and that are. `sliders` gives their reach."""
        super().__init__()
        self.fields = {parameter.name: field_for(parameter, remarks[parameter.live]) for parameter in parameters}
        self._sliders: dict[str, QSlider] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, field in self.fields.items():
            caption = label(field.parameter.label)
            caption.setToolTip(field.widget.toolTip())
            caption.setMinimumWidth(caption_width(self))
            self._rows.addRow(caption, field.widget)
            field.edited.connect(self.edited)
            field.refused.connect(self.refused)
            if sliders and name in sliders:
                self._add_slider(field, sliders[name])

    def show_values(self, values: Mapping[str, Any]) -> None:
        for name, field in self.fields.items():
            self._rows.setRowVisible(field.widget, name in values)
            if name in values:
                field.show(values[name])
            if bar := self._sliders.get(name):
                self._rows.setRowVisible(bar, name in values)
                with QSignalBlocker(bar):
                    bar.setValue(round(100 * field.value))
        if self.parentWidget():
            self.setHidden(not values.keys() & self.fields.keys())

    def set_title(self, title: str) -> None:
        self._rows.insertRow(0, label(title, bold=True))

    def values(self) -> dict[str, Any]:
        return {name: field.value for name, field in self.fields.items()}

    def _add_slider(self, field: Field, reach: float) -> None:
        parameter = field.parameter
        bar = self._sliders[parameter.name] = slider(parameter.label, parameter.help, round(100 * reach))
        bar.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keyboard has the field above it
        bar.valueChanged.connect(lambda hundredths: field.enter(hundredths / 100))
        self._rows.addRow(bar)


def caption_width(widget: QWidget) -> int:
    """The same in every form, so that forms stacked in a panel line up."""
    return widget.fontMetrics().horizontalAdvance("Cognitive weight c1")
