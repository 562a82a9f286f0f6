"""The knapsack's swarm as a table: a column for each item, and a row of bits for each particle."""

from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt

from app.canvas.boxes import LEFT, RIGHT, Plate, TextBox, text_width
from app.canvas.legend import ColourScale
from app.canvas.marks import Dots, Lines, Mark, Picture
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.look import theme
from app.look.colours import Colours
from app.model.display import Display
from app.model.shown_swarm import ShownSwarm, leader_of, member_of
from app.views.run_view import RunView
from app.views.shading import image_of
from app.views.swarm_strip import FOLLOWED, INSPECTED, MARKED
from app.views.table_view import Pager, TableView
from psocore.core.snapshot import Snapshot
from psocore.methods.pso.binary import chances
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.arrays import Array
from psocore.support.wording import counted, short

_NARROWEST, _LOWEST = 15, 13  # The smallest width and height of a cell, in pixels.
_LONGEST_NAME = 10  # characters
_MOST_MEASURED = 200  # Only this many numbers are measured to find the width of the columns.


class _Table(NamedTuple):
    cells: QRectF
    items: range
    particles: range
    per_page: tuple[int, int]  # How many items and how many particles fit on a page.
    pagers: list[QRectF]  # The pagers for items and for particles. A rectangle is empty if one page is enough.
    heading: float  # the height of each of the rows of numbers
    is_upright: bool  # Whether those numbers are turned by 90 degrees to fit their columns.
    line: float
    size: float  # The font size.

    @property
    def pitch(self) -> tuple[float, float]:
        return self.cells.width() / len(self.items), self.cells.height() / len(self.particles)

    def row(self, particle: int) -> QRectF:
        height = self.pitch[1]
        return QRectF(
            self.cells.left(), self.cells.top() + (particle - self.particles.start) * height, self.cells.width(), height
        )

    def cell_at(self, x: float, y: float) -> tuple[int, int]:
        """Returns the item and the particle at this pixel. They may be outside the page that is shown."""
        across, down = self.pitch
        return self.items.start + int((x - self.cells.left()) // across), self.particles.start + int(
            (y - self.cells.top()) // down
        )


