"""Pauses the runs and shows a report when an unexpected error occurs."""

import sys
import traceback
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox

from app.shell.window import MainWindow
from psocore import __version__


class ErrorReport(QMessageBox):
    def __init__(self, window: MainWindow, details: str) -> None:
        text = "Swarmscope met an unexpected error and has paused. Your points and runs are kept."
        super().__init__(QMessageBox.Icon.Warning, "Swarmscope", text, QMessageBox.StandardButton.Close, window)
        self.setDetailedText(details)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.copy = self.addButton("Copy details and close", QMessageBox.ButtonRole.ActionRole)
        self.copy.clicked.connect(lambda: QApplication.clipboard().setText(details))


def report_errors_in(window: MainWindow) -> None:
    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        window.workspace.pause_all()
        if window.findChild(ErrorReport) is None:  # an error in drawing comes again with every frame
            lines = traceback.format_exception(kind, error, trace)
            ErrorReport(window, f"Swarmscope {__version__} on {sys.platform}\n{''.join(lines)}").open()

    sys.excepthook = report
