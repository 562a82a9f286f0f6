"""Starts Qt, or explains what is missing on this computer. Without this module, Qt would abort."""

from __future__ import annotations

import ctypes
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

DEBIAN_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 fonts-dejavu-core"
)
_WITHOUT_A_WINDOW = "Without a display, use the console program (pso --help) or: swarmscope FILE --export OUT.png"


def attach_console() -> None:
    """Connects the output to the console from which the program was started. On Windows it has none of its own."""
    attached = sys.platform == "win32" and None in (sys.stdout, sys.stderr) and ctypes.windll.kernel32.AttachConsole(-1)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open("CONOUT$" if attached else os.devnull, "w", 1, "utf-8", "replace"))  # noqa: SIM115


def start_qt() -> QApplication:
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    said: list[str] = []

    def listen(kind: QtMsgType, _: object, message: str) -> None:
        said.append(message)
        if kind == QtMsgType.QtFatalMsg:
            print(_advice_for_platform(said), file=sys.stderr, flush=True)
            os._exit(1)  # returning would let Qt abort

    qInstallMessageHandler(listen)
    application = QApplication(["swarmscope"])
    qInstallMessageHandler(None)
    application.setApplicationName("Swarmscope")
    return application


def advice_for_import(error: Exception) -> str:
    library = re.search(r"lib[\w.+-]+\.so[.0-9]*", str(error).partition(": cannot open")[0].rpartition("/")[2])
    if library is None:
        return f"swarmscope: Qt cannot be loaded ({error}). In the project's folder run: pip install ."
    return (
        f"swarmscope: Qt needs the system library {library[0]}, which is not installed.\n"
        f"On Debian or Ubuntu, this installs all that it needs:\n  sudo apt install {DEBIAN_PACKAGES}"
    )


def _advice_for_platform(said: list[str]) -> str:
    from PySide6.QtCore import QLibraryInfo

    if sys.platform != "linux" or os.environ.get("QT_QPA_PLATFORM", "xcb") != "xcb":
        return f"swarmscope: Qt cannot start: {said[0]}"
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return (
            "swarmscope: there is no display. Run it on a desktop, connect with ssh -X, or install a virtual one "
            f"(sudo apt install xvfb, then xvfb-run swarmscope).\n{_WITHOUT_A_WINDOW}"
        )
    try:
        ctypes.CDLL(str(Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")))
    except OSError as error:
        return advice_for_import(error)
    return f"swarmscope: cannot connect to the display {os.environ.get('DISPLAY', '')}.\n{_WITHOUT_A_WINDOW}"
