"""Charts of how the swarm as a whole behaves."""

from PySide6.QtWidgets import QLayout

from app.cards.dock import Dock
from app.charts.chart import Chart, Series
from app.charts.items import Style
from app.look import theme
from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.widgets.basics import column, tip

_CHARTS = {
    "The best so far, and the mean over the particles that were evaluated.": {
        "mean": Style("Mean cost", theme.ORANGE, 1),
        "best": Style("best", theme.BLUE, 1),
    },
    "Dispersion is the mean distance to the best; speed, the mean length of a move.": {
        "dispersion": Style("Dispersion", theme.GREEN, 1),
        "speed": Style("mean speed", theme.PINK, 1),
    },
    "How many particles are outside the bounds.": {"outside": Style("Particles outside", theme.RED, 1)},
}


class Diagnostics(Dock):
    def __init__(self, tabs: list[ProblemTab]) -> None:
        super().__init__("diagnostics", "Diagnostics", "Mean cost, dispersion, speed and particles outside.", tabs)

    def build(self) -> QLayout:
        self.charts = [Chart() for _ in _CHARTS]
        for chart, help in zip(self.charts, _CHARTS, strict=True):
            chart.setToolTip(tip(help))
            chart.setMinimumHeight(8 * self.fontMetrics().height())
        return column(*self.charts, margin=4)

    def draw(self, frame: Frame, side: int) -> None:
        history = frame.histories[side]
        for chart, styles in zip(self.charts, _CHARTS.values(), strict=True):
            series = [Series(style, history["epoch"], history[name]) for name, style in styles.items()]
            chart.draw(series, frame.rewound_to, frame.change_epochs, linear="outside" in styles)