class BitsView(TableView[KnapsackProblem]):
    is_touchable = takes_keys = True
    accessible_name = "The particles' bits. The arrow keys go through them."

    def __init__(self, problem: KnapsackProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.pagers = Pager("items"), Pager("particles")
        names = problem.items.names or map(str, range(1, problem.dimensions + 1))
        self._names = [name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…" for name in names]
        self._last_selected: int | None = None

    @property
    def counts(self) -> tuple[int, int]:
        return self.problem.dimensions, len(self.swarm.positions) if self.swarm else 1

    def prepare(self, snapshot: Snapshot) -> None:
        super().prepare(snapshot)
        if (selected := self.selected()) is not None and selected != self._last_selected:
            self.pagers[1].anchor = selected
        self._last_selected = selected

    def borrow(self, on_screen: RunView[KnapsackProblem]) -> None:
        for own, other in zip(self.pagers, on_screen.pagers if isinstance(on_screen, BitsView) else (), strict=False):
            own.anchor = other.anchor

    def table(self, area: QRectF) -> _Table:
        unit, (items, particles) = self.unit(area.width()), self.counts
        size, line = theme.SMALL * unit, theme.px(20 * unit)
        inner = area.adjusted(text_width("weight", size) + 18, 6, -text_width("too heavy", size) - 16, -4)
        across = max(1, int(inner.width() / theme.px(_NARROWEST * unit)))
        across = -(-items // -(-items // across))  # the pages share the items evenly
        numbers = np.concatenate(
            [each[:_MOST_MEASURED] for each in (self.problem.items.weights, self.problem.items.values)]
        )
        widest = text_width(max([*self._names[:_MOST_MEASURED], str(items), *map(short, numbers)], key=len), size) + 4
        is_upright = 0.85 * widest > inner.width() / across
        heading = widest + 2 if is_upright else 0.9 * line
        inner.setTop(inner.top() + line + 3 * heading + line + 4)
        inner.setSize(inner.size().expandedTo(QSizeF(1, 1)))  # In a tiny window the headings leave no room.
        down = max(1, int(inner.height() / theme.px(_LOWEST * unit)))
        down = -(-particles // -(-particles // down))
        shown = [
            pager.page(count, most) for pager, count, most in zip(self.pagers, self.counts, (across, down), strict=True)
        ]
        pitch = inner.width() / across, min(inner.height() / down, 2 * line)
        cells = QRectF(inner.left(), inner.top(), pitch[0] * len(shown[0]), pitch[1] * len(shown[1]))
        pagers, right = [], area.right() - 8
        for pager, count, most in zip(self.pagers, self.counts, (across, down), strict=True):
            width = pager.width(count, line) if count > most else 0
            pagers.append(QRectF(right - width, area.top() + 5, width, line))
            right -= width + 8 * bool(width)
        return _Table(cells, shown[0], shown[1], (across, down), pagers, heading, is_upright, line, size)

    def backdrop(self, projection: Projection) -> list[Mark]:
        if self.swarm is None:
            return []
        table = self.table(projection.rect)
        return [
            *self._caption(table, projection.rect),
            *self._headings(table),
            *self._cells(self.swarm, table),
            *self._rows(self.swarm, table),
        ]

    def particle_at(self, point: Array, projection: Projection) -> tuple[int, int] | None:
        table = self.table(projection.rect)
        particle = table.cell_at(*point)[1]
        return (particle, 0) if self.swarm and particle in table.particles else None

    def hover(self, spot: QPointF | None, area: QRectF) -> bool:
        return spot is not None and any(Pager.button_at(spot, each) for each in self.table(area).pagers if each.width())

    def click(self, spot: QPointF, area: QRectF) -> bool:
        for which, rect in enumerate(self.table(area).pagers):
            if rect.contains(spot):
                self._turn(which, Pager.button_at(spot, rect), area)
                return True
        return False

    def turn_page(self, by: int, area: QRectF) -> None:
        self._turn(int(not self.table(area).pagers[1].isEmpty()), by, area)

    def press_key(self, key: Qt.Key, area: QRectF) -> bool:
        selected = self.selected()
        if key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self._turn(0, 1 if key == Qt.Key.Key_Right else -1, area)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            chosen = 0 if selected is None else selected + (1 if key == Qt.Key.Key_Down else -1)
            self.asked.emit({"selected": chosen % self.counts[1]})
        else:
            return False
        return True

    def colour_scale(self) -> ColourScale:
        return ColourScale(("chance of a 1: 100%", "", "0%"))

    def hover_text(self, point: Array, projection: Projection) -> str:
        table, items = self.table(projection.rect), self.problem.items
        item, particle = table.cell_at(*point)
        if self.swarm is None or item not in table.items or particle not in table.particles:
            return ""
        name = items.names[item][:60] if items.names else f"item {item + 1}"
        about = f"{name}: weight {short(items.weights[item])}, value {short(items.values[item])}"
        return f"{about}; chance {self.chances()[particle, item]:.0%}"

    def chances(self) -> Array:
        """Returns the probabilities from which the shown bits were drawn.

        Once a slow step has computed the new velocity, it returns the probabilities from which the next bits will be
        drawn.
        """
        assert self.snapshot is not None
        swarm = self.snapshot.previous if self.instant.phase_name in ("evaluate", "bests") else self.snapshot.swarm
        return np.full(swarm.positions.shape, 0.5) if swarm.velocities is None else chances(swarm.velocities)

    def _turn(self, which: int, by: int, area: QRectF) -> None:
        self.pagers[which].turn(by, self.counts[which], self.table(area).per_page[which])
        self.redraw()

    def _caption(self, table: _Table, area: QRectF) -> list[Mark]:
        assert self.snapshot is not None
        place = QRectF(area.left() + 12, area.top() + 5, table.pagers[1].left() - area.left() - 18, table.line)
        members = counted(self.counts[1], member_of(self.snapshot))
        texts = f"The swarm: {members}, each a row that says which items it packs", f"{members}, each a row", ""
        text = next(each for each in texts if text_width(each, table.size) <= max(0, place.width()))
        marks: list[Mark] = [TextBox(Style("", "faint", table.size), text, place, LEFT)]
        for pager, rect, page, count in zip(
            self.pagers, table.pagers, (table.items, table.particles), self.counts, strict=True
        ):
            marks += [] if rect.isEmpty() else pager.marks(rect, page, count)
        return marks

    def _headings(self, table: _Table) -> list[Mark]:
        items, cells, across, marks = self.problem.items, table.cells, table.pitch[0], list[Mark]()
        rows: tuple[tuple[str, str, Any], ...] = (
            ("item", "faint", self._names),
            ("weight", "ink", items.weights),
            ("value", "ink", items.values),
        )
        for index, (name, colour, numbers) in enumerate(rows):
            top, look = cells.top() - table.line - 4 - (3 - index) * table.heading, Style("", colour, table.size)
            marks.append(TextBox(look, name, self._before(table, top, table.heading), RIGHT))
            for place, item in enumerate(table.items):
                box = QRectF(cells.left() + place * across, top, across, table.heading)
                box = box if table.is_upright else box.adjusted(1.5, 0, -1.5, 0)
                text = numbers[item] if name == "item" else short(numbers[item])
                marks.append(TextBox(look, text, box, is_upright=table.is_upright))
        return marks

    def _cells(self, swarm: ShownSwarm, table: _Table) -> list[Mark]:
        cells, (across, down), seen = table.cells, table.pitch, np.ix_(table.particles, table.items)
        shades = (255 * (1 - self.chances()[seen])).astype(int)
        box = np.array([cells.left(), cells.bottom()]), np.array([cells.right(), cells.top()])
        xs, ys = (
            start + pitch * np.arange(len(each))
            for start, pitch, each in ((cells.left(), across, table.items), (cells.top(), down, table.particles))
        )
        rules = [((x, cells.top()), (x, cells.bottom())) for x in xs] + [
            ((cells.left(), y), (cells.right(), y)) for y in ys
        ]
        spots, dot = (
            np.stack(np.meshgrid(xs + across / 2, ys + down / 2), axis=-1),
            min(18, round(0.62 * min(across, down))),
        )
        best = np.column_stack([xs + across / 2, np.full(len(xs), cells.top() - 3 - table.line / 2)])
        return [
            Picture(Style("", "", 0, opacity=0.85), image_of(self.colours.ramp[shades[::-1].T]), box, is_smooth=False),
            Lines(Style("", "paper", 1), *np.array(rules, float).swapaxes(0, 1)),
            Dots(Style("packed: the bit is 1", "particle", dot, "circle", "rim"), spots[swarm.positions[seen] > 0]),
            Dots(Style("in the best sack", "best", dot, "circle"), best[swarm.best[table.items] > 0]),
        ]

    def _rows(self, swarm: ShownSwarm, table: _Table) -> list[Mark]:
        """Returns each particle's number and value, and outlines for the marked, followed and inspected particles."""
        assert self.snapshot is not None
        size, top = table.size * min(1, table.pitch[1] / (0.8 * table.line)), table.cells.top() - 3 - table.line
        cost = self.snapshot.previous_best[1] if self.instant.phase else self.snapshot.best_cost
        best = Style("", "best", table.size)
        marks: list[Mark] = [
            TextBox(best, "best", self._before(table, top, table.line), RIGHT, bold=True),
            TextBox(
                best,
                short(cost) if self.snapshot.found_any else "none fits",
                self._after(table, top, table.line),
                LEFT,
                bold=True,
            ),
            TextBox(Style("", "faint", table.size), "total", self._after(table, top - table.line, table.line), LEFT),
        ]
        for particle in table.particles:
            row, text = table.row(particle), swarm.cost_text(particle)
            marks.append(
                TextBox(
                    Style("", "faint", size), str(particle + 1), self._before(table, row.top(), row.height()), RIGHT
                )
            )
            look = Style("", "alert" if text == "too heavy" else "ink", size)
            marks.append(TextBox(look, text, self._after(table, row.top(), row.height()), LEFT))
        selected = self.selected()
        leader = None if selected is None else leader_of(self.snapshot, self.preview, selected)
        outlined = [
            *((each, MARKED) for each in table.particles if swarm.marked[each]),
            (leader, FOLLOWED),
            (selected, INSPECTED),
        ]
        return marks + [
            Plate(style, table.row(each)) for each, style in outlined if each is not None and each in table.particles
        ]

    @staticmethod
    def _before(table: _Table, top: float, height: float) -> QRectF:
        return QRectF(table.cells.left() - 3 * table.line - 6, top, 3 * table.line, height)

    @staticmethod
    def _after(table: _Table, top: float, height: float) -> QRectF:
        return QRectF(table.cells.right() + 7, top, text_width("too heavy", table.size) + 6, height)
