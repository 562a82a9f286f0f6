"""The cells of the table of a move, which can be typed and pasted into."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QItemSelectionModel, QModelIndex, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QKeySequence, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from app.look import theme
from app.look.colours import term_roles
from app.model.move_table import DIGITS, MoveTable
from app.model.worked_example import entries_from
from app.widgets.basics import tip
from app.widgets.tables import RIGHT, ROOT, Index
from psocore.core.given import RANDOM
from psocore.methods.pso.assumptions import is_by_hand
from psocore.support.errors import InputError
from psocore.support.wording import exact

_Role = Qt.ItemDataRole
_MEASURED_ROWS = 40


class _MoveCells(QAbstractTableModel):
    typed = Signal(str)

    table: MoveTable | None = None
    is_editable = False
    roles: dict[str, str]

    def rowCount(self, parent: Index = ROOT) -> int:
        return self.table.row_count if self.table else 0

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.table.columns) if self.table else 0

    def field(self, column: int) -> str:
        """Returns the field that typing into this column sets, or an empty text if the column cannot be edited now."""
        return self.table.columns[column].field if self.table and self.is_editable and column >= 0 else ""

    def colour(self, column: int, text: str = "") -> str:
        assert self.table is not None
        own = self.table.columns[column]
        if own is self.table.columns[-1]:
            return "good" if text.startswith("new") else "faint"
        return self.roles.get(own.term, "faint" if own.title in ("f(p)", "g") else "ink")

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if self.table is None or role not in (_Role.DisplayRole, _Role.EditRole):
            return None
        column, at = self.table.columns[index.column()], self.table.place_of(index.row())
        return (
            exact(self.table.values[column.field][at]) if role == _Role.EditRole and column.field else column.text(*at)
        )

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if self.table is None or orientation == Qt.Orientation.Vertical or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        answers: dict[int, Any] = {
            _Role.DisplayRole: column.title,
            _Role.ToolTipRole: tip(column.help),
        }
        return answers.get(role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if self.field(index.column()) else Qt.ItemFlag(0))

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.typed.emit(str(value))
        return True


class _Painter(QStyledItemDelegate):
    """Highlights the selected row, and outlines the cells that can be typed into."""

    def __init__(self, view: "TableCells") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, cells, rect, text = self._view, self._view.cells, QRectF(option.rect), index.data()
        assert cells.table is not None
        painter.save()
        if index.row() == view.lit_row:
            painter.fillRect(rect, theme.stage()("hover"))
        if cells.table.variables > 1 and index.row() % cells.table.variables == 0:
            painter.fillRect(QRectF(rect.left(), rect.top(), rect.width(), 1), theme.stage()("rule", 0.5))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        is_chosen = view.hasFocus() and view.selectionModel().isSelected(index)
        if cells.field(index.column()) or is_chosen:
            painter.setPen(theme.stage()("link" if is_chosen else "rule"))
            painter.setBrush(theme.stage()("paper") if cells.field(index.column()) else Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(rect.adjusted(2.5, 2.5, -2.5, -1.5), 4, 4)
        painter.setFont(theme.font(theme.SMALL))
        painter.setPen(theme.stage()(cells.colour(index.column(), text)))
        painter.drawText(rect.adjusted(0, 0, -theme.px(7), 0), RIGHT, text)
        painter.restore()

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Leaves typed text alone, because the table may be filled again while a cell is being edited."""
        if not editor.property("modified"):
            super().setEditorData(editor, index)


class _Header(QHeaderView):
    """It paints its titles itself, because a style sheet would give them all one colour."""

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        cells = self.model()
        if isinstance(cells, _MoveCells) and cells.table and section < len(cells.table.columns):
            painter.setFont(theme.font(theme.SMALL, bold=True))
            painter.setPen(theme.stage()(cells.colour(section)))
            painter.drawText(rect.adjusted(-20, 0, -theme.px(7), 0), RIGHT, cells.table.columns[section].title)


