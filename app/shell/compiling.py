"""Compiles the kernels in another process while the user looks at the first tab."""

import atexit
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

import psocore

_DELAY_MILLISECONDS = 800  # The delay lets the window appear first.
_QUIETLY = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0)  # on Windows


def compile_ahead(window: QObject) -> None:
    QTimer.singleShot(_DELAY_MILLISECONDS, window, _start)


def _start() -> None:
    """Starts the compiling process.

    If everything is compiled already, the process ends within seconds. If it fails, each kernel is compiled when it is
    first needed.
    """
    command, beside_the_package = [sys.executable, "-m", "psocore.warm_up"], Path(psocore.__file__).parents[1]
    with suppress(OSError):
        silent = subprocess.DEVNULL
        process = subprocess.Popen(
            command, cwd=beside_the_package, stdin=silent, stdout=silent, stderr=silent, creationflags=_QUIETLY
        )
        atexit.register(process.kill)
