"""Draws one sack: the best one, or that of the inspected particle."""

import numpy as np
from PySide6.QtCore import QRectF

from app.canvas.boxes import LEFT, Plate, TextBox, text_width
from app.canvas.marks import Areas, Lines, Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.look import theme
from app.look.colours import series
from app.views.table_view import Footer
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.arrays import Array
from psocore.support.wording import counted, short

_BLOCKS = series(2), series(7)
_MOST_BLOCKS = 400  # more would be thinner than a pixel


def blocks(widths: Array, bottom: float, top: float, gap: float, left: float = 0) -> list[Mark]:
    """Returns rectangles that stand side by side, in two alternating colours."""
    rights = left + widths.cumsum()
    edges = zip((rights - widths).tolist(), (rights - np.minimum(gap, widths / 3)).tolist(), strict=True)
    outlines = [np.array([(a, bottom), (b, bottom), (b, top), (a, top)]) for a, b in edges]
    return [Areas(Style("", colour, 0), outlines[index::2]) for index, colour in enumerate(_BLOCKS)]


class SackView(Footer[KnapsackProblem]):
    def height(self, width: float, room: float) -> float:
        return float(np.clip(0.16 * room, theme.px(58), theme.px(96) * self.unit(width)))

    def backdrop(self, projection: Projection) -> list[Mark]:
        if self.swarm is None:
            return []
        items, selected, order = self.problem.items, self.selected(), self.problem.by_worth
        packed = order[(self.swarm.best if selected is None else self.swarm.positions[selected])[order] > 0]
        weights, values = items.weights[packed], items.values[packed]
        fits, size = weights.sum() <= items.capacity * (1 + 1e-9), theme.SMALL * self.unit(projection.rect.width())
        names = [items.names[item] if items.names else "" for item in packed]
        whose = "The best sack" if selected is None else f"Particle {selected + 1}"
        load = f"weight {short(weights.sum())} of {short(items.capacity)}"
        title = f"{whose}: {counted(len(packed), 'item')}, {load}, value {short(values.sum())}"
        if text_width(title, size, True) > projection.rect.width():
            title = f"{whose}: {load}"
        area, line, colour = (
            projection.rect.adjusted(theme.px(12), 0, -theme.px(10), -10),
            theme.px(24 * size),
            "ink" if fits else "alert",
        )
        # Room is left on the right, so that too much weight sticks out of the sack.
        sack = QRectF(area.left(), area.top() + line, 0.88 * area.width(), area.height() - line)
        widths = np.minimum(weights / max(items.capacity, 1e-100), 10) * sack.width()
        walls = np.array(
            [each.toTuple() for each in (sack.topLeft(), sack.bottomLeft(), sack.bottomRight(), sack.topRight())]
        )
        return [
            TextBox(
                Style("", colour, size), title, QRectF(area.left(), area.top(), area.width(), line), LEFT, bold=True
            ),
            *self._contents(widths, names, values, sack.adjusted(0, 4, 0, -3), size),
            Lines.through(Style("", colour, 3), walls),
        ]

    def remark(self) -> str:
        return "In the sack, a block's width is its weight and its number is its value."

    @staticmethod
    def _contents(widths: Array, names: list[str], values: Array, inside: QRectF, size: float) -> list[Mark]:
        if len(widths) > _MOST_BLOCKS:
            return [Plate(Style("", _BLOCKS[0], 0), QRectF(inside.left(), inside.top(), widths.sum(), inside.height()))]
        marks = blocks(widths, inside.bottom(), inside.top(), 2, inside.left())
        for right, width, name, value in zip(inside.left() + widths.cumsum(), widths, names, values, strict=True):
            text = f"{name} {short(value)}".strip()
            text = text if text_width(text, size) + 3 <= width else short(value)
            if text_width(text, size) + 3 <= width:
                marks.append(
                    TextBox(
                        Style("", "#0c111c", size),
                        text,
                        QRectF(right - width, inside.top(), width - 2, inside.height()),
                    )
                )
        return marks
