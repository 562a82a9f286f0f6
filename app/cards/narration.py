"""What a lesson has to say and to offer at the moment. A card shows it in the window, and a slide in a presentation."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtWidgets import QPushButton, QWidget

from app.cards.offer import Offer
from app.widgets.basics import button, row, tip


class Narration(NamedTuple):
    title: str
    place: str  # such as "2 of 4"
    say: str
    verdict: str
    offers: list[Offer]  # answers, or things to try
    hints: tuple[str, ...]
    sides: tuple[str, ...]
    tallies: list[str]
    slider: str | None
    back: Callable[[], object] | None
    onward: Offer | None
    is_guided: bool  # it runs by itself; a lesson of format 1 leaves that to the user


class Buttons(QWidget):
    """A row of offers. The buttons are kept while their titles stay, so that none is pulled from under the mouse."""

    def __init__(self) -> None:
        super().__init__()
        self.by_title: dict[str, QPushButton] = {}
        self._offers: dict[str, Offer] = {}
        self._row = row()
        self.setLayout(self._row)

    def present(self, offers: list[Offer]) -> None:
        self._offers = {offer.title: offer for offer in offers}
        if list(self._offers) != list(self.by_title):
            for old in self.by_title.values():
                old.hide()
                old.deleteLater()
            self.by_title = {offer.title: self._button(offer) for offer in offers}
        self.setVisible(bool(offers))

    def _button(self, offer: Offer) -> QPushButton:
        made = button(offer.title[:60].replace("&", "&&"), "", lambda: self._offers[offer.title].take())
        made.setToolTip(tip(offer.help))
        made.setMinimumWidth(1)
        self._row.addWidget(made)
        return made
