"""The Open recent menu."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from app import preferences
from app.widgets.basics import action

_MOST = 10


class RecentMenu(QMenu):
    chosen = Signal(object, object)  # It carries a path, and the page on which the file was opened or None.

    def __init__(self, parent: QWidget) -> None:
        super().__init__("Open rece&nt", parent, toolTipsVisible=True)
        self.aboutToShow.connect(self.fill)
        self.addAction("")  # macOS leaves an empty menu out

    def add(self, path: Path, page: str = "") -> None:
        name = str(path.resolve())
        others = [entry for entry in _recalled() if entry[0] != name]
        preferences.remember("recent", dict([(name, page), *others][:_MOST]))

    def fill(self) -> None:
        """Fills the menu.

        A missing file stays in the list, because its drive may be connected again. Choosing it shows an error message.
        """
        self.clear()
        for name, page in _recalled():
            path = Path(name)
            title = f"{path.name[:60]}  ({path.parent.name[:30]})".replace("&", "&&")
            self.addAction(action(self, title, partial(self.chosen.emit, path, page or None), help=name))
        self.addSeparator()
        clear = action(self, "Clear this list", partial(preferences.remember, "recent", {}))
        clear.setEnabled(bool(_recalled()))
        self.addAction(clear)


def _recalled() -> list[tuple[str, str]]:
    entries: dict[str, object] = preferences.recall("recent", {})
    return [(name, str(page)) for name, page in entries.items() if name.isprintable()][:_MOST]
