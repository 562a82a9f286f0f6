"""Leads a tab through one lesson: enters its steps, takes a prediction, and gives the verdicts."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject

from app.cards.narration import Narration
from app.cards.offer import Offer
from app.model.display import OVERLAYS
from app.model.evidence import Evidence
from app.run_tab.tab import RunTab
from app.widgets.throttle import Throttle
from psocore.lessons import script
from psocore.lessons.lesson import Lesson
from psocore.lessons.measures import MEASURES
from psocore.lessons.script import Moment
from psocore.lessons.verdict import Question, Verdict, choices, verdict


class Guide(QObject):
    def __init__(
        self,
        tab: RunTab,
        lesson: Lesson,
        moments: list[Moment],
        folder: Path,
        next_lesson: Callable[[], object] | None,
    ) -> None:
        """The tab must be showing the first moment's scenario."""
        super().__init__(tab)
        self.tab, self.lesson, self._moments, self._folder = tab, lesson, moments, folder
        self._next_lesson, self._evidence = next_lesson, Evidence(self)
        self.index, self.moment = 0, moments[0]  # while something is tried, the index stays at the last step
        self._prediction = ""
        self._is_entering = self._has_ended = False
        self._refresh = Throttle(self, 100, self._narrate)
        for signal in (self._evidence.grown, tab.session.frame_changed, tab.playback.playing_changed):
            signal.connect(self._refresh.request)
        tab.is_guided = any(step.run_to or step.verdict or step.ask for step in lesson.steps)
        self._arrive(play=True)

    def go_on(self) -> None:
        """A step that is still running is brought to its end first."""
        if self.tab.playback.playing and self.tab.is_guided and not self._has_arrived():
            self._enter(self.moment, play=False)
        elif self.index + 1 < len(self._moments):
            self.index += 1
            self._enter(self._moments[self.index], play=True)
        elif self._next_lesson:
            self._next_lesson()

    def go_back(self) -> None:
        self.index = max(0, self.index - (self.moment is self._moments[self.index]))
        self._enter(self._moments[self.index], play=False)

    def settle(self) -> None:
        self._refresh.flush()

    def dispose(self) -> None:
        self._evidence.stop()
        self._has_ended, self.tab.is_guided = True, False
        self.deleteLater()

    def _enter(self, moment: Moment, play: bool) -> None:
        if self._has_ended:  # its buttons stay on screen until the next redraw
            return
        self.moment, self._is_entering = moment, True
        if moment.step.ask or moment.step.label:
            self._prediction = ""
        self.tab.playback.pause()
        scenario = moment.scenario if play else moment.scenario._replace(epoch=moment.until)
        self.tab.session.open_scenario(scenario, partial(self._arrive, play))

    def _arrive(self, play: bool) -> None:
        step, tab, self._is_entering = self.moment.step, self.tab, False
        shown = frozenset(step.show or ())
        tab.change_display(selected=0 if "inspector" in shown else None, pointer=step.pointer)
        tab.set_overlays(shown & frozenset(OVERLAYS))
        tab.page.picture.camera.look_at((np.array(step.zoom[0]), np.array(step.zoom[1])) if step.zoom else None)
        if play and step.slow_step:
            tab.playback.step(in_phases=True)
        elif play and self.moment.until > self.moment.scenario.epoch:
            tab.playback.play(self.moment.until)
        if coming := next((each for each in (self.moment, *self._moments[self.index :]) if each.step.verdict), None):
            self._evidence.about(
                Question.of(coming.scenario.problem, coming.scenario.plans, coming.until, coming.step.verdict)
            )
        self._narrate()

    def _has_arrived(self) -> bool:
        frame = self.tab.session.frame
        return frame is not None and (frame.epoch >= self.moment.until or frame.stopped)

    def _verdict(self) -> Verdict | None:
        """It is about the runs as they are, however the user has steered them."""
        frame, name = self.tab.session.frame, self.moment.step.verdict
        if frame is None or not name or self.tab.playback.playing or not self._has_arrived():
            return None
        ends = [each for each in frame.previews if each] if MEASURES[name].looks_ahead else frame.snapshots
        if len(ends) < len(frame.snapshots):
            return None
        question = Question.of(frame.start_problem, frame.plans, max(frame.epoch, self.moment.until), name)
        return verdict(name, ends, self._evidence.about(question))

    def _offers(self) -> list[Offer]:
        if self.moment.step.ask:
            sides = len(self.moment.scenario.plans)
            return [
                Offer(each, "Your prediction: it is answered at the end.", partial(self._predict, each))
                for each in choices(sides)
            ]
        is_over = self.index + 1 == len(self._moments) and (self._has_arrived() or bool(self.moment.step.label))
        tries = enumerate(self.lesson.tries if is_over else ())
        return [Offer(step.label, f"Try this: {step.say}", partial(self._try, index)) for index, step in tries]

    def _predict(self, choice: str) -> None:
        self.go_on()
        self._prediction = choice

    def _try(self, index: int) -> None:
        self._enter(script.tried(self._moments[-1], self.lesson.tries[index], self._folder), play=True)

    def _narrate(self) -> None:
        if self._is_entering or self._has_ended:
            return
        found, step, count = self._verdict(), self.moment.step, len(self._moments)
        mark = ""
        if found and found.answer and self._prediction:
            mark = " You were right." if found.answer == self._prediction else f" You said “{self._prediction}”."
        is_last = self.index + 1 == count
        onward = (
            Offer("Next lesson" if is_last else "Next", "", self.go_on) if self._next_lesson or not is_last else None
        )
        narration = Narration(
            title=self.lesson.title,
            place=f"{self.index + 1} of {count}" if count > 1 else "",
            say=step.say,
            verdict=found.text + mark if found else "",
            offers=self._offers(),
            hints=self.lesson.hints if is_last else (),
            sides=step.sides,
            tallies=found.tallies if found else [],
            slider=self.lesson.slider,
            back=self.go_back,
            onward=onward,
            is_guided=self.tab.is_guided,
        )
        self.tab.page.narrate(narration)
