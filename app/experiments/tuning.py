"""The dialog that searches for good parameters of a method (meta-optimisation)."""

from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.model.commands.steering import Choose
from app.model.tab_model import TabModel
from app.widgets.basics import STRETCH, button, column, label, row
from app.widgets.form import Form
from psocore.core.method_registry import chosen_method
from psocore.core.problem import Problem
from psocore.experiments.tuning import Tuned, TuningOptions, planned_runs, tunable, tune
from psocore.experiments.workers import cores, local_workers


class TuningDialog(QDialog):
    def __init__(self, parent: QWidget, model: TabModel, problem: Problem) -> None:
        super().__init__(parent)
        self.setWindowTitle("Tune the parameters")
        self._model, self._problem, self._settings = model, problem, model.settings(problem)[model.controls.side]
        self._slot = JobSlot(threads.submit)
        self.tuned: Tuned | None = None
        names, method = (
            tunable(self._problem, self._settings),
            chosen_method(self._problem, self._settings).name,
        )
        purpose = f"Search for the {', '.join(names)} with which {method} does best on {self._problem.name[:40]}."
        self.form = Form(TuningOptions.parameters().values())
        self.progress, self.report = QProgressBar(format="%v of %m runs"), label(wrap=True)
        self.report.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.form.refused.connect(self.report.setText)
        self.start = button("Tune", "Start the search, on all cores.", self._toggle)
        self.apply = button("Apply", "Put the tuned values in the control panel.", self._apply)
        self.start.setEnabled(bool(names))
        self.apply.setEnabled(False)
        buttons = row(self.start, STRETCH, self.apply, button("Close", "", self.reject))
        heading = label(purpose if names else f"{method} has no parameters to tune.", wrap=True)
        self.setLayout(column(heading, self.form, self.progress, self.report, buttons, margin=14))
        self.setMinimumWidth(self.fontMetrics().averageCharWidth() * 62)
        self.finished.connect(lambda: self._end(""))

    def _toggle(self) -> None:
        if self._slot.job:
            self._end("Cancelled.")
            return
        problem, settings, options = (self._problem, self._settings, TuningOptions.from_values(self.form.values()))

        def work(job: Job) -> Tuned:
            with local_workers(cores()) as executor:
                return tune(
                    problem, settings, options, executor, on_run=lambda: job.report(None), cancelled=job.cancelled
                )

        def count(runs: list[None]) -> None:
            self.progress.setValue(self.progress.value() + len(runs))

        self._slot.start(Job(work, self._succeed, self._end, count))
        self.progress.setValue(0)
        self.progress.setMaximum(planned_runs(options))
        self.start.setText("Cancel")

    def _succeed(self, tuned: Tuned) -> None:
        self.tuned = tuned
        self._end("\n".join(f"{name}: {text}" for name, text in tuned.report()))
        self.progress.setValue(self.progress.maximum())
        self.apply.setEnabled(True)

    def _end(self, message: str) -> None:
        self._slot.cancel()
        self.start.setText("Tune")
        self.report.setText(message)

    def _apply(self) -> None:
        if self.tuned is not None:
            self._model.send(Choose(self.tuned.values))
            self.accept()
