"""The gallery of lessons, in the order of a course."""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QMargins, QSize, Signal
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QDialog, QWidget

from app.canvas.style import Style
from app.kinds import ui_of
from app.look import theme
from app.look.colours import NIGHT
from app.model.display import SHOWABLE
from app.widgets.basics import column
from app.widgets.two_lines import CardList
from psocore.core.problem import BoxProblem
from psocore.core.run import Run
from psocore.files.scenario import load_scenario
from psocore.lessons.lesson import lesson_of
from psocore.lessons.script import Moment, moments
from psocore.support.errors import InputError

_QUICK_NUMBERS = 20_000  # coordinates moved


class LessonGallery(QDialog):
    chosen = Signal(object)  # a path

    def __init__(self, parent: QWidget, titles: dict[Path, str], current: Path | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lessons")
        self.lessons = CardList("Lessons", 340, 84)
        for number, (path, title) in enumerate(titles.items(), 1):
            self.lessons.add(str(path), f"{number}  {title}", *_about(path))
        self.lessons.setCurrentRow(list(titles).index(current) if current in titles else 0)
        self.lessons.chosen.connect(self._choose)
        self.setLayout(column(self.lessons, margin=14))
        wanted = QSize(theme.px(3 * 340 + 48), theme.px(84 * -(-len(titles) // 3) + 34))
        self.resize(wanted.boundedTo(parent.window().size().shrunkBy(QMargins(20, 40, 20, 20))))

    def _choose(self, path: str) -> None:
        self.accept()
        self.chosen.emit(Path(path))


def _about(path: Path) -> tuple[str, QPixmap | None]:
    try:
        scenario = load_scenario(path)
        lesson = lesson_of(scenario, SHOWABLE)
        return (lesson.summary[:200], _thumbnail(moments(lesson, scenario, path.parent)[-1])) if lesson else ("", None)
    except InputError:
        return "Open it to see what it needs.", None


def _thumbnail(last: Moment) -> QPixmap:
    """The problem and, where that takes no time, the swarms at the lesson's end."""
    problem, epochs = last.scenario.problem, min(last.until, 150)
    sizes = [plan.settings.population * problem.dimensions * epochs for plan in last.scenario.plans]
    if not (
        isinstance(problem, BoxProblem)
        and problem.suits_lockstep
        and problem.dimensions == 2
        and max(sizes) <= _QUICK_NUMBERS
    ):
        return ui_of(problem).thumbnail(problem)
    runs = [
        Run(problem, settings, changes=changes, touches=touches, history=False)
        for settings, changes, touches in last.scenario.plans
    ]
    for run in runs:
        run.seek(epochs)
    picture = ui_of(problem).thumbnail(runs[0].problem)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for side, run in reversed(list(enumerate(runs))):
            shares = np.clip((run.snapshot.swarm.positions - problem.low) / problem.widths, 0.04, 0.96)
            look = Style("", f"side-{side}" if len(runs) > 1 else "particle", 11 + 4 * side, "circle", "rim")
            look.stamp(painter, NIGHT, (picture.width() * (shares * (1, -1) + (0, 1))).tolist())
    return picture
