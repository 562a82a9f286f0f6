"""The current text and buttons of a lesson. They are shown on a card in the window, or on a slide."""

import re
from typing import NamedTuple

from app.model import readout
from app.model.commands.lessons import Predict, TryThis
from app.model.mode import InLesson
from app.model.next_steps import Offer
from app.model.run_state import RunState
from psocore.core.choosing import settings_used
from psocore.core.plan import Plan
from psocore.core.snapshot import Snapshot
from psocore.files.scenario import SIDE_NAMES
from psocore.lessons.measures import MEASURES
from psocore.lessons.verdict import Question, Verdict, choices, verdict
from psocore.support.arrays import Array
from psocore.support.wording import listing


class Narration(NamedTuple):
    title: str
    place: str  # such as "2 of 4"
    say: str
    verdict: str
    has_verdict: bool  # This is true even before the step has finished running.
    offers: list[Offer]  # These are the possible answers, or the "Try this" suggestions.
    hints: tuple[str, ...]
    sides: tuple[str, ...]
    tallies: list[str]
    slider: str | None
    onward: str  # This is the title of the Next button. It is empty after the last lesson.
    is_guided: bool


def question_of(mode: InLesson, state: RunState, playing: bool) -> Question | None:
    """Returns the question that runs with other seeds must answer, or None.

    If a verdict is due now, the question includes the user's changes to the runs. Otherwise it is the question of the
    next verdict.
    """
    if _verdict_is_due(mode, state, playing):
        epoch = max(state.epoch, mode.moment.until)
        return Question.of(state.start_problem, state.plans, epoch, mode.moment.step.verdict)
    coming = next((each for each in (mode.moment, *mode.file.moments[mode.index :]) if each.step.verdict), None)
    return coming and Question.of(coming.scenario.problem, coming.scenario.plans, coming.until, coming.step.verdict)


def narrate(mode: InLesson, state: RunState, playing: bool, evidence: Array) -> Narration:
    lesson, step, count = mode.file.lesson, mode.moment.step, len(mode.file.moments)
    found = _verdict(step.verdict, state, evidence) if _verdict_is_due(mode, state, playing) else None
    steered = [_steered(plan, each) for plan, each in zip(mode.moment.scenario.plans, state.snapshots, strict=False)]
    next_try = None if mode.next_try is None else lesson.tries[mode.next_try]
    return Narration(
        title=lesson.title,
        place=f"Try this: {step.label}" if step.label else f"{mode.index + 1} of {count}" if count > 1 else "",
        say=_about_steering(steered, state) if mode.is_guided and any(steered) else step.say,
        verdict=found.text + _mark(mode.prediction, found.answer) if found else "",
        has_verdict=bool(step.verdict),
        offers=_offers(mode, state),
        hints=lesson.hints if mode.is_at_last_step else (),
        sides=tuple(map(_title, step.sides, state.snapshots, steered)),
        tallies=found.tallies if found else [],
        slider=lesson.slider,
        onward="Next" if next_try or not mode.is_at_last_step else "Next lesson" if mode.file.next_path else "",
        is_guided=mode.is_guided,
    )


def _steered(plan: Plan, snapshot: Snapshot) -> list[str]:
    """Returns the names of the settings that the user has changed from the values of the lesson."""
    differing = set(plan.settings_at(snapshot.epoch).differences(snapshot.settings)) - {"seed"}
    return (
        [name for name in settings_used(snapshot.problem, snapshot.settings) if name in differing] if differing else []
    )


def _about_steering(steered: list[list[str]], state: RunState) -> str:
    """Describes the user's changes and their effect. This replaces the lesson's text, which may no longer be true."""
    parts = zip(SIDE_NAMES, steered, state.snapshots, readout.conditions(state), strict=False)
    return " ".join(
        f"{f'{side} now has' if len(steered) > 1 else 'Now'} {_listed(names, snapshot)}. {condition.text}."
        for side, names, snapshot, condition in parts
        if names
    )


def _title(template: str, snapshot: Snapshot, steered: list[str]) -> str:
    """Returns the title of a side, with the values filled into a template such as "w = {w}".

    If the user has changed a setting that the template does not name, a list of the changes is returned instead.
    """
    values = snapshot.settings.values()
    if any(f"{{{name}}}" not in template for name in steered):
        return _listed(steered, snapshot)
    return re.sub(
        r"\{(\w+)\}",
        lambda found: readout.value_of(found[1], snapshot.settings) if found[1] in values else found[0],
        template,
    )


def _listed(names: list[str], snapshot: Snapshot) -> str:
    return listing((readout.said(name, snapshot.settings) for name in names), 3)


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
        judged = next((each for each in mode.file.moments[mode.index :] if each.step.verdict), mode.moment)
        answers = choices(len(judged.scenario.plans))
        return [
            Offer(each, "Choose this as your prediction. The lesson gives the answer after the run.", (Predict(each),))
            for each in answers
        ]
    if mode.is_at_last_step and (mode.has_arrived(state) or mode.moment.step.label):
        tries = enumerate(mode.file.lesson.tries)
        return [Offer(step.label, f"Try this: {step.say}", (TryThis(index),)) for index, step in tries]
    return []
