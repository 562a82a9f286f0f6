"""A widget as a PNG of any size, or as an SVG."""

from PySide6.QtCore import QBuffer, QCoreApplication, QEvent, QPoint, QRect, QRectF
from PySide6.QtGui import QImage, QPaintDevice, QPainter, QRegion
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from app.charts.plot import Plot
from psocore.support.errors import InputError

MOST_PIXELS = 100_000_000


def lay_out_now() -> None:
    """Layouts normally wait for the event loop, and each level of them for the one before."""
    for _ in range(4):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)


def _paint(root: QWidget, device: QPaintDevice) -> None:
    """Widget by widget: rendered in one go, the plots would come out with wrong line widths and clipping."""

    def paint(widget: QWidget) -> None:
        area, parent = QRect(widget.mapTo(root, QPoint()), widget.size()), widget.parentWidget()
        if isinstance(parent, Plot) and widget is parent.canvas:
            parent.paint_as_shapes(painter, QRectF(area))
        elif hasattr(widget, "grabFramebuffer"):
            painter.drawImage(area, widget.grabFramebuffer())
        else:
            widget.render(painter, area.topLeft(), QRegion(), QWidget.RenderFlag.IgnoreMask)
            for child in widget.children():
                if isinstance(child, QWidget) and not child.isHidden():
                    paint(child)

    with QPainter(device) as painter:
        painter.fillRect(root.rect(), root.palette().base())
        paint(root)


def image_of(widget: QWidget, scale: float = 1.0) -> QImage:
    if not (scale >= 0.1 and widget.width() * widget.height() * scale * scale <= MOST_PIXELS):
        raise InputError(f"the scale must be at least 0.1, and the picture at most {MOST_PIXELS:,} pixels")
    image = QImage(round(widget.width() * scale), round(widget.height() * scale), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(widget.palette().base().color())  # rounding can leave an edge beyond the widget
    _paint(widget, image)
    image.setDevicePixelRatio(1)
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def svg_bytes(widget: QWidget) -> bytes:
    buffer = QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default, SVG Tiny, cannot clip
    generator.setOutputDevice(buffer)
    generator.setSize(widget.size())
    generator.setViewBox(QRect(QPoint(), widget.size()))
    generator.setResolution(widget.logicalDpiX())
    generator.setTitle("Swarmscope")
    generator.setDescription("")
    _paint(widget, generator)
    return bytes(buffer.data().data())
