"""Reading a lesson: a scenario file with a [lesson] table of steps, and of things to try."""

from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from psocore.core.touch import Touch, numbers, read_touch
from psocore.files.scenario import SIDE_NAMES, Scenario
from psocore.files.text import about, read_text
from psocore.files.toml import Section, read_toml
from psocore.lessons.measures import MEASURES
from psocore.support import limits
from psocore.support.datafiles import RESOURCES, files_by_name
from psocore.support.errors import InputError, look_up, quoted, unknown

BUILT_IN = RESOURCES / "lessons"
THE_END = 10**9  # Running to this epoch means running to the end.
ANSWERS = (*SIDE_NAMES, "No difference", "Yes", "No")
_LANDMARKS = "best", "optimum", "particle"
_MOST_TRIES = 6


class Pointer(NamedTuple):
    text: str
    at: str | tuple[float, ...]  # one of the landmarks, or a place in the picture


class Step(NamedTuple):
    """Holds one step of a lesson, or one thing to try, which has a `label` for its button. Every field is optional."""

    say: str = ""
    ask: bool = False  # If true, the step asks for a prediction, which the next verdict answers.
    label: str = ""
    values: dict[str, Any] = {}
    problem: dict[str, Any] = {}
    touch: Touch | None = None
    side: int | None = None  # `values` and `touch` apply to this side, or to all sides if it is None.
    restart: bool = False
    new_seed: bool = False
    run_to: int | None = None
    slow_step: bool = False
    show: tuple[str, ...] | None = None
    zoom: tuple[tuple[float, ...], ...] | None = None  # the low and the high corner
    pointer: Pointer | None = None
    sides: tuple[str, ...] = ()
    verdict: str = ""  # the name of a measure
    expect: str = ""  # the answer that the verdict should give
    notes: str = ""  # for the lecturer
    scene: dict[str, Any] | None = None  # the tables of another scenario, with which this step begins
    light: str = ""  # the term of the equation that stands out
    terms: int | None = None  # how many of the terms are shown so far
    particle: int = 0  # the one that is inspected


class Lesson(NamedTuple):
    title: str
    summary: str
    steps: tuple[Step, ...]
    tries: tuple[Step, ...]
    hints: tuple[str, ...]  # things to try that are only words, as in format 1
    show: tuple[str, ...]  # the overlays and cards to switch on
    speed: float | None  # epochs a second
    sides: tuple[str, ...]  # a title for each run
    slider: str | None  # the setting that stays on screen in a presentation
    chapter: str = ""


def lesson_of(scenario: Scenario, showable: Collection[str]) -> Lesson | None:
    if scenario.lesson is None:
        return None
    section = Section(scenario.lesson, "lesson")
    title, watch = section.required("title", str), _text(section, "watch")
    steps, tries = section.sections("steps"), section.optional("try", list) or []
    limits.check(len(steps), limits.LESSON_STEPS, "steps in a lesson")
    tables = [Section(each, "lesson.try") for each in tries if isinstance(each, dict)]
    limits.check(len(tables), _MOST_TRIES, "things to try")
    lesson = Lesson(
        title,
        _text(section, "summary") or watch,
        (*([Step(watch)] if watch else []), *(_read_step(each, showable) for each in steps)),
        tuple(_read_step(each, showable, each.required("label", str)) for each in tables),
        tuple(" ".join(str(each).split()) for each in tries if not isinstance(each, dict)),
        _shown(section, showable) or (),
        section.optional("speed", float),
        tuple(map(str, section.optional("sides", list) or ())),
        section.optional("slider", str),
        _text(section, "chapter"),
    )
    section.finish()
    if not lesson.steps:
        raise InputError("a lesson needs lesson.watch, or some [[lesson.steps]]")
    if lesson.speed is not None and not lesson.speed >= 1:
        raise InputError(f"lesson.speed must be at least 1, not {lesson.speed:g}")
    if lesson.slider and not scenario.plans[0].settings.parameter(lesson.slider).slider:
        raise InputError(f"lesson.slider must be a setting that has a slider, such as w; not {quoted(lesson.slider)}")
    return lesson


