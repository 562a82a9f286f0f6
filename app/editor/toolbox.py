"""The editor's side panel."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSpinBox

from app.editor.canvas import EditorCanvas
from app.editor.drawing import MOST_POINTS, Drawing
from app.editor.table import CoordinateTable
from app.widgets import dialogs
from app.widgets.basics import STRETCH, Scrolling, button, column, combo, holding, label, row, slider, tip
from psocore.problems.samples.shapes import GENERATORS


def number_box(least: int, most: int, value: int, help: str) -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, value=value)
    box.setAlignment(Qt.AlignmentFlag.AlignRight)
    box.setToolTip(tip(help))
    box.setAccessibleName(help)
    return box


class Toolbox(Scrolling):
    def __init__(
        self, drawing: Drawing, canvas: EditorCanvas, attempt: Callable[[Callable[[], object]], object]
    ) -> None:
        """`attempt` performs an action and reports how it went."""
        super().__init__()
        self._drawing, self._canvas = drawing, canvas
        self.brush = slider("Brush", "The size of the spray and of the eraser.", 120, least=5)
        self.brush.setValue(30)
        self.snap, self.spacing = (
            QCheckBox("Snap to a grid of"),
            number_box(1, 500, 50, "The distance between grid lines."),
        )
        self.snap.setToolTip(tip("New and moved points land on the grid."))
        self.snap.toggled.connect(self._use_grid)
        self.spacing.valueChanged.connect(self._use_grid)
        self.pattern, self.count = (
            combo("The pattern of points to add", 6),
            number_box(1, MOST_POINTS, 50, "How many points to add."),
        )
        self.pattern.addItems(list(GENERATORS))
        self.generate = button(
            "Go", "Add the chosen number of points in the chosen pattern.", lambda: attempt(self._generate)
        )
        self.picture = button("", "Lay a map or a photograph under the points.", lambda: attempt(self._toggle_picture))
        self.table = CoordinateTable(drawing)
        generating = row(self.count, self.pattern, self.generate)
        generating.setStretch(1, 1)
        layout = column(
            label("Generate points", "bold"), generating,
            label("Drawing aids", "bold"), row(label("Brush"), self.brush, gap=12),
            row(self.snap, STRETCH, self.spacing), self.picture,
            label("Coordinates", "bold"), self.table, margin=13, gap=8,
        )  # fmt: skip
        for place in (6, 2):
            layout.insertSpacing(place, 8)
        self.setWidget(holding(layout))
        self._name_picture_button()

    def _use_grid(self) -> None:
        self._canvas.snap_to(self.spacing.value() if self.snap.isChecked() else None)

    def _generate(self) -> None:
        pattern = self.pattern.currentText()
        self._drawing.add(pattern, GENERATORS[pattern](self.count.value(), np.random.default_rng()).round(1))
        self._canvas.show_all()

    def _toggle_picture(self) -> None:
        filters = "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg);;All files (*)"
        tracing = self._canvas.view.background is not None
        self._canvas.trace(None if tracing else dialogs.path_to_open(self, "Choose a picture to trace", filters))
        self._name_picture_button()

    def _name_picture_button(self) -> None:
        self.picture.setText("Trace a picture…" if self._canvas.view.background is None else "Remove the picture")
