"""The words of a presentation: a heading over each picture, a caption, and a thin timeline."""

import re

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.canvas.legend import Legend
from app.cards.headline import Headline
from app.cards.offer_buttons import OfferButtons
from app.look import theme
from app.widgets.basics import column, row
from app.widgets.form import Form
from psocore.files.scenario import SIDE_NAMES

_Align = Qt.AlignmentFlag
_WRAPPED = Qt.TextFlag.TextWordWrap


def slide_unit(widget: QWidget) -> float:
    """Returns the factor that scales a size for a screen of 1920 x 1080 to this widget's window."""
    window = widget.window()
    return min(window.height() / 1080, window.width() / 1700)


def _font(pixels: float, bold: bool = False) -> QFont:
    font = theme.font(bold=bold)
    font.setPixelSize(max(8, round(pixels)))
    return font


def in_two_lines(text: str, font: QFont, width: float) -> str:
    """Puts a line break into a text that needs two lines: between two sentences if it can, or else near the middle."""
    length = QFontMetricsF(font).horizontalAdvance
    if length(text) <= width:
        return text
    longer_line = {at: max(length(text[:at]), length(text[at + 1 :])) for at, c in enumerate(text) if c == " "}
    spaces = [at for at in longer_line if longer_line[at] < 0.98 * width]  # A PDF sets text a little wider.
    best = min(spaces, key=lambda at: (text[at - 1] not in ".?!", longer_line[at]), default=None)
    return text if best is None else f"{text[:best]}\n{text[best + 1 :]}"


def paint_slide_heading(painter: QPainter, headline: Headline, above: QRectF, below: float, unit: float) -> None:
    def write(text: str, area: QRectF, colour: str, font: QFont, side: Qt.AlignmentFlag = _Align.AlignLeft) -> float:
        metrics = QFontMetricsF(font)
        painter.setFont(font)
        painter.setPen(theme.stage()(colour))
        painter.drawText(
            area, side | _Align.AlignVCenter, metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
        )
        return metrics.horizontalAdvance(text)

    colour = "ink" if headline.side is None else f"side-{headline.side}"
    title = headline.label if headline.side is None else f"{SIDE_NAMES[headline.side]}  {headline.label}"
    above = above.adjusted(0, 10 * unit, 0, 0)
    size = min(32 * unit, above.width() / 21)
    write(f"{headline.measure} {headline.best}", above, "ink", _font(0.9 * size), _Align.AlignRight)
    # The room for the number is fixed, so that the title keeps its size while the number changes.
    reserved = QFontMetricsF(_font(0.9 * size)).horizontalAdvance(f"{headline.measure} 0.00 × 10⁻¹⁰")
    left = above.adjusted(0, 0, -reserved - 8 * unit, 0)
    needed = QFontMetricsF(_font(size, bold=True)).horizontalAdvance(title)
    write(title, left, colour, _font(int(size * max(0.7, min(1, left.width() / max(1, needed)))), bold=True))
    write(headline.tally, QRectF(above.left(), below, above.width(), 38 * unit), colour, _font(0.88 * size))


class Caption(QWidget):
    """Shows a sentence or two, and the verdict under them. Each has a fixed area, so neither moves the other."""

    text, colour, verdict = "", "ink", ""
    has_verdict = False  # Whether there is a verdict now, or will be one at the end of this step.

    def present(self, text: str, colour: str = "ink", verdict: str = "", has_verdict: bool = False) -> None:
        if (text, colour, verdict, has_verdict) != (self.text, self.colour, self.verdict, self.has_verdict):
            self.text, self.colour, self.verdict, self.has_verdict = text, colour, verdict, has_verdict
            self.setAccessibleName(f"{text} {verdict}".strip())
            self.update()

    def areas(self) -> tuple[QRectF, QRectF]:
        whole, split = QRectF(self.rect()), self.height() * (0.58 if self.has_verdict else 1)
        gap = 10 * slide_unit(self)  # This keeps the words apart from the legend above them.
        return whole.adjusted(0, gap, 0, split - self.height()), whole.adjusted(0, split, 0, 0)

    def fitting_font(self, text: str, area: QRectF, largest: int) -> QFont:
        """Returns the largest font in which the text fits.

        Digits are measured as zeros, so new numbers keep the font.
        """
        fonts, text = [_font(size * slide_unit(self)) for size in range(largest, 15, -1)], re.sub("[0-9]", "0", text)
        fitting = (
            font for font in fonts if QFontMetricsF(font).boundingRect(area, _WRAPPED, text).height() <= area.height()
        )
        return next(fitting, fonts[-1])

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            parts = zip((self.text, self.verdict), (self.colour, "good"), self.areas(), (37, 27), strict=True)
            for text, colour, area, largest in parts:
                painter.setFont(font := self.fitting_font(text, area, largest))
                painter.setPen(theme.stage()(colour))
                painter.drawText(area, _Align.AlignCenter | _WRAPPED, in_two_lines(text, font, area.width()))


class ThinTimeline(QWidget):
    sought = Signal(int)

    epoch, reach, words = 0, 1, ""

    def present(self, epoch: int, reach: int, words: str) -> None:
        self.epoch, self.reach, self.words = epoch, max(1, reach), words
        self.update()

    def _line(self) -> QRectF:
        room = QFontMetricsF(_font(24 * slide_unit(self))).horizontalAdvance(
            "".join("0" if c.isdigit() else c for c in self.words)
        )
        return QRectF(12, self.height() / 2, max(1, self.width() - room - 50), 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        line, unit = self._line(), slide_unit(self)
        here = QPointF(line.left() + line.width() * self.epoch / self.reach, line.top())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for colour, end in (("hover", line.topRight()), ("ink", here)):
                painter.setPen(QPen(theme.stage()(colour), 5 * unit))
                painter.drawLine(line.topLeft(), end)
            painter.setBrush(theme.stage()("ink"))
            painter.drawEllipse(here, 7 * unit, 7 * unit)
            painter.setFont(_font(24 * unit))
            painter.setPen(theme.stage()("faint"))
            painter.drawText(self.rect(), _Align.AlignRight | _Align.AlignVCenter, self.words)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.sought.emit(round((event.position().x() - self._line().left()) / self._line().width() * self.reach))


class SlideFoot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.caption, self.timeline, self.offers, self.slider = Caption(), ThinTimeline(), OfferButtons(), Form()
        self.timeline.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._row = row(self.slider, self.offers, self.timeline, gap=18)
        self.legend = Legend(theme.stage)
        self.setLayout(column(self.legend, self.caption, self._row, gap=0))

    def fit_to_window(self) -> None:
        unit = slide_unit(self)
        self.caption.setFixedHeight(round(150 * unit))
        self.legend.setFixedHeight(theme.px(24))
        self.timeline.setMinimumSize(round(330 * unit), max(round(52 * unit), theme.px(44)))
        self.slider.setFixedWidth(theme.px(200))
        self.offers.setStyleSheet(f"QPushButton {{ font-size: {max(round(24 * unit), theme.px(13))}px; }}")
        self.setContentsMargins(round(40 * unit), 0, round(40 * unit), 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_to_window()
