"""What the Experiments tab shows before there are results."""

from PySide6.QtWidgets import QWidget

from app.widgets.basics import column, label
from app.widgets.two_lines import CardList
from psocore.experiments.definition import experiment_titles

_QUESTIONS = {  # in the order of a course
    "inertia": "How much inertia is best?",
    "cognitive": "Does a particle need a memory?",
    "social": "Does it need company?",
    "weights": "Which pull should be stronger?",
    "population": "How many particles are enough?",
    "functions": "Which landscapes are hard?",
    "levy5": "More particles, or more epochs?",
    "rivals": "Is PSO better than its rivals?",
    "tsp-weights": "Which weights suit tours?",
    "tsp-size": "How does effort grow with cities?",
    "clustering": "How large a swarm for clusters?",
    "chaos": "Can a swarm tame chaos?",
}


class Welcome(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.ready_made = CardList("Ready-made experiments", 316, 78)
        about = experiment_titles()
        for name in dict.fromkeys([*_QUESTIONS, *about]):
            self.ready_made.add(name, _QUESTIONS.get(name, name), about[name])
        heading = label("One run of a random method proves nothing. Many do.", "title", wrap=True)
        advice = label("Click a ready-made experiment to run it, or design your own on the left.", "faint", wrap=True)
        self.setLayout(column(heading, advice, self.ready_made, margin=14, gap=8))
