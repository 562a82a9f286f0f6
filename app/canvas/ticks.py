"""The numbers and names along the edges of a picture."""

import math

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF

from app.canvas.style import Painting
from app.look import theme

_LONGEST = 7  # In characters. If a deep zoom needs longer numbers, none are shown.
_Align = Qt.AlignmentFlag


def round_values(low: float, high: float, most: float) -> list[tuple[float, str]]:
    """Returns up to about `most` round values between `low` and `high`, each with its text."""
    if not 1e-300 < (rough := (high - low) / max(1.0, most)) < 1e300:
        return []
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= rough * (1 - 1e-9))
    values = [step * count for count in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)]
    texts = [f"{value + 0.0:.12g}" if 1e-4 <= step < 1e6 else f"{value + 0.0:.4g}" for value in values]
    texts = [text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e").replace("-", "−") for text in texts]
    legible = len(set(texts)) == len(texts) and all(len(text) <= _LONGEST for text in texts)
    return list(zip(values, texts, strict=True)) if legible else []


def paint_ticks(painting: Painting, frame: QRectF, names: tuple[str, str]) -> None:
    """Paints the numbers under `frame` and to its left, and the name of each axis at its far end.

    If the x axis has no name, it gets no numbers.
    """
    painter, projection, font = painting.painter, painting.projection, theme.font(theme.SMALL)
    metrics = QFontMetricsF(font, painter.device())
    line, corners = metrics.height(), np.array([frame.bottomLeft().toTuple(), frame.topRight().toTuple()])
    (left, bottom), (right, top) = projection.to_points(corners).tolist()
    painter.setFont(font)
    painter.setPen(painting.colours("faint"))
    name_width = min(metrics.horizontalAdvance(names[0]), frame.width() / 2)
    for value, text in round_values(left, right, frame.width() / 110) if names[0] else ():
        x = projection.to_pixels(np.array([value, 0]))[0]
        if x + metrics.horizontalAdvance(text) / 2 + 8 < frame.right() - name_width:
            painter.drawText(QRectF(x - 50, frame.bottom() + 2, 100, line), _Align.AlignHCenter, text)
    short_name = metrics.horizontalAdvance(names[1]) < 2 * line
    for value, text in round_values(bottom, top, frame.height() / 110):
        y = projection.to_pixels(np.array([0, value]))[1]
        if (
            y > frame.top() + 1.5 * line * (short_name and bool(names[1]))
            and metrics.horizontalAdvance(text) < frame.left() - 4
        ):
            painter.drawText(QRectF(frame.left() - 106, y - line / 2, 100, line), _Align.AlignRight, text)
    font.setItalic(True)
    painter.setFont(font)
    across = metrics.elidedText(names[0], Qt.TextElideMode.ElideRight, frame.width() / 2)
    painter.drawText(QRectF(frame.left(), frame.bottom() + 2, frame.width(), line), _Align.AlignRight, across)
    if short_name:
        painter.drawText(QRectF(frame.left() - 106, frame.top(), 100, line), _Align.AlignRight, names[1])
    else:
        painter.drawText(QRectF(frame.left() + 6, frame.top() + 3, frame.width() / 2, line), f"↑ {names[1]}")
