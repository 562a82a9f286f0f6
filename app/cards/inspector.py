"""The particle inspector. Its buttons stand above its numbers, so that they hold still."""

from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QSpinBox

from app.cards.equation import describe_move
from app.cards.tour_steps import TourSteps
from app.look import theme
from app.model.commands.playing import StepForward
from app.model.commands.steering import Show
from app.model.shown_swarm import member_of
from app.model.slow_step import caption_of
from app.model.tour_move import ShownMove
from app.views.run_view import RunView
from app.widgets.basics import STRETCH, button, column, holding, icon_button, label, row, styled, tip


class Inspector(QFrame):
    asked = Signal(object)  # Carries the command that the user asks for.

    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.number = self._chooser(
            "selected", "The particle to inspect; the arrow keys go through them. Or click one."
        )
        self.part = self._chooser("part", "The part of the particle whose arrows and numbers are shown.")
        close = icon_button("close", "Close the inspector (Ctrl+I).")
        close.clicked.connect(lambda: self.asked.emit(Show({"selected": None})))
        self._member, self._part_name, self._part_count = label(role="bold"), label(), label(role="faint")
        self.which_move, self.phase = label(role="faint"), label(role="bold", wrap=True)
        self.text = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        for each in (self.text, self.which_move, self._part_count):
            each.setMinimumWidth(1)
        self.steps = TourSteps()
        self.steps.asked.connect(self.asked)
        help = "Play one epoch phase by phase (Ctrl+.). Then . and , go from phase to phase, and Space holds it."
        self.slow = button("Step in slow motion", help, lambda: self.asked.emit(StepForward(slowly=True)))
        heading = row(self._member, self.number, self.which_move, STRETCH, close)
        self._parts = holding(row(self._part_name, self.part, self._part_count, STRETCH))
        self.setLayout(column(heading, self._parts, self.slow, self.steps, self.phase, self.text, margin=12))

    def present(self, view: RunView[Any]) -> None:
        """Shows the numbers of the particle and the move that this view draws."""
        snapshot, preview, instant = view.snapshot, view.preview, view.instant
        if snapshot is None or view.display.selected is None:
            return
        count = len(snapshot.swarm.positions)
        particle = min(view.display.selected, count - 1)
        self._member.setText(member_of(snapshot).capitalize())
        _show_choice(self.number, particle, count)
        self._parts.setVisible(view.part_count() > 1)
        self._part_name.setText(f"Arrows of {view.part_name}")
        self._part_count.setText(f"of {view.part_count():,}")
        _show_choice(self.part, view.part(), view.part_count())
        self.which_move.setText("next move" if preview else "this move" if instant.phase else "last move")
        self.slow.setText("Next phase" if instant.phase else "Step in slow motion")
        move = ShownMove.of(snapshot, preview, view.display, instant)
        self.steps.setVisible(move is not None)
        self.text.setVisible(move is None)
        self.phase.setText(caption_of(snapshot, instant.phase) if instant.phase else "")
        self.phase.setVisible(instant.phase is not None)
        if move is None:
            self.text.setText(describe_move(snapshot, preview, particle, view.drawn_coordinates(), instant))
        else:
            self.steps.present(move, snapshot, preview is not None, instant)

    def _chooser(self, field: str, help: str) -> QSpinBox:
        """Makes a spin box for a field of the display. The field counts from 0, but the box counts from 1."""
        box = QSpinBox(minimum=1)
        box.setFixedWidth(theme.px(50))
        box.setWrapping(True)
        box.setKeyboardTracking(False)
        box.setAlignment(Qt.AlignmentFlag.AlignCenter)
        box.setAccessibleName(help)
        box.setToolTip(tip(help))
        box.valueChanged.connect(lambda number: self.asked.emit(Show({field: number - 1})))
        return box


def _show_choice(box: QSpinBox, index: int, count: int) -> None:
    with QSignalBlocker(box):
        box.setMaximum(count)
        if box.value() != index + 1:
            box.setValue(index + 1)
