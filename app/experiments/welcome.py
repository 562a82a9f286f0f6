"""What the Experiments tab shows before there are results."""

from PySide6.QtWidgets import QWidget

from app.widgets.basics import column, label
from app.widgets.two_lines import CardList
from psocore.experiments.definition import about_built_in


class Welcome(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.ready_made = CardList("Ready-made experiments", 316, 96)
        for name, (title, line) in about_built_in().items():
            self.ready_made.add(name, title, line)
        heading = label("One run of a random method proves nothing. Many do.", "title", wrap=True)
        advice = label("Click a ready-made experiment to run it, or design your own on the left.", "faint", wrap=True)
        self.setLayout(column(heading, advice, self.ready_made, margin=14, gap=8))
