"""The editor's side panel."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QGridLayout, QPushButton, QSpinBox

from app.editor.canvas import Canvas
from app.editor.drawing import MOST_POINTS, Drawing
from app.editor.table import CoordinateTable
from app.editor.tools import TOOLS
from app.look import theme
from app.widgets import dialogs
from app.widgets.basics import FAINT, Scrolling, button, column, combo, holding, label, row, slider, tip
from psocore.problems.samples.shapes import GENERATORS


def _mark_as_chosen(button: QPushButton, chosen: bool) -> None:
    """A pressed look alone is too faint, above all in the dark scheme."""
    palette = QPalette()
    if chosen:
        palette.setColor(QPalette.ColorRole.Button, theme.colour("accent"))
        palette.setColor(QPalette.ColorRole.ButtonText, theme.colour("#ffffff"))
    button.setPalette(palette)


class Toolbox(Scrolling):
    def __init__(self, drawing: Drawing, canvas: Canvas, attempt: Callable[[Callable[[], object]], object]) -> None:
        """`attempt` performs an action and reports how it went."""
        super().__init__()
        self._drawing, self._canvas = drawing, canvas
        self.tools, grid = QButtonGroup(self), QGridLayout()
        for index, tool in enumerate(TOOLS):
            choice = QPushButton(tool.title)
            choice.setCheckable(True)
            choice.toggled.connect(partial(_mark_as_chosen, choice))
            choice.setToolTip(tip(tool.help))
            self.tools.addButton(choice, index)
            grid.addWidget(choice, *divmod(index, 2))
        self._hint = label(wrap=True, role=FAINT)
        self._hint.setFixedHeight(3 * self.fontMetrics().lineSpacing())
        self._hint.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.brush = slider("Brush", "The size of the spray and of the eraser.", 120, least=5)
        self.brush.setValue(canvas.brush)
        self.brush.valueChanged.connect(lambda radius: setattr(canvas, "brush", radius))
        self.snap, self.spacing = QCheckBox("Snap to grid"), QSpinBox(minimum=1, maximum=500, value=50)
        self.snap.setToolTip(tip("New and moved points land on the grid."))
        self.spacing.setToolTip(tip("The distance between grid lines."))
        self.snap.toggled.connect(self._use_grid)
        self.spacing.valueChanged.connect(self._use_grid)
        self.pattern, self.count = (
            combo("The pattern of points to add", 6),
            QSpinBox(minimum=1, maximum=MOST_POINTS, value=50),
        )
        self.pattern.addItems(list(GENERATORS))
        self.count.setToolTip(tip("How many points to add."))
        self.generate = button("Add", "Add that many points in that pattern.", lambda: attempt(self._generate))
        self.generate.setMinimumWidth(1)
        self.picture = button("", "Lay a map or a photograph under the points.", lambda: attempt(self._toggle_picture))
        self.table = CoordinateTable(drawing)
        layout = column(
            grid, self._hint, row(label("Brush"), self.brush), row(self.snap, self.spacing), self.picture,
            label("Generate", bold=True), row(self.pattern, self.count, self.generate),
            label("Coordinates", bold=True), self.table, margin=10,
        )  # fmt: skip
        self.setWidget(holding(layout))
        self.tools.idToggled.connect(self._use_tool)
        self.tools.button(0).setChecked(True)
        self._name_picture_button()

    def _use_tool(self) -> None:
        tool = self._canvas.tool = TOOLS[self.tools.checkedId()]
        self._hint.setText(tool.help)
        self.brush.setEnabled(tool.has_brush)

    def _use_grid(self) -> None:
        self._canvas.snap_to(self.spacing.value() if self.snap.isChecked() else None)

    def _generate(self) -> None:
        pattern = self.pattern.currentText()
        self._drawing.add(pattern, GENERATORS[pattern](self.count.value(), np.random.default_rng()).round(1))
        self._canvas.reset_zoom()

    def _toggle_picture(self) -> None:
        filters = "Pictures (*.png *.jpg *.jpeg *.bmp *.gif *.svg);;All files (*)"
        tracing = not self._canvas.background.pixmap().isNull()
        self._canvas.trace(None if tracing else dialogs.path_to_open(self, "Choose a picture to trace", filters))
        self._name_picture_button()

    def _name_picture_button(self) -> None:
        self.picture.setText("Trace a picture…" if self._canvas.background.pixmap().isNull() else "Remove the picture")
