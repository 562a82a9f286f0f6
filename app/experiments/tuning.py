"""Meta-optimisation in the window."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from app.jobs.threads import Task
from app.run_tab.session import Session
from app.widgets.basics import STRETCH, button, column, label, row
from app.widgets.form import Form
from psocore.core.methods import chosen_method
from psocore.experiments.tuning import Tuned, TuningOptions, planned_runs, tunable, tune
from psocore.experiments.workers import cores, local_workers


class TuningDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle("Tune the parameters")
        self._session, self._problem, self._settings = session, session.problem, session.settings
        self._task: Task | None = None
        self._runs_done: list[None] = []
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
        self._ticker = QTimer(self, interval=200)
        self._ticker.timeout.connect(lambda: self.progress.setValue(len(self._runs_done)))
        self.finished.connect(lambda: self._end(""))

    def _toggle(self) -> None:
        if self._task is not None:
            self._end("Cancelled.")
            return
        problem, settings, options = (self._problem, self._settings, TuningOptions.from_values(self.form.values()))
        done = self._runs_done = []

        def work(task: Task) -> Tuned:
            with local_workers(cores()) as executor:
                return tune(
                    problem, settings, options, executor, on_run=lambda: done.append(None), cancelled=task.cancelled
                )

        self._task = Task(work, self._succeed, self._end)
        self.progress.setMaximum(planned_runs(options))
        self.start.setText("Cancel")
        self._ticker.start()

    def _succeed(self, tuned: Tuned) -> None:
        self.tuned = tuned
        self._end("\n".join(f"{name}: {text}" for name, text in tuned.report()))
        self.progress.setValue(self.progress.maximum())
        self.apply.setEnabled(True)

    def _end(self, message: str) -> None:
        if self._task is not None:
            self._task.cancel()
        self._task = None
        self._ticker.stop()
        self.start.setText("Tune")
        self.report.setText(message)

    def _apply(self) -> None:
        if self.tuned is not None:
            self._session.choose_all(self.tuned.values)
            self.accept()
