"""An experiment's results: the summary, the plots, and the runs of the selected case."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from app.charts.export import ChartPicture, lay_out_now
from app.experiments.plots import Boxes, Curves, Heatmap
from app.export.pictures import image_of, png_bytes, svg_bytes
from app.widgets.basics import column, holding, label
from app.widgets.tables import TextTable
from psocore.core.plan import Plan
from psocore.experiments.report import headings
from psocore.experiments.summary import Results
from psocore.files.scenario import Scenario
from psocore.files.text import write_file
from psocore.support.wording import number


class ResultsView(QWidget):
    watch_asked = Signal(object)  # a scenario

    def __init__(self) -> None:
        super().__init__()
        self.results: Results | None = None
        self.title, self.description = label(role="title", wrap=True), label(role="faint", wrap=True)
        self.summary, self.runs = TextTable(), TextTable()
        self.summary.setAccessibleName("Summary")
        self.runs.setAccessibleName("Runs")
        self.plots: list[Curves | Boxes | Heatmap] = [Curves(), Boxes(), Heatmap()]
        self.plot_tabs = QTabWidget()
        for plot in self.plots:
            self.plot_tabs.addTab(plot, plot.title)
        self._runs_title = label("Double-click a run to watch it", role="faint")
        below, whole = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        below.addWidget(holding(column(label("Click a case to bring it out", "faint"), self.summary)))
        below.addWidget(holding(column(self._runs_title, self.runs)))
        whole.addWidget(self.plot_tabs)
        whole.addWidget(below)
        for splitter, sizes in ((below, [7400, 2600]), (whole, [6600, 3400])):
            splitter.setHandleWidth(10)
            splitter.setSizes(sizes)
            splitter.setChildrenCollapsible(False)
        layout = column(self.title, self.description, whole, margin=12)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._filling = False
        self.summary.selectionModel().currentRowChanged.connect(self._draw_selection)
        self.plot_tabs.currentChanged.connect(self._draw_selection)
        self.runs.doubleClicked.connect(lambda index: self._watch(index.row()))
        self.runs.entered_row.connect(self._watch)

    @property
    def case(self) -> int:
        return max(0, self.summary.currentIndex().row())

    def present(self, results: Results, running: bool = False) -> None:
        experiment, rows, fresh = results.experiment, results.rows, results is not self.results
        self.results, self._filling = results, True
        columns = headings(experiment, rows)
        cells = [[heading.text(row) for heading in columns] for row in rows]
        self.summary.fill([heading.title for heading in columns], cells, [heading.help for heading in columns])
        winner = results.winner if results.complete else None
        verdict = "" if winner is None else f".  Best by successes, then median: {rows[winner].label[:80]}"
        self.title.setText(experiment.title[:200] + verdict)
        if fresh:
            self.description.setText(experiment.summary[:600])
            self.description.setVisible(bool(experiment.summary))
            self.plot_tabs.setTabVisible(2, len(experiment.grid) == 2)
            self.plot_tabs.setCurrentIndex(2 if len(experiment.grid) == 2 else 0)
            self.summary.selectRow(0)
        self._filling = False
        self._draw_selection()

    def save_plots(self, folder: Path) -> None:
        current = self.plot_tabs.currentIndex()
        for index, plot in enumerate(self.plots):
            if self.plot_tabs.isTabVisible(index):
                self.plot_tabs.setCurrentIndex(index)
                lay_out_now()
                name = plot.title.lower().replace(" ", "-")
                write_file(folder / f"{name}.png", png_bytes(image_of(ChartPicture(plot), 2)))
                write_file(folder / f"{name}.svg", svg_bytes(ChartPicture(plot)))
        self.plot_tabs.setCurrentIndex(current)

    def _draw_selection(self) -> None:
        if self.results is None or self._filling:
            return
        rows = [
            [
                str(run.seed),
                run.error or number(run.best_cost, 4),
                "" if run.epochs_to_goal is None else str(run.epochs_to_goal),
            ]
            for run in self.results.outcomes(self.case)[:5000]
        ]
        self.runs.fill(
            ["Seed", "Best", "Goal at"], rows, ["", "The final best cost.", "The epoch at which it reached the goal."]
        )
        self.plots[self.plot_tabs.currentIndex()].draw(self.results, self.case)

    def _watch(self, row: int) -> None:
        if self.results is not None:
            case, seed = self.results.experiment.cases[self.case], self.results.outcomes(self.case)[row].seed
            self.watch_asked.emit(Scenario(case.problem, [Plan(case.settings.changed(seed=seed))]))
