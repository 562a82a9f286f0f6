"""The gallery of lessons, in the order of a course."""

from pathlib import Path

from PySide6.QtCore import QMargins, QSize, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QWidget

from app.kinds import ui_of
from app.look import theme
from app.model.display import SHOWABLE
from app.widgets.basics import column
from app.widgets.two_lines import CardList
from psocore.files.scenario import load_scenario
from psocore.lessons.lesson import Entry, lesson_of
from psocore.support.errors import InputError


class LessonGallery(QDialog):
    chosen = Signal(object)  # It carries the path of the lesson.

    def __init__(self, parent: QWidget, entries: dict[Path, Entry], current: Path | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lessons")
        self.lessons, chapter = CardList("Lessons", 340, 84), None
        for number, (path, entry) in enumerate(entries.items(), 1):
            if entry.chapter != chapter:
                self.lessons.add_heading(chapter := entry.chapter)
            item = self.lessons.add(str(path), f"{number}  {entry.title}", *_about(path))
            if path == current or number == 1:
                self.lessons.setCurrentItem(item)
        self.lessons.chosen.connect(self._choose)
        self.setLayout(column(self.lessons, margin=14))
        wanted = QSize(theme.px(3 * 340 + 48), theme.px(900))
        self.resize(wanted.boundedTo(parent.window().size().shrunkBy(QMargins(20, 40, 20, 20))))

    def _choose(self, path: str) -> None:
        self.accept()
        self.chosen.emit(Path(path))


def _about(path: Path) -> tuple[str, QPixmap | None]:
    """Returns the lesson's summary and a picture of its problem. Swarms are left out: they would show the answer."""
    try:
        scenario = load_scenario(path)
        lesson = lesson_of(scenario, SHOWABLE)
        return lesson.summary[:200] if lesson else "", ui_of(scenario.problem).thumbnail(scenario.problem)
    except InputError:
        return "Open it to see what it needs.", None
