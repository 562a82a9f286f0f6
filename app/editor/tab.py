"""The Editor tab."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QAbstractButton, QFrame

from app.editor import documents, export
from app.editor.canvas import EditorCanvas
from app.editor.drawing import Drawing
from app.editor.live import MODES, LiveSolver, Solution
from app.editor.recovery import SavedDrawing, SavedPoints
from app.editor.toolbox import Toolbox, number_box
from app.editor.tools import TOOLS
from app.widgets import dialogs
from app.widgets.banner import Banner
from app.widgets.basics import STRETCH, Scrolling, action, button, column, combo, frame, label, row, styled
from app.widgets.toolbar import Toolbar, tool_button
from psocore.core.problem import Origin
from psocore.files.instances import Instance, PointSet
from psocore.problems import Clusters, Tours
from psocore.problems.samples.shapes import rounding_distorts
from psocore.support import limits
from psocore.support.errors import InputError
from psocore.support.wording import counted

_Keys = QKeySequence.StandardKey


class EditorTab(QFrame):
    open_asked = Signal()
    solve_asked = Signal(str, object)  # the kind of problem, the instance

    def __init__(self, banner: Banner) -> None:
        super().__init__()
        styled(self, name="stage")
        self._banner = banner
        self.drawing = drawing = Drawing(self)
        self.canvas, self._solver = EditorCanvas(drawing), LiveSolver(drawing)
        self._solver.solved.connect(self._show_solution)
        self.side = Toolbox(drawing, self.canvas, self._attempt)
        self.side.table.coordinates.refused.connect(banner.complain)
        self._make_buttons()
        self.toolbar = Toolbar(TOOLS, self.buttons["Undo"], self.buttons["Redo"])
        for signal in (self.toolbar.group.idClicked, self.side.brush.valueChanged):
            signal.connect(self._use_tool)
        layout = row(self.toolbar, self.canvas, self._cards(), gap=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.file_jobs: dict[str, tuple[str, Callable[[], object]]] = {
            "save": ("&Save the points", partial(self._attempt, self._save)),
            "save as": ("Save the points &as…", partial(self._attempt, lambda: documents.save_as(self, drawing))),
            "picture": (
                "Export &picture (PNG, SVG)…",
                partial(self._attempt, lambda: export.picture(self.canvas, drawing)),
            ),
        }
        self._draft = SavedDrawing()
        self._recover()
        drawing.history.indexChanged.connect(self._edited)
        drawing.history.cleanChanged.connect(self._edited)
        drawing.changed.connect(self._describe)
        self._use_tool()
        self._edited()

    def _make_buttons(self) -> None:
        drawing = self.drawing
        deeds: dict[str, tuple[str, Callable[[], object], list[str | _Keys]]] = {
            "Open…": ("Open an instance to edit.", self.open_asked.emit, []),
            "Save TSP": ("Save the points as a TSPLIB file.", lambda: documents.save_as(self, drawing, ".tsp"), []),
            "Save matrix": (
                "Save the points for clustering, one row each.",
                lambda: documents.save_as(self, drawing, ".txt"),
                [],
            ),
            "Undo": ("Undo the last change (Ctrl+Z).", drawing.history.undo, [_Keys.Undo]),
            "Redo": (
                "Redo the change that was undone (Ctrl+Shift+Z).",
                drawing.history.redo,
                ["Ctrl+Shift+Z", "Ctrl+Y"],
            ),
            "Copy": (
                "Copy the selected points, or all, for a spreadsheet (Ctrl+C).",
                lambda: documents.copy(drawing),
                [_Keys.Copy],
            ),
            "Paste": ("Add two columns copied from a spreadsheet (Ctrl+V).", self._paste, [_Keys.Paste]),
            "Clear": ("Remove every point. Undo brings them back.", self._clear, []),
            "Solve as tour": ("Watch a swarm find a short tour through these points.", self._solve_as_tour, []),
            "Cluster these": ("Watch a swarm divide these points into K clusters.", self._cluster, []),
        }
        self.buttons: dict[str, QAbstractButton] = {}
        for text, (help, deed, keys) in deeds.items():
            if text in ("Undo", "Redo"):
                self.buttons[text] = tool_button(text.lower(), text, help, checkable=False)
                self.buttons[text].clicked.connect(lambda _, deed=deed: self._attempt(deed))
            else:
                role = "primary" if deed in (self._solve_as_tour, self._cluster) else ""
                self.buttons[text] = button(text, help, partial(self._attempt, deed), role)
            for key in keys:
                self._bind(key, deed)
        for key in ("Del", "Backspace"):
            self._bind(key, drawing.delete_selected)
        self._bind(_Keys.SelectAll, lambda: drawing.select(np.ones(len(drawing.points), bool)))

    def _cards(self) -> Scrolling:
        named = self.buttons
        self.title, self.summary, self._hint = (
            label(role="title", wrap=True),
            label(role="faint", wrap=True),
            label(role="faint", wrap=True),
        )
        self.clusters = number_box(1, limits.CLUSTERS, 3, "The number of clusters.")
        self.live = combo("Solve the drawing while it is being drawn", 6)
        self.live.addItems(list(MODES))
        for signal in (self.live.activated, self.clusters.valueChanged):
            signal.connect(lambda: self._solver.use(self.live.currentText(), self.clusters.value()))
        files = (
            row(named["Save TSP"], named["Save matrix"]),
            row(named["Open…"], named["Clear"]),
            row(named["Copy"], named["Paste"]),
        )
        clustering = row(named["Cluster these"], label(" K"), self.clusters)
        clustering.setStretch(0, 1)
        solving = (
            label("Give it to a swarm", "bold"),
            named["Solve as tour"],
            clustering,
            row(label("Preview while drawing"), STRETCH, self.live),
        )
        cards = (
            frame(column(*parts, margin=12, gap=7))
            for parts in ((self.title, self.summary, *files), solving, (self._hint,))
        )
        layout = column(*cards, STRETCH, gap=8)
        layout.setContentsMargins(4, 10, 12, 10)
        return styled(Scrolling(layout), name="cards")

    def open(self, instance: Instance, unsaved: bool = False) -> None:
        """Opens the instance for editing. `unsaved` means that its points are not in any file."""
        self._attempt(lambda: self._open(instance, unsaved))

    def may_discard(self) -> bool:
        """Returns whether the points may be replaced. If they are not saved, it asks the user first."""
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

    def _open(self, instance: Instance, unsaved: bool) -> str:
        points, lost = documents.plane_of(instance)
        warning = (
            f"The editor holds only x and y, so a copy of {instance.name} here loses {lost}. The file is not changed."
        )
        if (lost and not dialogs.choose(self.window(), warning, ["Edit a copy"])) or not self.may_discard():
            return ""
        self.drawing.name, self.drawing.path = instance.name + ("-copy" if lost or unsaved else ""), None
        self.drawing.replace("open", points)
        self.drawing.history.resetClean() if unsaved else self.drawing.history.setClean()
        self._describe()
        self.canvas.show_all()
        self._banner.note(" ".join(instance.notes))
        return f"Opened {instance.name}."

    def _save(self) -> str:
        path = self.drawing.path
        return (
            documents.save(self, self.drawing, path)
            if path and len(self.drawing.points)
            else documents.save_as(self, self.drawing)
        )

    def _paste(self) -> str:
        pasted = documents.paste(self.drawing)
        self.canvas.show_all()
        self._banner.note(" ".join(pasted.notes))
        return f"Pasted {counted(len(pasted), 'point')}."

    def _clear(self) -> None:
        question = f"Remove {counted(len(self.drawing.points), 'unsaved point')}? Undo brings them back."
        if not self.drawing.unsaved or dialogs.choose(self, question, ["Clear"]):
            self.drawing.clear()
            self.canvas.show_all()

    def _solve_as_tour(self) -> None:
        self.solve_asked.emit(Tours.name, replace(documents.as_tour(self.drawing), origin=self._origin(".tsp")))

    def _cluster(self) -> None:
        drawing = self.drawing
        self.solve_asked.emit(
            Clusters.name,
            PointSet(drawing.name, drawing.points, clusters=self.clusters.value(), origin=self._origin(".csv", ".txt")),
        )

    def _origin(self, *suffixes: str) -> Origin | None:
        """Returns the drawing's file, if the console would read that file as the same problem.

        Otherwise it returns None.
        """
        path = self.drawing.path
        distorted = ".tsp" in suffixes and rounding_distorts(self.drawing.points)
        return (
            Origin(str(path))
            if path and path.suffix in suffixes and not self.drawing.unsaved and not distorted
            else None
        )

    def _use_tool(self) -> None:
        tool = self.toolbar.tool
        self.canvas.use(tool, self.side.brush.value())
        self._hint.setText(tool.help)

    def _show_solution(self, solution: Solution | None) -> None:
        self.canvas.view.solution = solution
        self.canvas.update()
        self._describe()

    def _describe(self) -> None:
        drawing, solution = self.drawing, self.canvas.view.solution
        selected = f"{drawing.selected.sum():,} selected" if drawing.selected.any() else ""
        self.title.setText("Your drawing" if drawing.name == "drawing" else drawing.name[:60])
        facts = (
            counted(len(drawing.points), "point"),
            selected,
            solution and solution.summary,
            "not saved" if drawing.unsaved else "",
        )
        self.summary.setText(", ".join(filter(None, facts)))

    def _recover(self) -> None:
        if (points := self._draft.recover()) is not None:
            self.drawing.replace("recover", points)
            self.canvas.show_all()
            self._banner.note(f"Recovered {counted(len(points), 'unsaved point')} from the last time.")
        elif saved := SavedPoints.recall():
            self.drawing.name, self.drawing.path = saved.name, saved.path
            with suppress(InputError):
                self.drawing.replace("open", saved.points)
            self.drawing.history.clear()
            self.canvas.show_all()

    def _edited(self) -> None:
        drawing = self.drawing
        if drawing.unsaved:
            self._draft.keep(drawing.points)
        else:
            self._draft.discard()
            SavedPoints(drawing.points, drawing.name, drawing.path).keep()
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
        self._describe()
