"""A row of buttons, one for each thing that is offered."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from app.model.next_steps import Offer
from app.widgets.basics import button, row, tip


class OfferButtons(QWidget):
    """Keeps its buttons as long as their titles stay the same, so that none disappears while it is being clicked."""

    taken = Signal(object)  # the offer

    def __init__(self, first_role: str = "") -> None:
        super().__init__()
        self.by_title: dict[str, QPushButton] = {}
        self._offers: dict[str, Offer] = {}
        self._row, self._first_role = row(), first_role
        self.setLayout(self._row)

    def present(self, offers: list[Offer]) -> None:
        self._offers = {offer.title: offer for offer in offers}
        if list(self._offers) != list(self.by_title):
            for old in self.by_title.values():
                old.hide()
                old.deleteLater()
            self.by_title = {title: self._button(title, title == offers[0].title) for title in self._offers}
        for title, offer in self._offers.items():
            self.by_title[title].setToolTip(tip(offer.help))
        self.setVisible(bool(offers))

    def _button(self, title: str, is_first: bool) -> QPushButton:
        text = title[:60].replace("&", "&&")
        made = button(text, "", lambda: self.taken.emit(self._offers[title]), self._first_role * is_first)
        made.setMinimumWidth(1)
        self._row.addWidget(made)
        return made
