"""The Editor tab."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from app.editor import documents
from app.editor.canvas import Canvas
from app.editor.drawing import Drawing
from app.editor.recovery import Draft
from app.editor.toolbox import Toolbox
from app.widgets import dialogs
from app.widgets.banner import Banner
from app.widgets.basics import STRETCH, action, button, column, embolden, row
from psocore.files.instances import Instance, PointSet
from psocore.problems import Clusters, Tours
from psocore.support.wording import counted

_Keys = QKeySequence.StandardKey


class EditorTab(QWidget):
    open_asked = Signal()
    solve_asked = Signal(str, object)  # the kind of problem, the instance
    status_changed = Signal()

    def __init__(self, banner: Banner) -> None:
        super().__init__()
        self._banner = banner
        self.drawing = drawing = Drawing(self)
        self.canvas = Canvas(drawing)
        self.side = Toolbox(drawing, self.canvas, self._attempt)
        self.side.table.coordinates.refused.connect(banner.complain)
        deeds: dict[str, tuple[str, Callable[[], object], list[str | _Keys]]] = {
            "Open…": ("Open an instance to edit.", self.open_asked.emit, []),
            "Save TSP": ("Save the points as a TSPLIB file.", lambda: documents.save_tsp(self, drawing), []),
            "Save matrix": (
                "Save the points for clustering, one row each, in the matrix format.",
                lambda: documents.save_matrix(self, drawing),
                [],
            ),
            "Undo": ("Take back the last gesture (Ctrl+Z).", drawing.history.undo, [_Keys.Undo]),
            "Redo": ("Do it again (Ctrl+Shift+Z).", drawing.history.redo, ["Ctrl+Shift+Z", "Ctrl+Y"]),
            "Copy": (
                "Copy the selected points, or all, for a spreadsheet (Ctrl+C).",
                lambda: documents.copy(drawing),
                [_Keys.Copy],
            ),
            "Paste": ("Add two columns copied from a spreadsheet (Ctrl+V).", self._paste, [_Keys.Paste]),
            "Clear": ("Remove every point. Undo brings them back.", self._clear, []),
            "Solve as tour": ("Find a short tour through these points.", self._solve_as_tour, []),
            "Cluster these": ("Divide these points into clusters.", self._cluster, []),
        }
        self.buttons = {}
        for text, (help, deed, keys) in deeds.items():
            self.buttons[text] = button(text, help, partial(self._attempt, deed))
            self.buttons[text].setMinimumWidth(self.fontMetrics().horizontalAdvance(text) + 14)
            for key in keys:
                self._bind(key, deed)
        for key in ("Del", "Backspace"):
            self._bind(key, drawing.delete_selected)
        self._bind(_Keys.SelectAll, lambda: drawing.select(np.ones(len(drawing.points), bool)))
        *editing, as_tour, as_clusters = self.buttons.values()
        embolden(as_tour)
        embolden(as_clusters)
        layout = column(row(*editing, STRETCH, margin=4), self.canvas, row(STRETCH, as_tour, as_clusters, margin=4))
        layout.setSpacing(0)
        layout.setStretch(1, 1)
        self.setLayout(layout)

        self._draft = Draft()
        self._recover()
        drawing.history.indexChanged.connect(self._edited)
        drawing.history.cleanChanged.connect(self._edited)
        drawing.changed.connect(self.status_changed)
        self._edited()

    def status(self) -> str:
        drawing = self.drawing
        selected = f", {drawing.selected.sum()} selected" if drawing.selected.any() else ""
        state = "not saved" if drawing.unsaved else ""
        return f"{drawing.name}     {counted(len(drawing.points), 'point')}{selected}     {state}"

    def open(self, instance: Instance) -> None:
        self._attempt(lambda: self._open(instance))

    def may_discard(self) -> bool:
        """Asks first, if there are unsaved points."""
        self.canvas.end_gesture()
        if not self.drawing.unsaved:
            return True
        question = f"The editor has {counted(len(self.drawing.points), 'unsaved point')}."
        answer = dialogs.choose(self.window(), question, ["Save matrix", "Save TSP", "Discard"])
        if answer in self.buttons:
            self.buttons[answer].click()
        return answer == "Discard" or not self.drawing.unsaved

    def dispose(self) -> None:
        self.drawing.history.blockSignals(True)
        self._draft.discard()

    def _bind(self, key: str | _Keys, deed: Callable[[], object]) -> None:
        self.addAction(action(self, "", lambda: self._attempt(deed), key))

    def _attempt(self, deed: Callable[[], object]) -> None:
        self.canvas.end_gesture()
        with self._banner.reporting():
            message = deed()
            if isinstance(message, str) and message:
                self._banner.mention(message)

    def _open(self, instance: Instance) -> str:
        points, lost = documents.plane_of(instance)
        warning = (
            f"The editor holds only x and y, so a copy of {instance.name} here loses {lost}. The file is not changed."
        )
        if (lost and not dialogs.choose(self.window(), warning, ["Edit a copy"])) or not self.may_discard():
            return ""
        self.drawing.name = instance.name + ("-copy" if lost else "")
        self.drawing.replace("open", points)
        self.drawing.history.setClean()
        self.canvas.reset_zoom()
        self._banner.note(" ".join(instance.notes))
        return f"Opened {instance.name}."

    def _paste(self) -> str:
        pasted = documents.paste(self.drawing)
        self.canvas.reset_zoom()
        self._banner.note(" ".join(pasted.notes))
        return f"Pasted {counted(len(pasted), 'point')}."

    def _clear(self) -> None:
        question = f"Remove {counted(len(self.drawing.points), 'unsaved point')}? Undo brings them back."
        if not self.drawing.unsaved or dialogs.choose(self, question, ["Clear"]):
            self.drawing.clear()
            self.canvas.reset_zoom()

    def _solve_as_tour(self) -> None:
        self.solve_asked.emit(Tours.name, documents.as_tour(self.drawing))

    def _cluster(self) -> None:
        self.solve_asked.emit(Clusters.name, PointSet(self.drawing.name, self.drawing.points))

    def _recover(self) -> None:
        if (points := self._draft.recover()) is not None:
            self.drawing.replace("recover", points)
            self.canvas.reset_zoom()
            self._banner.note(f"Recovered {counted(len(points), 'unsaved point')} from the last time.")

    def _edited(self) -> None:
        drawing = self.drawing
        if drawing.unsaved:
            self._draft.keep(drawing.points)
        else:
            self._draft.discard()
        self.buttons["Undo"].setEnabled(drawing.history.canUndo())
        self.buttons["Redo"].setEnabled(drawing.history.canRedo())
        for text, least in (
            ("Save TSP", 3),
            ("Solve as tour", 3),
            ("Save matrix", 1),
            ("Cluster these", 1),
            ("Copy", 1),
            ("Clear", 1),
        ):
            self.buttons[text].setEnabled(len(drawing.points) >= least)
        self.status_changed.emit()
