"""The particle inspector."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QSpinBox

from app.cards.equation import describe_move
from app.model.display import PRINCIPAL, Display, Instant
from app.widgets.basics import STRETCH, button, column, icon_button, label, row, styled, tip
from psocore.core.snapshot import Snapshot


class Inspector(QFrame):
    chosen = Signal(object)  # a particle, or None to close
    slow_step_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.number = QSpinBox(minimum=1)
        self.number.setWrapping(True)
        self.number.setKeyboardTracking(False)
        self.number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.number.setAccessibleName("Particle")
        self.number.setToolTip(tip("The particle to inspect; the arrow keys go through them. Or click one."))
        self.number.valueChanged.connect(lambda number: self.chosen.emit(number - 1))
        close = icon_button("close", "Close the inspector (Ctrl+I).")
        close.clicked.connect(lambda: self.chosen.emit(None))
        self.which_move, self.phase = label(role="faint"), label(role="bold", wrap=True)
        self.text = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.text.setMinimumWidth(1)
        help = "Play one epoch in five phases (Ctrl+.). Then . and , go from phase to phase, and Space holds it."
        self.slow = button("Step in slow motion", help, self.slow_step_asked.emit)
        heading = row(label("Particle", "bold"), self.number, self.which_move, STRETCH, close)
        self.setLayout(column(heading, self.phase, self.text, self.slow, margin=12))

    def present(self, snapshot: Snapshot, preview: Snapshot | None, display: Display, instant: Instant) -> None:
        count = len(snapshot.swarm.positions)
        particle = min(display.selected or 0, count - 1)
        with QSignalBlocker(self.number):
            self.number.setMaximum(count)
            if self.number.value() != particle + 1:
                self.number.setValue(particle + 1)
        axes = [
            axis
            for axis in ((0, 1) if PRINCIPAL in display.axes else display.axes)
            if axis < snapshot.problem.dimensions
        ]
        self.which_move.setText("next move" if preview else "this move" if instant.phase else "last move")
        self.phase.setText(instant.phase.caption if instant.phase else "")
        self.phase.setVisible(instant.phase is not None)
        self.slow.setText("Next phase" if instant.phase else "Step in slow motion")
        self.text.setText(describe_move(snapshot, preview, particle, axes, instant))
