"""The Experiments tab."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import tomli_w
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from app.experiments.designer import Designer
from app.experiments.results_view import ResultsView
from app.experiments.welcome import Welcome
from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.model.tab_model import TabModel
from app.widgets import dialogs
from app.widgets.banner import Banner
from app.widgets.basics import STRETCH, Scrolling, button, column, combo, fit_list, label, row
from psocore.experiments.definition import Experiment, experiment_titles, load_experiment, read_experiment
from psocore.experiments.report import save_tables
from psocore.experiments.runner import is_worth_workers, run_experiment
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome
from psocore.experiments.workers import cores, local_workers
from psocore.files.text import write_file

_HANDED_OVER = "="  # This stands in place of a name or a path for a design that came from another tab.


class ExperimentsTab(QWidget):
    open_asked = Signal()

    def __init__(self, banner: Banner, tabs: dict[str, TabModel]) -> None:
        super().__init__()
        self._banner = banner
        self._slot = JobSlot(threads.submit)
        self._exported = 0  # This many runs of the shown results have been exported.
        self._handed_over = ""
        self._design = ""  # This is the TOML of the shown results, if they were designed here.
        self.view, self.welcome = ResultsView(), Welcome()
        self.welcome.ready_made.chosen.connect(self._run_built_in)
        self.setLayout(column(self.welcome, self.view))
        self.choice = combo("A built-in experiment, or one that you design")
        self.choice.addItem("Design your own", "")
        for name, title in experiment_titles().items():
            self.choice.addItem(title, name)
        fit_list(self.choice)
        self.choice.activated.connect(lambda: self._attempt(self._preview))
        self.designer = Designer(tabs)
        self.designer.refused.connect(banner.complain)
        self.run = button(
            "Run", "Make every run, on all cores. Cancelling keeps what is finished.", self.toggle, "primary"
        )
        self.run.setMinimumHeight(2 * self.fontMetrics().height() + 4)
        self.progress = QProgressBar(format="%v of %m runs")
        self.export = button(
            "Export…",
            "Save the runs, and tables and plots for a report, in a folder.",
            lambda: self._attempt(self._export),
        )
        self.save = button(
            "Save…",
            "Save your design as a file that the command “pso experiment” can run.",
            lambda: self._attempt(self._save),
        )
        load = button("Open…", "Open an experiment file.", self.open_asked.emit)
        for each in (load, self.save, self.export):
            each.setMinimumWidth(1)
        self.side = Scrolling(column(
            label("Experiment", "bold"), self.choice, self.designer, self.run, self.progress,
            row(load, self.save, self.export), STRETCH, margin=13, gap=8,
        ))  # fmt: skip
        self.file_jobs = {
            "save": ("&Save the design…", self.save.click),
            "save as": ("Export the &results…", self.export.click),
        }
        self._show_state()

    def show_file(self, path: Path, experiment: Experiment) -> None:
        if self._slot.job is not None:
            self._banner.complain("An experiment is running; cancel it first.")
            return
        if not self.may_discard():
            return
        if self.choice.findData(str(path)) < 0:
            self.choice.addItem(path.name, str(path))
        self.choice.setCurrentIndex(self.choice.findData(str(path)))
        self.view.present(Results(experiment))
        self._show_state()

    def run_design(self, design: dict[str, Any]) -> None:
        """Runs a design that comes from another tab."""
        if self._slot.job is not None:
            self._banner.complain("An experiment is running; cancel it first.")
        elif self.may_discard():
            self._handed_over = tomli_w.dumps(design, multiline_strings=True)
            self.choice.removeItem(self.choice.findData(_HANDED_OVER))
            self.choice.addItem(design["title"], _HANDED_OVER)
            self.choice.setCurrentIndex(self.choice.count() - 1)
            self.toggle()

    def toggle(self) -> None:
        if self._slot.job is None:
            self._attempt(self._start)
        else:
            self._slot.job.deliver_reports()
            self._slot.cancel()
            self._end()

    def may_discard(self) -> bool:
        """Returns whether the results may be discarded. If they have not been exported, it asks the user first."""
        if not (self.view.results and self.view.results.finished > self._exported):
            return True
        question = f"The results of “{self.view.results.experiment.title[:80]}” have not been exported."
        answer = dialogs.choose(self, question, ["Export…", "Discard"])
        if answer == "Export…":
            self._attempt(self._export)
        return answer == "Discard" or self._exported >= self.view.results.finished

    def dispose(self) -> None:
        self.designer.remember()

    def _attempt(self, deed: Callable[[], object]) -> None:
        with self._banner.reporting():
            deed()
        self._show_state()

    def _experiment(self) -> Experiment:
        return read_experiment(text) if (text := self._toml()) else load_experiment(self.choice.currentData())

    def _toml(self) -> str:
        """Returns the TOML of the chosen experiment, or an empty text if the experiment has its own file."""
        if (chosen := self.choice.currentData()) == _HANDED_OVER:
            return self._handed_over
        return "" if chosen else self.designer.toml()

    def _run_built_in(self, name: str) -> None:
        self.choice.setCurrentIndex(self.choice.findData(name))
        self.toggle()

    def _preview(self) -> None:
        """Shows the chosen experiment before it runs. Finished results are kept instead, until the next Run."""
        if self.choice.currentData() and not (self.view.results and self.view.results.finished):
            self.view.present(Results(self._experiment()))

    def _start(self) -> None:
        experiment = self._experiment()
        self._exported, self._design = 0, self._toml()

        def work(job: Job) -> None:
            with local_workers(cores() if is_worth_workers(experiment) else 1) as executor:
                run_experiment(experiment, executor, on_outcome=job.report, cancelled=job.cancelled)

        def failed(message: str) -> None:
            self._banner.complain(message)
            self._end()

        self._banner.dismiss()
        self.view.present(Results(experiment), running=True)
        self._slot.start(Job(work, lambda _: self._end(), failed, self._collect))

    def _end(self) -> None:
        self._show_state()
        if self.view.results:
            self.view.present(self.view.results)
        if self.view.results and (errors := self.view.results.errors()):
            self._banner.complain(f"Some runs failed; the others are kept. {errors[0]}")

    def _collect(self, outcomes: list[Outcome]) -> None:
        if results := self.view.results:
            for outcome in outcomes:
                results.add(outcome)
            self.view.present(results, running=True)
        self._show_state()

    def _export(self) -> None:
        if self.view.results and (folder := dialogs.folder_to_fill(self, "Choose a folder for the tables and plots")):
            question = f"{folder} already holds the results of an experiment."
            if (folder / "runs.csv").exists() and not dialogs.choose(self, question, ["Replace them"]):
                return
            save_tables(self.view.results, folder)
            self.view.save_plots(folder)
            if self._design:
                write_file(folder / "experiment.toml", self._design)
            self._exported = self.view.results.finished
            self._banner.mention(f"Saved the runs, the tables, the plots and the finding in {folder}.")

    def _save(self) -> None:
        self.designer.toml()  # This refuses a bad design before the user is asked for a file name.
        if path := dialogs.path_to_save(self, "Save the experiment", "experiment", ".toml"):
            write_file(path, self.designer.toml(path.parent))
            self._banner.mention(f"Saved {path}.")

    def _show_state(self) -> None:
        results, running, own = self.view.results, self._slot.job is not None, not self.choice.currentData()
        self.welcome.setVisible(results is None)
        self.view.setVisible(results is not None)
        self.run.setText("Cancel" if running else "Run")
        self.choice.setEnabled(not running)
        self.designer.setVisible(own)
        self.save.setEnabled(own)
        self.export.setEnabled(bool(results and results.finished))
        self.progress.setVisible(running)
        if results:
            self.progress.setMaximum(results.planned)
            self.progress.setValue(results.finished)
