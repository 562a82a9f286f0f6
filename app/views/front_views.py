"""Two views for two objectives: the particles' positions and their costs. A trade-off has one colour in both."""

from typing import Any

import numpy as np

from app.canvas.labels import Tag
from app.canvas.legend import ColourScale
from app.canvas.marks import Areas, Dots, Lines, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.model.display import Display
from app.views.infeasible_mask import InfeasibleMask
from app.views.lines_view import LinesView
from app.views.run_view import RunView
from app.views.shading import Shading, shaded_image
from app.views.swarm_view import PARTICLE, SwarmView, put_at
from psocore.core.snapshot import Snapshot
from psocore.core.swarm import Front
from psocore.problems.functions.pareto import dominated_by
from psocore.problems.functions.trade_offs import TradeOffProblem
from psocore.support.arrays import Array
from psocore.support.wording import short

_ALONG_THE_FRONT = "#3d9be9", "#6690e8", "#8f84de", "#b478c8", "#d26ea3", "#e66a76", "#f0784a", "#f0a81c"
_SMALL_PARTICLE = PARTICLE._replace(size=8, opacity=0.75)
_RING = Style("", "", 24, "circle", "ink")
_MOST_NUMBERS, _MOST_TICKS = 600_000, 220
_REACH_PIXELS = 8


def front_dots(spots: Array, size: float = 11, outline: str = "rim") -> list[Mark]:
    """Returns dots whose colour changes along the front. `spots` must be in the order of the front."""
    return [
        Dots(Style("trade-off on the front" if index == 3 else "", colour, size, "circle", outline), part)
        for index, (colour, part) in enumerate(_by_colour(spots))
    ]


def _by_colour(along_the_front: Array) -> list[tuple[str, Array]]:
    """Returns each colour with its part of the front. The two ends get the colours of their labels."""
    places = np.linspace(0, len(_ALONG_THE_FRONT) - 1, len(along_the_front)).round()
    return [(colour, along_the_front[places == place]) for place, colour in enumerate(_ALONG_THE_FRONT)]


class _TradeOffView(RunView[TradeOffProblem]):
    label_sides: tuple[complex, complex] = 1 + 0.3j, -0.3 - 1j  # The side on which each end of the front has its label.

    def front(self) -> Front | None:
        """Returns the front found so far. During a slow step, it returns the front from before the move."""
        if self.snapshot is None:
            return None
        front = self.problem.found_front(self.snapshot.previous if self.instant.phase else self.snapshot.swarm)
        return front._replace(costs=front.costs * self.problem.signs)

    def front_spots(self) -> Array:
        raise NotImplementedError

    def choice_at(self, point: Array, projection: Projection) -> dict[str, Any]:
        gaps = np.hypot(*((self.front_spots() - point) / projection.pixel).T)
        if (front := self.front()) is None or gaps.min(initial=np.inf) > _REACH_PIXELS:
            return {}
        return {"trade_off": float(front.costs[gaps.argmin(), 0]), "selected": None}

    def front_marks(self, names: list[str]) -> list[Mark]:
        """Returns marks for the front, its two ends and the chosen point.

        `names` label the chosen point's coordinates.
        """
        spots, wanted = self.front_spots(), self.display.trade_off
        if (front := self.front()) is None or not len(spots):
            return []
        marks = front_dots(spots, outline="rim" if len(spots) <= 40 else "")
        if self.selected() is not None:
            return marks
        if wanted is not None:
            spot = spots[abs(front.costs[:, 0] - wanted).argmin()]
            text = ", ".join(f"{name} = {short(value)}" for name, value in zip(names, spot, strict=False))
            marks += [Dots(_RING, spot), Tag(Style("", "ink", 18), text, spot, 1 - 1j, bold=True)]
        has_places = isinstance(self, TradeOffMap) and self.problem.named and self.problem.named.places
        for end, label, side in () if has_places else zip((0, -1), self.problem.ends, self.label_sides, strict=True):
            marks.append(Tag(Style("", _ALONG_THE_FRONT[end], 22), label, spots[end], side, True, True))
        return marks


