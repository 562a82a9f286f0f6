"""Lets the user choose which two of many variables are drawn."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from app.model.display import PRINCIPAL
from app.widgets.basics import combo, fit_list, label, row


class AxisChooser(QWidget):
    chosen = Signal(int, int)

    def __init__(self, has_principal_axes: bool) -> None:
        super().__init__()
        self._has_principal_axes = has_principal_axes
        self._shown: tuple[tuple[str, ...], tuple[int, int]] = (), (0, 1)
        self.across, self.up = combo("The variable drawn across", 3), combo("The variable drawn upward", 3)
        for box in (self.across, self.up):
            box.activated.connect(lambda _, box=box: self._choose(box))
        layout = row(label("→", "faint"), self.across, label("↑", "faint"), self.up)
        for index in (1, 3):
            layout.setStretch(index, 1)
        self.setLayout(layout)
        self.hide()

    def present(self, names: tuple[str, ...], axes: tuple[int, int]) -> None:
        if (names, axes) == self._shown:
            return
        self._shown = names, axes
        self.setVisible(len(names) > 2)
        for box, axis in zip((self.across, self.up), axes, strict=True):
            box.clear()
            for index, name in enumerate(names):
                box.addItem(name[:40], index)
            if self._has_principal_axes:
                box.addItem(f"principal {1 + (box is self.up)}", PRINCIPAL)
            box.setCurrentIndex(box.findData(axis))
            fit_list(box)

    def _choose(self, box: QComboBox) -> None:
        """Reports the chosen axis. If necessary it changes the other axis too, so that the two always make a plane."""
        slot, chosen = int(box is self.up), box.currentData()
        other = self._shown[1][1 - slot]
        if PRINCIPAL in (chosen, other) or chosen == other:
            other = PRINCIPAL if chosen == PRINCIPAL else int(chosen == 0)
        self.chosen.emit(*((other, chosen) if slot else (chosen, other)))
