"""A read-only table of text."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from app.widgets.basics import tip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class _Cells(QAbstractTableModel):
    titles: Sequence[str] = ()
    helps: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.titles)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole and index.column():
            return RIGHT
        return self.rows[index.row()][index.column()] if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        if role == Qt.ItemDataRole.ToolTipRole and self.helps:
            return tip(self.helps[section])
        return self.titles[section] if role == Qt.ItemDataRole.DisplayRole else None


def _natural(text: str) -> list[str | float]:
    """Returns a sort key in which the numbers within the text compare as numbers."""
    parts = re.split(r"(-?[0-9]+\.?[0-9]*(?:e[-+]?[0-9]+)?)", text)
    return [float(part) if place % 2 else part for place, part in enumerate(parts)]


class TextTable(QTableView):
    entered_row = Signal(int)  # Emitted when Enter is pressed on a row.

    def __init__(self, sortable: bool = False) -> None:
        super().__init__()
        self._rows: Sequence[Sequence[str]] = ()  # The rows in the order in which they were given.
        self._order: list[int] = []
        self._sorting: tuple[int, bool] | None = None  # the column, and whether it descends
        if sortable:
            self.horizontalHeader().sectionClicked.connect(
                lambda column: self.sort_by((column, self._sorting == (column, False)))
            )
        self.cells = _Cells(self)
        self.setModel(self.cells)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(200)

    def sizeHintForColumn(self, column: int) -> int:
        return super().sizeHintForColumn(column) + self.fontMetrics().averageCharWidth()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.entered_row.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def source_row(self, row: int) -> int:
        """Converts the index of a row on screen to its index among the rows that were given to `fill`."""
        return self._order[row] if 0 <= row < len(self._order) else row

    def sort_by(self, sorting: tuple[int, bool] | None) -> None:
        self._sorting = sorting
        self.horizontalHeader().setSortIndicatorShown(sorting is not None)
        if sorting:
            self.horizontalHeader().setSortIndicator(sorting[0], Qt.SortOrder(int(sorting[1])))
        self.fill(self.cells.titles, self._rows, self.cells.helps)

    def fill(self, titles: Sequence[str], rows: Sequence[Sequence[str]], helps: Sequence[str] = ()) -> None:
        """Replaces the table's contents, and keeps the current row selected."""
        current, scrolled = self.source_row(self.currentIndex().row()), self.verticalScrollBar().value()
        self._rows, self._order = rows, list(range(len(rows)))
        if self._sorting and self._sorting[0] < len(titles):
            column, descending = self._sorting
            self._order.sort(key=lambda row: _natural(rows[row][column]), reverse=descending)
            self._order.sort(key=lambda row: not rows[row][column])  # blanks last
        self.cells.beginResetModel()
        self.cells.titles, self.cells.rows, self.cells.helps = titles, [rows[row] for row in self._order], helps
        self.cells.endResetModel()
        self.resizeColumnsToContents()
        if 0 <= current < len(rows):
            self.selectRow(self._order.index(current))
            self.verticalScrollBar().setValue(scrolled)