def _title(text: str, projection: Projection, box: Box) -> Tag:
    frame = projection.rect_of(box).intersected(projection.rect)
    return Tag(
        Style("", "ink", 5), text, projection.to_points(np.array([frame.center().x(), frame.top() + 1])), bold=True
    )


class TradeOffMap(_TradeOffView, SwarmView[TradeOffProblem]):
    """A map that is bright where few other points are better in both costs. With one variable, it draws two curves."""

    particle_style, label_sides = _SMALL_PARTICLE, (-0.5 + 1j, 0.5 - 1j)

    def __init__(self, problem: TradeOffProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.axes = list(display.axes[: problem.dimensions]) if problem.dimensions > 1 else [0]
        self.axis_names = (*(problem.axes[axis] for axis in self.axes), "f")[:2]  # type: ignore[assignment]
        self.equal_axes = problem.dimensions == 2 and bool(1 / 3 <= np.divide(*problem.widths) <= 3)
        self._sample((problem.low + problem.high) / 2)

    def extent(self) -> Box:
        return self._box

    def project(self, positions: Array) -> Array:
        spots = positions[..., None, self.axes]
        return spots if len(self.axes) == 2 else np.concatenate([spots, np.full_like(spots, self._floor)], axis=-1)

    def dragged_to(self, position: Array, point: Array, part: int) -> Array | None:
        return put_at(position, self.axes, point)

    def front_spots(self) -> Array:
        front = self.front()
        return self.project(front.positions)[:, 0] if front else np.empty((0, 2))

    def prepare(self, snapshot: Snapshot) -> None:
        moved = np.delete(abs(snapshot.best - self._through) / self.problem.widths, self.axes)
        if moved.max(initial=0) > 0.1:
            self._sample(snapshot.best)

    def backdrop(self, projection: Projection) -> list[Mark]:
        return [Lines.around(Style("", "rule", 1), self._box)] if self.shows("unseen") else self._landscape

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        return []

    def marks(self, projection: Projection) -> list[Mark]:
        front, swarm = self.front_marks([self.problem.axes[axis] for axis in self.axes]), super().marks(projection)
        title = _title("Where they are", projection, self._box)
        for name, place in self.problem.named.places if self.problem.named and len(self.axes) == 2 else ():
            spot = np.array(place)[self.axes]
            front += [
                Dots(Style("", "paper", 20, "square", "ink"), spot),
                Tag(Style("", "ink", 16), name, spot, -1, True),
            ]
        return [*front, *swarm, title] if self.selected() is not None else [*swarm, title, *front]

    def colour_scale(self) -> ColourScale | None:
        return (
            ColourScale(("beaten by none", "", "by most")) if len(self.axes) == 2 and not self.shows("unseen") else None
        )

    def remark(self) -> str:
        return f"The map shows 2 of {self.problem.dimensions} variables." if self.problem.dimensions > 2 else ""

    def _sample(self, through: Array) -> None:
        problem, axes = self.problem, self.axes
        count = int(min(_MOST_TICKS * (3 - len(axes)), (_MOST_NUMBERS / problem.dimensions) ** (1 / len(axes))))
        ticks = [np.linspace(problem.low[axis], problem.high[axis], count) for axis in axes]
        points = problem.grid(through, tuple(axes), *ticks).reshape(-1, problem.dimensions)
        costs = np.where(problem.misses(points).shortfalls[:, None] == 0, problem.costs(points), np.nan)
        self._through, self._box = through, (problem.low[axes], problem.high[axes])
        self.backdrop_version += 1
        if len(axes) == 2:
            beaten = dominated_by(costs).reshape(count, count)
            image = shaded_image(beaten, Shading.of(beaten), self.colours)
            mask = InfeasibleMask.of(problem, through, tuple(axes), ticks)
            image = mask.over(image, self.colours) if mask else image
            self._landscape: list[Mark] = [Picture(Style("", "", 0, opacity=0.8), image, self._box)]
            return
        defined = costs[~np.isnan(costs)]
        lowest, highest = np.percentile(defined, [0, 90]) if len(defined) else (0, 1)
        self._floor = lowest - 0.08 * (highest - lowest)
        self._box = np.array([problem.low[0], 2 * self._floor - lowest]), np.array([problem.high[0], highest])
        self._landscape = [
            Lines.through(Style(name, _ALONG_THE_FRONT[end], 3), np.column_stack([ticks[0], costs[:, end]]))
            for name, end in zip(problem.cost_names, (0, -1), strict=True)
        ]


class TradeOffLines(_TradeOffView, LinesView[TradeOffProblem]):
    """Each trade-off on the front is a line in its colour, so one sees in which variables they differ."""

    def front_spots(self) -> Array:
        return np.empty((0, 2))

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        if (front := self.front()) is None or self.selected() is not None:
            return []
        parts = _by_colour(self.project(front.positions))
        marks = [self.lines(Style("", colour, 1, opacity=0.9), part[:: 1 + len(part) // 6]) for colour, part in parts]
        if self.display.trade_off is not None and len(front.costs):
            chosen = front.positions[abs(front.costs[:, 0] - self.display.trade_off).argmin()]
            marks.append(self.lines(Style("chosen trade-off", "ink", 3), self.project(chosen)))
        return marks


class FrontView(_TradeOffView):
    equal_axes = False
    padding = 0.07

    def __init__(self, problem: TradeOffProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.axis_names = problem.cost_names[0], problem.cost_names[1]

    def extent(self) -> Box:
        known = [] if self.problem.true_front is None else [self.problem.true_front[[0, -1]]]
        points = np.vstack([self.problem.reference, self.front_spots(), *known])
        return points.min(axis=0), points.max(axis=0)

    def front_spots(self) -> Array:
        front = self.front()
        return front.costs if front else np.empty((0, 2))

    def spots(self) -> Array:
        """Returns the particles' costs as spots. A particle that has moved but is not evaluated yet is not shown."""
        if self.swarm is None:
            return np.empty((0, 1, 2))
        costs = np.full((len(self.swarm.positions), 2), np.inf) if self.swarm.costs is None else self.swarm.costs
        return np.fmin(costs[:, None], 1e150)

    def prepare(self, snapshot: Snapshot) -> None:
        self.backdrop_version += 1

    def backdrop(self, projection: Projection) -> list[Mark]:
        reference, front = self.problem.reference, self.front_spots()
        marks: list[Mark] = [Lines.around(Style("", "rule", 1), self.whole())]
        if len(front := front[(front < reference).all(axis=1)]):
            across = np.append(front[:, 0], reference[0]).repeat(2)
            up = np.concatenate([reference[1:], front[:, 1].repeat(2), reference[1:]])
            marks.append(
                Areas(Style("hypervolume", "tour", 12, "square", opacity=0.2), [np.column_stack([across, up])])
            )
        if (true := self.problem.true_front) is not None and not self.shows("unseen"):
            starts, ends = true[:-40:40], true[40::40]
            unbroken = ends[:, 0] - starts[:, 0] < 0.03
            marks.append(Lines(Style("true front", "ink", 1.5, opacity=0.8), starts[unbroken], ends[unbroken]))
        return marks

    def marks(self, projection: Projection) -> list[Mark]:
        spots, (low, high) = self.spots()[:, 0], projection.visible()
        marks: list[Mark] = [Dots(_SMALL_PARTICLE, spots[((low <= spots) & (spots <= high)).all(axis=1)][:2000])]
        marks += [
            _title("What they cost: lower is better", projection, self.whole()),
            *self.front_marks(list(self.problem.cost_names)),
        ]
        if self.is_slide:  # A slide has no ticks and no legend, so the names go into the picture.
            low, high = self.whole()
            across, up = self.problem.cost_names
            names = {f"{across} →": (0.45, 0.0), f"↑ {up}": (0.0, 0.08)}
            marks += [Tag(Style("", "faint", 2), text, low + at * (high - low), -1j) for text, at in names.items()]
            inside = low + 0.75 * (self.problem.reference - low)
            marks.append(Tag(Style("", "faint", 2), "beaten by the front", inside, -1j))
        if (selected := self.selected()) is not None:
            marks += [Dots(PARTICLE, spots[selected]), Dots(_RING, spots[selected])]
        return marks
