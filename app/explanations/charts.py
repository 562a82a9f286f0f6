"""The explanations that are charts."""

from typing import Any

import numpy as np
import pyqtgraph as pg

from app.canvas.style import Style
from app.charts.plot import ValuePlot
from app.explanations.explanation import Explanation, Subject
from app.look import theme
from app.model.shown_swarm import member_of
from psocore.core.moves import VelocityMove
from psocore.methods.pso.binary import Bits, chances
from psocore.support.arrays import Array
from psocore.support.wording import short

_MOST_POINTS, _MOST_BARS = 300, 30


class Chart(Explanation):
    """Its lines and labels are kept from one epoch to the next, which is much quicker than making them anew."""

    def __init__(self) -> None:
        super().__init__()
        self.plot = ValuePlot(theme.stage)
        self.plot.legend.hide()
        self.body.addWidget(self.plot)
        self._items: dict[Any, Any] = {}

    def follow(self, subject: Subject) -> str:
        for item in self._items.values():
            item.hide()
        return self.draw(subject)

    def draw(self, subject: Subject) -> str:
        raise NotImplementedError

    def line(self, key: Any, colour: str, points: Array, width: float = 0.16, dashed: bool = False) -> None:
        assert self.subject is not None
        style = Style("", colour, max(1.2, width * self.subject.text_pixels), dashed=dashed)
        item = self._item(("line", key), lambda: self.plot.lines(style))
        if item.look != style:
            item.restyle(style)
        item.through(points)

    def label(self, key: Any, colour: str, text: str, at: Any, anchor: tuple[float, float]) -> None:
        item = self._item(("label", key), lambda: self.plot.add(pg.TextItem(), 2))
        item.setFont(self.font_of(0.95, bold=True))
        item.setText(text, theme.stage()(colour))
        item.setAnchor(anchor)
        item.setPos(*map(float, at))

    def dots(self, key: Any, colour: str, points: Array) -> None:
        assert self.subject is not None
        item = self._item(("dots", key), lambda: self.plot.add(pg.ScatterPlotItem(), 1))
        item.setData(pos=points, size=0.62 * self.subject.text_pixels, brush=theme.stage()(colour), pen=None)

    def curves(self, subject: Subject, curves: list[Array], heights: tuple[float, float]) -> None:
        """Draws the curves, each with its name at its end. Names that would cover each other are moved apart."""
        ends = [each[np.isfinite(each[:, 1])][-1:] for each in curves]
        room = 1.3 * subject.text_pixels / max(1, self.plot.box.height()) * (heights[1] - heights[0])
        levels = np.clip(
            [each[0, 1] if len(each) else np.nan for each in ends], heights[0] + room / 2, heights[1] - room / 2
        )
        if len(levels) > 1 and abs(levels[0] - levels[1]) < room:
            middle = np.clip(levels.mean(), heights[0] + room, heights[1] - room)
            levels = middle + room / 2 * np.array([1, -1]) * (1 if levels[0] >= levels[1] else -1)
        for side in reversed(range(len(curves))):
            self.line(side, subject.colour(side), curves[side], 0.16 if subject.shows_both or not side else 0.11)
            if len(ends[side]):
                self.dots(side, subject.colour(side), ends[side])
                self.label(
                    side, subject.colour(side), f" {subject.name(side)}", (ends[side][0, 0], levels[side]), (-0.05, 0.5)
                )

    def with_room_for_names(self, subject: Subject, first: float, last: float) -> tuple[float, float]:
        longest = max(len(subject.name(side)) for side in range(len(subject.titles)))
        share = min(0.45, (0.62 * longest + 1.2) * subject.text_pixels / max(1, self.width() - 4 * subject.text_pixels))
        return first, first + (last - first) / (1 - share)

    def _item(self, key: Any, make: Any) -> Any:
        if key not in self._items:
            self._items[key] = make()
        self._items[key].show()
        return self._items[key]


