"""The knapsack: every particle's bits with their chances, above the best sack."""

import numpy as np
from PySide6.QtCore import Qt

from app.canvas.labels import Words
from app.canvas.legend import ColourScale
from app.canvas.marks import Areas, Dots, Lines, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import series
from app.views.run_view import RunView
from app.views.shading import image_of
from psocore.core.snapshot import Snapshot
from psocore.methods.pso.binary import chances
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.arrays import Array
from psocore.support.wording import counted, short

_MOST_ITEMS, _MOST_PARTICLES = 60, 30
_LEFT, _RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
_INK, _FAINT, _ALERT = (Style("", colour, 0) for colour in ("ink", "faint", "alert"))
_BLOCKS = series(2), series(7)
_KEY = "width: weight", "number: value"
_MARGINS = 0.09, 0.2  # left and right of the table, as shares of its width


def blocks(widths: Array, bottom: float, top: float, gap: float) -> list[Mark]:
    """Side by side from 0, in two colours by turns."""
    rights = widths.cumsum()
    edges = zip((rights - widths).tolist(), (rights - np.minimum(gap, widths / 3)).tolist(), strict=True)
    outlines = [np.array([(a, bottom), (b, bottom), (b, top), (a, top)]) for a, b in edges]
    return [Areas(Style("", colour, 0), outlines[index::2]) for index, colour in enumerate(_BLOCKS)]


def _boxes(left: Array | float, bottom: Array | float, width: Array | float, height: float) -> Array:
    x, y, widths = (each.ravel() for each in np.broadcast_arrays(left, bottom, width))
    return np.stack([np.column_stack([x, y]), np.column_stack([x + widths, y + height])], axis=1)


class BitsView(RunView[KnapsackProblem]):
    """Item j spans x from j to j + 1, and particle i spans y from −i − 1 to −i. The best stands above them."""

    equal_axes = False

    @property
    def size(self) -> tuple[int, int]:
        particles = len(self.snapshot.swarm.positions) if self.snapshot else 20
        return min(self.problem.dimensions, _MOST_ITEMS), min(particles, _MOST_PARTICLES)

    def extent(self) -> Box:
        items, particles = self.size
        return np.array([-_MARGINS[0] * items, -max(particles, 10)]), np.array([(1 + _MARGINS[1]) * items, 2.6])

    def spots(self) -> Array:
        items, particles = self.size
        return np.stack(np.meshgrid(np.arange(items) + 0.5, -np.arange(particles) - 0.5), axis=-1)

    def shows_particles(self) -> bool:
        return self.snapshot is not None

    def prepare(self, snapshot: Snapshot) -> None:
        self.backdrop_version += 1

    def backdrop(self, projection: Projection) -> list[Mark]:
        if (snapshot := self.snapshot) is None:
            return []
        (items, particles), spots = self.size, self.spots()
        box = np.array([0.0, -particles]), np.array([items, 0.0])
        shades = (255 * (1 - self._chances(snapshot)[:particles, :items])).astype(int)
        cells = Picture(
            Style("", "", 0, opacity=0.85), image_of(self.colours.ramp[shades[::-1].T]), box, is_smooth=False
        )
        rules = [((x, 0), (x, -particles)) for x in range(items + 1)] + [
            ((0, -y), (items, -y)) for y in range(particles)
        ]
        size = max(4, round(0.62 * min(1 / abs(np.array(projection.pixel))) / self.scale(projection)))
        packed, best = snapshot.swarm.positions[:particles, :items] > 0, snapshot.best[:items] > 0
        marks: list[Mark] = [
            cells,
            Lines(Style("", "paper", 1), *np.array(rules, float).swapaxes(0, 1)),
            Dots(Style("packed: the bit is 1", "particle", min(size, 18), "circle", "rim"), spots[packed]),
            Dots(Style("in the best sack", "best", min(size, 18), "circle"), spots[0][best] + (0, 1.3)),
        ]
        if (selected := self.selected()) is not None and selected < particles:
            marks.append(
                Lines.around(Style("", "agreed", 3), (np.array([0, -selected - 1]), np.array([items, -selected])))
            )
        return marks + self._words(snapshot)

    def _words(self, snapshot: Snapshot) -> list[Mark]:
        (items, particles), problem = self.size, self.problem
        left, right, gap = _MARGINS[0] * items, _MARGINS[1] * items, items / 80
        bits, rows = snapshot.swarm.positions[:particles], -np.arange(particles) - 1.0
        fits, beside = problem.misses(bits).shortfalls == 0, _boxes(items + gap, rows, right - gap, 1)
        numbered = np.arange(items)[:: 1 if items <= 30 else 5]
        best = short(snapshot.best_cost) if snapshot.found_any else "none fits"
        return [
            Words(_FAINT, [str(j + 1) for j in numbered], _boxes(numbered - 1.0, 1.5, 3, 1)),
            Words(_FAINT, ["item", "best"], _boxes(-left, np.array([1.5, 0.3]), left - gap, 1), _RIGHT),
            Words(_FAINT, [str(i + 1) for i in range(particles)], _boxes(-left, rows, left - gap, 1), _RIGHT),
            Words(_FAINT, ["value"], _boxes(items + gap, 1.5, right - gap, 1), _LEFT),
            Words(Style("", "best", 0), [best], _boxes(items + gap, 0.3, right - gap, 1), _LEFT, bold=True),
            Words(_INK, [short(-cost) for cost in problem.costs(bits[fits])], beside[fits], _LEFT),
            Words(_ALERT, ["too heavy"] * int((~fits).sum()), beside[~fits], _LEFT),
        ]

    def colour_scale(self) -> ColourScale:
        return ColourScale(("chance of a 1: 100%", "", "0%"))

    def hover_text(self, point: Array, projection: Projection) -> str:
        item, particle, items = int(np.floor(point[0])), int(np.floor(-point[1])), self.problem.items
        if self.snapshot is None or not 0 <= item < self.size[0]:
            return ""
        about = f"item {item + 1}: value {short(items.values[item])}, weight {short(items.weights[item])}"
        is_cell = 0 <= particle < self.size[1]
        return f"{about}; chance {self._chances(self.snapshot)[particle, item]:.0%}" if is_cell else about

    def remark(self) -> str:
        whole = self.problem.dimensions, len(self.snapshot.swarm.positions) if self.snapshot else 0
        shown = f"Showing {self.size[0]} of {whole[0]:,} items, and {self.size[1]} of {whole[1]:,} particles."
        return shown * (whole != self.size)

    def _chances(self, snapshot: Snapshot) -> Array:
        """Those from which the bits on show were drawn."""
        swarm = snapshot.swarm
        return np.full(swarm.positions.shape, 0.5) if swarm.velocities is None else chances(swarm.velocities)


