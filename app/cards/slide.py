"""The words of a presentation: a heading over each picture, a caption, and a thin timeline."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.cards.headline import Headline
from app.cards.narration import Buttons
from app.look import theme
from app.look.colours import NIGHT
from app.widgets.basics import column, row
from app.widgets.form import Form
from psocore.files.scenario import SIDE_NAMES

_Align = Qt.AlignmentFlag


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
    write(title, above.adjusted(0, 0, -taken - 20 * unit, 0), colour, _font(32 * unit, bold=True))
    under = QRectF(above.left(), below, above.width(), 38 * unit)
    taken = write(headline.odds, under, colour, _font(29 * unit))
    if taken + QFontMetricsF(_font(29 * unit)).horizontalAdvance(f"  {headline.optimum}") <= under.width():
        write(headline.optimum, under, "faint", _font(29 * unit), _Align.AlignRight)


class Caption(QWidget):
    text, colour = "", "ink"

    def present(self, text: str, colour: str) -> None:
        if (text, colour) != (self.text, self.colour):
            self.text, self.colour = text, colour
            self.setAccessibleName(text)
            self.update()

    def fitting_font(self) -> QFont:
        """As large as lets all of it be seen."""
        area, fonts = QRectF(self.rect()), [_font(size * slide_unit(self)) for size in range(38, 15, -2)]
        heights = (
            QFontMetricsF(font).boundingRect(area, Qt.TextFlag.TextWordWrap, self.text).height() for font in fonts
        )
        return next((font for font, height in zip(fonts, heights, strict=True) if height <= area.height()), fonts[-1])

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self.fitting_font())
            painter.setPen(NIGHT(self.colour))
            painter.drawText(self.rect(), _Align.AlignCenter | Qt.TextFlag.TextWordWrap, self.text)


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
        self.caption, self.timeline, self.offers, self.slider = Caption(), ThinTimeline(), Buttons(), Form()
        self.timeline.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._row = row(self.slider, self.offers, self.timeline, gap=18)
        self.setLayout(column(self.caption, self._row, gap=0))

    def fit_to_window(self) -> None:
        unit = slide_unit(self)
        self.caption.setFixedHeight(round(88 * unit))
        self.timeline.setMinimumSize(round(330 * unit), max(round(72 * unit), theme.px(46)))
        self.slider.setFixedWidth(theme.px(200))
        self.setContentsMargins(round(70 * unit), 0, round(70 * unit), 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_to_window()
