"""The drawing as a picture."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter

from app.editor.canvas import EditorCanvas
from app.editor.drawing import Drawing
from app.editor.view import DrawingView
from app.export.options import ask_picture
from app.export.pictures import picture_bytes
from app.look.colours import LIGHT, NIGHT
from psocore.files.text import write_file

_SIDE = 700


class _Sheet(NamedTuple):
    view: DrawingView
    size: QSize = QSize(_SIDE, _SIDE)

    def paint(self, painter: QPainter, pixel_ratio: float) -> None:
        area = QRectF(0, 0, _SIDE, _SIDE)
        painter.fillRect(area, self.view.colours("paper"))
        self.view.paint_whole(painter, area, None, pixel_ratio)


def picture(canvas: EditorCanvas, drawing: Drawing) -> str:
    if not (chosen := ask_picture(canvas.window(), drawing.name, QSize(_SIDE, _SIDE), offer_caption=False)):
        return ""
    path, options = chosen
    view = DrawingView(drawing, LIGHT if options.on_white else NIGHT)
    view.grid, view.background, view.solution = canvas.view.grid, canvas.view.background, canvas.view.solution
    view.fit()
    write_file(path, picture_bytes(_Sheet(view), path.suffix, options.amount / _SIDE))
    return f"Saved {path}."
