"""What a lesson has to say and to offer at the moment. A card shows it in the window, and a slide in a presentation."""

from typing import NamedTuple

from app.model.commands.lessons import Predict, TryThis
from app.model.mode import InLesson
from app.model.next_steps import Offer
from app.model.run_state import RunState
from psocore.lessons.measures import MEASURES
from psocore.lessons.verdict import Question, Verdict, choices, verdict
from psocore.support.arrays import Array


class Narration(NamedTuple):
    title: str
    place: str  # such as "2 of 4"
    say: str
    verdict: str
    offers: list[Offer]  # answers, or things to try
    hints: tuple[str, ...]
    sides: tuple[str, ...]
    tallies: list[str]
    slider: str | None
    onward: str  # the title of the button that goes on; empty after the last lesson
    is_guided: bool


def question_of(mode: InLesson, state: RunState, playing: bool) -> Question | None:
    """What other seeds must be tried for: the verdict that is due, on the runs as they were steered, or the next."""
    if _verdict_is_due(mode, state, playing):
        epoch = max(state.epoch, mode.moment.until)
        return Question.of(state.start_problem, state.plans, epoch, mode.moment.step.verdict)
    coming = next((each for each in (mode.moment, *mode.file.moments[mode.index :]) if each.step.verdict), None)
    return coming and Question.of(coming.scenario.problem, coming.scenario.plans, coming.until, coming.step.verdict)


def narrate(mode: InLesson, state: RunState, playing: bool, evidence: Array) -> Narration:
    lesson, step, count = mode.file.lesson, mode.moment.step, len(mode.file.moments)
    found = _verdict(step.verdict, state, evidence) if _verdict_is_due(mode, state, playing) else None
    return Narration(
        title=lesson.title,
        place=f"{mode.index + 1} of {count}" if count > 1 else "",
        say=step.say,
        verdict=found.text + _mark(mode.prediction, found.answer) if found else "",
        offers=_offers(mode, state),
        hints=lesson.hints if mode.is_at_last_step else (),
        sides=step.sides,
        tallies=found.tallies if found else [],
        slider=lesson.slider,
        onward="Next" if not mode.is_at_last_step else "Next lesson" if mode.file.next_path else "",
        is_guided=mode.is_guided,
    )


def _verdict_is_due(mode: InLesson, state: RunState, playing: bool) -> bool:
    return bool(mode.moment.step.verdict) and not playing and mode.has_arrived(state)


def _verdict(name: str, state: RunState, evidence: Array) -> Verdict | None:
    ends = [each for each in state.previews if each] if MEASURES[name].looks_ahead else state.snapshots
    return verdict(name, ends, evidence) if len(ends) == len(state.snapshots) else None


def _mark(prediction: str, answer: str) -> str:
    if not (prediction and answer):
        return ""
    return " You were right." if prediction == answer else f" You said “{prediction}”."


def _offers(mode: InLesson, state: RunState) -> list[Offer]:
    if mode.moment.step.ask:
        answers = choices(len(mode.moment.scenario.plans))
        return [Offer(each, "Your prediction: it is answered at the end.", (Predict(each),)) for each in answers]
    if mode.is_at_last_step and (mode.has_arrived(state) or mode.moment.step.label):
        tries = enumerate(mode.file.lesson.tries)
        return [Offer(step.label, f"Try this: {step.say}", (TryThis(index),)) for index, step in tries]
    return []
