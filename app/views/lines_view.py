"""Many variables at once: each is an upright strip, and each particle is a line across the strips."""

import math
from typing import Generic, TypeVar

import numpy as np
from PySide6.QtCore import QRectF

from app.canvas.boxes import TextBox, text_width
from app.canvas.marks import Areas, Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting, Style
from app.canvas.ticks import paint_ticks
from app.look import theme
from app.views.swarm_view import OUTSIDE, RING, SwarmView
from psocore.core.problem import BoxProblem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.colours import SERIES

B = TypeVar("B", bound=BoxProblem)

MOST_STRIPS = 120  # With more variables than this in view, a particle is drawn as a row of dots.
_FIRST_IN_VIEW, _FEWEST_IN_VIEW = 40, 3
_MOST_SEGMENTS, _MOST_DOTS = 3_000, 40_000
_REACH_PIXELS = 4


class LinesView(SwarmView[B], Generic[B]):
    """Draws variable i at x = i. If the variables have different ranges, y goes from 0 to 1 over each range."""

    equal_axes, has_axes, part_name = False, False, "variable"
    _first_chosen: int | None = None  # The first of the two strips that the user clicks to get their map.
    _in_view = range(0)

    @property
    def has_one_range(self) -> bool:
        return not (np.ptp(self.problem.low) or np.ptp(self.problem.high))

    def heights(self, positions: Array) -> Array:
        return positions if self.has_one_range else (positions - self.problem.low) / self.problem.widths

    def value_at(self, axis: int, height: float) -> float:
        return height if self.has_one_range else float(self.problem.low[axis] + height * self.problem.widths[axis])

    def span(self) -> tuple[float, float]:
        """Returns the y of the lower end and of the upper end of the strips."""
        return (float(self.problem.low[0]), float(self.problem.high[0])) if self.has_one_range else (0, 1)

    def project(self, positions: Array) -> Array:
        return np.stack(np.broadcast_arrays(np.arange(self.problem.dimensions), self.heights(positions)), axis=-1)

    def extent(self) -> Box:
        (low, high), count = self.span(), min(self.problem.dimensions, _FIRST_IN_VIEW)
        return np.array([-0.5, low - 0.03 * (high - low)]), np.array([count - 0.5, high + 0.03 * (high - low)])

    def limited(self, box: Box) -> Box:
        """Limits the box so that the user can zoom and pan only sideways, along the variables."""
        (low, high), count = self.extent(), self.problem.dimensions
        width = float(np.clip(box[1][0] - box[0][0], _FEWEST_IN_VIEW, count))
        left = float(np.clip((box[0][0] + box[1][0] - width) / 2, -0.5, count - 0.5 - width))
        return np.array([left, low[1]]), np.array([left + width, high[1]])

    def margins(self, area: QRectF) -> tuple[float, float, float]:
        line = self._line(area)
        return 2 * line, line * (1.6 if self.has_one_range else 2.3), line * (1.3 if self.has_one_range else 2)

    def axes_in_view(self, projection: Projection) -> range:
        (left, _), (right, _) = projection.visible()
        return range(max(0, math.ceil(left)), min(self.problem.dimensions, math.floor(right) + 1))

    def axis_under(self, point: Array) -> int:
        return int(np.clip(round(point[0]), 0, self.problem.dimensions - 1))

    def strip_box(self, axis: int, projection: Projection) -> Box:
        half, (low, high) = min(0.3, theme.px(12) * self.scale(projection) * projection.pixel[0]), self.span()
        return np.array([axis - half, low]), np.array([axis + half, high])

    def mark_size(self, usual: float, projection: Projection) -> float:
        """Returns the usual size of a mark, or a smaller one if marks on neighbouring strips would overlap."""
        return round(min(usual, max(5, 0.9 / projection.pixel[0] / self.scale(projection))))

    def look_at(self, projection: Projection, pixel_ratio: float, moving: bool = False) -> None:
        if self._in_view != self.axes_in_view(projection):
            self._in_view = self.axes_in_view(projection)
            self.key_changed.emit()

    # Picking

    def part_count(self) -> int:
        return self.problem.dimensions

    def drawn_coordinates(self) -> dict[int, str]:
        return {self.part(): self.problem.axes[self.part()]}

    def particle_at(self, point: Array, projection: Projection) -> tuple[int, int] | None:
        """Returns the particle whose line is nearest to the point, and the nearest variable.

        It returns None if no line is near enough. The line of the inspected particle is preferred.
        """
        if self.snapshot is None or not -0.3 <= point[0] <= self.problem.dimensions - 0.7:
            return None
        left = int(np.clip(math.floor(point[0]), 0, self.problem.dimensions - 2))
        ends = np.clip(projection.to_pixels(self._held_in_view(self.spots()[:, left : left + 2])), -1e9, 1e9) @ (1, 1j)
        along, mouse = ends[:, 1] - ends[:, 0], complex(*projection.to_pixels(point))
        gaps = abs(ends[:, 0] + along * ((mouse - ends[:, 0]) / along).real.clip(0, 1) - mouse)
        if (selected := self.selected()) is not None and gaps[selected] <= 3 * _REACH_PIXELS:
            return selected, self.axis_under(point)
        return (int(gaps.argmin()), self.axis_under(point)) if gaps.min() <= _REACH_PIXELS else None

    def dragged_to(self, position: Array, point: Array, part: int) -> Array:
        position = position.copy()
        position[part] = self.value_at(part, point[1])
        return position

    def click_beside_particles(self, point: Array, projection: Projection) -> None:
        """Chooses the strip that was clicked, or whose name was clicked.

        While a particle is inspected, this shows the arrows of that variable. Otherwise, choosing two strips opens
        their map.
        """
        axis, first = self.axis_under(point), self._first_chosen
        if point[1] >= self.span()[0] and abs(point[0] - axis) > self.strip_box(axis, projection)[1][0] - axis:
            self._first_chosen = None
        elif self.selected() is not None:
            self.asked.emit({"part": axis})
        elif first is None or first == axis:
            self._first_chosen = axis if first is None else None
        else:
            self.asked.emit({"view": "map", "axes": (first, axis)})
        self.changed.emit()
        self.key_changed.emit()

    # Drawing

    def strip_marks(self, projection: Projection) -> list[Mark]:
        boxes = [self.strip_box(axis, projection) for axis in self.axes_in_view(projection)]
        return [Areas(Style("", "card", 0), [np.array([a, (b[0], a[1]), b, (a[0], b[1])]) for a, b in boxes])]

    def name_colour(self, axis: int) -> str:
        return "ink"

    def backdrop(self, projection: Projection) -> list[Mark]:
        strips = self.strip_marks(projection) if len(self.axes_in_view(projection)) <= MOST_STRIPS else []
        return strips + self._names(projection)

    def paint_backdrop(self, painting: Painting, zoomed: bool) -> None:
        super().paint_backdrop(painting, zoomed=False)
        if self.has_one_range:
            paint_ticks(painting, painting.projection.rect, ("", ""))

    def marks(self, projection: Projection) -> list[Mark]:
        self._in_view, marks = self.axes_in_view(projection), list[Mark]()
        if self._first_chosen is not None and self.selected() is None:
            marks.append(Lines.around(Style("", "agreed", 3), self.strip_box(self._first_chosen, projection)))
        return marks + super().marks(projection)

    def lines(self, style: Style, spots: Array) -> Mark:
        """Returns lines through the variables in view, and through one more variable on each side."""
        seen = self._held_in_view(spots[..., max(0, self._in_view.start - 1) : self._in_view.stop + 1, :])
        if len(self._in_view) > MOST_STRIPS:
            return Dots(style._replace(symbol="circle", size=2 if style.size <= 1 else 3, dashed=False), seen)
        return Lines.across(style, seen)

    def particle_marks(self, snapshot: Snapshot, spots: Array, positions: Array, projection: Projection) -> list[Mark]:
        count = len(self._in_view)
        few = max(20, (_MOST_DOTS if count > MOST_STRIPS else _MOST_SEGMENTS) // max(1, count))
        spots, positions, plain = spots[:few], positions[:few], np.ones(min(few, len(spots)), bool)
        opacity = (0.5 if len(spots) <= 40 else 0.3) * (1 if self.selected() is None else 0.45)
        marks: list[Mark] = []
        for look, which in self.particle_looks(snapshot, positions):
            marks.append(self.lines(Style(look.label, look.colour, 1, opacity=opacity), spots[which]))
            plain &= ~which
        groups = np.full(len(spots), -1) if snapshot.groups is None else snapshot.groups[:few]
        for group in np.unique(groups).tolist():
            label, colour = (
                ("particle", "particle") if group < 0 else ("sub-swarms, by colour", SERIES[group % len(SERIES)])
            )
            marks.append(self.lines(Style(label, colour, 1, opacity=opacity), spots[plain & (groups == group)]))
        beyond = spots[self.problem.beyond(positions) & np.isin(np.arange(spots.shape[1]), self._in_view)]
        if len(beyond):
            marks.append(
                Dots(OUTSIDE._replace(size=self.mark_size(10, projection)), self._held_in_view(beyond[:_MOST_SEGMENTS]))
            )
        return marks

    def phase_marks(self, spots: Array) -> list[Mark]:
        return [self.lines(Style("", "agreed", 1.6), spots[: _MOST_SEGMENTS // _FIRST_IN_VIEW])]

    def chosen_marks(self, spots: Array) -> list[Mark]:
        marks, particle = list[Mark](), self.selected()
        if (move := self.inspected_move()) and particle is not None:
            for colour, bests in (("cognitive", move.own_bests), ("social", move.neighbourhood_bests)):
                marks.append(self.lines(Style("", colour, 1.5, dashed=True), self.project(bests[particle])))
        return [*marks, self.lines(Style("this particle", "particle", 2.4), spots), Dots(RING, spots[self.part()])]

    def hint(self) -> str:
        if self._first_chosen is None:
            return "Click two strips for their map."
        return f"{self.problem.axes[self._first_chosen]} is chosen. Click a second strip."

    def remark(self) -> str:
        seen, count = self._in_view, self.problem.dimensions
        part = f" Showing {seen.start + 1:,} to {seen.stop:,} of {count:,}: drag sideways, or zoom." * (
            0 < len(seen) < count
        )
        if self.selected() is not None:
            return f"Click a strip for the arrows of that variable.{part}"
        return f"Every particle is a line across all the variables.{part}"

    def _held_in_view(self, spots: Array) -> Array:
        """Clips the spots, so that a value outside the bounds is drawn just past the end of its strip."""
        low, high = self.extent()
        return spots.clip((-np.inf, low[1]), (np.inf, high[1]))

    def _line(self, area: QRectF) -> float:
        """Returns the height of a line of text."""
        return theme.px(20 * (min(1.6, max(1, area.height() / theme.px(480))) if self.is_slide else 1))

    def _names(self, projection: Projection) -> list[Mark]:
        """Returns as many names of variables as fit. If the ranges differ, it adds the ends of each range."""
        axes, plot, line = self.axes_in_view(projection), projection.rect, self._line(projection.rect)
        size, pitch, problem = theme.SMALL * line / theme.px(20), 1 / projection.pixel[0], self.problem
        needed = 0.8 * max((text_width(problem.axes[axis][:12], size, True) for axis in axes), default=0) + 4
        every = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 10**9) if step * pitch >= needed)
        marks: list[Mark] = []
        for axis in (axis for axis in axes if (axis + 1) % every == 0):
            x, width = projection.to_pixels(np.array([axis, 0]))[0], min(every * pitch, 4 * needed)
            name = QRectF(x - width / 2, plot.bottom() + (0.2 if self.has_one_range else 0.8) * line, width, line)
            marks.append(TextBox(Style("", self.name_colour(axis), size), problem.axes[axis][:12], name, bold=True))
            for top, ends in (
                ()
                if self.has_one_range
                else ((plot.bottom() - 0.3 * line, problem.low), (plot.top() - 0.7 * line, problem.high))
            ):
                marks.append(
                    TextBox(
                        Style("", "faint", 0.9 * size),
                        f"{ends[axis]:.4g}".replace("-", "−"),
                        QRectF(name.left(), top, width, line),
                    )
                )
        return marks
