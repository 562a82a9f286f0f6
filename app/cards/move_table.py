"""The card under the picture with every number of a move, and the selected row written out as its sum."""

from functools import partial
from html import escape
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QSizePolicy

from app.cards.table_cells import TableCells
from app.look import theme
from app.model.commands.steering import Show, ShowOverlay
from app.model.commands.table import ForgetGivenNumbers, TypeIn
from app.model.move_table import MoveTable
from app.views.run_view import RunView
from app.widgets.basics import button, column, icon_button, label, row, styled, tip
from psocore.methods.pso.assumptions import assumptions, is_by_hand

HANDOUTS = {"Copy as text": "text", "Copy as LaTeX": "latex", "Save as PDF, LaTeX or text…": "file"}
_MORE_ADVICE = (
    "To give a whole column one value, click its title and type. "
    "A typed r₁ or r₂ is also used for the later moves, until you type another."
)
_MOST_ROWS, _FEWEST_ROWS = 12, 3


class MoveTableCard(QFrame):
    asked = Signal(object)  # Carries the command that the user asks for.
    # Carries the table, whether it is wanted as an exercise, and a value of `HANDOUTS`.
    handout_asked = Signal(object, bool, str)

    def __init__(self) -> None:
        super().__init__()
        styled(self, name="card")
        self.table: MoveTable | None = None
        self._parts = 1
        self.title, self.hint, self.notes = label(role="bold"), label(role="small"), label(role="small", wrap=True)
        self.sums = QLabel(textFormat=Qt.TextFormat.RichText)
        for each in (self.hint, self.sums):
            each.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.hint.setToolTip(tip(_MORE_ADVICE))
        self.cells = TableCells()
        self.cells.entered.connect(lambda entries: self.asked.emit(TypeIn(entries)))
        self.cells.row_chosen.connect(
            lambda particle, part: self.asked.emit(Show({"selected": particle} | self._choice_of(part)))
        )
        self.forget = button(
            "Random swarm",
            "Discard the given numbers, and start again with random ones.",
            lambda: self.asked.emit(ForgetGivenNumbers()),
        )
        self.hand_out = button("Hand out ▾", "Copy or save the table with its sums, or as an exercise.", lambda: None)
        self.hand_out.setMenu(self._handout_menu())
        self._close = close = icon_button("close", "Close the table (Ctrl+T).")
        close.clicked.connect(lambda: self.asked.emit(ShowOverlay("table", False)))
        heading = row(self.title, self.hint, self.forget, self.hand_out, close, gap=10)
        heading.setStretch(1, 1)
        layout = column(heading, self.cells, self.sums, self.notes, gap=3)
        layout.setContentsMargins(12, 6, 8, 7)
        self.setLayout(layout)

    def present(self, view: RunView[Any], room: int, is_slide: bool) -> None:
        """It shows the move that this view draws, in about `room` pixels. Only the next move can be typed into."""
        snapshot, preview, display, self._parts = view.snapshot, view.preview, view.display, view.part_count()
        if snapshot is None:
            return
        moved = preview or snapshot
        if self.table is None or self.table.moved is not moved:
            self.table = MoveTable.of(moved)
        table, is_editable = self.table, preview is not None and not snapshot.problem.cost_shape
        for part in (self.cells, self.sums, self.hand_out):
            part.setVisible(table is not None)
        self.forget.setVisible(is_by_hand(snapshot.problem, snapshot.settings) and not is_slide)
        for lesser in (self.hint, self.notes, self._close, *[self.hand_out] * is_slide):
            lesser.setVisible(not is_slide)
        if table is None:
            self.title.setText("No table")
            self.hint.setText("")
            self.notes.setText("The table needs a velocity, as in PSO. This step has no velocity.")
            return
        self.title.setText(f"{'Next' if preview else 'Last'} move: epoch {moved.epoch - 1:,} to {moved.epoch:,}")
        advice = "Type or paste into the outlined cells, or click a title to fill its column."
        self.hint.setText(
            advice if is_editable else "" if preview or snapshot.stop_reason else "Pause to type into it."
        )
        size = table.variables // self._parts  # the rows of one part
        at = min(display.selected or 0, table.particles - 1), view.part() * size + display.row % size
        self.cells.present(table, is_editable, -1 if display.selected is None else at[0] * table.variables + at[1])
        self.sums.setText(self._sums(table, at))
        self.notes.setText(
            " ".join([*assumptions(snapshot.problem, snapshot.settings).values(), table.doubt()]).strip()
        )
        line = self.cells.verticalHeader().defaultSectionSize()
        fitting = max(_FEWEST_ROWS, (room - theme.px(160)) // line)
        rows = table.row_count if table.row_count <= min(fitting + 2, _MOST_ROWS) else min(fitting, _MOST_ROWS)
        bar = self.cells.horizontalScrollBar()
        self.cells.setFixedHeight(
            self.cells.horizontalHeader().sizeHint().height()
            + rows * line
            + bar.sizeHint().height() * (bar.maximum() > 0)
            + 2
        )

    def _choice_of(self, variable: int) -> dict[str, int]:
        """Returns the changes of the display that select this variable's row and the arrows of its part."""
        return {"row": variable, "part": variable * self._parts // (self.table.variables if self.table else 1)}

    def _sums(self, table: MoveTable, at: tuple[int, int]) -> str:
        roles = self.cells.cells.roles
        first, second = (
            "".join(
                f'<b style="color:{theme.stage()(roles[each.term]).name()}">{escape(each.text)}</b>'
                if each.term
                else escape(each.text)
                for each in line
            )
            for line in table.sums(*at)
        )
        name = (
            f'<td style="color:{theme.stage()("faint").name()}">{escape(table.name_of_row(*at)[:40])}:&nbsp;&nbsp;</td>'
        )
        return f'<table style="white-space:pre"><tr>{name}<td>{first}<br>{second}</td></tr></table>'

    def _handout_menu(self) -> QMenu:
        menu = QMenu(self)
        for title, is_exercise in (("With its sums", False), ("As an exercise, with blank results", True)):
            part = menu.addMenu(title)
            for text, how in HANDOUTS.items():
                part.addAction(text, partial(self._hand_out, is_exercise, how))
        return menu

    def _hand_out(self, is_exercise: bool, how: str) -> None:
        if self.table:
            self.handout_asked.emit(self.table, is_exercise, how)
