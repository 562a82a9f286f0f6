"""The widget for a view that is laid out like a table. Mouse and key events go to the view first."""

from typing import Any

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent

from app.canvas.camera import Camera
from app.canvas.canvas import Canvas
from app.views.table_view import TableView

_NOTCH = 120  # This is one notch of a mouse wheel. A trackpad sends it in many small parts.


class TableCanvas(Canvas):
    def __init__(self, view: TableView[Any]) -> None:
        super().__init__(view, Camera(view))
        self._table, self._turned, self._has_ring = view, 0, False
        self.setMinimumSize(0, 0)
        self.setAccessibleName(view.accessible_name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if view.takes_keys else Qt.FocusPolicy.NoFocus)

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._has_ring and self.hasFocus():
            with QPainter(self) as painter:
                painter.setPen(self.view.colours("link"))
                painter.drawRoundedRect(self.rect().adjusted(3, 0, -4, -2), 6, 6)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Shows the focus ring only when the focus came from the keyboard, not from a click."""
        self._has_ring = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        super().focusInEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or not self._table.click(event.position(), self.area):
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_clickable = self._table.hover(event.position(), self.area)
        self.setCursor(Qt.CursorShape.PointingHandCursor if is_clickable else Qt.CursorShape.ArrowCursor)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._table.hover(None, self.area)
        super().leaveEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._turned += event.angleDelta().x() + event.angleDelta().y()
        if abs(self._turned) >= _NOTCH:
            self._table.turn_page(-1 if self._turned > 0 else 1, self.area)
            self._table.hover(event.position(), self.area)
            self._turned = 0

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._table.press_key(Qt.Key(event.key()), self.area):
            super().keyPressEvent(event)
