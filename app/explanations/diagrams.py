"""The explanations that are diagrams."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from app.canvas.marks import Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Painting, Style
from app.cards.stability_map import StabilityMap
from app.charts.scale import Scale
from app.explanations.explanation import Explanation, Subject
from app.kinds.problem_ui import box_around
from app.look import theme
from psocore.core.snapshot import Snapshot
from psocore.files.scenario import SIDE_NAMES
from psocore.methods.pso import stability
from psocore.problems.tours.operations import roads_in
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array, Indices
from psocore.support.wording import short

_MOST_LINKS, _MOST_CITIES = 900, 60
_SAME_PLACE = 0.06  # Two places count as the same within this share of the diagonal.
_ACROSS = 20  # The number of dots in a row.


class Diagram(Explanation):
    def draw(self, painter: QPainter, area: QRectF, box: Box, marks: Sequence[Mark], equal: bool = True) -> None:
        assert self.subject is not None
        projection = Projection.fitting(box, (area.left(), area.top(), area.right(), area.bottom()), equal)
        painting = Painting(painter, projection, theme.stage(), area, self.subject.text_pixels / 15, True, [])
        for mark in marks:
            mark.paint(painting)

    def parts(self, area: QRectF, count: int, ratio: float = 1) -> Iterator[tuple[QRectF, QRectF]]:
        """Divides the area into `count` parts, and yields the rectangles of each part's caption and picture.

        The parts stand side by side if the area is more than `ratio` times as wide as it is high.
        """
        assert self.subject is not None
        line, is_abreast = 1.6 * self.subject.text_pixels, area.width() > ratio * area.height()
        width, height = (area.width() / count, area.height()) if is_abreast else (area.width(), area.height() / count)
        for index in range(count):
            part = QRectF(
                area.left() + index * width * is_abreast, area.top() + index * height * (not is_abreast), width, height
            )
            yield QRectF(part.left(), part.top(), width - 10, line), part.adjusted(0, line, -10, -0.4 * line)


class Stability(Explanation):
    def __init__(self) -> None:
        super().__init__()
        self.map = StabilityMap(theme.stage)
        self.map.setEnabled(False)
        self.map.setMinimumHeight(0)
        self.map.setMaximumHeight(10_000)
        self.body.addWidget(self.map)

    def follow(self, subject: Subject) -> str:
        ends = subject.state.snapshots
        self.map.zoom, self.map.side_colours = (
            subject.text_pixels / theme.px(14),
            [subject.colour(0), subject.colour(1)],
        )
        self.map.present(
            [stability.assess(each.problem, each.settings, each.epoch, each.evaluations) for each in ends], 0
        )
        return "Which weights let a swarm settle"


class TopologyDiagram(Diagram):
    def follow(self, subject: Subject) -> str:
        return "Who informs whom"

    def paint_body(self, painter: QPainter, area: QRectF, subject: Subject) -> None:
        snapshots = subject.state.snapshots[: 1 + subject.shows_both]
        for side, (caption, place) in enumerate(self.parts(area, len(snapshots))):
            marks, knowing, count = _ring(snapshots[side])
            name = f"{SIDE_NAMES[side]}: " * subject.shows_both
            self.write(
                painter, caption, f"{name}{knowing} of {count} have been at the best place", subject.colour(side)
            )
            self.draw(painter, place, (np.full(2, -1.16), np.full(2, 1.16)), marks)


def _ring(snapshot: Snapshot) -> tuple[list[Mark], int, int]:
    """Draws the particles on a circle, and fills those whose personal best p is near the best position found.

    It returns the marks, the number of filled particles and the number of all particles.
    """
    swarm, problem, count = snapshot.swarm, snapshot.problem, len(snapshot.swarm.positions)
    knows = problem.distances(swarm.own_bests, snapshot.best[None]) <= _SAME_PLACE * problem.diameter
    angles, size = 2 * np.pi * np.arange(count) / count, float(np.clip(330 / count, 3, 15))
    spots, links = np.column_stack([np.sin(angles), np.cos(angles)]), snapshot.links(_MOST_LINKS)
    is_dense = len(links) > 6 * count
    marks: list[Mark] = [
        Lines(Style("", "faint", 1 if is_dense else 2, opacity=0.3 if is_dense else 0.9), *spots[links.T]),
        Dots(Style("", "paper", size, "circle", "faint"), spots[~knows]),
        Dots(Style("", "best", size + 1, "circle"), spots[knows]),
    ]
    return marks, int(knows.sum()), count


class HundredRuns(Diagram):
    def follow(self, subject: Subject) -> str:
        return "The same again, with other seeds"

    def paint_body(self, painter: QPainter, area: QRectF, subject: Subject) -> None:
        sides = [each for each in subject.run_values if len(each.values)]
        if not sides:
            self.write(painter, QRectF(area.left(), area.top(), area.width(), 2 * subject.text_pixels), "…", "faint")
            return
        every = np.concatenate([each.values for each in sides])
        known, line = every[np.isfinite(every)], 1.5 * subject.text_pixels
        area.setHeight(min(area.height(), len(sides) * (0.3 * area.width() + 2.6 * line)))
        for side, (caption, place) in enumerate(self.parts(area, len(sides), 99)):
            sentence, values, is_yes_or_no = sides[side]
            colour, size = subject.colour(side), min(13, 0.7 * place.width() / _ACROSS * 15 / subject.text_pixels)
            self.write(painter, caption, f"{SIDE_NAMES[side]}: " * (len(sides) > 1) + sentence, colour)
            if is_yes_or_no:
                spots, wins = (
                    np.column_stack(divmod(np.arange(len(values)), _ACROSS)[::-1]) * (1, -1),
                    int(values.sum()),
                )
                looks = Style("", colour, size, "circle"), Style("", "", 0.8 * size, "circle", "faint")
                box = np.array([-0.6, -4.6]), np.array([_ACROSS - 0.4, 0.6])
                self.draw(painter, place, box, [Dots(looks[0], spots[:wins]), Dots(looks[1], spots[wins:])], False)
            elif len(known):
                spots = _piled(values[np.isfinite(values)], known)
                marks: list[Mark] = [
                    Lines.through(Style("", "rule", 1), np.array([(0, -0.8), (1, -0.8)])),
                    Dots(Style("", colour, 0.7 * size, "circle", opacity=0.8), spots),
                ]
                box = np.array([-0.03, -1]), np.array([1.03, max(8, spots[:, 1].max(initial=0) + 1)])
                self.draw(painter, place.adjusted(0, 0, 0, -line), box, marks, False)
                for value, left in (
                    (known.min(), 0),
                    (known.max(), place.width() - 0.4 * line * len(short(known.max()))),
                ):
                    self.write(
                        painter,
                        QRectF(place.left() + left, place.bottom() - line, 9 * line, line),
                        short(value),
                        "faint",
                        0.85,
                    )


def _piled(values: Array, every: Array) -> Array:
    """Returns spots that pile up the values along a scale from 0 to 1. The scale covers `every` result of all sides."""
    scale = Scale.fitting(every)
    low, high = scale.heights(np.array([every.min(), every.max()])) / 2
    bins = np.sort(np.rint(28 * (scale.heights(values) / 2 - low) / (high - low or 1)))
    return np.column_stack([bins / 28, np.arange(len(bins)) - bins.searchsorted(bins)])


class Operations(Diagram):
    """Shows the reversal that gives the shortest tour, beside a swap of the same two cities."""

    _made: tuple[bytes, list[Indices]] | None = None

    def follow(self, subject: Subject) -> str:
        return "Two small changes of the same tour"

    def paint_body(self, painter: QPainter, area: QRectF, subject: Subject) -> None:
        snapshot = subject.state.snapshots[0]
        problem, tour = snapshot.problem, snapshot.best
        assert isinstance(problem, TourProblem)
        if self._made is None or self._made[0] != tour.tobytes():
            self._made = tour.tobytes(), _swapped_and_reversed(problem, tour)
        spots, before = problem.instance.layout, problem.length(tour)
        for (caption, place), name, after in zip(self.parts(area, 2), ("Swap", "Reverse"), self._made[1], strict=True):
            stays, gone, change = roads_in(after, tour), ~roads_in(tour, after), problem.length(after) - before
            effect = f"{short(abs(change))} {'shorter' if change < 0 else 'longer'}"
            colour = "good" if change < 0 else "alert"
            self.write(painter, caption, f"{name}: {(~stays).sum()} new roads, {effect}", colour, bold=True)
            marks: list[Mark] = [
                Lines(Style("", "faint", 1.5, dashed=True), spots[tour[gone]], spots[np.roll(tour, -1)[gone]]),
                Lines(Style("", "ink", 1.5), spots[after[stays]], spots[np.roll(after, -1)[stays]]),
                Lines(Style("", colour, 4), spots[after[~stays]], spots[np.roll(after, -1)[~stays]]),
                Dots(Style("", "ink", 7, "circle"), spots),
            ]
            self.draw(painter, place, box_around(spots), marks)


def _swapped_and_reversed(problem: TourProblem, tour: Indices) -> list[Indices]:
    """Returns the tour after a swap and after a reversal, for the pair of cities whose reversal is best.

    In a long tour, only the first cities are tried. Pairs that are close in the tour are left out, because a swap and a
    reversal do nearly the same there.
    """
    places = range(min(len(tour), _MOST_CITIES))
    pairs = [(i, j) for i, j in combinations(places, 2) if 3 < j - i < len(tour) - 4] or [(1, 2)]
    tours = np.array([np.concatenate([tour[:i], tour[i : j + 1][::-1], tour[j + 1 :]]) for i, j in pairs])
    best, swapped = int(problem.costs(tours).argmin()), tour.copy()
    swapped[list(pairs[best])] = swapped[list(pairs[best][::-1])]
    return [swapped, tours[best]]
