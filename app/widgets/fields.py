"""An input widget for each kind of declared parameter."""

from collections.abc import Iterable
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QAbstractSpinBox, QCheckBox, QComboBox, QLineEdit, QStyleOptionComboBox, QWidget

from app.look import theme
from app.widgets.basics import tip
from app.widgets.two_lines import LINE, TwoLines
from psocore.core.given import PerParticle
from psocore.core.parameters import Bounds, Choice, Number, Parameter, Switch, Text, Texts
from psocore.problems.functions.options import OneOrEach
from psocore.support.errors import InputError
from psocore.support.wording import number

_EDITING_KEYS = [
    getattr(QKeySequence.StandardKey, name) for name in ("Copy", "Cut", "Paste", "Undo", "Redo", "SelectAll")
]
_PLAIN_SHORTCUTS = Qt.Key.Key_Period, Qt.Key.Key_Comma, Qt.Key.Key_F, Qt.Key.Key_S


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
        """Show the value that applies while none is set."""

    def enter(self, value: Any) -> None:
        if value != self.value:
            self.show(value)
            self.edited.emit(self.parameter.name, value)


class _TypedField(Field):
    line: QLineEdit
    hinted: Any = 0
    _has_hint = False

    def show(self, value: Any) -> None:
        if value != self.value or not self.line.isModified():  # leave half-typed text alone
            self.line.setText(self._text(value))
            self.line.setCursorPosition(0)
        super().show(value)

    def hint(self, value: Any) -> None:
        self.hinted, self._has_hint = value, True
        self.show(self.value)

    def _text(self, value: Any) -> str:
        value = self.hinted if value is None and self._has_hint else value
        if type(value) is float and self.parameter.slider and value == round(value, 2) and abs(value) < 100:
            return f"{value:.2f}"  # Two decimals keep the digits in place while a slider is dragged.
        if type(value) is int and self.parameter.name != "seed":
            return f"{value:,}"
        return "" if value is None else number(value, 5) if type(value) is float else self.parameter.write(value)

    def commit(self) -> None:
        text = self.line.text()
        self.line.setModified(False)
        if text == self._text(self.value):
            return
        try:
            self.enter(self.parameter.parse(text))
        except InputError as error:
            self.refused.emit(str(error))
        self.show(self.value)


def _is_a_menu_shortcut(event: QKeyEvent, field: QWidget) -> bool:
    """Returns whether the keys are a shortcut of the menu.

    A text field would otherwise use some of them for editing: on Linux, Ctrl+E moves to the end of the line.
    """
    keys = QKeySequence(event.keyCombination())
    is_for_editing = any(map(event.matches, _EDITING_KEYS))
    has_control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
    return has_control and not is_for_editing and any(keys in each.shortcuts() for each in field.window().actions())


class _Line(QLineEdit):
    def event(self, event: QEvent) -> bool:
        is_override = event.type() == QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and _is_a_menu_shortcut(event, self):
            self.editingFinished.emit()
            return False
        return super().event(event)


class _Spinner(QAbstractSpinBox):
    """Unlike Qt's own spin boxes it rounds nothing, holds any size of number, and can be left empty."""

    _just_entered = False

    def __init__(self, field: "NumberField") -> None:
        super().__init__()
        self._field = field
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setButtonSymbols(self.ButtonSymbols.NoButtons)  # the arrow keys and the wheel step it

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        return self.StepEnabledFlag.StepUpEnabled | self.StepEnabledFlag.StepDownEnabled

    def stepBy(self, steps: int) -> None:
        self._field.step(steps)

    def sizeHint(self) -> QSize:
        return QSize(theme.px(60 if self._field.parameter.slider else 84), self.fontMetrics().height() + theme.px(8))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()  # the user is scrolling the panel

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self._just_entered = False
        elif (
            isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() != Qt.Key.Key_Control
        ):
            self._just_entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            step = self._just_entered and event.key() in _PLAIN_SHORTCUTS
            # These keys control the run, so the typed value is applied first.
            if step or event.key() == Qt.Key.Key_Space or _is_a_menu_shortcut(event, self):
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


class TextField(_TypedField):
    def __init__(self, parameter: Parameter, kind: Bounds | OneOrEach | Text | Texts | PerParticle) -> None:
        super().__init__(parameter)
        self.widget = self.line = _Line(placeholderText=f"such as {kind.example}" if isinstance(kind, Texts) else "")
        self.line.editingFinished.connect(self.commit)
        if isinstance(kind, Number):
            self.line.setAlignment(Qt.AlignmentFlag.AlignRight)
            self.line.setFixedWidth(theme.px(84))


class ChoiceField(Field):
    def __init__(self, parameter: Parameter, kind: Choice) -> None:
        super().__init__(parameter)
        self._kind = kind
        self.box = _Dropdown()
        self.widget = self.box
        self._entries: list[tuple[str, str]] = []
        self.only: list[str] | None = None  # The options to offer, if not all of them apply.
        self.box.activated.connect(self._chosen)

    def _offer(self, names: Iterable[str]) -> None:
        entries = [(name, self._kind.explain(name)) for name in names]
        if entries == self._entries:
            return
        self._entries = entries
        self.box.clear()
        for index, (name, help) in enumerate(entries):
            self.box.addItem(self._kind.title(name), name)
            self.box.setItemData(index, help, LINE)

    def show(self, value: Any) -> None:
        super().show(value)
        self._offer(self.only or self._kind.options)
        self.box.setCurrentIndex(self.box.findData(value))

    def show_as(self, text: str) -> None:
        self.box.shown_text = text
        self.box.update()

    def _chosen(self, index: int) -> None:
        self.enter(self.box.itemData(index))


class _Dropdown(QComboBox):
    shown_text = ""  # Shown instead of the entry's own text while the list is closed.

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMaxVisibleItems(10)
        self._entries = TwoLines(420, 56)
        self.setItemDelegate(self._entries)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(theme.px(420))
        super().showPopup()

    def initStyleOption(self, option: QStyleOptionComboBox) -> None:
        super().initStyleOption(option)
        text = self.shown_text or option.currentText or "custom"
        option.currentText = self.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideRight, self.width() - theme.px(34)
        )

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class SwitchField(Field):
    def __init__(self, parameter: Parameter, kind: Switch) -> None:
        super().__init__(parameter)
        self.widget = self.box = QCheckBox()
        self.box.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.box.toggled.connect(self.enter)

    def show(self, value: Any) -> None:
        super().show(value)
        self.box.setChecked(value)


_FIELDS: dict[type, Any] = {
    Number: NumberField, Bounds: TextField, Text: TextField, Texts: TextField, PerParticle: TextField,
    OneOrEach: TextField, Choice: ChoiceField, Switch: SwitchField,
}  # fmt: skip


def field_for(parameter: Parameter, remark: str = "") -> Field:
    field: Field = next(_FIELDS[kind] for kind in type(parameter.kind).__mro__ if kind in _FIELDS)(
        parameter, parameter.kind
    )
    field.setParent(field.widget)
    field.widget.setAccessibleName(parameter.label)
    field.widget.setToolTip(tip(f"{parameter.help}\n{remark}".strip()))
    field.show(parameter.default)
    return field
