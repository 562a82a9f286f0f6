"""Labels that never read their text as markup, and short ways to make buttons and layouts."""

import html
from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QWidget,
)

FAINT, ALERT = QPalette.ColorRole.PlaceholderText, QPalette.ColorRole.BrightText
STRETCH = None


def tip(text: str) -> str:
    """Tooltips wrap only as rich text, so the text is escaped."""
    return f"<p>{html.escape(text)}</p>".replace("\n", "<br>") if text else ""


def label(text: str = "", *, wrap: bool = False, bold: bool = False, role: QPalette.ColorRole | None = None) -> QLabel:
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setWordWrap(wrap)
    if role is not None:
        widget.setForegroundRole(role)
    if bold:
        embolden(widget)
    return widget


def embolden(widget: QWidget) -> None:
    font = widget.font()
    font.setBold(True)
    widget.setFont(font)


def button(text: str, help: str, clicked: Callable[[], object]) -> QPushButton:
    widget = QPushButton(text)
    widget.setToolTip(tip(help))
    widget.clicked.connect(lambda: clicked())
    return widget


def combo(help: str, shortest: int = 8) -> QComboBox:
    """It does not grow with its longest entry, and gives way in a narrow window."""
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


def slider(name: str, help: str, most: int, least: int = 0) -> QSlider:
    widget = QSlider(Qt.Orientation.Horizontal)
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


def _box(direction: QBoxLayout.Direction, items: tuple[QWidget | QLayout | None, ...], margin: int) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if item is STRETCH:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, items, margin)


def column(*items: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, items, margin)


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


class Ticker(QWidget):
    """One line that may change in every frame. Unlike a QLabel, it never makes the window lay itself out again."""

    def __init__(self, centred: bool = False) -> None:
        super().__init__()
        self._text = ""
        self._alignment = Qt.AlignmentFlag.AlignCenter if centred else Qt.AlignmentFlag.AlignVCenter
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height() + 6)

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.rect().adjusted(6, 0, -6, 0)
        with QPainter(self) as painter:
            painter.drawText(
                area,
                self._alignment,
                self.fontMetrics().elidedText(self._text, Qt.TextElideMode.ElideRight, area.width()),
            )
