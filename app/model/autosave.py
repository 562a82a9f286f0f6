"""Saves a tab's work a moment after it has changed, so that a crash loses little."""

from collections.abc import Callable
from contextlib import suppress

from app.jobs.job import Clock, Executor, Job, JobSlot
from app.model.mode import SavedState
from app.model.tab import Tab
from psocore.support.errors import InputError

DELAY_SECONDS = 1.5


class Autosave:
    def __init__(self, tab: Tab, executor: Executor, clock: Clock, is_settled: Callable[[], bool]) -> None:
        self._tab, self._slot, self._clock, self._is_settled = tab, JobSlot(executor), clock, is_settled
        self.due_at: float | None = None
        self._on_disk: SavedState | None = None
        self._has_complained = False
        tab.restored.connect(self._take_as_saved)

    def request(self) -> None:
        if self.due_at is None:
            self.due_at = self._clock() + DELAY_SECONDS

    def tick(self, now: float) -> None:
        if self.due_at is None or now < self.due_at:
            return
        self.due_at = None
        if self._slot.job or not self._is_settled():
            self.request()
        elif saved := self._unsaved(with_epoch=not self._tab.controls.playing):

            def done(_: None) -> None:
                self._on_disk = saved

            self._slot.start(Job(lambda _: self._tab.file.save(saved), done, self._complain))

    def flush(self) -> None:
        """Saves any unsaved work at once. Call it at the end of the program, when no job is running."""
        if saved := self._unsaved(with_epoch=True):
            with suppress(InputError):
                self._tab.file.save(saved)

    def _unsaved(self, with_epoch: bool) -> SavedState | None:
        """Returns the work that needs saving, or None.

        Without `with_epoch`, a new epoch does not count as a change. A large instance is slow to write, so it should
        not be saved again and again while the run plays.
        """
        saved, old = self._tab.saved, self._on_disk
        if saved and old and saved.controls == old.controls:
            fields = 3 if with_epoch else 2  # The first fields are the problem, the plans and the epoch.
            return None if saved.scenario[:fields] == old.scenario[:fields] else saved
        return saved

    def _take_as_saved(self, note: str) -> None:
        self._on_disk = self._tab.saved

    def _complain(self, reason: str) -> None:
        if not self._has_complained:
            self._has_complained = True
            self._tab.refused.emit(f"The work on this tab cannot be kept for the next start: {reason}")
