"""The card that shows the best cost so far and what the swarm is doing.

It paints its own text, because with labels Qt would lay out the window again at each change.
"""

from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QPlainTextEdit, QSizePolicy

from app.cards.facts import brief_facts, in_full
from app.look import theme
from app.look.colours import Colours
from app.model.condition import Condition
from app.model.display import Instant
from app.model.slow_step import caption_of
from app.widgets.basics import STRETCH, button, column, row, tip
from app.widgets.dialogs import run_dialog
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.files.scenario import SIDE_NAMES
from psocore.support.wording import short

_Align = Qt.AlignmentFlag
_WRAPPED = Qt.TextFlag.TextWordWrap


class Headline(NamedTuple):
    label: str = ""
    best: str = ""
    optimum: str = ""
    status: str = ""
    status_colour: str = "ink"
    facts: tuple[tuple[str, str], ...] = ()
    measure: str = "best"  # The word that a heading puts before the best cost.
    tally: str = ""  # The result of the repeated runs. Only a heading shows it.
    is_brief: bool = False  # one line, to leave room for the inspector
    # Set when two runs are compared. It is then drawn as a heading, and `label` says how this run differs.
    side: int | None = None

    @classmethod
    def of(cls, snapshot: Snapshot, condition: Condition, instant: Instant) -> "Headline":
        """Makes the headline of a snapshot. During a slow step, it shows the best cost from before the move."""
        cost, facts = snapshot.previous_best[1] if instant.phase else snapshot.best_cost, tuple(brief_facts(snapshot))
        status = (
            (caption_of(snapshot, instant.phase), "agreed")
            if instant.phase
            else (condition.text, condition.state.colour)
        )
        best = short(cost) if snapshot.found_any else "none yet"
        return cls.awaiting(snapshot.problem)._replace(
            best=best, status=status[0], status_colour=status[1], facts=() if instant.phase else facts
        )

    @classmethod
    def awaiting(cls, problem: Problem) -> "Headline":
        optimum = (
            f"{'at most' if problem.cost_shape else 'optimum'} {short(problem.optimum.cost)}" if problem.optimum else ""
        )
        return cls(
            problem.best_label,
            "…",
            optimum,
            "Getting ready. Press Run, and it starts as soon as it can",
            measure=problem.cost_label.lower(),
        )

    def height(self) -> int:
        return theme.px(64 if self.side is not None else 40 if self.is_brief else 118 + 19 * len(self.facts))

    def paint(self, painter: QPainter, area: QRectF, colours: Colours) -> None:
        def write(
            text: str,
            top: float,
            height: float,
            colour: str,
            size: float = 1,
            bold: bool = False,
            flags: int = 0,
            width: float = 0,
        ) -> float:
            font, box = (
                theme.font(size, bold),
                QRectF(area.left(), area.top() + theme.px(top), width or area.width(), theme.px(height)),
            )
            metrics = QFontMetricsF(font, painter.device())
            painter.setFont(font)
            painter.setPen(colours(colour))
            painter.drawText(
                box,
                flags,
                text if flags & _WRAPPED else metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width()),
            )
            return metrics.horizontalAdvance(text)

        if self.side is not None:
            taken = write(f"{self.measure} {self.best}", 0, 24, "ink", theme.TITLE, flags=_Align.AlignRight)
            write(
                f"{SIDE_NAMES[self.side]}  {self.label}",
                0,
                24,
                f"side-{self.side}",
                theme.TITLE,
                True,
                width=max(1, area.width() - taken - 12),
            )
            write(self.status, 24, 20, self.status_colour)
            write(self.tally, 43, 20, f"side-{self.side}")
            return
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colours("card"))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.drawRoundedRect(area, 8, 8)
        area = area.adjusted(theme.px(14), 0, -theme.px(14), 0)
        write(self.label, 10, 20, "faint")
        if self.is_brief:
            write(self.best, 8, 26, "ink", theme.TITLE, True, _Align.AlignRight | _Align.AlignVCenter)
            return
        write(self.optimum, 10, 20, "faint", flags=_Align.AlignRight)
        write(self.best, 26, 44, "ink", theme.FIGURE, True)
        write(self.status, 71, 38, self.status_colour, flags=_WRAPPED)
        for index, (name, text) in enumerate(self.facts):
            taken = write(text, 109 + 19 * index, 19, "ink", theme.SMALL, flags=_Align.AlignRight)
            write(name, 109 + 19 * index, 19, "faint", theme.SMALL, width=max(1, area.width() - taken - 8))


class HeadlineCard(QAbstractButton):
    """Shows a headline. A click opens the result with all its digits."""

    def __init__(self) -> None:
        super().__init__()
        self.headline, self._tallest = Headline(), 0
        self._snapshot: Snapshot | None = None
        self.set_compact(False)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setToolTip(tip("Click for the solution in full precision, to read or to copy."))
        self.clicked.connect(self._show_in_full)

    def present(self, headline: Headline, snapshot: Snapshot | None, may_grow: bool = True) -> None:
        """Shows the headline.

        So that the cards below do not move, this card does not shrink during a run, and it grows only if `may_grow` is
        true.
        """
        is_anew = snapshot is None or not self._tallest or headline.is_brief or self.headline.is_brief
        tallest, self._snapshot = max(headline.height(), 0 if is_anew else self._tallest), snapshot
        if tallest != self._tallest and (is_anew or may_grow):
            self._tallest = tallest
            self.updateGeometry()
        if headline != self.headline:
            self.headline = headline
            self.setAccessibleName(f"{headline.label} {headline.best}. {headline.status}")
            self.update()

    def set_compact(self, is_compact: bool) -> None:
        """A compact card has a width of its own, to stand in a row. Otherwise it fills its column."""
        self.setSizePolicy(
            QSizePolicy.Policy.Fixed if is_compact else QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed
        )

    def begin_run(self) -> None:
        self._tallest = 0

    def sizeHint(self) -> QSize:
        return QSize(theme.px(190), self._tallest)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.headline.paint(painter, QRectF(self.rect()), theme.stage())
            if self.hasFocus():
                painter.setPen(theme.stage()("link"))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRoundedRect(self.rect().adjusted(1, 1, -1, -1), 8, 8)

    def _show_in_full(self) -> None:
        if self._snapshot is None:
            return
        dialog, text = QDialog(self.window()), QPlainTextEdit(in_full(self._snapshot), readOnly=True)
        dialog.setWindowTitle("The best so far")
        copy = button(
            "Copy",
            "Put all of it on the clipboard.",
            lambda: QApplication.clipboard().setText(text.toPlainText()),
            "primary",
        )
        dialog.setLayout(column(text, row(STRETCH, copy, button("Close", "", dialog.accept)), margin=14, gap=10))
        dialog.resize(theme.px(520), theme.px(280))
        run_dialog(dialog)
