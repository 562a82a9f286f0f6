"""The PSO equation with a run's own weights, above the picture."""

from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.look import theme
from app.model.display import Display
from psocore.core.choosing import values_used
from psocore.core.snapshot import Snapshot
from psocore.methods.pso import stability
from psocore.support.wording import number


class EquationPiece(NamedTuple):
    text: str
    colour: str = "ink"
    is_lit: bool = False


def pieces_of(snapshot: Snapshot, display: Display) -> list[EquationPiece]:
    """Returns the pieces of the equation, or none if the run does not use it. A term whose weight is 0 is grey."""
    weights = stability.assess(snapshot.problem, snapshot.settings, snapshot.epoch, snapshot.evaluations).weights
    if weights is None:
        return []
    pieces = [EquationPiece("v ← ")]
    terms = zip(("inertia", "cognitive", "social"), weights, ("v", "r₁(p − x)", "r₂(g − x)"), strict=True)
    for index, (name, weight, symbols) in enumerate(list(terms)[: display.terms]):
        pieces += [EquationPiece(" + ")] * (index > 0)
        pieces.append(
            EquationPiece(
                f" {number(weight, 2 + (weight >= 1))}·{symbols} ", name if weight else "rule", name == display.lit
            )
        )
    limit = values_used(snapshot.problem, snapshot.settings).get("speed_limit")
    if display.terms is not None and display.terms < 3:
        return [*pieces, EquationPiece(" + …" if display.terms else " ?", "faint")]
    return pieces + (
        [EquationPiece(f" at most {limit:.0%} of the range ", "ink", display.lit == "speed limit")] if limit else []
    )


class EquationLine(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.equations: list[list[EquationPiece]] = []  # one for each picture

    def present(self, equations: list[list[EquationPiece]], text_pixels: int) -> None:
        self.setFixedHeight(round(3.4 * text_pixels))
        self.setVisible(any(equations))
        if equations != self.equations:
            self.equations = equations
            self.setAccessibleName("; ".join("".join(piece.text for piece in each) for each in equations))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, height, width = theme.stage(), self.height(), self.width() / max(1, len(self.equations))
        font = theme.font(bold=True)
        font.setPixelSize(round(0.58 * height))
        # This text is measured too, so that the font keeps its size while the weights change.
        texts = ["v ←  0.00·v  +  0.00·r₁(p − x)  +  0.00·r₂(g − x) "]
        texts += ["".join(piece.text for piece in each) for each in self.equations]
        needed = max(map(QFontMetricsF(font).horizontalAdvance, texts))
        font.setPixelSize(max(8, int(font.pixelSize() * min(1, (width - 0.8 * height) / needed))))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for side, pieces in enumerate(self.equations):
                left = side * width + 0.5 * height
                for text, colour, is_lit in pieces:
                    font.setBold(colour != "ink")
                    place = QRectF(left, 0, QFontMetricsF(font).horizontalAdvance(text), 1.45 * font.pixelSize())
                    place.moveTop(0.56 * height - place.height() / 2)
                    if is_lit:
                        painter.setPen(Qt.PenStyle.NoPen)
                        painter.setBrush(colours(colour, 0.18))
                        painter.drawRoundedRect(place, 0.12 * height, 0.12 * height)
                    painter.setFont(font)
                    painter.setPen(colours(colour))
                    painter.drawText(place, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
                    left = place.right()