def _read_step(section: Section, showable: Collection[str], label: str = "") -> Step:
    say, question = _text(section, "say"), _text(section, "ask")
    side, zoom, verdict = (
        section.optional("side", str),
        section.optional("zoom", list),
        section.optional("verdict", str),
    )
    touch, pointer, run_to = (
        section.optional("touch", dict),
        section.optional("point", dict),
        section.optional("run_to", object),
    )
    if not (run_to in (None, "end") or (type(run_to) is int and 0 <= run_to <= THE_END)):
        raise InputError(f'run_to must be an epoch or "end", not {quoted(run_to)}')
    corners = None if zoom is None else numbers(zoom, "zoom", 2, 2)
    if corners is not None and not (corners[0] < corners[1]).all():
        raise InputError(f"zoom must be the low and the high corner, not {quoted(zoom)}")
    step = Step(
        say=f"{say} {question}".strip() or label,
        ask=bool(question),
        label=label,
        values=section.section("set").rest(),
        problem=section.section("problem").rest(),
        touch=None if touch is None else read_touch(touch),
        side=None if side is None else look_up("side", side, {name: i for i, name in enumerate(SIDE_NAMES)}),
        restart=bool(section.optional("restart", bool)),
        new_seed=bool(section.optional("new_seed", bool)),
        run_to=THE_END if run_to == "end" else run_to,  # type: ignore[arg-type]
        slow_step=bool(section.optional("slow_step", bool)),
        show=_shown(section, showable),
        zoom=None if corners is None else tuple(map(tuple, corners.tolist())),
        pointer=None if pointer is None else _read_pointer(Section(pointer, "point")),
        sides=tuple(map(str, section.optional("sides", list) or ())),
        verdict=(verdict and look_up("verdict", verdict, {name: name for name in MEASURES})) or "",
        expect=_one_of(section, "expect", ANSWERS),
        notes=_text(section, "notes"),
        scene=section.optional("scene", dict),
        light=section.optional("light", str) or "",
        terms=_count(section, "terms", 0),
        particle=(_count(section, "particle", 1) or 1) - 1,
    )
    section.finish()
    return step


def _read_pointer(section: Section) -> Pointer:
    text, at = section.required("text", str), section.required("at", object)
    section.finish()
    if isinstance(at, str) and at not in _LANDMARKS:
        raise unknown("place to point at", at, _LANDMARKS)
    return Pointer(text, at if isinstance(at, str) else tuple(numbers(at, "point.at", 2).tolist()))


def _text(section: Section, key: str) -> str:
    return " ".join((section.optional(key, str) or "").split())


def _shown(section: Section, showable: Collection[str]) -> tuple[str, ...] | None:
    names = section.optional("show", list)
    for name in set(map(str, names or ())) - set(showable):
        raise unknown("lesson.show entry", name, showable)
    return None if names is None else tuple(names)


def _one_of(section: Section, key: str, choices: Collection[str]) -> str:
    if (text := section.optional(key, str)) and text not in choices:
        raise unknown(key, text, choices)
    return text or ""


def _count(section: Section, key: str, least: int) -> int | None:
    if (count := section.optional(key, int)) is not None and count < least:
        raise InputError(f"{key} must be at least {least}, not {count}")
    return count


class Entry(NamedTuple):
    title: str
    chapter: str


def lessons_in(folder: Path) -> dict[Path, Entry]:
    """Returns the lessons in a folder.

    A damaged lesson is listed under its file name, and opening it shows the error.
    """
    entries = {}
    for name, path in files_by_name(folder, ".toml").items():
        try:
            with about(path):
                section = read_toml(read_text(path).content).section("lesson")
                entries[path] = Entry(section.required("title", str), _text(section, "chapter"))
        except InputError:
            entries[path] = Entry(name, "")
    return entries


def lesson_named(name: str) -> Path | None:
    """Returns the built-in lesson that has this name, with or without its number."""
    files = files_by_name(BUILT_IN, ".toml")
    return files.get(name) or next((path for stem, path in files.items() if stem.partition("-")[2] == name), None)
