"""What every explanation has: a title, a body that follows the runs, and type that grows on a slide."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.look import theme
from app.model.display import Display
from app.model.run_state import RunState
from app.model.run_values import RunValues
from app.widgets.basics import column
from psocore.files.scenario import SIDE_NAMES

_LONGEST_NAME = 14  # characters


class Subject(NamedTuple):
    """Holds all the data that an explanation may use."""

    state: RunState
    display: Display
    titles: list[str]  # One title for each side.
    run_values: list[RunValues]
    text_pixels: int

    @property
    def particle(self) -> int:
        return min(
            self.display.marked if self.display.selected is None else self.display.selected,
            *(len(each.swarm.positions) - 1 for each in self.state.snapshots),
        )

    @property
    def shows_both(self) -> bool:
        return len(self.titles) > 1 and "only-a" not in self.display.overlays

    def name(self, side: int) -> str:
        """Returns a label that fits beside a curve."""
        is_short = len(self.titles[side]) <= _LONGEST_NAME and len(set(self.titles)) > 1
        return "" if len(self.titles) == 1 else self.titles[side] if is_short else SIDE_NAMES[side]

    def colour(self, side: int) -> str:
        """Returns a side's colour.

        If only one run is pictured, it has the colour of the path, and the other is grey.
        """
        return f"side-{side}" if self.shows_both else "faint" if side else "warning"


class Explanation(QWidget):
    """A subclass puts a widget into `body`, or paints in `paint_body`."""

    def __init__(self) -> None:
        super().__init__()
        self.title = ""
        self.subject: Subject | None = None
        self.body = column()
        self.setLayout(self.body)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def present(self, subject: Subject) -> None:
        last, self.subject = self.subject, subject
        if last is None or last.text_pixels != subject.text_pixels:
            self.body.setContentsMargins(0, round(1.9 * subject.text_pixels), 0, 0)
            self.setStyleSheet(f"* {{ font-size: {round(0.9 * subject.text_pixels)}px; }}")
        self.title = self.follow(subject)
        self.setAccessibleName(self.title)
        self.update()

    def follow(self, subject: Subject) -> str:
        """Bring the body up to date, and return the title."""
        raise NotImplementedError

    def paint_body(self, painter: QPainter, area: QRectF, subject: Subject) -> None:
        return

    def font_of(self, size: float = 1, bold: bool = False) -> QFont:
        font = theme.font(bold=bold)
        font.setPixelSize(max(8, round(size * (self.subject.text_pixels if self.subject else 12))))
        return font

    def write(
        self, painter: QPainter, area: QRectF, text: str, colour: str, size: float = 1, bold: bool = False
    ) -> None:
        """Writes one line of text, in a smaller font if it would not fit."""
        needed = QFontMetricsF(self.font_of(size, bold)).horizontalAdvance(text)
        painter.setFont(self.font_of(size * max(0.6, min(1, 0.97 * area.width() / max(1, needed))), bold))
        painter.setPen(theme.stage()(colour))
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.subject:
            self.follow(self.subject)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.subject is None:
            return
        area, line = QRectF(self.rect()), 1.9 * self.subject.text_pixels
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.write(painter, QRectF(0, 0, area.width(), line), self.title, "ink", 1.1, bold=True)
            self.paint_body(painter, area.adjusted(0, line, 0, 0), self.subject)
