"""The points being edited, with their undo history."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from psocore.support import limits
from psocore.support.arrays import Array, Mask

MOST_POINTS = limits.CITIES
_UNDO_STEPS = 200


class _Edit(QUndoCommand):
    def __init__(self, text: str, drawing: Drawing, before: Array, after: Array) -> None:
        super().__init__(text)
        self._drawing, self._before, self._after = drawing, before, after

    def redo(self) -> None:
        self._drawing.preview(self._after)

    def undo(self) -> None:
        self._drawing.preview(self._before)


class Drawing(QObject):
    """A gesture shows its progress with `preview` and ends with `commit`, which makes one undo step."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.name = "drawing"
        self.path: Path | None = None  # where the editor last saved it; never a file that was only opened
        self.points: Array = np.empty((0, 2))
        self.selected: Mask = np.zeros(0, bool)
        self.history = QUndoStack(self, undoLimit=_UNDO_STEPS)
        self.history.indexChanged.connect(self._settle)
        self._settled = self.points

    @property
    def unsaved(self) -> bool:
        return len(self.points) > 0 and not self.history.isClean()

    def preview(self, points: Array) -> None:
        if len(points) != len(self.points):
            self.selected = np.zeros(len(points), bool)
        self.points = points
        self.changed.emit()

    def commit(self, text: str) -> None:
        if not np.array_equal(self.points, self._settled):
            self.history.push(_Edit(text, self, self._settled, self.points))

    def replace(self, text: str, points: Array) -> None:
        limits.check(len(points), MOST_POINTS, "points for the editor")
        self.preview(points)
        self.commit(text)

    def add(self, text: str, points: Array) -> None:
        self.replace(text, np.concatenate([self.points, points]))

    def select(self, selected: Mask) -> None:
        self.selected = selected
        self.changed.emit()

    def delete_selected(self) -> None:
        self.replace("delete", self.points[~self.selected])

    def clear(self) -> None:
        self.replace("clear", self.points[:0])

    def _settle(self) -> None:
        self._settled = self.points
