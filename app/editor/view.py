"""The picture in the editor."""

import numpy as np
from PySide6.QtGui import QImage

from app.canvas.labels import Tag
from app.canvas.marks import Dots, Lines, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.canvas.view import View
from app.editor.drawing import Drawing
from app.editor.live import Solution
from app.look.colours import CLUSTERS, Colours
from app.views.cluster_view import centre_marks, region_marks
from psocore.problems.samples.shapes import CANVAS
from psocore.support.arrays import Array
from psocore.support.wording import short

_SHEET = np.zeros(2), np.full(2, CANVAS)
_MOST_GRID_LINES = 200


class DrawingView(View):
    axis_names = "x", "y"
    padding = 0.02

    def __init__(self, drawing: Drawing, colours: Colours) -> None:
        super().__init__(colours)
        self._drawing, self._extent = drawing, _SHEET
        self.grid: float | None = None
        self.background: QImage | None = None
        self.band: Array | None = None  # the corners of a selection being drawn
        self.solution: Solution | None = None

    def extent(self) -> Box:
        return self._extent

    def fit(self) -> None:
        """Fits the view to the default drawing area if the points suit that area, and otherwise to the points."""
        points = self._drawing.points
        on_the_sheet = len(points) < 2 or (
            np.ptp(points, axis=0).max() > CANVAS / 5 and (abs(points - CANVAS / 2) < 0.52 * CANVAS).all()
        )
        self._extent = _SHEET if on_the_sheet else (points.min(axis=0), points.max(axis=0))
        self.refresh()

    def refresh(self) -> None:
        self.backdrop_version += 1
        self.changed.emit()

    def backdrop(self, projection: Projection) -> list[Mark]:
        marks: list[Mark] = [Lines.around(Style("", "rule", 1), self.whole())]
        if self.background is not None:
            size = np.array(self.background.size().toTuple())
            half = CANVAS / 2 * size / size.max()
            marks.append(
                Picture(Style("", "", 0, opacity=0.6), self.background, (CANVAS / 2 - half, CANVAS / 2 + half))
            )
        low, high = np.clip(projection.visible(), *self.whole())
        if self.grid and (high - low).max() <= _MOST_GRID_LINES * self.grid:
            xs, ys = (
                self.grid * np.arange(np.ceil(a / self.grid), b // self.grid + 1)
                for a, b in zip(low, high, strict=True)
            )
            ends = [((x, low[1]), (x, high[1])) for x in xs] + [((low[0], y), (high[0], y)) for y in ys]
            marks.append(Lines(Style("", "rule", 1, opacity=0.5), *np.array(ends).reshape(-1, 2, 2).swapaxes(0, 1)))
        return marks

    def marks(self, projection: Projection) -> list[Mark]:
        points = self._drawing.points
        style = Style("point", "ink", 10 if len(points) <= 200 else 7 if len(points) <= 1000 else 3, "circle")
        if not len(points):
            return [
                Tag(
                    Style("", "faint", 0),
                    "Click to add points, or generate some on the left",
                    np.mean(self.whole(), axis=0),
                )
            ]
        marks = self._solved(style, points) or [Dots(style, points)]
        marks.append(
            Dots(style._replace(label="selected", colour="agreed", size=style.size + 3), points[self._drawing.selected])
        )
        return (
            marks
            if self.band is None
            else [*marks, Lines.around(Style("", "ink", 1, dashed=True), (self.band[0], self.band[1]))]
        )

    def hover_text(self, point: Array, projection: Projection) -> str:
        points = self._drawing.points
        gaps = np.hypot(*((points - point) / projection.pixel).T)
        return "({}, {})".format(*map(short, points[gaps.argmin()])) if gaps.min(initial=np.inf) < 8 else ""

    def _solved(self, style: Style, points: Array) -> list[Mark]:
        """Draws the live solution. It may be a little older than the points, so it is applied to the current points."""
        if (solution := self.solution) is None:
            return []
        if solution.tour is not None:
            tour = (points if len(points) == len(solution.points) else solution.points)[solution.tour]
            return [Lines(Style("live tour", "tour", 3), tour, np.roll(tour, 1, axis=0)), Dots(style, points)]
        centres = solution.centres
        assert centres is not None
        nearest = ((centres**2).sum(axis=1) - 2 * points @ centres.T).argmin(axis=1) % len(CLUSTERS)
        coloured = [
            Dots(style._replace(colour=colour), points[nearest == index]) for index, colour in enumerate(CLUSTERS)
        ]
        return [*region_marks(centres, self.whole()), *coloured, *centre_marks(centres)]
