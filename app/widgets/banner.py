"""Messages that do not interrupt. They float over the foot of the page, so that nothing moves under the mouse."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QBoxLayout, QFrame, QWidget

from app.look import theme
from app.widgets.basics import button, icon_button, label, row, styled
from psocore.support.errors import InputError

_LONGEST = 700
_PASSING_MILLISECONDS = 5000


class Toast(QFrame):
    """A line of text that floats over the top or the bottom of its parent."""

    def __init__(self, page: QWidget, at_top: bool = False) -> None:
        super().__init__(page)
        styled(self, name="toast")
        self._page, self._at_top = page, at_top
        self._text = label(wrap=True)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.parts: QBoxLayout = row(self._text, margin=10, gap=10)
        self.parts.setStretch(0, 1)
        self.setLayout(self.parts)
        page.installEventFilter(self)
        self.hide()

    def text(self) -> str:
        return self._text.text()

    def say(self, message: str) -> None:
        """Shows the message. An empty text hides the toast."""
        self._text.setText(message if len(message) <= _LONGEST else message[:_LONGEST] + "…")
        self.setVisible(bool(message))
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.isVisible():
            self._place()
        return False

    def _place(self) -> None:
        others = (self.parts.itemAt(index) for index in range(1, self.parts.count()))
        wanted = (
            self._text.fontMetrics().horizontalAdvance(self.text())
            + sum(each.sizeHint().width() + 10 for each in others if each)
            + 32
        )
        width = min(wanted, theme.px(660), self._page.width() - 24)
        height = self.heightForWidth(width)
        self.setGeometry(
            (self._page.width() - width) // 2, 14 if self._at_top else self._page.height() - height - 14, width, height
        )
        self.raise_()


class Banner(Toast):
    def __init__(self, page: QWidget) -> None:
        super().__init__(page)
        close = icon_button("close", "Hide this message.")
        close.clicked.connect(self.dismiss)
        self._deed: Callable[[], object] = lambda: None
        self.offer = button("", "Do as this message suggests.", lambda: self._deed())
        self.parts.addWidget(self.offer)
        self.parts.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self.passing = Toast(page, at_top=True)
        self.passing.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._fading = QTimer(self, singleShot=True, interval=_PASSING_MILLISECONDS)
        self._fading.timeout.connect(lambda: self.passing.say(""))

    def complain(self, message: str) -> None:
        self._present(message, alert=True)

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Catches an `InputError` from the block, and shows it as an error message."""
        try:
            yield
        except InputError as error:
            self.complain(str(error))

    def note(self, message: str, offer: str = "", deed: Callable[[], object] = lambda: None) -> None:
        """Shows a message until it is dismissed or replaced.

        If `offer` is given, a button with that title calls `deed`.
        """
        self._deed = deed
        self._present(message, alert=False, offer=offer)

    def mention(self, message: str) -> None:
        """Shows for a few seconds that something went well, and hides any error message."""
        self.withdraw_complaint()
        self.passing.say(message)
        self._fading.start()

    def dismiss(self) -> None:
        self.note("")

    def withdraw_complaint(self) -> None:
        if self.property("alert"):
            self.dismiss()

    def withdraw_note(self) -> None:
        """Hides the current note, unless it has a button that offers something. An error message stays."""
        if not self.property("alert") and self.offer.isHidden():
            self.dismiss()

    def _present(self, message: str, alert: bool, offer: str = "") -> None:
        self.offer.setText(offer)
        self.offer.setVisible(bool(offer))
        if alert != bool(self.property("alert")):
            self.setProperty("alert", alert)
            self.style().polish(self)
        self.say(message)
