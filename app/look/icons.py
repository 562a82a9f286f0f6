"""Our own line icons, from resources/icons, in any colour."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from psocore.support.datafiles import RESOURCES

_PIXELS = 72  # enough for any screen
GREY = "#7f8998"  # legible in both schemes
_DIMMED = "#5f6875"


@cache
def pixmap(name: str, colour: str) -> QPixmap:
    drawing = (RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    made = QPixmap(_PIXELS, _PIXELS)
    made.fill(Qt.GlobalColor.transparent)
    with QPainter(made) as painter:
        QSvgRenderer(drawing).render(painter)
    return made


def icon(name: str, colour: str = GREY) -> QIcon:
    """Returns the icon in this colour. On a button that is switched on, it is white."""
    made = QIcon(pixmap(name, colour))
    made.addPixmap(pixmap(name, "#ffffff"), state=QIcon.State.On)
    made.addPixmap(pixmap(name, _DIMMED), QIcon.Mode.Disabled)
    return made
