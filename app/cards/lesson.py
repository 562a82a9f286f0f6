"""The lesson in progress, in a strip under the picture."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from app.cards.offer_buttons import OfferButtons
from app.model.commands.lessons import Predict
from app.model.narration import Narration
from app.widgets.basics import STRETCH, button, column, icon_button, label, row, styled


class LessonCard(QFrame):
    back_asked = Signal()
    next_asked = Signal()
    close_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.title, self.place = label(role="bold"), label(role="faint")
        self.say, self.verdict, self.hints = (
            label(wrap=True),
            label(role="verdict", wrap=True),
            label(role="faint", wrap=True),
        )
        self.title.setMinimumWidth(1)
        self.offers, self._invitation = OfferButtons(), label(role="faint")
        self.back = button("‹ Back", "Go back to the previous step (Page Up).", self.back_asked.emit)
        self.next = button("", "Go on to the next step (Page Down).", self.next_asked.emit, "primary")
        close = icon_button("close", "End the lesson, and go back to your own run.")
        close.clicked.connect(self.close_asked)
        self.say.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.say.setMinimumHeight(self.fontMetrics().lineSpacing())
        heading = row(self.title, self.place, STRETCH, close, gap=12)
        foot = row(self._invitation, self.offers, STRETCH, self.back, self.next)
        layout = column(heading, self.say, self.verdict, self.hints, foot, gap=3)
        layout.setContentsMargins(12, 4, 8, 8)
        self.setLayout(layout)

    def present(self, narration: Narration) -> None:
        self.title.setText(narration.title[:120])
        self.place.setText(narration.place)
        self.say.setText(narration.say[:1200])
        # An empty verdict still takes a line, so that the picture does not move.
        self.verdict.setText(narration.verdict or " ")
        self.verdict.setVisible(narration.is_guided)
        self.hints.setText("\n".join(f"› {hint[:300]}" for hint in narration.hints[:6]))
        self.hints.setVisible(bool(narration.hints))
        self.offers.present(narration.offers)
        is_a_question = any(isinstance(each.commands[0], Predict) for each in narration.offers)
        self._invitation.setText("Your prediction:" if is_a_question else "Try this:" * bool(narration.offers))
        self.next.setEnabled(bool(narration.onward))
        self.next.setText(f"{narration.onward or 'Next'} ›")
