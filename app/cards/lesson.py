"""The text of the lesson in progress."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout

from app.cards.dock import Dock, comfortable_width
from app.runs.tab import ProblemTab
from app.widgets.basics import STRETCH, button, column, label, row
from psocore.files.lessons import Lesson


class LessonDock(Dock):
    restart_asked = Signal()
    next_asked = Signal()

    def __init__(self, tabs: list[ProblemTab]) -> None:
        super().__init__("lesson", "Lesson", "", tabs)

    def build(self) -> QLayout:
        self.title, self.watch, self.tasks = label(wrap=True, bold=True), label(wrap=True), label(wrap=True)
        self._try = label("Try this", bold=True)
        self.restart = button("Start again", "Put the lesson back as it began.", self.restart_asked.emit)
        self.next = button("Next lesson", "Go on to the next lesson in the menu.", self.next_asked.emit)
        return column(self.title, self.watch, self._try, self.tasks, row(self.restart, self.next), STRETCH, margin=8)

    def present(self, lesson: Lesson, has_next: bool) -> None:
        self.reveal()
        self.title.setText(lesson.title)
        self.watch.setText(lesson.watch)
        self.tasks.setText("\n".join(f"•  {task}" for task in lesson.try_this))
        self._try.setVisible(bool(lesson.try_this))
        self.next.setEnabled(has_next)

    def height_needed(self) -> int:
        body = self.title.parentWidget()
        assert body is not None
        return body.heightForWidth(comfortable_width(self)) + 2 * self.fontMetrics().height()
