"""Keeps unsaved points on disk, so that they survive a crash."""

import io
import os
from contextlib import suppress
from pathlib import Path

import numpy as np
from PySide6.QtCore import QLockFile

from app import preferences
from psocore.files.instances import PointSet
from psocore.files.text import write_file
from psocore.support.arrays import Array
from psocore.support.errors import InputError


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its program has ended
    return lock


def abandoned() -> list[Path]:
    """Drafts whose program is no longer running."""
    return [path for path in sorted(preferences.user_folder("drafts").glob("*.npy")) if _lock_of(path).tryLock(0)]


class Draft:
    """Each running program locks its own file, so that two of them never take each other's points."""

    def __init__(self) -> None:
        self._path = preferences.user_folder("drafts") / f"{os.urandom(6).hex()}.npy"
        self._lock = _lock_of(self._path)

    def recover(self) -> Array | None:
        """Take over one abandoned draft. It stays on disk until it is saved or discarded."""
        for path in abandoned():
            try:
                with path.open("rb") as file:
                    points = PointSet("draft", np.load(file, allow_pickle=False)).as_cities().data
            except (OSError, ValueError, EOFError, TypeError, MemoryError):
                with suppress(OSError):
                    path.rename(path.with_suffix(".damaged"))
                continue
            self._path, self._lock = path, _lock_of(path)
            self._lock.tryLock(0)
            return points
        return None

    def keep(self, points: Array) -> None:
        content = io.BytesIO()
        np.save(content, points)
        with suppress(OSError, InputError):  # no room for a draft must not stop the drawing
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                write_file(self._path, content.getvalue())

    def discard(self) -> None:
        with suppress(OSError):
            self._path.unlink()
        self._lock.unlock()
