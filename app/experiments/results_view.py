"""An experiment's results: the summary, the plots, and the runs of the selected case."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from app.charts.export import ChartPicture, lay_out_now
from app.experiments.plots import PLOTS
from app.export.pictures import picture_bytes
from app.look import theme
from app.widgets.basics import column, holding, label, tip
from app.widgets.tables import TextTable
from psocore.core.plan import Plan
from psocore.experiments import charts, finding
from psocore.experiments.report import headings, titled_rows
from psocore.experiments.summary import Results
from psocore.files.scenario import Scenario
from psocore.files.text import write_file
from psocore.support.wording import number


class ResultsView(QWidget):
    watch_asked = Signal(object)  # It carries the scenario of the run.

    def __init__(self) -> None:
        super().__init__()
        self.results: Results | None = None
        self.finding, self.description = label(wrap=True), label(role="small", wrap=True)
        self.finding.setToolTip(tip(finding.METHOD))
        self.caveats = label(role="small", wrap=True)
        self.summary, self.runs = TextTable(sortable=True), TextTable(sortable=True)
        self.summary.setAccessibleName("Summary")
        self.runs.setAccessibleName("Runs")
        self.plots: dict[str, Any] = {name: PLOTS[name]() for name in charts.TITLES}
        self.plot_tabs = QTabWidget()
        for name, plot in self.plots.items():
            self.plot_tabs.addTab(plot, charts.TITLES[name])
        self._runs_title = label("Double-click a run to watch it", role="faint")
        below, whole = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        below.addWidget(
            holding(column(label("Click a case to bring it out, or a heading to sort", "faint"), self.summary))
        )
        below.addWidget(holding(column(self._runs_title, self.runs)))
        whole.addWidget(self.plot_tabs)
        whole.addWidget(below)
        for splitter, sizes in ((below, [7400, 2600]), (whole, [7000, 3000])):
            splitter.setHandleWidth(10)
            splitter.setSizes(sizes)
            splitter.setChildrenCollapsible(False)
        layout = column(self.finding, self.description, whole, self.caveats, margin=12)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self._filling = False
        self.summary.selectionModel().currentRowChanged.connect(self._draw_selection)
        self.plot_tabs.currentChanged.connect(self._draw_selection)
        self.runs.doubleClicked.connect(lambda index: self._watch(index.row()))
        self.runs.entered_row.connect(self._watch)

    @property
    def case(self) -> int:
        return self.summary.source_row(max(0, self.summary.currentIndex().row()))

    def present(self, results: Results, running: bool = False) -> None:
        experiment, rows, fresh = results.experiment, titled_rows(results), results is not self.results
        self.results, self._filling = results, True
        if fresh:
            self.summary.sort_by(None)
        columns = headings(experiment, rows)
        cells = [[heading.text(row) for heading in columns] for row in rows]
        self.summary.fill([heading.title for heading in columns], cells, [heading.help for heading in columns])
        is_over = results.finished and not running
        self.finding.setText(
            finding.finding(results)[:1500] if is_over else experiment.title[:200] + ("…" if running else "")
        )
        self.description.setText(((f"{experiment.title}. " if is_over else "") + experiment.summary)[:600])
        self.caveats.setText(" ".join(results.caveats()) if is_over else "")
        self.caveats.setVisible(bool(self.caveats.text()))
        names = charts.chart_names(experiment)
        if fresh:
            for index, name in enumerate(self.plots):
                self.plot_tabs.setTabVisible(index, name in names)
            self.plot_tabs.setCurrentWidget(self.plots[names[0]])
            self.summary.selectRow(0)
        if (
            is_over
            and self.plot_tabs.currentWidget() is self.plots["success"]
            and not any(row.success_rate for row in rows)
        ):
            # The success plot would show only flat lines at zero.
            self.plot_tabs.setCurrentWidget(self.plots["convergence"])
        self._filling = False
        self._draw_selection()

    def save_plots(self, folder: Path) -> None:
        """Saves every page of every plot. They are meant for printing, so they all have light colours and one size."""
        assert self.results is not None
        with theme.for_print():
            for stem, chart in charts.every_chart(self.results):
                plot: Any = PLOTS[stem.rstrip("-0123456789")]()
                plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
                plot.resize(theme.px(800), theme.px(460))
                plot.show()
                for _ in range(2):  # It is drawn twice, because its ticks depend on the room that its legend leaves.
                    plot.draw(chart, None)
                    lay_out_now()
                picture = ChartPicture(plot, chart.title, charts.caption(self.results, chart))
                contents = {suffix: picture_bytes(picture, suffix, 2) for suffix in charts.FIGURE_SUFFIXES}
                plot.hide()
                plot.deleteLater()
                for suffix, content in contents.items():
                    write_file(folder / f"{stem}{suffix}", content)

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
        shown = 2 if self.results.experiment.cases[self.case].goal is None else 3
        self.runs.fill(
            ["Seed", "Best", "Goal at"][:shown],
            [each[:shown] for each in rows],
            ["", "The final best cost.", "The epoch at which the run reached the goal."],
        )
        name = list(self.plots)[self.plot_tabs.currentIndex()]
        page = next(page for page in charts.pages(self.results.experiment, name) if self.case in page)
        self.plots[name].draw(chart := charts.chart(self.results, name, page), self.case)
        self.plots[name].setToolTip(tip(charts.caption(self.results, chart)))

    def _watch(self, row: int) -> None:
        if self.results is not None:
            case, seed = (
                self.results.experiment.cases[self.case],
                self.results.outcomes(self.case)[self.runs.source_row(row)].seed,
            )
            self.watch_asked.emit(Scenario(case.problem, [Plan(case.settings.changed(seed=seed))]))
