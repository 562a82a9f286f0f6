"""The inspected particle's last move, drawn as its parts laid head to tail."""

from collections.abc import Callable

import numpy as np

from app import theme
from app.views.display import Instant
from app.views.marks import Arrows, Style
from app.views.plot import Plot
from psocore.core.moves import VelocityMove
from psocore.support.arrays import Array

_PARTS = {"inertia": 5, "cognitive": 3.5, "social": 2.5, "other": 2.5}  # widths: an arrow may lie on the last


class TermArrows:
    def __init__(self, plot: Plot, project: Callable[[Array], Array]) -> None:
        self._plot, self._project = plot, project
        self.move = plot.add(Arrows(Style("move made", "ink", 1.5)), level=20)
        self.parts: dict[str, Arrows] = {
            name: plot.add(Arrows(Style(name.replace("other", "wall etc."), theme.of_term(name), width)), level=21)
            for name, width in _PARTS.items()
        }
        self._own_best = plot.dots(Style("own best p", "term-cognitive", 13, "d", "paper"), level=19)
        self._guide = plot.dots(Style("informant's best g", "term-social", 12, "s", "paper"), level=18)
        self._start = plot.dots(Style("", "ink", 7, "o"), level=22)

    def show(self, visible: bool) -> None:
        for mark in (self.move, *self.parts.values(), self._own_best, self._guide, self._start):
            mark.setVisible(visible)

    def draw(self, move: VelocityMove, particle: int, instant: Instant) -> None:
        project, pixel, start = self._project, self._plot.pixel(), move.start[particle]
        terms = move.terms(particle)
        vectors = np.array([term.vector for term in terms]) * _grown(len(terms), instant)[:, None]
        joints = project(start + np.cumsum([0 * start, *vectors], axis=0))
        for index, name in enumerate(_PARTS):
            last = len(terms) if name == "other" else index + 1
            self.parts[name].point(joints[index:last], joints[index + 1 : last + 1], pixel)
        self.move.point(project(start), project(start if instant.phase else move.end[particle]), pixel)
        self._start.place(project(start))
        self._own_best.place(project(move.own_bests[particle]))
        self._guide.place(project(move.neighbourhood_bests[particle]))


def _grown(count: int, instant: Instant) -> Array:
    """How much of each part to show. In slow motion the three pulls appear in turn, the rest with the wall."""
    order = np.arange(count)
    phase = instant.phase.name if instant.phase else ""
    if phase == "velocity":
        return np.clip(3 * instant.fraction - order, 0, 1)
    if phase in ("move", "wall"):
        return np.where(order < 3, 1, instant.fraction if phase == "wall" else 0)
    return np.full(count, 0.0 if phase else 1.0)
