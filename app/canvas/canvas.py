"""The widget that shows a view. The wheel zooms and dragging pans, unless a tool takes the mouse."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QNativeGestureEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.canvas.camera import Camera
from app.canvas.labels import Tag
from app.canvas.marks import Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.canvas.view import View
from psocore.support.arrays import Array

_LINGER_MILLISECONDS = 25
_REST_MILLISECONDS = 150


class Gesture(Protocol):
    """One use of the mouse, from the press of a button to its release. Points are in the units of the view."""

    def drag(self, point: Array) -> None: ...

    def linger(self) -> None:
        """Called regularly while the button is held."""

    def release(self) -> None: ...


def pinch_factor(event: QEvent) -> float | None:
    """Returns the zoom factor of a pinch on a trackpad, or None for any other event.

    Windows sends a pinch as a turn of the wheel instead.
    """
    if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
        return max(0.1, 1 + event.value())
    return None


class Canvas(QWidget):
    clicked = Signal(object)  # Carries the point of a click that began no gesture.

    def __init__(self, view: View, camera: Camera) -> None:
        super().__init__()
        self.view, self.camera = view, camera
        self.begin_gesture: Callable[[Array, Qt.MouseButton], Gesture | None] = lambda point, button: None
        self.brush = 0.0  # the radius in pixels of a ring around the mouse
        self.gesture: Gesture | None = None
        self._mouse: QPointF | None = None
        self._panning = False
        self._pressed_at: QPointF | None = None
        self._backdrop: tuple[object, QPixmap] | None = None
        self._lingering = QTimer(self, interval=_LINGER_MILLISECONDS)
        self._lingering.timeout.connect(lambda: self.gesture and self.gesture.linger())
        self._moving = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._moving.timeout.connect(self.update)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setMinimumSize(120, 90)
        self.setMouseTracking(True)
        view.changed.connect(self.update)
        camera.moved.connect(self._camera_moved)

    @property
    def projection(self) -> Projection:
        return self.view.projection(QRectF(self.rect()), self.camera.box)

    def marks(self) -> list[Mark]:
        """Returns all marks that are on screen, including those of the backdrop."""
        return [*self.view.backdrop(self.projection), *self.view.marks(self.projection)]

    def hover_text(self) -> str:
        if self._mouse is None or self.gesture or self._panning:
            return ""
        return self.view.hover_text(self._point(self._mouse), self.projection)

    def zoom(self, factor: float, about: Array | None = None) -> None:
        if self.view.is_zoomable:
            self.camera.zoom(factor, self.view.whole(), about)

    def show_all(self) -> None:
        self.camera.taken_over.emit()
        self.camera.look_at(None)

    def end_gesture(self) -> None:
        self._lingering.stop()
        gesture, self.gesture, self._panning = self.gesture, None, False
        if gesture:
            gesture.release()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, projection, area = self.view, self.projection, QRectF(self.rect())
        view.look_at(projection, self.devicePixelRatioF(), self._moving.isActive() or self.gesture is not None)
        backdrop = self._painted_backdrop(projection)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, backdrop)
            painting = view.painting(painter, area, projection)
            for mark in view.marks(projection):
                mark.paint(painting)
            if self._mouse is not None and self.brush:
                painter.setPen(Style("", "ink", 1.5, opacity=0.8, dashed=True).pen(view.colours))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(self._mouse, self.brush, self.brush)
            if self._mouse is not None and (text := self.hover_text()):
                Tag(Style("", "ink", 10 + self.brush), text, self._point(self._mouse), -1j).paint(
                    painting._replace(taken=[])
                )

    def _painted_backdrop(self, projection: Projection) -> QPixmap:
        ratio = self.devicePixelRatioF()
        key = self.view.backdrop_version, projection, ratio
        if self._backdrop is None or self._backdrop[0] != key:
            pixmap = QPixmap(self.size() * ratio)
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(self.view.colours("paper"))
            with QPainter(pixmap) as painter:
                painting = self.view.painting(painter, QRectF(self.rect()), projection)
                self.view.paint_backdrop(painting, zoomed=self.camera.box is not None)
            self._backdrop = key, pixmap
        return self._backdrop[1]

    def _camera_moved(self) -> None:
        self.camera.box = self.camera.box and self.view.limited(self.camera.box)
        self._moving.start()
        self.update()

    def _point(self, spot: QPointF) -> Array:
        return self.projection.to_points(np.array(spot.toTuple()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.end_gesture()
        self._mouse = self._pressed_at = event.position()
        if event.button() != Qt.MouseButton.MiddleButton:
            self.gesture = self.begin_gesture(self._point(self._mouse), event.button())
        self._panning = self.gesture is None and self.view.is_zoomable
        if self.gesture:
            self._lingering.start()
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        last, self._mouse = self._mouse, event.position()
        if self.gesture:
            self.gesture.drag(self._point(self._mouse))
        elif self._panning and last is not None:
            self.camera.pan(self._point(last) - self._point(self._mouse), self.view.whole())
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.gesture and event.position() != self._mouse:
            self.mouseMoveEvent(event)
        is_still = self._pressed_at is not None and (event.position() - self._pressed_at).manhattanLength() <= 4
        if is_still and self.gesture is None and event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit(self._point(event.position()))
        if self.gesture and not self.brush:
            self._mouse = None  # Otherwise the hover text would cover what the click has just shown.
        self.end_gesture()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self._panning:
            self.show_all()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and (factor := pinch_factor(event)):
            self.zoom(factor, self._point(event.position()))
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.25 ** (event.angleDelta().y() / 120), self._point(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        if not self.gesture:
            self._mouse = None
            self.update()

    def hideEvent(self, event: QEvent) -> None:
        self.end_gesture()
