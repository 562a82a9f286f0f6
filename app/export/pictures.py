"""Turns anything that can paint itself into a PNG of any size, an SVG or a PDF."""

from typing import Protocol

from PySide6.QtCore import QBuffer, QMarginsF, QPoint, QRect, QSize, QSizeF
from PySide6.QtGui import QGuiApplication, QImage, QPageLayout, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtSvg import QSvgGenerator

from psocore.support.errors import InputError

MOST_PIXELS = 100_000_000


class Paintable(Protocol):
    @property
    def size(self) -> QSize: ...

    def paint(self, painter: QPainter, pixel_ratio: float) -> None: ...


def image_of(subject: Paintable, scale: float = 1.0) -> QImage:
    size = subject.size
    if not (scale >= 0.1 and size.width() * size.height() * scale * scale <= MOST_PIXELS):
        raise InputError(f"the scale must be at least 0.1, and the picture at most {MOST_PIXELS:,} pixels")
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(0xFFFFFFFF)
    with QPainter(image) as painter:
        subject.paint(painter, max(1, scale))
    image.setDevicePixelRatio(1)
    return image


def _png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _svg_bytes(subject: Paintable) -> bytes:
    buffer = QBuffer()
    generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default, SVG Tiny, cannot clip
    generator.setOutputDevice(buffer)
    generator.setSize(subject.size)
    generator.setViewBox(QRect(QPoint(), subject.size))
    generator.setResolution(round(QGuiApplication.primaryScreen().logicalDotsPerInch()))
    generator.setTitle("Swarmscope")
    generator.setDescription("")
    with QPainter(generator) as painter:
        subject.paint(painter, 2)
    return bytes(buffer.data().data())


def pdf_writer(buffer: QBuffer, size: QSizeF) -> QPdfWriter:
    """Returns a writer whose pages have no margins. `size` is the size of a page in screen pixels."""
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, resolution = QPdfWriter(buffer), round(QGuiApplication.primaryScreen().logicalDotsPerInch())
    writer.setResolution(resolution)
    writer.setPageSize(QPageSize(size / resolution, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    return writer


def _pdf_bytes(subject: Paintable) -> bytes:
    writer = pdf_writer(buffer := QBuffer(), subject.size.toSizeF())
    with QPainter(writer) as painter:
        subject.paint(painter, 2)
    return bytes(buffer.data().data())


def picture_bytes(subject: Paintable, suffix: str, scale: float) -> bytes:
    """Returns the picture in the format that the file's suffix names. Only a PNG has a scale."""
    drawing = {".svg": _svg_bytes, ".pdf": _pdf_bytes}.get(suffix.lower())
    return drawing(subject) if drawing else _png_bytes(image_of(subject, scale))


def pdf_of_html(html: str) -> bytes:
    """Returns a PDF of the HTML, on A4 pages in landscape. The HTML must come from this program."""
    buffer, document = QBuffer(), QTextDocument()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, font = QPdfWriter(buffer), QGuiApplication.font()
    writer.setPageLayout(
        QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Landscape, QMarginsF())
    )
    font.setPointSize(9)
    document.setDefaultFont(font)
    document.setHtml(html)
    document.print_(writer)
    return bytes(buffer.data().data())