class TableCells(QTableView):
    entered = Signal(object)  # Carries the entries that were typed or pasted.
    refused = Signal(str)
    row_chosen = Signal(int, int)  # a particle and a variable

    def __init__(self) -> None:
        super().__init__()
        self.cells, self.lit_row = _MoveCells(self), -1
        self.cells.typed.connect(self._type)
        self.setHorizontalHeader(_Header(Qt.Orientation.Horizontal, self))
        self.setModel(self.cells)
        self.setItemDelegate(_Painter(self))
        self.setAccessibleName("The table of the move")
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(
            self.EditTrigger.DoubleClicked | self.EditTrigger.AnyKeyPressed | self.EditTrigger.EditKeyPressed
        )
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(theme.px(25))
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(True)
        self.horizontalHeader().setMinimumSectionSize(theme.px(20))

    def present(self, table: MoveTable, is_editable: bool, lit_row: int) -> None:
        cells, old, is_lit_anew = self.cells, self.cells.table, lit_row != self.lit_row
        self.lit_row, cells.is_editable = lit_row, is_editable
        cells.roles = term_roles([each.term for each in table.columns if each.term])
        if old is None or (old.row_count, len(old.columns)) != (table.row_count, len(table.columns)):
            current = self.currentIndex()
            field = old.columns[current.column()].field if old and current.isValid() else ""
            cells.beginResetModel()
            cells.table = table
            cells.endResetModel()
            for column, each in enumerate(table.columns):
                if field and each.field == field:
                    self._move_to(cells.index(current.row(), column))
        else:
            cells.table = table
            cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(table.columns) - 1)
        if is_lit_anew and lit_row >= 0 and self.currentIndex().row() != lit_row:
            self._move_to(cells.index(lit_row, max(0, self.currentIndex().column())))
        if old is not table:
            self._fit_columns()
        self.viewport().update()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if self.cells.table and current.isValid() and current.row() != self.lit_row:
            self.row_chosen.emit(*self.cells.table.place_of(current.row()))

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down, and Tab to the next cell that can be typed into, as in a spreadsheet."""
        super().closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        current = self.currentIndex()
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self._step_to(current.row() + 1, current.column())
        elif hint in (
            QAbstractItemDelegate.EndEditHint.EditNextItem,
            QAbstractItemDelegate.EndEditHint.EditPreviousItem,
        ):
            columns = [each for each in range(self.cells.columnCount()) if self.cells.field(each)] or [current.column()]
            by = 1 if hint == QAbstractItemDelegate.EndEditHint.EditNextItem else -1
            rows, place = divmod(
                columns.index(current.column()) + by if current.column() in columns else 0, len(columns)
            )
            self._step_to(current.row() + rows, columns[place])

    def event(self, event: QEvent) -> bool:
        """Lets the key "." start a number in a cell. Elsewhere, that key is the shortcut for one step."""
        is_key = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if (
            is_key
            and isinstance(event, QKeyEvent)
            and self.cells.field(self.currentIndex().column())
            and event.text() == "."
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        field = self.cells.field(self.currentIndex().column())
        if event.matches(QKeySequence.StandardKey.Paste):
            self._type(QApplication.clipboard().text())
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and field in ("r1", "r2"):
            self._type(RANDOM)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and field and self.state() != self.State.EditingState:
            self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _type(self, text: str) -> None:
        """Enters typed or pasted text into the table. A single number goes into every selected cell."""
        table, current = self.cells.table, self.currentIndex()
        if table is None or not self.cells.field(current.column()):
            return self.refused.emit("Pause the run, and choose one of the outlined cells to type or paste into.")
        fields = [
            field for column in range(current.column(), len(table.columns)) if (field := self.cells.field(column))
        ]
        try:
            entries = entries_from(text, fields, current.row(), table.variables)
            if len(entries) == 1:
                chosen = [each for each in self.selectedIndexes() if self.cells.field(each.column())] or [current]
                entries = [
                    entries_from(text, [self.cells.field(each.column())], each.row(), table.variables)[0]
                    for each in chosen
                ]
        except InputError as error:
            return self.refused.emit(str(error))
        if entries:
            self.entered.emit(tuple(entries))

    def _step_to(self, row: int, column: int) -> None:
        if (index := self.cells.index(row, column)).isValid():
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _move_to(self, index: QModelIndex) -> None:
        """Moves to a cell without emitting `row_chosen`, because the choice came from the picture."""
        was_blocked = self.blockSignals(True)
        self._step_to(index.row(), index.column())
        self.blockSignals(was_blocked)

    def _fit_columns(self) -> None:
        """Shows fewer digits until all columns fit, and then shares the spare width among the columns."""
        if (table := self.cells.table) is None:
            return
        advance, first = QFontMetrics(theme.font(theme.SMALL)).horizontalAdvance, max(0, self.rowAt(0))
        places = [table.place_of(row) for row in range(first, min(first + _MEASURED_ROWS, table.row_count))]
        least = ["0.125" if each.title else "" for each in table.columns[:-1]] + ["new p and g"]
        for digits in range(DIGITS, 3 if is_by_hand(table.problem, table.moved.settings) else 2, -1):
            table.digits = digits
            needed = [
                max(map(advance, (usual, column.title + "  ", *(column.text(*at) for at in places)))) + theme.px(12)
                for column, usual in zip(table.columns, least, strict=True)
            ]
            if sum(needed) <= self.viewport().width():
                break
        spare = max(0, self.viewport().width() - sum(needed)) // sum(bool(each.title) for each in table.columns)
        for index, (column, width) in enumerate(zip(table.columns, needed, strict=True)):
            self.setColumnWidth(index, width + spare * bool(column.title))
