"""The editor's canvas. The wheel zooms and the middle button pans; the other buttons go to the tools."""

from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QImageReader, QMouseEvent

from app.canvas.camera import Camera
from app.canvas.canvas import Canvas
from app.editor.drawing import Drawing
from app.editor.tools import DrawingContext, DrawingTool, Eraser, Pencil
from app.editor.view import DrawingView
from app.look import theme
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_RIGHT_BUTTON_BRUSH = 10
_LARGEST_PICTURE = 2000


class EditorCanvas(Canvas):
    view: DrawingView

    def __init__(self, drawing: Drawing) -> None:
        super().__init__(DrawingView(drawing, theme.stage()), Camera(drawing))
        self._drawing, self._radius = drawing, 30
        self._tool: type[DrawingTool] = Pencil
        self.begin_gesture = self._begin
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setCursor(Qt.CursorShape.CrossCursor)
        drawing.changed.connect(self.update)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self.view.colours is not theme.stage():
            self.view.colours = theme.stage()
            self.view.refresh()

    def use(self, tool: type[DrawingTool], radius: int) -> None:
        self._tool, self._radius, self.brush = tool, radius, radius * tool.has_brush

    def show_all(self) -> None:
        self.view.fit()
        super().show_all()

    def snap_to(self, grid: float | None) -> None:
        self.view.grid = grid
        self.view.refresh()

    def trace(self, path: Path | None) -> None:
        """Lays a picture under the points, scaled to fit the default drawing area. None removes the picture."""
        image = None
        if path is not None:
            reader = QImageReader(str(path))
            reader.setAutoTransform(True)
            if (image := reader.read()).isNull():
                raise InputError(f"{path}: cannot be read as a picture ({reader.errorString()})")
            if max(image.width(), image.height()) > _LARGEST_PICTURE:
                image = image.scaled(
                    _LARGEST_PICTURE,
                    _LARGEST_PICTURE,
                    Qt.AspectRatioMode.KeepAspectRatio,
                    Qt.TransformationMode.SmoothTransformation,
                )
        self.view.background = image
        self.view.refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.view.band = self.gesture.band if isinstance(self.gesture, DrawingTool) else None

    def end_gesture(self) -> None:
        self.view.band = None
        super().end_gesture()

    def _begin(self, point: Array, button: Qt.MouseButton) -> DrawingTool:
        erasing = button == Qt.MouseButton.RightButton
        context = DrawingContext(
            self._drawing, self.projection.pixel[0], _RIGHT_BUTTON_BRUSH if erasing else self._radius, self.view.grid
        )
        return (Eraser if erasing else self._tool)(context, point)
