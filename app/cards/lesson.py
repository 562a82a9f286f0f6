"""The text of the lesson in progress, in a strip under the picture."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from app.widgets.basics import STRETCH, button, column, icon_button, label, row, styled
from psocore.lessons.lesson import Lesson


class LessonCard(QFrame):
    restart_asked = Signal()
    next_asked = Signal()

    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.title, self.watch, self.tasks = (
            label(role="title", wrap=True),
            label(wrap=True),
            label(role="faint", wrap=True),
        )
        self.restart = button("Start again", "Put the lesson back as it began.", self.restart_asked.emit)
        self.next = button("Next lesson", "Go on to the next lesson in the menu.", self.next_asked.emit)
        close = icon_button("close", "Put the lesson's text away.")
        close.clicked.connect(self.hide)
        for text in (self.watch, self.tasks):
            text.setAlignment(Qt.AlignmentFlag.AlignTop)
        heading, body = row(self.title, STRETCH, self.restart, self.next, close), row(self.watch, self.tasks, gap=20)
        heading.setStretch(0, 9)
        body.setStretch(0, 5)
        body.setStretch(1, 3)
        self.setLayout(column(heading, body, margin=10, gap=2))

    def present(self, lesson: Lesson, has_next: bool) -> None:
        self.title.setText(lesson.title[:200])
        self.watch.setText(lesson.watch[:1200])
        self.tasks.setText("\n".join(f"› {task[:300]}" for task in lesson.try_this[:6]))
        self.tasks.setVisible(bool(lesson.try_this))
        self.next.setEnabled(has_next)
        self.show()
