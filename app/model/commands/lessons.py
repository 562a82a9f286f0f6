"""Commands that lead a tab through a lesson."""

from dataclasses import dataclass, replace

from app.model.commands.command import Command, state_of
from app.model.commands.playing import StepBack, StepForward
from app.model.commands.starting import Then, controls_behind, own_controls
from app.model.controls import Controls
from app.model.mode import InLesson, LessonFile
from app.model.tab import Steps, Tab


@dataclass(frozen=True)
class OpenLesson(Command):
    file: LessonFile
    then: Then = None
    at_step: int | None = None  # If this is set, the lesson opens at the end of that step, as after a restart.
    needs_a_run = False

    def run(self, tab: Tab) -> Steps:
        own, index = own_controls(tab), min(self.at_step or 0, len(self.file.moments) - 1)
        mode = InLesson(tab.saved, self.file, index, self.file.moments[index])
        controls = own._replace(speed=self.file.lesson.speed or own.speed)
        yield from _enter(tab, mode, play=self.at_step is None, controls=controls)
        tab.notify(self.then)


@dataclass(frozen=True)
class GoOn(Command):
    """Goes to the next step of the lesson. If the current step is still playing, it jumps to the end of that step.

    After the last step it goes through the "Try this" suggestions, so that a presenter's remote control can reach them.
    After those it opens the next lesson.
    """

    def run(self, tab: Tab) -> Steps:
        if not isinstance(mode := tab.mode, InLesson):
            return
        if tab.controls.playing and mode.is_guided and not mode.has_arrived(state_of(tab)):
            yield from _enter(tab, mode, play=False)
        elif not mode.is_at_last_step:
            yield from _enter(tab, mode.at_step(mode.index + 1), play=True)
        elif mode.next_try is not None:
            yield from TryThis(mode.next_try).run(tab)
        elif mode.file.next_path:
            tab.notify(tab.lesson_asked.emit, mode.file.next_path)


@dataclass(frozen=True)
class GoBack(Command):
    """Goes to the end of the previous step, or of the previous "Try this" suggestion."""

    def run(self, tab: Tab) -> Steps:
        if isinstance(mode := tab.mode, InLesson) and mode.trying:
            yield from _enter(tab, mode.at_try(mode.trying - 1), play=False)
        elif isinstance(mode, InLesson):
            yield from _enter(tab, mode.at_step(max(0, mode.index - (mode.trying is None))), play=False)


@dataclass(frozen=True)
class Clicker(Command):
    """Handles a key of a presenter's remote control. It moves by one step in a guided lesson, or else by one epoch."""

    forward: bool

    def run(self, tab: Tab) -> Steps:
        if tab.mode.is_guided:
            return (GoOn() if self.forward else GoBack()).run(tab)
        return (StepForward() if self.forward else StepBack()).run(tab)


@dataclass(frozen=True)
class Predict(Command):
    answer: str

    def run(self, tab: Tab) -> Steps:
        if isinstance(tab.mode, InLesson) and tab.mode.moment.step.ask:
            yield from GoOn().run(tab)
            tab.mode = replace(tab.mode, prediction=self.answer)


@dataclass(frozen=True)
class TryThis(Command):
    index: int

    def run(self, tab: Tab) -> Steps:
        if isinstance(mode := tab.mode, InLesson) and mode.is_at_last_step and self.index < len(mode.file.lesson.tries):
            yield from _enter(tab, mode.at_try(self.index), play=True)


def _enter(tab: Tab, mode: InLesson, play: bool, controls: Controls | None = None) -> Steps:
    """Start the step from its beginning and play it, or go straight to its end."""
    tab.pause()
    step, scenario, until = mode.moment
    mode = replace(mode, prediction="") if step.ask or step.label else mode
    controls = controls_behind(scenario, controls or tab.controls)
    yield from tab.start(scenario if play else scenario._replace(epoch=until), controls, mode)
    display = tab.controls.display.showing(step)
    tab.controls = tab.controls._replace(display=display)
    tab.notify(tab.opened.emit)
    if play and step.slow_step:
        yield from StepForward(slowly=True).run(tab)
    elif play and until > scenario.epoch:
        tab.play()