class SackView(RunView[KnapsackProblem]):
    """A block's width is its share of the capacity, and its number is its value."""

    equal_axes = is_touchable = False

    def extent(self) -> Box:
        return np.array([-_MARGINS[0], -0.15]), np.array([1 + _MARGINS[1], 1.6])

    def prepare(self, snapshot: Snapshot) -> None:
        self.backdrop_version += 1

    def backdrop(self, projection: Projection) -> list[Mark]:
        if (snapshot := self.snapshot) is None:
            return []
        items, selected = self.problem.items, self.selected()
        bits = snapshot.best if selected is None else snapshot.swarm.positions[selected]
        packed = self.problem.by_worth[bits[self.problem.by_worth] > 0]
        widths, values = items.weights[packed] / max(items.capacity, 1e-100), items.values[packed]
        whose, fits = "The best sack" if selected is None else f"Particle {selected + 1}", widths.sum() <= 1 + 1e-9
        load = f"weight {short(items.weights[packed].sum())} of {short(items.capacity)}"
        title = f"{whose}: {counted(len(packed), 'item')}, {load}, value {short(values.sum())}"
        sack = np.array([(0, 1.05), (0, 0), (1, 0), (1, 1.05)])
        return [
            *blocks(np.minimum(widths, 10), 0.04, 0.95, 0.004),
            Words(
                Style("", "#0c111c", 0), list(map(short, values)), _boxes(widths.cumsum() - widths, 0.2, widths, 0.6)
            ),
            Lines.through(Style("", "ink" if fits else "alert", 3), sack),
            Words(_INK if fits else _ALERT, [title], _boxes(0, 1.12, 1 + _MARGINS[1], 0.45), _LEFT, bold=True),
            *([Words(_FAINT, _KEY, _boxes(1.012, np.array([0.5, 0.05]), _MARGINS[1], 0.45), _LEFT)] if fits else []),
        ]
