"""Records a run as an animation, with a progress bar and a Cancel button."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressDialog

from app.export.animation import Film
from app.export.figure import Figure
from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.model.run_state import Runs, RunState
from app.run_tab.tab import RunTab
from psocore.files.text import write_file


class Recorder(QProgressDialog):
    """The recorder replays a copy of the run, so the run on the tab stays at its epoch."""

    saved = Signal(str)
    refused = Signal(str)

    def __init__(self, tab: RunTab, state: RunState, figure: Figure, last_epoch: int, path: Path) -> None:
        super().__init__("Recording the animation…", "Cancel", 0, 1, tab.window())
        self.setWindowTitle("Export")
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setAutoClose(False)
        self._tab, self._figure, self._path = tab, figure, path
        self._slot = JobSlot(threads.submit)
        self._film = Film(figure, last_epoch)
        self._waiting = list(self._film.epochs)
        self.setMaximum(len(self._waiting) + 1)
        self.canceled.connect(self._end)
        self._start(lambda job: Runs(state.scenario._replace(epoch=0)), self._next)
        self.show()

    def _start(self, work: Callable[[Job], Any], done: Callable[[Any], object]) -> None:
        self._slot.start(Job(work, done, self._fail))

    def _next(self, runs: Runs) -> None:
        if not self._waiting:
            film, path = self._film, self._path
            self._start(lambda job: write_file(path, film.encode(job.check)), self._succeed)
            return
        epoch = self._waiting.pop(0)

        def replay(job: Job) -> RunState:
            job.on_cancel(runs.abandon)
            runs.seek(epoch)
            return runs.prepared_state()

        def shoot(state: RunState) -> None:
            self._film.shoot(state)
            self._next(runs)
            self.setValue(self.maximum() - len(self._waiting) - 1)  # This comes last, because it may process Qt events.

        self._start(replay, shoot)

    def _succeed(self, _: None) -> None:
        self.saved.emit(f"Saved {self._path}.")
        self._end()

    def _fail(self, message: str) -> None:
        self.refused.emit(message)
        self._end()

    def _end(self) -> None:
        self._slot.cancel()
        self._figure.dispose()
        self._tab.redraw()
        self.hide()
        self.deleteLater()
