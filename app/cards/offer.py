"""The next steps that a converged, finished or exploded run offers."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QPushButton

from app.widgets.basics import button, column, label, row, styled, tip

_MOST_OFFERS = 3


class Offer(NamedTuple):
    title: str
    help: str
    take: Callable[[], object]


class OfferCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.text, self._steps = label(wrap=True), list[Offer]()
        self._buttons = [
            button("", "", self._taker(index), "" if index else "primary") for index in range(_MOST_OFFERS)
        ]
        for each in self._buttons:
            each.setMinimumWidth(1)
        self._parts = column(self.text, row(*self._buttons), margin=12, gap=8)
        self.setLayout(self._parts)
        self.hide()

    @property
    def buttons(self) -> dict[str, QPushButton]:
        return {each.text(): each for each in self._buttons if each.isVisible()}

    def set_wide(self, wide: bool) -> None:
        """In one line, to stand under the picture."""
        self._parts.setDirection(self._parts.Direction.LeftToRight if wide else self._parts.Direction.TopToBottom)
        self._parts.setContentsMargins(12, *((4, 4, 4) if wide else (12, 12, 12)))
        self.text.setWordWrap(not wide)

    def present(self, text: str, steps: list[Offer]) -> None:
        self._steps = steps
        self.text.setText(text)
        for each, step in zip(self._buttons, steps, strict=False):
            each.setText(step.title)
            each.setToolTip(tip(step.help))
        for index, each in enumerate(self._buttons):
            each.setVisible(index < len(steps))
        self.setVisible(bool(steps))

    def _taker(self, index: int) -> Callable[[], object]:
        return lambda: self._steps[index].take()
