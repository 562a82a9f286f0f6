"""Lessons: scenario files with a [lesson] table that says what to watch and what to try."""

from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from psocore.files.scenario import Scenario
from psocore.files.text import about, read_text
from psocore.files.toml import Section, read_toml
from psocore.support.datafiles import RESOURCES, files_by_name
from psocore.support.errors import InputError, unknown

BUILT_IN = RESOURCES / "lessons"


class Lesson(NamedTuple):
    title: str
    watch: str
    try_this: tuple[str, ...]
    show: tuple[str, ...]  # the overlays and panels to switch on
    speed: float | None  # epochs a second


def lesson_of(scenario: Scenario, showable: Collection[str]) -> Lesson | None:
    if scenario.lesson is None:
        return None
    section = Section(scenario.lesson, "lesson")
    lesson = Lesson(
        section.required("title", str),
        " ".join(section.required("watch", str).split()),
        tuple(" ".join(str(item).split()) for item in section.optional("try", list) or ()),
        tuple(map(str, section.optional("show", list) or ())),
        section.optional("speed", float),
    )
    section.finish()
    for name in set(lesson.show) - set(showable):
        raise unknown("lesson.show entry", name, showable)
    if lesson.speed is not None and not lesson.speed >= 1:
        raise InputError(f"lesson.speed must be at least 1, not {lesson.speed:g}")
    return lesson


def lesson_titles(folder: Path) -> dict[Path, str]:
    """A damaged lesson is listed under its file name; opening it says what is wrong."""
    titles = {}
    for name, path in files_by_name(folder, ".toml").items():
        try:
            with about(path):
                titles[path] = read_toml(read_text(path).content).section("lesson").required("title", str)
        except InputError:
            titles[path] = name
    return titles
