"""The next steps that a converged, finished or exploded run offers."""

from PySide6.QtWidgets import QFrame

from app.cards.offer_buttons import OfferButtons
from app.model.next_steps import Offer
from app.widgets.basics import column, label, styled


class OfferCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.text, self.buttons = label(wrap=True), OfferButtons("primary")
        self._parts = column(self.text, self.buttons, margin=12, gap=8)
        self.setLayout(self._parts)
        self.hide()

    def set_wide(self, wide: bool) -> None:
        """Lays the card out in one line if `wide` is true, so that it fits under the picture."""
        self._parts.setDirection(self._parts.Direction.LeftToRight if wide else self._parts.Direction.TopToBottom)
        self._parts.setContentsMargins(12, *((4, 4, 4) if wide else (12, 12, 12)))
        self.text.setWordWrap(not wide)

    def present(self, text: str, offers: list[Offer]) -> None:
        self.text.setText(text)
        self.buttons.present(offers)
        self.setVisible(bool(offers))
