"""What the docks share."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDockWidget, QLayout, QWidget

from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.widgets.basics import Scrolling, tip
from app.widgets.throttle import Throttle


class _Body(Scrolling):
    def sizeHint(self) -> QSize:
        return QSize(comfortable_width(self), 300)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 28), 120)


def comfortable_width(widget: QWidget) -> int:
    digit = widget.fontMetrics().horizontalAdvance("0")
    return max(28 * digit, min(40 * digit, widget.window().width() // 4))


class Dock(QDockWidget):
    """It is filled when it is first shown, and drawn only while it is visible."""

    def __init__(self, name: str, title: str, help: str, tabs: list[ProblemTab]) -> None:
        super().__init__(title)
        self.setObjectName(name)
        self.setAllowedAreas(Qt.DockWidgetArea.RightDockWidgetArea)
        self.toggleViewAction().setToolTip(tip(help))
        self.tab = tabs[0]
        self._update = Throttle(self, 100, self._draw_if_visible)
        for tab in tabs:
            for signal in (tab.session.frame_changed, tab.session.choices_changed, tab.display_changed):
                signal.connect(self.refresh)

    def build(self) -> QLayout:
        raise NotImplementedError

    def draw(self, frame: Frame, side: int) -> None:
        """Show the current state."""

    def follow(self, tab: ProblemTab) -> None:
        self.tab = tab
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            self._update.request()

    def reveal(self) -> None:
        self.show()
        self.raise_()

    def showEvent(self, event: QShowEvent) -> None:
        if self.widget() is None:
            self.setWidget(_Body(self.build()))
        self._update.request()

    def _draw_if_visible(self) -> None:
        session = self.tab.session
        if self.isVisible() and session.frame is not None:
            self.draw(session.frame, session.shown_side)
