"""The File menu's ways of saving the current run."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QApplication, QDialog, QSpinBox, QWidget

from app.export.pictures import MOST_PIXELS, image_of, lay_out_now, png_bytes, svg_bytes
from app.runs.frame import Frame
from app.runs.tab import ProblemTab
from app.tasks import Task
from app.widgets import dialogs
from app.widgets.banner import Banner
from app.widgets.basics import column, label, row
from psocore.cli.command_line import command_words, shell_line
from psocore.core.kinds import KINDS
from psocore.files import results
from psocore.files.scenario import save_scenario
from psocore.files.text import write_file


class Saver:
    """Each method takes the tab to save from, which must have a frame."""

    def __init__(self, window: QWidget, banner: Banner) -> None:
        self._window, self._banner = window, banner

    def scenario(self, tab: ProblemTab, frame: Frame) -> None:
        if path := self._ask(frame, "Save the scenario", ".toml"):
            self._write(path, lambda: save_scenario(frame.scenario, path))

    def result(self, tab: ProblemTab, frame: Frame) -> None:
        snapshot = frame.snapshots[tab.session.shown_side]
        if path := self._ask(frame, "Save the result", KINDS[frame.problem.kind].result_suffix, "-result"):
            self._write(path, lambda: results.save_result(snapshot, path))

    def history(self, tab: ProblemTab, frame: Frame) -> None:
        if path := self._ask(frame, "Save the history", ".csv", "-history"):
            self._write(path, lambda: results.save_history(list(frame.histories), path))

    def png(self, tab: ProblemTab, frame: Frame) -> None:
        picture = tab.picture
        widest = int((MOST_PIXELS * picture.width() / picture.height()) ** 0.5)
        question = "Width in pixels (the proportions stay as on screen)"
        width = self._ask_number(question, 2 * picture.width(), picture.width() // 10 + 1, widest)
        if width and (path := self._ask(frame, "Export a picture", ".png")):
            picture.settle(max(1, width / picture.width()))
            lay_out_now()
            image = image_of(picture, width / picture.width())
            picture.settle(picture.devicePixelRatioF())
            self._write(path, lambda: write_file(path, png_bytes(image)))

    def svg(self, tab: ProblemTab, frame: Frame) -> None:
        if path := self._ask(frame, "Export a drawing", ".svg"):
            tab.picture.settle(2)
            drawing = svg_bytes(tab.picture)
            tab.picture.settle(tab.picture.devicePixelRatioF())
            self._write(path, lambda: write_file(path, drawing))

    def gif(self, tab: ProblemTab, frame: Frame) -> None:
        from app.export.recorder import Recorder  # brings in Pillow

        last = self._ask_number("Film the run from its start to epoch", frame.furthest or 40, 1, 10**9)
        if last and (path := self._ask(frame, "Export an animation", ".gif")):
            recorder = Recorder(tab, frame, last, path)
            recorder.saved.connect(self._banner.mention)
            recorder.refused.connect(self._banner.complain)

    def command(self, tab: ProblemTab, frame: Frame) -> None:
        ends_alike = frame.stopped and all(snapshot.stop_reason != "time" for snapshot in frame.snapshots)
        epoch = 0 if ends_alike else frame.epoch
        with self._banner.reporting():
            lines = "\n".join(shell_line(command_words(frame.problem, plan, epoch)) for plan in frame.plans)
            QApplication.clipboard().setText(lines)
            self._banner.mention(f"Copied: {lines}")

    def _ask(self, frame: Frame, title: str, suffix: str, ending: str = "") -> Path | None:
        return dialogs.path_to_save(self._window, title, frame.problem.name[:40] + ending, suffix)

    def _ask_number(self, question: str, value: int, least: int, most: int) -> int | None:
        dialog = QDialog(self._window)
        dialog.setWindowTitle("Export")
        number = QSpinBox(minimum=least, maximum=most, value=value)
        number.setAccessibleName(question)
        dialog.setLayout(column(row(label(question), number), dialogs.ok_and_cancel(dialog, "Export…"), margin=14))
        return number.value() if dialogs.run_dialog(dialog) else None

    def _write(self, path: Path, write: Callable[[], Any]) -> None:
        def done(paths: list[Path] | None) -> None:
            self._banner.mention(f"Saved {' and '.join(map(str, paths or [path]))}.")

        Task(lambda _: write(), done, self._banner.complain, "Saving")
