"""The drawing as a picture."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter

from app.editor.canvas import EditorCanvas
from app.editor.drawing import Drawing
from app.editor.view import DrawingView
from app.export.options import Amount, ask_options
from app.export.pictures import image_of, png_bytes, svg_bytes
from app.look.colours import LIGHT, NIGHT
from app.widgets import dialogs
from psocore.files.text import write_file

_SIDE = 700


class _Sheet(NamedTuple):
    view: DrawingView
    size: QSize = QSize(_SIDE, _SIDE)

    def paint(self, painter: QPainter, pixel_ratio: float) -> None:
        area = QRectF(0, 0, _SIDE, _SIDE)
        painter.fillRect(area, self.view.colours("paper"))
        self.view.paint_whole(painter, area, None, pixel_ratio)


def picture(canvas: EditorCanvas, drawing: Drawing, suffix: str) -> str:
    width = Amount("Width in pixels", 2 * _SIDE, _SIDE // 5, 10_000) if suffix == ".png" else None
    options = ask_options(canvas.window(), "Export a picture", width, offer_caption=False)
    if not (options and (path := dialogs.path_to_save(canvas, "Export a picture", drawing.name, suffix))):
        return ""
    view = DrawingView(drawing, LIGHT if options.on_white else NIGHT)
    view.grid, view.background, view.solution = canvas.view.grid, canvas.view.background, canvas.view.solution
    view.fit()
    write_file(path, png_bytes(image_of(_Sheet(view), options.amount / _SIDE)) if width else svg_bytes(_Sheet(view)))
    return f"Saved {path}."
