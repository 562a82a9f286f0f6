"""The inspector's part for tours: the velocity as a list of swaps or reversals, made one at a time."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from app.look import theme
from app.model.commands.playing import Pause, StepBack, StepForward
from app.model.commands.steering import Show
from app.model.display import Instant
from app.model.tour_move import ORIGINS, ShownMove
from app.widgets.basics import button, column, label, row
from psocore.core.snapshot import Snapshot
from psocore.problems.tours.operations import Operation
from psocore.support.wording import counted, short

_ROWS_IN_VIEW = 13


class TourSteps(QWidget):
    asked = Signal(object)  # Carries the command that the user asks for.

    def __init__(self) -> None:
        super().__init__()
        self._move: ShownMove | None = None
        self._epoch, self._is_ahead, self._is_slow = 0, False, False
        self.back = button("‹", "Go back one step.", lambda: self._turn(-1))
        self.next = button("", "Make the next change, and see the length after it.", lambda: self._turn(1), "primary")
        self.figure, self.deed, self.explanation = (
            label(role="figure"),
            label(wrap=True),
            label(role="small", wrap=True),
        )
        self.list = QTreeWidget(columnCount=3)
        self.figure.setMinimumWidth(1)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setAccessibleName("The velocity, step by step")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.list.currentItemChanged.connect(lambda item, _: self._go_to(self.list.indexOfTopLevelItem(item) + 1))
        buttons = row(self.back, self.next)
        buttons.setStretch(1, 1)
        self.setLayout(column(buttons, self.figure, self.deed, self.list, self.explanation, gap=4))

    def present(self, move: ShownMove, snapshot: Snapshot, is_ahead: bool, instant: Instant) -> None:
        """Shows the move. `is_ahead` means that it is the next move, which the user can step through."""
        last, self._move, self._epoch = self._move, move, snapshot.epoch
        self._is_ahead, self._is_slow = is_ahead, instant.phase is not None
        is_last = is_ahead and move.place >= len(move.operations)
        self.next.setText("Finish the move" if is_last else f"Next {move.kind}")
        self.next.setEnabled(self._is_slow or not snapshot.stop_reason)
        self.back.setEnabled(self._is_slow or (is_ahead and move.place > 0))
        lengths = [move.before, move.after] if move.place else [move.start]
        self.figure.setText(" → ".join(short(tour.length) for tour in lengths))
        is_known = instant.phase_name not in ("evaluate", "bests")
        self.deed.setText(_deed(move) if is_known else "The length of its tour")
        self.explanation.setText(move.words_for(move.current)[1] if move.current else _about_guides(move))
        self.list.setVisible(is_known and bool(move.operations))
        if last is None or last.operations is not move.operations or last.place != move.place:
            self._fill(move)

    def _fill(self, move: ShownMove) -> None:
        """Fills the list of steps.

        A length is hidden until its step is made, so that a student can work it out first.
        """
        with QSignalBlocker(self.list):
            while self.list.topLevelItemCount() > len(move.operations):
                self.list.takeTopLevelItem(len(move.operations))
            for index, operation in enumerate(move.operations):
                item = self.list.topLevelItem(index) or QTreeWidgetItem(self.list)
                texts = (
                    _name(move, operation),
                    move.words_for(operation)[0],
                    short(operation.length) * (index < move.place),
                )
                for place, text in enumerate(texts):
                    item.setText(place, text)
                    item.setForeground(place, theme.stage()(ORIGINS[operation.origin].colour if place < 2 else "ink"))
                item.setFont(0, theme.font(bold=True))
                item.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.list.setCurrentIndex(self.list.model().index(move.place - 1, 0))
        colour = theme.stage()(ORIGINS[move.current.origin].colour if move.current else "ink").name()
        if (sheet := f"QTreeView::item:selected {{ color: {colour}; }}") != self.list.styleSheet():
            self.list.setStyleSheet(sheet)
        rows = min(len(move.operations), _ROWS_IN_VIEW)
        self.list.setFixedHeight(rows * max(0, self.list.sizeHintForRow(0)) + 2)
        self.list.scrollTo(self.list.model().index(max(0, min(move.place, len(move.operations) - 1)), 0))
        self.list.viewport().update()

    def _turn(self, by: int) -> None:
        if self._move is None:
            return
        place = self._move.place + by
        if self._is_slow or (self._is_ahead and place > len(self._move.operations)):
            self.asked.emit(StepForward() if by > 0 else StepBack())
        else:
            self._go_to(place)

    def _go_to(self, place: int) -> None:
        """Shows this step of the next move. If that move is not known yet, it pauses the run, which computes it."""
        if self._move and self._is_ahead:
            self.asked.emit(Show({"operation": (self._epoch, self._move.particle, place)}))
        elif not self._is_slow:
            self.asked.emit(Pause())


def _name(move: ShownMove, operation: Operation) -> str:
    return (" ↔ " if move.kind == "swap" else " … ").join(str(city + 1) for city in operation.cities)


def _deed(move: ShownMove) -> str:
    if not move.operations:
        return f"Its velocity is empty: no {move.kind} changes this tour"
    if (operation := move.current) is None:
        steps = counted(len(move.operations), move.kind if all(each.cities for each in move.operations) else "step")
        return f"Its velocity {'was' if move.is_made else 'is'} a list of {steps}"
    step = f"{move.place} of {len(move.operations)}"
    if not operation.cities:
        return f"Step {step}: many {move.kind}s"
    a, b = (city + 1 for city in operation.cities)
    return f"Step {step}: swap cities {a} and {b}" if move.kind == "swap" else f"Step {step}: reverse from {a} to {b}"


def _about_guides(move: ShownMove) -> str:
    return (
        "Its own p is also its g." if move.leader == move.particle else f"Its g is the p of particle {move.leader + 1}."
    )
