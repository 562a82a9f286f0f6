"""A widget as a PNG of any size, or as an SVG."""

from collections.abc import Iterator
from contextlib import contextmanager

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QCoreApplication, QEvent, QPoint, QRect
from PySide6.QtGui import QImage, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from app.views.plot import Plot
from psocore.errors import InputError

MOST_PIXELS = 100_000_000


def lay_out_now() -> None:
    """Layouts normally wait for the event loop, and each level of them for the one before."""
    for _ in range(4):
        QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.MetaCall)


@contextmanager
def _drawn_as_shapes(widget: QWidget, line_scale: float) -> Iterator[None]:
    """On screen, dots are stamped from small pixmaps, and line widths are in device pixels."""
    plots = [plot for plot in (widget, *widget.findChildren(Plot)) if isinstance(plot, Plot)]
    marks = [mark for plot in plots for mark in plot.marks if isinstance(mark, pg.ScatterPlotItem)]
    for mark in marks:
        mark.setExportMode(True, {"antialias": True})
    try:
        yield
    finally:
        for mark in marks:
            mark.setExportMode(False)


def _paint(widget: QWidget, device: QPaintDevice) -> None:
    with _drawn_as_shapes(widget, 1), QPainter(device) as painter:
        widget.render(painter, QPoint())


def image_of(widget: QWidget, scale: float = 1.0) -> QImage:
    if not (scale >= 0.1 and widget.width() * widget.height() * scale * scale <= MOST_PIXELS):
        raise InputError(f"the scale must be at least 0.1, and the picture at most {MOST_PIXELS:,} pixels")
    image = QImage(round(widget.width() * scale), round(widget.height() * scale), QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(widget.palette().base().color())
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
