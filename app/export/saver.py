"""The File menu's ways of saving the current run."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication, QWidget

from app.export.figure import Figure
from app.export.options import Amount, Options, ask_options, ask_picture
from app.export.pictures import pdf_of_html, picture_bytes
from app.jobs import threads
from app.jobs.job import Job
from app.look import theme
from app.model.event import Event
from app.model.move_table import MoveTable
from app.model.run_state import RunState
from app.model.table_text import Handout
from app.run_tab.tab import RunTab
from app.widgets import dialogs
from app.widgets.banner import Banner
from psocore.cli.command_line import command_words, shell_line
from psocore.core.kinds import KINDS
from psocore.core.run import Run
from psocore.files import results
from psocore.files.scenario import save_scenario
from psocore.files.text import write_file
from psocore.files.trace import tracing


class Saver:
    """Each method takes the tab to save from, which must have a state."""

    def __init__(self, window: QWidget, banner: Banner) -> None:
        self._window, self._banner = window, banner
        self.saved = Event()  # Listeners get the path of the saved scenario, which can be opened again.

    def scenario(self, tab: RunTab, state: RunState) -> None:
        if path := self._ask(state, "Save the scenario", ".toml"):
            self._write(path, lambda: save_scenario(state.scenario, path))
            self.saved.emit(path)

    def result(self, tab: RunTab, state: RunState) -> None:
        snapshot = state.snapshots[tab.model.controls.side]
        kind = KINDS[state.problem.kind]
        suffixes = dict.fromkeys([kind.usual_result_suffix(state.problem), *kind.result_suffixes])
        path = dialogs.path_to_save(self._window, "Save the result", f"{state.problem.name[:40]}-result", *suffixes)
        if path and all(
            dialogs.choose(self._window, f"This also writes {other.name}, which exists.", ["Replace it"], safe=False)
            for other in results.files_in_the_way(kind.name, path)
        ):
            self._write(path, lambda: results.save_result(snapshot, path))

    def history(self, tab: RunTab, state: RunState) -> None:
        if path := self._ask(state, "Save the history", ".csv", "-history"):
            self._write(path, lambda: results.save_history(list(state.histories), path))

    def trace(self, tab: RunTab, state: RunState) -> None:
        """Saves the trace. To get it, the run is repeated in the background up to the current epoch."""
        plan, epoch = state.plans[tab.model.controls.side].untimed(), state.snapshots[tab.model.controls.side].epoch

        def replay(job: Job, path: Path) -> None:
            run = Run(state.start_problem, plan.settings, changes=plan.changes, touches=plan.touches, history=False)
            job.on_cancel(run.abandon)
            with tracing(run, path):
                run.seek(epoch)

        def done(_: None) -> None:
            self._banner.mention(f"Saved {path}, with epochs 0 to {epoch:,}.")

        if path := self._ask(state, "Save the trace", ".csv", "-trace"):
            threads.submit(
                Job(partial(replay, path=path), done, self._banner.complain, label="Saving", may_give_up=True)
            )

    def handout(self, table: MoveTable, is_exercise: bool, how: str) -> None:
        """Copies or saves the table. `how` is "text" or "latex" to copy it to the clipboard, or "file" to save it."""
        with self._banner.reporting():
            handout, name = Handout.of(table, is_exercise), "exercise" if is_exercise else "solution"
            if how != "file":
                QApplication.clipboard().setText(handout.text() if how == "text" else handout.latex())
                self._banner.mention(f"Copied the {name}.")
            elif path := dialogs.path_to_save(self._window, f"Save the {name}", name, ".pdf", ".tex", ".txt"):
                writers = {".tex": handout.latex, ".txt": handout.text}
                content = writers.get(path.suffix.lower(), lambda: pdf_of_html(handout.html()))()
                self._write(path, lambda: write_file(path, content))

    def picture(self, tab: RunTab, state: RunState) -> None:
        size, name = _figure_size(), state.problem.name[:40]
        if chosen := ask_picture(self._window, name, size):
            path, options = chosen
            figure = _figure(tab, state, options)
            content = picture_bytes(figure, path.suffix, options.amount / size.width())
            figure.dispose()
            self._write(path, lambda: write_file(path, content))

    def gif(self, tab: RunTab, state: RunState) -> None:
        from app.export.recorder import Recorder  # Importing this late keeps Pillow out of the start.

        last = Amount("Film the run from its start to epoch", state.furthest or 40, 1, 10**9)
        options = ask_options(self._window, "Export an animation", last)
        if options and (path := self._ask(state, "Export an animation", ".gif")):
            recorder = Recorder(tab, state, _figure(tab, state, options), options.amount, path)
            recorder.saved.connect(self._banner.mention)
            recorder.refused.connect(self._banner.complain)

    def command(self, tab: RunTab, state: RunState) -> None:
        ends_alike = state.stopped and all(snapshot.stop_reason != "time" for snapshot in state.snapshots)
        epoch = 0 if ends_alike else state.epoch
        with self._banner.reporting():
            lines = "\n".join(shell_line(command_words(state.start_problem, plan, epoch)) for plan in state.plans)
            QApplication.clipboard().setText(lines)
            self._banner.mention(f"Copied: {lines}")

    def _ask(self, state: RunState, title: str, suffix: str, ending: str = "") -> Path | None:
        return dialogs.path_to_save(self._window, title, state.problem.name[:40] + ending, suffix)

    def _write(self, path: Path, write: Callable[[], Any]) -> None:
        def done(paths: list[Path] | None) -> None:
            self._banner.mention(f"Saved {' and '.join(map(str, paths or [path]))}.")

        threads.submit(Job(lambda _: write(), done, self._banner.complain, label="Saving"))


def _figure_size() -> QSize:
    return QSize(theme.px(1000), theme.px(640))


def _figure(tab: RunTab, state: RunState, options: Options) -> Figure:
    figure, picture = Figure(state, tab.display, _figure_size(), options.on_white, options.captioned), tab.page.picture
    if picture.views and picture.views.suit(state.start_problem, len(state.snapshots), tab.display):
        figure.as_on_screen(picture.views, picture.camera.box)
    return figure
