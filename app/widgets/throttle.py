"""Limits how often something slow is redrawn."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer


class Throttle(QObject):
    """Serves the first request at once. Requests that follow soon after it are served later, by one call."""

    def __init__(self, parent: QObject, milliseconds: int, serve: Callable[[], object]) -> None:
        super().__init__(parent)
        self._serve, self._owed = serve, False
        self._rest = QTimer(self, singleShot=True, interval=milliseconds)
        self._rest.timeout.connect(self.flush)

    def request(self) -> None:
        self._owed = True
        if not self._rest.isActive():
            self.flush()

    def flush(self) -> None:
        if self._owed:
            self._owed = False
            self._rest.start()
            self._serve()
