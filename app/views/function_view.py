"""What the pictures of a function share: the swarm's marks, and a landscape that is sampled in the background."""

import numpy as np

from app.canvas.marks import Dots, Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.model.display import Display
from app.model.shown_swarm import positions_at
from app.views.commentary import heaps, notices
from app.views.run_view import RunView
from app.views.sampler import Sampler
from app.views.shading import UNDEFINED
from app.views.swarm_view import OUTSIDE, SwarmView, put_at
from psocore.core.snapshot import Snapshot
from psocore.experiments.definition import TOLERANCE
from psocore.lessons.measures import GATHERED_WITHIN
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array, Mask
from psocore.support.wording import listing

BEST = Style("best found", "best", 23, "star", "#ffffff")
OPTIMUM = Style("optimum", "", 28, "circle", "best")
INFEASIBLE = Style("infeasible", "alert", 14, "cross", "rim")
BOUNDS = Style("", "faint", 1)
GAPS = Style("undefined", UNDEFINED, 12, "square")


class FunctionView(SwarmView[FunctionProblem]):
    def __init__(self, problem: FunctionProblem, display: Display, colours: Colours) -> None:
        super().__init__(problem, display, colours)
        self.sampler = Sampler(self)
        self.sampler.failed.connect(self.failed)

    @property
    def axes(self) -> list[int]:
        return list(self.display.axes[: self.problem.dimensions])

    def through(self) -> Array:
        """Returns a point of the slice that is shown: the best position, with the two drawn coordinates set to zero."""
        point = self.snapshot.best.copy() if self.snapshot else (self.problem.low + self.problem.high) / 2
        point[self.axes] = 0
        return point

    def position_under(self, point: Array) -> Array:
        position = self.through()
        position[self.axes] = point[: len(self.axes)]
        return position

    def particle_looks(self, snapshot: Snapshot, positions: Array) -> list[tuple[Style, Mask]]:
        if not self.problem.is_constrained:
            return []
        return [(INFEASIBLE, self.problem.misses(positions).violations(snapshot.tolerance) != 0)]

    def outside_style(self) -> Style:
        """Returns the style for particles outside the bounds. In a slice, they may be outside in a hidden variable."""
        return OUTSIDE._replace(label="outside the bounds in some variable") if self.problem.dimensions > 2 else OUTSIDE

    def dragged_to(self, position: Array, point: Array, part: int) -> Array | None:
        return put_at(position, self.axes, point)

    def value_under(self, point: Array) -> float:
        """Returns the function's value at this point of the picture, or NaN outside the bounds."""
        position = self.position_under(point)
        return (
            np.nan if self.problem.outside(position) else float(self.sampler.values_at(self.problem, position[None])[0])
        )

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        marks: list[Mark] = []
        if snapshot.optima:
            style = BEST._replace(label="best of a group", colour="#f0e442", outline="rim", size=18)
            marks.append(Dots(style, self.project(np.array([point for point, _ in snapshot.optima]))))
        marks += [Dots(BEST, self.project(best))] if snapshot.found_any else []
        optimum = None if self.is_slide and self.selected() is not None else self.problem.optimum
        if optimum and optimum.positions is not None:
            marks.append(Dots(OPTIMUM, self.project(optimum.positions)))
        return marks

    def commentary(self, snapshot: Snapshot, spots: Array, projection: Projection) -> list[Mark]:
        """Returns labels that say where the particles are.

        In a slice they do not mention the optimum, because a particle that is drawn on it may be wrong in the other
        coordinates.
        """
        optimum = self.problem.optimum if self.problem.dimensions <= 2 else None
        optima = self.project(optimum.positions)[:, 0] if optimum and optimum.positions is not None else None
        is_reached = self.problem.gap(snapshot.best_cost) <= TOLERANCE.default and not snapshot.breaks_a_constraint
        near = GATHERED_WITHIN * self.problem.diameter / abs(projection.pixel[0])
        return [
            *notices(snapshot, projection),
            *heaps(self._as_evaluated(spots), optima, projection, near, is_reached),
        ]

    def _as_evaluated(self, spots: Array) -> Array:
        """Returns the spots at which the particles are evaluated, that is, with whole-numbered variables rounded."""
        if self.snapshot is None or not self.problem.whole.any():
            return spots[:, 0]
        return self.project(self.problem.solution(positions_at(self.snapshot, self.instant)))[:, 0]

    def swarm_box(self) -> Box | None:
        """Returns a box around the best position and the three quarters of the swarm that are nearest to it.

        The other particles are left out, so that a few distant ones do not stop the view from zooming in.
        """
        if self.snapshot is None:
            return None
        spots, best = self.project(self.snapshot.swarm.positions)[:, 0], self.project(self.snapshot.best)
        gaps = (abs(spots - best) / np.ptp(self.whole(), axis=0)).max(axis=1)
        kept = np.vstack([spots[gaps <= np.percentile(gaps, 75)], best])
        return kept.min(axis=0), kept.max(axis=0)

    def rounding_remark(self) -> str:
        names = listing((name for name, whole in zip(self.problem.axes, self.problem.whole, strict=True) if whole), 5)
        return f" Rounded to whole numbers: {names}." if names else ""

    def remark(self) -> str:
        rounded = self.rounding_remark()
        if self.problem.dimensions <= 2:
            return rounded.strip()
        across, up = (self.problem.axes[axis] for axis in self.axes)
        return f"A slice through the best point along {across} and {up}; the particles are projected onto it.{rounded}"

    def borrow(self, on_screen: RunView[FunctionProblem]) -> None:
        """Reuses the screen's samples for an export, because a plug-in's function must not run on the GUI thread."""
        if self.problem.code and isinstance(on_screen, FunctionView) and on_screen.sampler.grid:
            self.sampler.adopt(on_screen.sampler.grid)

    def settle(self) -> None:
        self.sampler.finish()

    def dispose(self) -> None:
        self.sampler.cancel()
        super().dispose()
