"""The particle inspector."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLabel, QLayout, QSpinBox

from app.cards.dock import Dock
from app.cards.equation import describe_move
from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.views.display import PRINCIPAL
from app.widgets.basics import STRETCH, button, column, label, row, tip


class Inspector(Dock):
    def __init__(self, tabs: list[ProblemTab]) -> None:
        super().__init__("inspector", "Particle inspector", "Why one particle moved as it did. Or click one.", tabs)
        self._tabs = tabs
        for tab in tabs:
            tab.particle_picked.connect(self.reveal)

    def build(self) -> QLayout:
        self.number = QSpinBox(minimum=1)
        self.number.setKeyboardTracking(False)
        self.number.setWrapping(True)
        self.number.setAccessibleName("Particle")
        self.number.setToolTip(tip("The particle to inspect. You can also click one in the picture."))
        self.number.valueChanged.connect(lambda number: self.tab.change_display(selected=number - 1))
        self.slow = button(
            "Slow step", "Play one epoch phase by phase (Ctrl+.). Space holds it.", lambda: self.tab.playback.step(True)
        )
        self.text = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        return column(row(label("Particle"), self.number, STRETCH, self.slow), self.text, STRETCH, margin=8)

    def draw(self, frame: Frame, side: int) -> None:
        snapshot, display = frame.snapshots[side], self.tab.display
        if display.selected is None:
            self.tab.change_display(selected=0)
            return
        particle = min(display.selected, len(snapshot.swarm.positions) - 1)
        with QSignalBlocker(self.number):
            self.number.setMaximum(len(snapshot.swarm.positions))
            self.number.setValue(particle + 1)
        axes = [
            axis
            for axis in ((0, 1) if PRINCIPAL in display.axes else display.axes)
            if axis < snapshot.problem.dimensions
        ]
        self.text.setText(describe_move(snapshot, particle, axes))

    def hideEvent(self, event: QHideEvent) -> None:
        if self.isHidden():  # closed, and not just minimised with the window
            for tab in self._tabs:
                tab.change_display(selected=None)
