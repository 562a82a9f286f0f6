"""The marks that make up a picture. Each holds its places in the units of the problem, and can paint itself."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol, cast

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPainterPath, QPen
from shiboken6 import Shiboken

from app.canvas.projection import Box, cut_to
from app.canvas.style import Painting, Style, polygon, sprite
from psocore.support.arrays import Array

_MOST_WIDE_PIXELS = 30_000  # lines that add up to more are drawn as hairlines, which is many times quicker
_MOST_SPRITES = 3_000
_LONGEST_TRAIL = 110.0  # In pixels. Longer trails would hide the map.


class Mark(Protocol):
    @property
    def style(self) -> Style: ...

    def paint(self, painting: Painting) -> None: ...


def _prepare_for_images(painter: QPainter) -> None:
    """Sets an opaque pen and brush, because in a PDF, Qt gives an image the opacity of one of them."""
    painter.setPen(Qt.GlobalColor.black)
    painter.setBrush(Qt.GlobalColor.black)


class Dots(NamedTuple):
    style: Style
    points: Array

    def paint(self, painting: Painting) -> None:
        painter, style, area = painting.painter, self.style, painting.area.adjusted(-20, -20, 20, 20)
        spots = painting.projection.to_pixels(self.points.reshape(-1, 2))
        spots = spots[((spots > (area.left(), area.top())) & (spots < (area.right(), area.bottom()))).all(axis=1)]
        if len(spots) <= 4 and style.size >= 15:  # a landmark, which no label may cover
            painting.taken.extend(QRectF(x - 9, y - 9, 18, 18) for x, y in spots.tolist())
        if painting.as_shapes:
            style.stamp(painter, painting.colours, spots.tolist(), painting.scale)
        elif len(spots) > _MOST_SPRITES or style.size <= 3:
            painter.setPen(
                QPen(painting.colours(style.colour, style.opacity), min(style.size, 4) * painting.scale * 0.8)
            )
            painter.drawPointsNp(*np.ascontiguousarray(spots.T))
        else:
            picture, draw = (
                sprite(style, painting.colours, painting.scale, painter.device().devicePixelRatioF()),
                painter.drawPixmap,
            )
            painter.save()
            _prepare_for_images(painter)
            for x, y in np.rint(spots - picture.deviceIndependentSize().width() / 2).astype(int).tolist():
                draw(x, y, picture)
            painter.restore()


def _segments(painting: Painting, starts: Array, ends: Array) -> tuple[Array, Array, Array]:
    starts, ends = (painting.projection.to_pixels(each.reshape(-1, 2)) for each in (starts, ends))
    return cut_to(painting.area.adjusted(-20, -20, 20, 20), starts, ends)


def _draw_lines(painting: Painting, style: Style, starts: Array, ends: Array) -> None:
    if not painting.as_shapes and abs(ends - starts).sum() > _MOST_WIDE_PIXELS:
        style = style._replace(size=1)
    painting.painter.setPen(style.pen(painting.colours, painting.scale))
    if len(starts):
        rows = np.ascontiguousarray(np.hstack([starts, ends]), float)  # Qt reads these in place, as an array of lines
        painting.painter.drawLines(cast(QLineF, Shiboken.wrapInstance(rows.ctypes.data, QLineF)), len(rows))


class Lines(NamedTuple):
    style: Style
    starts: Array
    ends: Array

    @classmethod
    def through(cls, style: Style, points: Array) -> Lines:
        """Returns a line through the points, with a gap wherever a point is NaN."""
        defined = ~np.isnan(points[:-1] + points[1:]).any(axis=1)
        return cls(style, points[:-1][defined], points[1:][defined])

    @classmethod
    def around(cls, style: Style, box: Box) -> Lines:
        low, high = box
        return cls.through(style, np.array([low, (high[0], low[1]), high, (low[0], high[1]), low]))

    @classmethod
    def across(cls, style: Style, paths: Array) -> Lines:
        """Returns one line through each path. `paths` has the shape (…, places, 2)."""
        return cls(style, paths[..., :-1, :], paths[..., 1:, :])

    def paint(self, painting: Painting) -> None:
        _draw_lines(painting, self.style, *_segments(painting, self.starts, self.ends)[:2])


class Arrows(NamedTuple):
    style: Style
    starts: Array
    ends: Array
    aside: float = 0  # The arrow is shifted this many pixels to its left, so that it does not hide another.

    def paint(self, painting: Painting) -> None:
        painter, style = painting.painter, self.style
        starts, ends, _ = _segments(painting, self.starts, self.ends)
        lengths = np.hypot(*(ends - starts).T)[:, None]
        along = (ends - starts) / np.maximum(lengths, 1e-9)
        left = along[:, ::-1] * (1, -1)
        starts, ends = starts + self.aside * painting.scale * left, ends + self.aside * painting.scale * left
        head = np.minimum((4 + 2.8 * style.size) * painting.scale, lengths * 0.7)
        necks = ends - head * along
        heads = np.stack([ends, necks + 0.42 * head * left, necks - 0.42 * head * left], axis=1).tolist()
        if style.outline:
            _draw_lines(painting, Style("", style.outline, style.size + 2.4, opacity=0.8), starts, necks)
        painter.setPen(QPen(painting.colours(style.outline, 0.8), 1) if style.outline else Qt.PenStyle.NoPen)
        painter.setBrush(style.brush(painting.colours))
        for corners in heads:
            painter.drawConvexPolygon(polygon(corners))
        _draw_lines(painting, style, starts, necks + 0.2 * head * along)
        if len(starts) == 1:
            for x, y in np.linspace(starts[0], ends[0], 2 + int(lengths[0, 0] / 8)).tolist():
                painting.taken.append(QRectF(x - 3, y - 3, 6, 6))


class Trails(NamedTuple):
    """The particles' trails. Each has the style's width at the particle, and narrows to nothing at its tail."""

    style: Style
    paths: Array  # (places from the tail onward, particles, 2)

    def paint(self, painting: Painting) -> None:
        spots = np.clip(painting.projection.to_pixels(self.paths), -1e15, 1e15)
        room = np.full(spots.shape[1], _LONGEST_TRAIL * painting.scale)
        lengths = np.empty((len(spots) - 1, spots.shape[1]))
        steps = np.diff(spots, axis=0)
        for index in reversed(range(len(steps))):  # from the head back, for as far as a trail may reach
            whole = np.hypot(*steps[index].T)
            lengths[index] = np.minimum(whole, room)
            spots[index] = spots[index + 1] - steps[index] * (lengths[index] / np.maximum(whole, 1e-9))[:, None]
            room = room - lengths[index]
        widths = np.cumsum([0 * lengths[0], *lengths], axis=0) / np.maximum(lengths.sum(axis=0), 1e-9)
        long = lengths > 3
        starts, ends, seen = cut_to(painting.area, spots[:-1][long], spots[1:][long])
        left = (ends - starts)[:, ::-1] * (1, -1) * self.style.size * painting.scale / 2
        left /= np.maximum(np.hypot(*(ends - starts).T), 1e-9)[:, None]
        behind, ahead = (left * each[long][seen, None] for each in (widths[:-1], widths[1:]))
        painter = painting.painter
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.style.brush(painting.colours))
        for corners in np.stack([starts + behind, ends + ahead, ends - ahead, starts - behind], axis=1).tolist():
            painter.drawConvexPolygon(polygon(corners))


class Areas(NamedTuple):
    style: Style
    outlines: Sequence[Array]

    def paint(self, painting: Painting) -> None:
        path = QPainterPath()
        for outline in self.outlines:
            path.addPolygon(polygon(np.clip(painting.projection.to_pixels(outline), -1e6, 1e6).tolist()))
        painting.painter.fillPath(path, self.style.brush(painting.colours))


class Circles(NamedTuple):
    """Filled circles. Unlike the sizes of `Dots`, their radii are in the units of the problem."""

    style: Style
    centres: Array
    radii: Array

    def paint(self, painting: Painting) -> None:
        painter, projection = painting.painter, painting.projection
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.style.brush(painting.colours))
        circles = np.hstack([projection.to_pixels(self.centres), self.radii[:, None] / np.abs(projection.pixel)])
        for x, y, across, up in circles[(abs(circles) < 1e6).all(axis=1)].tolist():
            painter.drawEllipse(QPointF(x, y), across, up)


class Picture(NamedTuple):
    style: Style
    image: QImage  # its first row is the top
    box: Box
    is_smooth: bool = True

    def paint(self, painting: Painting) -> None:
        """Paints the image. Only the part in view is scaled, so that a deep zoom stays quick."""
        (low, high), size = self.box, np.array([self.image.width(), self.image.height()])
        seen = painting.projection.rect_of(self.box).intersected(painting.area)
        if seen.isEmpty():
            return
        corners = painting.projection.to_points(np.array([seen.topLeft().toTuple(), seen.bottomRight().toTuple()]))
        first, last = (abs(corners - (low[0], high[1])) / abs(high - low) * size).tolist()
        painter = painting.painter
        painter.save()
        _prepare_for_images(painter)
        painter.setOpacity(self.style.opacity)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, self.is_smooth)
        painter.drawImage(seen, self.image, QRectF(QPointF(*first), QPointF(*last)))
        painter.restore()
