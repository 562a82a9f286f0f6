"""The table of exact coordinates. Its last row is blank: typing there adds a point."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableView

from app.editor.drawing import Drawing
from app.widgets.tables import RIGHT, ROOT, Index
from psocore.core.parameters import Number
from psocore.support import limits
from psocore.support.errors import InputError
from psocore.support.wording import exact

_COORDINATE = Number(-limits.MAGNITUDE, limits.MAGNITUDE)


class _Coordinates(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, drawing: Drawing) -> None:
        super().__init__(drawing)
        self._drawing, self._points = drawing, drawing.points
        drawing.changed.connect(self._follow)

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self._points) + 1

    def columnCount(self, parent: Index = ROOT) -> int:
        return 2

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return "xy"[section]
        return section + 1 if section < len(self._points) else "+"

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return exact(self._points[index.row(), index.column()]) if index.row() < len(self._points) else ""
        return RIGHT if role == Qt.ItemDataRole.TextAlignmentRole else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if not str(value).strip():
            return False
        points = np.concatenate([self._points, np.zeros((int(index.row() == len(self._points)), 2))])
        try:
            points[index.row(), index.column()] = _COORDINATE.check(_COORDINATE.parse(str(value)))
            self._drawing.replace("type", points)
        except InputError as error:
            self.refused.emit(f"A coordinate: {error}")
            return False
        return True

    def _follow(self) -> None:
        old, new = len(self._points), len(self._drawing.points)
        if new > old:
            self.beginInsertRows(ROOT, old + 1, new)
            self._points = self._drawing.points
            self.endInsertRows()
        elif new < old:
            self.beginResetModel()
            self._points = self._drawing.points
            self.endResetModel()
        self._points = self._drawing.points
        self.dataChanged.emit(self.index(0, 0), self.index(new, 1))


class CoordinateTable(QTableView):
    def __init__(self, drawing: Drawing) -> None:
        super().__init__()
        self._drawing = drawing
        self.coordinates = _Coordinates(drawing)
        self.setModel(self.coordinates)
        self.setAccessibleName("Coordinates")
        self.setTabKeyNavigation(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.selectionModel().selectionChanged.connect(self._select_points)

    def _select_points(self) -> None:
        if self.hasFocus():
            selected = np.zeros(len(self._drawing.points), bool)
            for span in self.selectionModel().selection().toList():
                selected[span.top() : span.bottom() + 1] = True
            self._drawing.select(selected)
