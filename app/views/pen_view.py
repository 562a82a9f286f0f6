"""Shows the picture that a function draws of a position with its `Pen`."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from app.canvas.labels import Tag
from app.canvas.marks import Circles, Dots, Lines, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.jobs import threads
from app.jobs.job import Job, JobSlot
from app.look.colours import Colours
from app.model.display import Display
from app.model.shown_swarm import ShownSwarm
from app.views.answer_view import AnswerView
from psocore.core.snapshot import Snapshot
from psocore.problems.functions.pen import Pen, Shape
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import sample_of

_BEST = -1  # The key of the best position, used in place of a particle's index.
_EXPORT_SECONDS = 20
_MOST_FAINT_POINTS, _MOST_TILE_POINTS = 30_000, 300
_PROBE = 0.618  # a place in the box, as a share of its widths, at which no swarm is likely to end


class _Request(NamedTuple):
    swarm: ShownSwarm
    particles: frozenset[int]


class _Drawings(NamedTuple):
    swarm: ShownSwarm
    pens: dict[int, Pen]  # by particle
    probe: Pen  # The picture of an unrelated position. Shapes that it shares with an answer are background.


class PenView(AnswerView[FunctionProblem]):
    """Makes its pictures in a background job, because a plug-in's code must not run on the GUI thread."""

    has_axes, padding = False, 0.05

    def __init__(self, problem: FunctionProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.answer = problem.function.answer
        self._slot = JobSlot(threads.submit)
        self._tiles, self._box = range(20), (np.zeros(2), np.ones(2))
        self._drawings: _Drawings | None = None
        self._served: _Request | None = None
        self._failure = ""

    @property
    def drawn_swarm(self) -> ShownSwarm | None:
        return self._drawings and self._drawings.swarm

    def extent(self) -> Box:
        return self._box

    def prepare(self, snapshot: Snapshot) -> None:
        super().prepare(snapshot)
        self._draw()

    def want_tiles(self, particles: range) -> None:
        self._tiles = particles
        self._draw()

    def settle(self) -> None:
        while job := self._slot.job:
            threads.wait_for(job, _EXPORT_SECONDS)

    def dispose(self) -> None:
        self._slot.cancel()
        super().dispose()

    def backdrop(self, projection: Projection) -> list[Mark]:
        """Draws the shown answer in front, and the lines of the other particles faintly behind it."""
        if (drawings := self._drawings) is None:
            return [Tag(Style("", "alert", 0), self._failure, np.full(2, 0.5))] if self._failure else []
        particle = self.shown_particle()
        background, front = self._split(drawings.pens.get(_BEST if particle is None else particle))
        lines = [
            shape.points for pen in drawings.pens.values() for shape in self._split(pen)[1] if shape.kind == "line"
        ]
        others: list[Mark] = []
        if lines and sum(map(len, lines)) <= _MOST_FAINT_POINTS:
            points = np.vstack([each for line in lines for each in (line, np.full((1, 2), np.nan))])
            others.append(Lines.through(Style("the other particles", "ink", 1, opacity=0.24), points))
        behind, before = (
            [each for each in background if (each.kind == "circles") == is_flat] for is_flat in (True, False)
        )
        return [
            *(_mark(shape, False) for shape in behind),
            *others,
            *(_mark(shape, False) for shape in before if shape.kind == "line" or len(shape.points) > 10),
            *(_mark(shape, True) for shape in front),
            *(_mark(shape, False) for shape in before if shape.kind != "line" and len(shape.points) <= 10),
        ]

    def tile_marks(self, particle: int, pixels: int) -> list[Mark]:
        parts = self._split(self._drawings.pens.get(particle) if self._drawings else None)
        return [
            _small_mark(shape, bool(is_answer))
            for is_answer in (0, 1)
            for shape in parts[is_answer]
            if shape.kind != "text"
        ]

    def _split(self, pen: Pen | None) -> tuple[list[Shape], list[Shape]]:
        """Returns the shapes of the background and those of the answer. Without a pen there is only background."""
        parts: tuple[list[Shape], list[Shape]] = [], []
        if (drawings := self._drawings) is None:
            return parts
        for index, shape in enumerate((pen or drawings.pens[_BEST]).shapes):
            parts[not any(map(shape.equals, drawings.probe.shapes[index : index + 1]))].append(shape)
        return parts if pen else (parts[0], [])

    def _draw(self) -> None:
        """Starts a job that draws the pictures. If a job is running, only the latest request is served after it."""
        if self.swarm is None or self._slot.job or self._failure:
            return
        count, problem = len(self.swarm.positions), self.problem
        wanted = {each for each in (*self._tiles, self.pointed, self.selected()) if each is not None and each < count}
        if self._served and self._served.swarm is self.swarm and wanted <= self._served.particles:
            return
        self._served = request = _Request(self.swarm, frozenset(wanted))
        label = "Drawing the picture" if problem.code else ""
        self._slot.start(
            Job(lambda job: _drawn(problem, request), self._take, self._fail, label=label, may_give_up=True)
        )

    def _take(self, drawings: _Drawings) -> None:
        best, is_first = drawings.pens[_BEST], self._drawings is None
        self._drawings, self.axis_names = drawings, best.axis_names
        low, high = best.box or _box_of(best.shapes)
        spans, (old_low, old_high) = high - low, self.whole()
        if (
            is_first
            or best.box
            or (low < old_low).any()
            or (high > old_high).any()
            or (2 * spans < old_high - old_low).any()
        ):
            self._box = low, high  # The box changes only in these cases, so that the picture holds still.
        is_squat = spans[0] / 4 <= spans[1] <= 4 * spans[0]
        self.equal_axes = not best.axis_names and bool(is_squat or any(each.kind == "circles" for each in best.shapes))
        self.backdrop_version += 1
        for signal in (self.changed, self.tiles_changed, self.key_changed):
            signal.emit()
        self._draw()

    def _fail(self, message: str) -> None:
        self._drawings, self._failure = None, message
        self.failed.emit(f"{message.rstrip('.')}. The run goes on without the picture.")
        self.asked.emit({"view": "lines" if self.problem.dimensions > 2 else "map"})


def _drawn(problem: FunctionProblem, request: _Request) -> _Drawings:
    """Draws the requested pictures. A particle outside the bounds gets none: the function may be undefined there."""
    swarm, outside = request.swarm, problem.outside(request.swarm.positions)
    pens = {_BEST: problem.picture(problem.clip(swarm.best))}
    pens |= {each: problem.picture(swarm.positions[each]) for each in sorted(request.particles) if not outside[each]}
    return _Drawings(swarm, pens, problem.picture(problem.low + _PROBE * problem.widths))


def _box_of(shapes: list[Shape]) -> Box:
    corners = [
        shape.points + side * (0 if shape.radii is None else shape.radii[:, None])
        for shape in shapes
        for side in (-1, 1)
    ]
    points = np.vstack([np.empty((0, 2)), *corners])
    points = points[~np.isnan(points).any(axis=1)]
    return (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.ones(2))


def _mark(shape: Shape, is_answer: bool) -> Mark:
    label, count = shape.text, len(shape.points)
    if shape.kind == "text":
        return Tag(Style("", "tour" if is_answer else "ink", 9), shape.text, np.nan_to_num(shape.points[0], nan=1e150))
    if shape.radii is not None:
        look = Style(label, "tour", 12, "circle", opacity=0.35) if is_answer else Style(label, "rule", 12, "circle")
        return Circles(look, shape.points, shape.radii)
    if shape.kind == "line":
        return Lines.through(Style(label, "tour", 3.5) if is_answer else Style(label, "agreed", 1.6), shape.points)
    size = 12 if count <= 10 else 7 if count <= 100 else 4.5
    return Dots(Style(label, "tour" if is_answer else "ink" if count <= 100 else "rule", size, "circle"), shape.points)


def _small_mark(shape: Shape, is_answer: bool) -> Mark:
    mark = _mark(
        shape._replace(points=sample_of(shape.points, _MOST_TILE_POINTS)) if shape.kind == "points" else shape,
        is_answer,
    )
    size = 1 if shape.kind == "line" else 3 if len(shape.points) <= 10 else 1.6
    return mark._replace(style=mark.style._replace(size=size))  # type: ignore[attr-defined]
