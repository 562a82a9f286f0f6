"""The strip of particles: each is a small picture of its answer, with its cost."""

from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt

from app.canvas.boxes import LEFT, Plate, TextBox, text_width
from app.canvas.legend import Key
from app.canvas.marks import Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.look import theme
from app.model.shown_swarm import ShownSwarm, leader_of, member_of
from app.views.answer_view import AnswerView
from app.views.run_view import RunView
from app.views.table_view import Footer, Pager
from psocore.core.snapshot import Snapshot
from psocore.support.wording import counted

BEST_NOW = Style("the best just now", "", 2.2, "square", "best")
FOLLOWED = Style("followed: g is its personal best", "", 2.2, "square", "social")
INSPECTED = Style("", "", 2.6, "square", "ink")
MARKED = Style("", "", 2.2, "square", "agreed")
_USUAL_COLUMNS, _NARROWEST, _WIDEST = 10, 50, 150  # the last two are pixels
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class _Grid(NamedTuple):
    caption: QRectF
    pager: QRectF  # empty if all particles fit
    columns: int
    per_page: int
    tiles: dict[int, QRectF]  # by particle


class SwarmStrip(Footer[Any]):
    takes_keys, accessible_name = True, "The particles. The arrow keys go through them."

    def __init__(self, answers: AnswerView[Any]) -> None:
        super().__init__(answers.problem, answers.display, answers.colours)
        self.answers, self.pager = answers, Pager()
        self._last_selected: int | None = None
        self._rows, self._columns = 1, _USUAL_COLUMNS  # `height` sets these.
        answers.tiles_changed.connect(self.redraw)

    @property
    def count(self) -> int:
        return len(self.snapshot.swarm.positions) if self.snapshot else 0

    def height(self, width: float, room: float) -> float:
        """Returns the height for one or two rows of tiles, which take about a third of the room."""
        line, inner = self._line(width), width - 2 * theme.px(8)
        if self.count < 2 or self.display.is_strip_folded:
            return line + 4 if self.count > 1 and not self.is_slide else 0
        tallest = (0.33 * room - line) / (2 if self.count > _USUAL_COLUMNS else 1.5) - 0.7 * line
        side = max(theme.px(_NARROWEST), min(inner / _USUAL_COLUMNS, tallest, theme.px(_WIDEST)))
        self._columns = max(1, int(inner / side + 0.01))
        row = inner / self._columns + 0.7 * line
        self._rows = 2 if self.count > self._columns and line + 2 * row < (0.3 if self.is_slide else 0.38) * room else 1
        return line + self._rows * row + 8

    def prepare(self, snapshot: Snapshot) -> None:
        super().prepare(snapshot)
        if (selected := self.selected()) is not None and selected != self._last_selected:
            self.pager.anchor = selected
        self._last_selected = selected

    def borrow(self, on_screen: RunView[Any]) -> None:
        if isinstance(on_screen, SwarmStrip):
            self.pager.anchor = on_screen.pager.anchor

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        super().look_at(projection, pixel_ratio)
        if self.count and not self.display.is_strip_folded:
            self.answers.want_tiles(self.pager.page(self.count, self._rows * self._columns))

    def settle(self) -> None:
        self.answers.settle()

    def backdrop(self, projection: Projection) -> list[Mark]:
        if self.snapshot is None or self.count < 2:
            return []
        grid, swarm, size = self.grid(projection.rect), self.answers.drawn_swarm, self._size(projection.rect.width())
        fitting = (each for each in self._captions() if text_width(each, size) <= 1.06 * grid.caption.width())
        marks: list[Mark] = [TextBox(Style("", "faint", size), next(fitting, self._captions()[-1]), grid.caption, LEFT)]
        if not grid.pager.isEmpty():
            marks += self.pager.marks(grid.pager, self.pager.page(self.count, grid.per_page), self.count)
        for particle, rect in grid.tiles.items():
            marks.append(Plate(Style("", "card", 0), rect))
            marks += self._tile(swarm, particle, rect, size) if swarm and particle < len(swarm.positions) else []
        return marks

    def marks(self, projection: Projection) -> list[Mark]:
        """Returns only the outlines, so that they can follow the mouse without the tiles being drawn again."""
        tiles, outlined = self.grid(projection.rect).tiles, self._outlined()
        marks: list[Mark] = []
        for index, (particle, style) in enumerate(outlined):
            inward = 2.4 * [each for each, _ in outlined[index + 1 :]].count(particle)
            if particle in tiles:
                marks.append(Plate(style, tiles[particle].adjusted(inward, inward, -inward, -inward)))
        return marks

    def key(self, projection: Projection) -> Key:
        shown = () if self.display.is_strip_folded or self.count < 2 else self._outlined()
        return Key.of([style._replace(size=11) for _, style in shown])

    def grid(self, area: QRectF) -> _Grid:
        line, area = self._line(area.width()), area.adjusted(theme.px(8), 0, -theme.px(8), 0)
        per_page, is_open = self._rows * self._columns, self.count > 1 and not self.display.is_strip_folded
        pager_width = self.pager.width(self.count, line) if is_open and self.count > per_page else 0
        across, down, tiles = area.width() / self._columns, area.width() / self._columns + 0.7 * line, {}
        for place, particle in enumerate(self.pager.page(self.count, per_page) if is_open else ()):
            row, column = divmod(place, self._columns)
            tile = QRectF(area.left() + column * across, area.top() + line + 2 + row * down, across, down)
            tiles[particle] = tile.adjusted(2, 2, -2, -2)
        caption = QRectF(area.left() + 2, area.top(), area.width() - pager_width - 8, line)
        pager = QRectF(area.right() - pager_width - 2, area.top(), pager_width, line)
        return _Grid(caption, pager, self._columns, per_page, tiles)

    def hover(self, spot: QPointF | None, area: QRectF) -> bool:
        grid = self.grid(area)
        self.answers.point_at(None if spot is None else _tile_at(spot, grid))
        self.changed.emit()
        return spot is not None and (self.answers.pointed is not None or spot.y() < grid.caption.bottom())

    def click(self, spot: QPointF, area: QRectF) -> bool:
        grid = self.grid(area)
        if (particle := _tile_at(spot, grid)) is not None:
            self.asked.emit({"selected": None if particle == self.selected() else particle})
        elif grid.pager.contains(spot):
            self.turn_page(self.pager.button_at(spot, grid.pager), area)
        elif grid.caption.contains(spot):
            self.asked.emit({"is_strip_folded": not self.display.is_strip_folded})
        return True

    def press_key(self, key: Qt.Key, area: QRectF) -> bool:
        """The arrow keys inspect the next particle in their direction."""
        if key not in _ARROWS or not (tiles := self.grid(area).tiles):
            return False
        (across, down), selected = _ARROWS[key], self.selected()
        self.answers.point_at(None)
        chosen = min(tiles) if selected is None else (selected + across + down * self._columns) % self.count
        self.asked.emit({"selected": chosen})
        return True

    def turn_page(self, by: int, area: QRectF) -> None:
        if self.count:
            self.pager.turn(by, self.count, self._rows * self._columns)
            self.redraw()

    def _tile(self, swarm: ShownSwarm, particle: int, rect: QRectF, size: float) -> list[Mark]:
        picture = QRectF(rect.left(), rect.top(), rect.width(), rect.width()).adjusted(3, 3, -3, -3)
        foot = QRectF(rect.left() + 2, picture.bottom(), rect.width() - 4, rect.bottom() - picture.bottom())
        style = Style("", "ink" if particle == swarm.best_now else "faint", 0.92 * size)
        cost = TextBox(style, swarm.cost_text(particle), foot, shorter=swarm.cost_text(particle, _narrow))
        return [self.answers.tile(particle, picture, self.pixel_ratio), cost]

    def _outlined(self) -> list[tuple[int, Style]]:
        """Returns the outlined particles with their styles. If a tile has two outlines, the later one is outside."""
        swarm, selected = self.answers.drawn_swarm, self.selected()
        if swarm is None or self.snapshot is None:
            return []
        page = self.pager.page(min(self.count, len(swarm.positions)), self._rows * self._columns)
        outlined = [(particle, MARKED) for particle in page if swarm.marked[particle]]
        leader = None if selected is None else leader_of(self.snapshot, self.preview, selected)
        pointed = self.answers.pointed if self.answers.pointed != selected else None
        others = (
            (None if self.instant.phase or selected is not None else swarm.best_now, BEST_NOW),
            (leader, FOLLOWED),
            (selected, INSPECTED),
            (pointed, INSPECTED._replace(size=1.4)),
        )
        return outlined + [(particle, style) for particle, style in others if particle is not None]

    def _captions(self) -> list[str]:
        """Returns the possible captions, from the longest to the shortest."""
        assert self.snapshot is not None
        members, answer = counted(self.count, member_of(self.snapshot)), self.answers.answer
        fold = "" if self.is_slide else "▸ " if self.display.is_strip_folded else "▾ "
        note = "" if self.display.is_strip_folded else self.answers.tile_note
        return [
            f"{fold}The swarm: {members}, each a whole {answer}. {note}",
            f"{fold}{members}, each a whole {answer}. {note}",
            f"{fold}{members}, each a whole {answer}",
            f"{fold}{members}",
        ]

    def _size(self, width: float) -> float:
        return theme.SMALL * self.unit(width)

    def _line(self, width: float) -> float:
        return theme.px(22 * self.unit(width))


def _tile_at(spot: QPointF, grid: _Grid) -> int | None:
    """Returns the particle whose tile is at this spot.

    The gaps count as part of the tiles, so that the large picture does not flicker while the mouse moves from one tile
    to the next.
    """
    return next((particle for particle, rect in grid.tiles.items() if rect.adjusted(-2, -2, 2, 2).contains(spot)), None)


def _narrow(value: float) -> str:
    """Writes a number in about five characters, such as 10.8k or 4e-5."""
    for size, letter in ((1e6, "M"), (1e3, "k")):
        if size <= abs(value) < 999.5 * size:
            return f"{value / size:.3g}{letter}"
    return f"{value:.3g}" if 0.01 <= abs(value) < 999 else f"{value:.0e}".replace("-0", "-").replace("+0", "")
