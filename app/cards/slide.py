"""The words of a presentation: a heading over each picture, a caption, and a thin timeline."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.cards.headline import Headline
from app.cards.offer_buttons import OfferButtons
from app.look import theme
from app.look.colours import NIGHT
from app.widgets.basics import column, row
from app.widgets.form import Form
from psocore.files.scenario import SIDE_NAMES

_Align = Qt.AlignmentFlag
_WRAPPED = Qt.TextFlag.TextWordWrap


def slide_unit(widget: QWidget) -> float:
    """Sizes are given for a screen of 1920 x 1080, and multiplied by this."""
    window = widget.window()
    return min(window.height() / 1080, window.width() / 1700)


def _font(pixels: float, bold: bool = False) -> QFont:
    font = theme.font(bold=bold)
    font.setPixelSize(max(8, round(pixels)))
    return font


def paint_slide_heading(painter: QPainter, headline: Headline, above: QRectF, below: float, unit: float) -> None:
    def write(text: str, area: QRectF, colour: str, font: QFont, side: Qt.AlignmentFlag = _Align.AlignLeft) -> float:
        metrics = QFontMetricsF(font)
        painter.setFont(font)
        painter.setPen(NIGHT(colour))
        painter.drawText(
            area, side | _Align.AlignVCenter, metrics.elidedText(text, Qt.TextElideMode.ElideRight, area.width())
        )
        return metrics.horizontalAdvance(text)

    colour = "ink" if headline.side is None else f"side-{headline.side}"
    title = headline.label if headline.side is None else f"{SIDE_NAMES[headline.side]}  {headline.label}"
    above = above.adjusted(0, 10 * unit, 0, 0)
    taken = write(f"{headline.measure} {headline.best}", above, "ink", _font(32 * unit), _Align.AlignRight)
    left = above.adjusted(0, 0, -taken - 20 * unit, 0)
    fonts = [_font(size * unit, bold=True) for size in range(32, 23, -2)]
    fitting = (font for font in fonts if QFontMetricsF(font).horizontalAdvance(title) <= left.width())
    write(title, left, colour, next(fitting, fonts[-1]))
    under = QRectF(above.left(), below, above.width(), 38 * unit)
    taken = write(headline.odds, under, colour, _font(29 * unit))
    if taken + QFontMetricsF(_font(29 * unit)).horizontalAdvance(f"  {headline.optimum}") <= under.width():
        write(headline.optimum, under, "faint", _font(29 * unit), _Align.AlignRight)


class Caption(QWidget):
    """A sentence or two and, under them, the verdict."""

    text, colour, verdict = "", "ink", ""

    def present(self, text: str, colour: str = "ink", verdict: str = "") -> None:
        if (text, colour, verdict) != (self.text, self.colour, self.verdict):
            self.text, self.colour, self.verdict = text, colour, verdict
            self.setAccessibleName(f"{text} {verdict}".strip())
            self.update()

    def fitting_font(self) -> QFont:
        """As large as lets all of it be seen, and a little smaller where that saves a line."""
        fonts = [_font(size * slide_unit(self)) for size in range(38, 15, -1)]
        usual = min(fonts[:6], key=lambda font: round(sum(self._heights(font)) / QFontMetricsF(font).height()))
        return next((font for font in (usual, *fonts) if sum(self._heights(font)) <= self.height()), fonts[-1])

    def _heights(self, font: QFont) -> list[float]:
        metrics, area = QFontMetricsF(font), QRectF(self.rect())
        return [
            metrics.boundingRect(area, _WRAPPED, each).height() if each else 0 for each in (self.text, self.verdict)
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        font = self.fitting_font()
        heights = self._heights(font)
        top = max(0, (self.height() - sum(heights)) / 2)
        with QPainter(self) as painter:
            painter.setFont(font)
            for text, colour, height in zip((self.text, self.verdict), (self.colour, "good"), heights, strict=True):
                painter.setPen(NIGHT(colour))
                painter.drawText(QRectF(0, top, self.width(), height), _Align.AlignCenter | _WRAPPED, text)
                top += height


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
                painter.setPen(QPen(NIGHT(colour), 5 * unit))
                painter.drawLine(line.topLeft(), end)
            painter.setBrush(NIGHT("ink"))
            painter.drawEllipse(here, 7 * unit, 7 * unit)
            painter.setFont(_font(24 * unit))
            painter.setPen(NIGHT("faint"))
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
        self.setLayout(column(self.caption, self._row, gap=0))

    def fit_to_window(self) -> None:
        unit = slide_unit(self)
        self.caption.setFixedHeight(round(122 * unit))
        self.timeline.setMinimumSize(round(330 * unit), max(round(52 * unit), theme.px(44)))
        self.slider.setFixedWidth(theme.px(200))
        self.offers.setStyleSheet(f"QPushButton {{ font-size: {max(round(24 * unit), theme.px(13))}px; }}")
        self.setContentsMargins(round(70 * unit), 0, round(70 * unit), 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_to_window()
