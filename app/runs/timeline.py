"""The timeline under the picture."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from app.widgets.basics import button, label, row, slider


class Timeline(QWidget):
    sought = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        help = "Drag to rewind. Running on repeats the same future; changing a weight first makes a new one."
        self.slider = slider("Timeline", help, 0)
        self.slider.valueChanged.connect(self.sought)
        self.back = button("Step back", "Go back one epoch (key: comma).", self.step_back)
        self.setLayout(row(self.back, label(" Timeline"), self.slider, margin=4))

    def step_back(self) -> None:
        self.slider.setValue(self.slider.value() - 1)

    def show_epoch(self, epoch: int, furthest: int) -> None:
        if not self.slider.isSliderDown():
            with QSignalBlocker(self.slider):
                self.slider.setMaximum(furthest)
                self.slider.setPageStep(max(1, furthest // 10))
                self.slider.setValue(epoch)
