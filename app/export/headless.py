"""Exports a picture, an animation or slides without a window: `swarmscope FILE --export OUT`."""

import sys
from pathlib import Path

from PySide6.QtCore import QSize
from tqdm import tqdm

from app.export.animation import Film
from app.export.figure import Figure
from app.export.pictures import picture_bytes
from app.export.slides import slides_pdf
from app.jobs import threads
from app.kinds import ui_of
from app.model.display import SHOWABLE, Display
from app.model.mode import LessonFile
from app.model.run_state import Runs
from psocore.core.choosing import settings_for
from psocore.core.plan import Plan
from psocore.core.run import fresh_seed
from psocore.files.reader import open_document
from psocore.files.scenario import Scenario, load_scenario
from psocore.files.sources import locate, open_problem
from psocore.files.text import about, write_file
from psocore.lessons.lesson import Step, lesson_named, lesson_of
from psocore.lessons.script import moments
from psocore.plugins import load_plugin
from psocore.problems import Functions
from psocore.support.errors import InputError

_EPOCHS = 60


def export_file(
    source: str,
    target: Path,
    size: tuple[int, int] | None,
    scale: float,
    epochs: int | None,
    dark: bool,
    captioned: bool,
    with_notes: bool,
) -> None:
    suffix = target.suffix.lower()
    if suffix not in (".png", ".svg", ".pdf", ".gif"):
        raise InputError(f"{target}: the name must end in .png, .svg, .pdf or .gif")
    if epochs is not None and not 0 <= epochs <= 10**9:
        raise InputError(f"--epochs must be from 0 to 1,000,000,000, not {epochs}")
    scenario = _scenario(source)
    last = (scenario.epoch or _EPOCHS) if epochs is None else epochs
    with about(source):
        lesson = lesson_of(scenario, SHOWABLE)
        if lesson is not None and suffix == ".pdf":
            file = LessonFile(lesson, moments(lesson, scenario, Path(source).parent), Path(source))
            try:
                return write_file(target, slides_pdf(file, QSize(*size or (1920, 1080)), dark, with_notes))
            finally:
                threads.cancel_all_and_wait()
    display = Display(axes=ui_of(scenario.problem).first_axes(scenario.problem))
    if lesson is not None:
        display = display.showing(Step(show=lesson.show))
    runs = Runs(scenario.with_seed(fresh_seed())._replace(epoch=0 if suffix == ".gif" else last))
    figure = Figure(runs.state(), display, QSize(*size or (1000, 600)), not dark, captioned)
    try:
        write_file(target, _gif(Film(figure, last), runs) if suffix == ".gif" else picture_bytes(figure, suffix, scale))
        for side, run in enumerate(runs.each if last == scenario.epoch else ()):
            if drift := scenario.drift(side, run.snapshot):
                print(f"swarmscope: note: {drift}", file=sys.stderr)
    finally:
        figure.dispose()
        threads.cancel_all_and_wait()


def _scenario(source: str) -> Scenario:
    if source.lower().endswith(".py"):
        function, chosen = load_plugin(source).showcase()
        problem = open_problem(Functions.name, function or Functions.first_sample)
        return Scenario(problem, [Plan(settings_for(problem, seed=1, **chosen))])
    path = locate(source) or lesson_named(source)
    if path is not None and open_document(path).kind == "scenario":
        return load_scenario(path)
    problem = open_problem(None, source)
    return Scenario(problem, [Plan(settings_for(problem, seed=1))])


def _gif(film: Film, runs: Runs) -> bytes:
    for epoch in tqdm(film.epochs, unit="epoch", leave=False, disable=None):
        runs.seek(epoch)
        film.shoot(runs.state())
    return film.encode()
