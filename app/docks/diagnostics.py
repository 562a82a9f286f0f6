"""Charts of how the swarm as a whole behaves."""

from PySide6.QtWidgets import QLayout

from app import theme
from app.docks.dock import Dock
from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.views.chart import Chart, Series
from app.views.marks import Style
from app.widgets.basics import column, tip

_CHARTS = {
    "Cost": (("mean", "best"), "The best so far, and the mean over the particles that were evaluated."),
    "Distance": (
        ("dispersion", "speed"),
        "Dispersion is the mean distance to the best; speed, the mean length of a move.",
    ),
    "Outside": (("outside",), "How many particles are outside the bounds."),
}
_COLOURS = {
    "best": theme.BLUE,
    "mean": theme.ORANGE,
    "dispersion": theme.GREEN,
    "speed": theme.PINK,
    "outside": theme.RED,
}


class Diagnostics(Dock):
    def __init__(self, tabs: list[ProblemTab]) -> None:
        super().__init__("diagnostics", "Diagnostics", "Mean cost, dispersion, speed and particles outside.", tabs)

    def build(self) -> QLayout:
        self.charts = {title: Chart() for title in _CHARTS}
        for title, chart in self.charts.items():
            chart.setToolTip(tip(_CHARTS[title][1]))
            chart.setMinimumHeight(140)
        return column(*self.charts.values(), margin=4)

    def draw(self, frame: Frame, side: int) -> None:
        history, now = frame.histories[side], frame.epoch if frame.epoch < frame.furthest else None
        for title, chart in self.charts.items():
            names = _CHARTS[title][0]
            series = [
                Series(Style(name if len(names) > 1 else "", _COLOURS[name], 1), history["epoch"], history[name])
                for name in names
            ]
            chart.draw(title, series, now, frame.change_epochs, linear=title == "Outside")
