"""The mode says whose run a tab shows. While another run is shown, the mode keeps the user's own work."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from app.model.controls import Controls
from app.model.run_state import RunState
from psocore.core.problem import Problem
from psocore.files.scenario import Scenario
from psocore.lessons.lesson import Lesson
from psocore.lessons.script import Moment, tried


class SavedState(NamedTuple):
    """The user's own work on a tab."""

    scenario: Scenario
    controls: Controls
    problem: Problem  # This includes the touches that were made up to the scenario's epoch.


class LessonFile(NamedTuple):
    lesson: Lesson
    moments: list[Moment]  # one for each step
    path: Path
    next_path: Path | None = None  # This is the path of the next lesson.


@dataclass(frozen=True)
class OwnRun:
    """The user's own run is shown. Only this mode changes the work that is saved and that experiments use."""

    is_guided = False


@dataclass(frozen=True)
class Watching:
    """One run of an experiment is shown."""

    saved: SavedState | None  # None if the tab had not been opened yet
    is_guided = False


@dataclass(frozen=True)
class InLesson:
    saved: SavedState | None
    file: LessonFile
    index: int  # During a "Try this" suggestion, this stays at the last step.
    moment: Moment
    prediction: str = ""
    trying: int | None = None  # This is the index of the "Try this" suggestion that is shown.

    @property
    def is_guided(self) -> bool:
        """Returns whether the lesson plays its runs by itself. In a lesson of format 1, the user plays them."""
        return any(step.run_to or step.verdict or step.ask for step in self.file.lesson.steps)

    @property
    def is_at_last_step(self) -> bool:
        return self.index + 1 == len(self.file.moments)

    def at_step(self, index: int) -> InLesson:
        return replace(self, index=index, moment=self.file.moments[index], trying=None)

    def at_try(self, index: int) -> InLesson:
        moment = tried(self.file.moments[-1], self.file.lesson.tries[index], self.file.path.parent)
        return replace(self, moment=moment, trying=index)

    @property
    def next_try(self) -> int | None:
        index = 0 if self.trying is None else self.trying + 1
        return index if self.is_at_last_step and index < len(self.file.lesson.tries) else None

    def has_arrived(self, state: RunState) -> bool:
        return state.epoch >= self.moment.until or state.stopped


Mode = OwnRun | Watching | InLesson
