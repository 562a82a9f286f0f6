"""Keeps the editor's points on disk, so that they survive a restart and a crash."""

import io
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLockFile

from app import preferences
from psocore.files.instances import PointSet
from psocore.files.text import write_file
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_MOST_BYTES = 10_000_000


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # A lock counts as stale only when its program has ended.
    return lock


def abandoned() -> list[Path]:
    """Returns the drafts whose program is no longer running."""
    return [path for path in sorted(preferences.user_folder("drafts").glob("*.npy")) if _lock_of(path).tryLock(0)]


class SavedDrawing:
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
        with suppress(OSError, InputError):  # If the draft cannot be written, the user must still be able to draw.
            self._path.parent.mkdir(parents=True, exist_ok=True)
            if self._lock.isLocked() or self._lock.tryLock(0):
                write_file(self._path, content.getvalue())

    def discard(self) -> None:
        with suppress(OSError):
            self._path.unlink()
        self._lock.unlock()


class SavedPoints(NamedTuple):
    """The points that the editor last opened or saved. The editor shows them again at the next start."""

    points: Array
    name: str
    path: Path | None

    def keep(self) -> None:
        content, file = io.BytesIO(), _saved_points_file()
        np.savez(content, points=self.points, name=self.name, path=str(self.path or ""))
        with suppress(OSError, InputError):
            file.parent.mkdir(parents=True, exist_ok=True)
            write_file(file, content.getvalue())

    @classmethod
    def recall(cls) -> "SavedPoints | None":
        """Returns the kept points, or None.

        A damaged copy is ignored silently, because the user's own file has them.
        """
        with suppress(Exception), _saved_points_file().open("rb") as file, np.load(file) as kept:
            if sum(entry.file_size for entry in kept.zip.infolist()) < _MOST_BYTES:
                points, path = PointSet("saved", kept["points"]).as_cities().data, str(kept["path"])
                return cls(points, str(kept["name"]), Path(path) if path else None) if points.shape[1] == 2 else None
        return None


def _saved_points_file() -> Path:
    return preferences.user_folder("work") / "editor.npz"