class Trace(Chart):
    def draw(self, subject: Subject) -> str:
        first, particle = subject.state.snapshots[0], subject.particle
        axis = min(max(0, subject.display.axes[0]), first.problem.dimensions - 1)
        curves = [
            np.column_stack([each.epoch - np.arange(len(each.trail))[::-1], [x[particle, axis] for x in each.trail]])
            for each in subject.state.snapshots
        ]
        points, name = np.vstack(curves), first.problem.coordinate_names[axis]  # type: ignore[attr-defined]
        across = self.with_room_for_names(subject, points[:, 0].min(), max(10, points[:, 0].max()))
        heights = self.plot.fit(across, np.append(points[:, 1], first.best[axis]), ("epoch", ""), linear=True)
        self.line(
            "best", "rule", np.array([(across[0], first.best[axis]), (points[:, 0].max(), first.best[axis])]), 0.08
        )
        self.curves(subject, curves, heights)
        return f"The {name} of one {member_of(first)}, epoch by epoch"


class ConvergenceChart(Chart):
    def draw(self, subject: Subject) -> str:
        state, problem = subject.state, subject.state.problem
        past = [rows[rows["epoch"] <= each.epoch] for rows, each in zip(state.histories, state.snapshots, strict=True)]
        past = [rows[np.unique(np.linspace(0, len(rows) - 1, _MOST_POINTS).astype(int))] for rows in past]
        spent = max(rows["evaluations"][-1] for rows in past)
        budget = max(each.settings.max_evaluations or 0 for each in state.snapshots)
        across = self.with_room_for_names(subject, 0, max(spent, budget, 100))
        heights = self.plot.fit(across, np.concatenate([rows["best"] for rows in past]), ("evaluations", ""))
        curves = [np.column_stack([rows["evaluations"], self.plot.scale.heights(rows["best"])]) for rows in past]
        self.curves(subject, curves, heights)
        return f"{problem.best_label} so far" + " (log scale)" * (self.plot.scale.floor is not None)


class Changes(Chart):
    """A bar chart. Each bar shows how the cost would change if the particle moved only in that variable."""

    def draw(self, subject: Subject) -> str:
        moved, problem = subject.state.previews[0] or subject.state.snapshots[0], subject.state.snapshots[0].problem
        if not isinstance(move := moved.swarm.move, VelocityMove):
            return "Take a step to see a move"
        start, end, count = (
            move.start[subject.particle],
            move.end[subject.particle],
            min(problem.dimensions, _MOST_BARS),
        )
        costs = problem.costs(np.vstack([start, end, np.where(np.eye(count, len(start), dtype=bool), end, start)]))
        changes, places = np.nan_to_num(costs[2:] - costs[0]), np.arange(count) + 1.0
        low, high = self.plot.fit((0.3, count + 0.7), np.append(changes, 0) * 1.3, ("variable", ""), linear=True)
        width = 0.55 * self.plot.box.width() / count / subject.text_pixels
        for colour, which in (("good", changes < 0), ("alert", changes > 0)):
            bars = np.stack([np.column_stack([places, part * changes]) for part in (0, 1, np.nan)], axis=1)
            self.line(colour, colour, bars[which].reshape(-1, 2), width)
        self.line("zero", "rule", np.array([(0.3, 0), (count + 0.7, 0)]), 0.06)
        self.label("worse", "alert", f"{(changes > 0).sum()} made worse", (count + 0.7, high), (1, 0))
        self.label("better", "good", f"{(changes < 0).sum()} made better", (count + 0.7, low), (1, 1))
        total = costs[1] - costs[0]
        return f"One move, by variable. In total it is {'better' if total < 0 else 'worse'} by {short(abs(total))}"


class Sigmoid(Chart):
    def draw(self, subject: Subject) -> str:
        snapshots = subject.state.snapshots[: 1 + subject.shows_both]
        reach = max(5.5, *(1.15 * each.settings.of(Bits).certainty for each in snapshots))
        v = np.linspace(-reach, reach, 121)
        self.plot.fit((-reach, reach), np.array([-8.0, 108.0]), ("velocity", ""), linear=True)
        self.line("curve", "ink", np.column_stack([v, 100 * chances(v)]), 0.1)
        for side, each in enumerate(snapshots):
            limit, colour = each.settings.of(Bits).certainty, subject.colour(side)
            walls = np.array([(-limit, 0), (-limit, 100), (np.nan, np.nan), (limit, 0), (limit, 100)])
            self.line(side, colour, walls, 0.07, dashed=True)
            if each.swarm.velocities is not None:
                own = each.swarm.velocities[subject.particle]
                self.dots(side, colour, np.column_stack([own, 100 * chances(own)]))
        return f"The chance of packing an item, in %. Dots: particle {subject.particle + 1}"
