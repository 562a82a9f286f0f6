"""Labels that never read their text as markup, and short ways to make buttons and layouts."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSlider,
    QToolButton,
    QWidget,
)

from app.look import icons, theme
from app.widgets.keys import with_native_keys

W = TypeVar("W", bound=QWidget)
STRETCH = None


def tip(text: str) -> str:
    """Returns the text as a tooltip. Qt wraps only rich text, so the text is escaped and made into HTML."""
    return f"<p>{html.escape(with_native_keys(text))}</p>".replace("\n", "<br>") if text else ""


def styled(widget: W, role: str = "", name: str = "") -> W:
    """Give it a role, or a name, that resources/style.qss knows."""
    widget.setProperty("role", role)
    if name:
        widget.setObjectName(name)
    return widget


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    widget = styled(QLabel(text), role)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    if wrap:
        widget.setMinimumWidth(1)  # a long path must not widen the window
    return widget


def button(text: str, help: str, clicked: Callable[[], object], role: str = "") -> QPushButton:
    widget = styled(QPushButton(text), role)
    widget.setToolTip(tip(help))
    widget.setAutoDefault(False)
    # A click gives it no focus, so the focus ring shows only where the keyboard is.
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.clicked.connect(lambda: clicked())
    return widget


def icon_button(icon: str, help: str, text: str = "", colour: str = icons.GREY) -> QToolButton:
    """Makes a button with an icon. If `text` is given, it stands under the icon and the button looks like a tool."""
    widget = styled(QToolButton(), "tool" if text else "icon")
    widget.setIcon(icons.icon(icon, colour))
    widget.setIconSize(QSize(theme.px(20), theme.px(20)) if text else QSize(theme.px(16), theme.px(16)))
    widget.setText(text)
    widget.setToolButtonStyle(
        Qt.ToolButtonStyle.ToolButtonTextUnderIcon if text else Qt.ToolButtonStyle.ToolButtonIconOnly
    )
    widget.setToolTip(tip(help))
    widget.setAccessibleName(text or help)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return widget


def frame(layout: QLayout, name: str = "card") -> QFrame:
    widget = styled(QFrame(), name=name)
    widget.setLayout(layout)
    return widget


def combo(help: str, shortest: int = 8) -> QComboBox:
    """Makes a combo box that does not grow with its longest entry, and can shrink in a narrow window."""
    widget = QComboBox()
    widget.setToolTip(tip(help))
    widget.setAccessibleName(help)
    widget.setMaxVisibleItems(25)
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(shortest)
    widget.setMinimumWidth(3 * widget.fontMetrics().height())
    return widget


def fit_list(box: QComboBox) -> None:
    """Make its list wide enough for the entries that it has now."""
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)


class _Slider(QSlider):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # The user is scrolling the panel, and does not want to change this value.


def slider(name: str, help: str, most: int, least: int = 0) -> QSlider:
    widget = _Slider(Qt.Orientation.Horizontal)
    widget.setRange(least, most)
    widget.setAccessibleName(name)
    widget.setToolTip(tip(help))
    return widget


def action(
    parent: QWidget,
    text: str,
    triggered: Callable[[], object],
    keys: str | QKeySequence.StandardKey = "",
    help: str = "",
) -> QAction:
    made = QAction(text, parent)
    made.setShortcut(QKeySequence(keys))
    made.setToolTip(tip(help))
    made.triggered.connect(lambda: triggered())
    return made


def _box(
    direction: QBoxLayout.Direction, items: tuple[QWidget | QLayout | None, ...], margin: int, gap: int
) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(gap)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0, gap: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, items, margin, gap)


def column(*items: QWidget | QLayout | None, margin: int = 0, gap: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, margin, gap)


def holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


class Scrolling(QScrollArea):
    """Scrolls up and down only."""

    def __init__(self, layout: QLayout | None = None) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if layout is not None:
            self.setWidget(holding(layout))
