"""Reading a user's file in the background, with a preview where columns must be chosen."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from app.widgets.basics import column, label, row
from app.widgets.dialogs import ok_and_cancel, run_dialog
from app.widgets.tables import TextTable
from psocore.files.instances import latitude_and_longitude
from psocore.files.reader import Document, open_document
from psocore.files.table import Table
from psocore.support.wording import counted

_ROWS_SHOWN = 100
_ROLES = {"index": "a running index", "class": "class labels", "text": "text", "empty": "empty"}


def read_for_preview(path: Path, sheet: str | None = None) -> tuple[Document, Table | None]:
    """Opens the file, and returns it with its table, if it has one.

    A file of several sheets gives no table until a sheet is chosen.
    """
    document = open_document(path, sheet)
    is_chosen = sheet is not None or len(document.sheets) < 2
    return document, document.table if is_chosen and document.has_columns and not document.distances else None


def confirm_columns(
    parent: QWidget, table: Table | None, proceed: Callable[[tuple[int, ...] | None], object], pair: bool
) -> None:
    """Calls `proceed` with the columns that the user chooses, or with None if there is nothing to choose.

    If `pair` is true, exactly two columns are needed.
    """
    if table is None or len(table.columns) == len(table.suggested) <= 2:
        proceed(None)
        return
    dialog = ColumnDialog(parent, table, pair)
    if run_dialog(dialog):
        proceed(dialog.chosen())


class ColumnDialog(QDialog):
    def __init__(self, parent: QWidget, table: Table, pair: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("Choose the columns")
        self._pair, self._table = pair, table
        self.columns = QListWidget()
        places = [index + 1 for index in latitude_and_longitude([entry.name for entry in table.columns])]
        for entry in table.columns:
            role = f": {_ROLES[entry.role]}" if entry.role in _ROLES else ""
            item = QListWidgetItem(entry.title + role, self.columns)
            ticked = entry.number in ((places or table.suggested[:2]) if pair else table.suggested)
            item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
            if entry.values is None:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.columns.setMaximumWidth(self.fontMetrics().averageCharWidth() * 38)
        self.columns.itemChanged.connect(self._check)
        preview = TextTable()
        rows = list(zip(*(entry.cells[:_ROWS_SHOWN] for entry in table.columns), strict=True))
        preview.fill([f"{entry.number}  {entry.name[:30]}".strip() for entry in table.columns], rows)
        place = "latitude and longitude" if places else "x and y"
        wanted = f"the two columns that hold {place}" if pair else "the columns to use as features"
        heading = label(f"{table.name} has {counted(len(table.lines), 'row')}. Tick {wanted}.", wrap=True)
        notes = label(" ".join(table.notes), "faint", wrap=True)
        self.buttons = ok_and_cancel(self, "Load")
        self.setLayout(column(heading, row(self.columns, preview), notes, self.buttons, margin=12))
        self.resize(820, 460)
        self._check()

    def chosen(self) -> tuple[int, ...]:
        rows = range(self.columns.count())
        ticked = tuple(index + 1 for index in rows if self.columns.item(index).checkState() == Qt.CheckState.Checked)
        return self._table.in_order(ticked)

    def _check(self) -> None:
        count = len(self.chosen())
        self.buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(count == 2 if self._pair else count > 0)
