"""Help → Sources shows the references of the manual, scrolled to the current method."""

from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from app.look import theme
from app.widgets.basics import column
from psocore.support.datafiles import REFERENCES


class SourcesDialog(QDialog):
    def __init__(self, parent: QWidget, method: str | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sources")
        self.page = page = QTextBrowser(openLinks=False)
        page.setMarkdown(REFERENCES.read_text("utf-8"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(page, buttons, margin=12))
        self.resize(theme.px(820), min(theme.px(620), parent.height() - 60))
        self._heading = _heading(page.document(), method)

    def showEvent(self, event: object) -> None:
        """Scrolls to the heading. Jumping to the end of the page first makes the heading appear at the top."""
        if self._heading is not None:
            self.page.moveCursor(QTextCursor.MoveOperation.End)
            self.page.setTextCursor(self._heading)


def _heading(document: QTextDocument, text: str | None) -> QTextCursor | None:
    blocks = map(document.findBlockByNumber, range(document.blockCount()))
    return next(
        (QTextCursor(each) for each in blocks if each.blockFormat().headingLevel() and each.text() == text), None
    )
