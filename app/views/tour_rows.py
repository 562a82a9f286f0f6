"""The inspected particle x, its personal best p and its neighbourhood best g, as rows of cities."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF

from app.canvas.boxes import RIGHT, Inset, Plate, TextBox, text_width
from app.canvas.marks import Lines, Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.look import theme
from app.model.tour_move import ORIGINS, MeasuredTour, ShownMove
from app.views.table_view import Footer
from app.views.tour_view import TourView
from psocore.problems.tours.operations import roads_in
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Indices
from psocore.support.wording import short

_ROW, _ARC = 36, 10  # pixels
_GAP = -1  # In a list of places, it means that some places are left out here.


class _TourRow(NamedTuple):
    names: tuple[str, str]  # a long one and a short one
    colour: str
    tour: MeasuredTour


class TourRows(Footer[TourProblem]):
    def __init__(self, tours: TourView) -> None:
        super().__init__(tours.problem, tours.display, tours.colours)
        self._tours = tours

    def height(self, width: float, room: float) -> float:
        """Returns the same height even while no move can be shown, so that the map above does not change size."""
        is_wanted = self.snapshot and self.selected() is not None and self.snapshot.swarm.network is not None
        return (
            theme.px((3 * _ROW + _ARC + 4) * self.unit(width) * (1.25 if room > theme.px(800) else 1))
            if is_wanted
            else 0
        )

    def shown_move(self) -> ShownMove | None:
        return ShownMove.of(self.snapshot, self.preview, self.display, self.instant) if self.snapshot else None

    def backdrop(self, projection: Projection) -> list[Mark]:
        area = projection.rect.adjusted(theme.px(8), 0, -theme.px(10), -4)
        if (move := self.shown_move()) is None:
            waiting = "No swaps or reversals to show in this epoch: local search or your change made this tour."
            return (
                [TextBox(Style("", "faint", theme.SMALL), waiting, area)]
                if self.snapshot and self.snapshot.swarm.network
                else []
            )
        x = move.after if move.is_made else move.before
        name = "new x" if move.is_made else f"x before step {move.place}" if move.place else "this particle x"
        rows = (
            _TourRow(("personal best p", "p"), "cognitive", move.p),
            _TourRow((name, "x"), "ink", x),
            _TourRow(("neighbourhood best g", "g"), "social", move.g),
        )
        unit = area.height() / (3 * _ROW + _ARC)
        marks: list[Mark] = []
        for row, top in zip(rows, (0, _ROW + _ARC, 2 * _ROW + _ARC), strict=True):
            marks += self._row(
                move, row, x.cities, QRectF(area.left(), area.top() + top * unit, area.width(), _ROW * unit)
            )
        return marks

    def remark(self) -> str:
        if (move := self.shown_move()) is None:
            return ""
        if move.kind == "swap":
            return "Outlined in p and g: the same city in the same place as in x."
        return "Joined in p and g: a road that x has too. A tour may be read in either direction."

    def _row(self, move: ShownMove, row: _TourRow, x: Indices, rect: QRectF) -> list[Mark]:
        size, side, count = theme.SMALL * rect.height() / theme.px(_ROW), rect.height(), len(x)
        length = QRectF(rect).adjusted(rect.width() - text_width(short(move.start.length) + "00", size), 0, 0, 0)
        small_map = QRectF(length.left() - side - 2, rect.top() + 1, side, side - 2)
        narrowest, longest = (
            text_width(str(count), size, True) + (6 if move.kind == "swap" else 13),
            text_width("neighbourhood best g", size, True) + 8,
        )
        is_roomy = small_map.left() - rect.left() - longest >= min(count, 14) * (narrowest + 2)
        name = QRectF(rect.left(), rect.top(), longest if is_roomy else 0.45 * side, side)
        cities = QRectF(name.right() + 8, rect.top() + 3, small_map.left() - name.right() - 14, side - 6)
        tour = self._tours.roads(Style("", row.colour, 1), row.tour.cities)
        return [
            TextBox(Style("", row.colour, size), row.names[not is_roomy], name, RIGHT, bold=True),
            *self._cities(move, row, x, cities, max(7, int(cities.width() / narrowest)), size),
            Inset(Style("", "", 1), small_map, [tour], self._tours.whole(), stretch=self._tours.stretch),
            TextBox(Style("", "faint", size), short(row.tour.length), length, RIGHT),
        ]

    def _cities(self, move: ShownMove, row: _TourRow, x: Indices, rect: QRectF, most: int, size: float) -> list[Mark]:
        tour, operation, is_swap, is_x = row.tour.cities, move.current, move.kind == "swap", row.colour == "ink"
        named = list(operation.cities) if operation else []
        places = places_shown(len(tour), np.flatnonzero(np.isin(x if is_swap else tour, named)).tolist(), most)
        pitch = min(rect.width() / len(places), 1.4 * rect.height())
        gap = 0.1 * pitch if is_swap else 0.22 * pitch
        boxes = [
            QRectF(rect.left() + index * pitch, rect.top(), pitch - gap, rect.height()) for index in range(len(places))
        ]
        ends = np.flatnonzero(np.isin(tour, named)).tolist() if is_x else []
        changing = ends if is_swap or not ends else range(ends[0], ends[1] + 1)
        colour = ORIGINS[operation.origin].colour if operation else ""
        marks = [] if is_swap else self._joins(row, roads_in(tour, x).tolist(), places, boxes)
        for place, box in zip(places, boxes, strict=True):
            if place == _GAP:
                marks.append(TextBox(Style("", "faint", size), "…", box))
                continue
            is_outlined = is_x or not is_swap or tour[place] == x[place]
            plate = Style("", "card", 1.2, outline=row.colour if is_outlined and (is_swap or is_x) else "")
            ink = "paper" if place in changing else row.colour if is_outlined else "faint"
            marks.append(Plate(plate._replace(colour=colour, outline="") if place in changing else plate, box))
            marks.append(TextBox(Style("", ink, size), str(tour[place] + 1), box, bold=True))
        return marks + ([_arc(colour, *(boxes[places.index(end)] for end in ends))] if ends else [])

    @staticmethod
    def _joins(row: _TourRow, is_shared: list[bool], places: list[int], boxes: list[QRectF]) -> list[Mark]:
        joined = [
            box
            for place, onward, box in zip(places, places[1:], boxes, strict=False)
            if onward == place + 1 > 0 and is_shared[place]
        ]
        starts = np.array([(box.right(), box.center().y()) for box in joined]).reshape(-1, 2)
        return [Lines(Style("", row.colour, 4), starts, starts + np.array([boxes[1].left() - boxes[0].right(), 0]))]


def places_shown(count: int, wanted: list[int], most: int) -> list[int]:
    """Returns all places, or only those near the wanted ones if there are more than `most`. `_GAP` marks a gap."""
    if count <= most:
        return list(range(count))
    distances = abs(np.arange(count)[:, None] - np.array(wanted or [0])).min(axis=1)
    kept = np.sort(distances.argsort(kind="stable")[: most - len(wanted or [0]) - 1]).tolist()
    places: list[int] = []
    for last, place in zip([-1, *kept], [*kept, count], strict=True):
        places += [_GAP] * (place > last + 1) + [place] * (place < count)
    return places


def _arc(colour: str, first: QRectF, second: QRectF) -> Lines:
    left, right, top, rise = first.center().x(), second.center().x(), first.top(), 0.3 * first.height()
    corners = [(left, top), (left, top - 0.6 * rise), (left + 3, top - rise), (right - 3, top - rise)]
    return Lines.through(Style("", colour, 2), np.array([*corners, (right, top - 0.6 * rise), (right, top)]))
