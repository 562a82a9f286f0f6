"""The inspected particle's last move, drawn as its parts laid head to tail."""

from collections.abc import Callable

import numpy as np

from app.charts.items import Arrows, Style
from app.charts.plot import Plot
from app.look import theme
from app.views.display import Instant
from psocore.core.moves import VelocityMove
from psocore.support.arrays import Array

_WIDTHS = (5, 3.5, 2.5)  # they narrow, as an arrow may lie on the last


class TermArrows:
    def __init__(self, plot: Plot, project: Callable[[Array], Array]) -> None:
        self._plot, self._project = plot, project
        self.move = plot.add(Arrows(Style("move made", "ink", 1.5)), level=20)
        self.parts: dict[str, Arrows] = {}  # one for each term that has been seen
        self._own_best = plot.dots(Style("own best p", "term-cognitive", 13, "d", "paper"), level=19)
        self._guide = plot.dots(Style("informant's best g", "term-social", 12, "s", "paper"), level=18)
        self._start = plot.dots(Style("", "ink", 7, "o"), level=22)

    def show(self, visible: bool) -> None:
        for mark in (self.move, *self.parts.values(), self._own_best, self._guide, self._start):
            mark.setVisible(visible)

    def draw(self, move: VelocityMove, particle: int, instant: Instant) -> None:
        project, pixel, start = self._project, self._plot.pixel(), move.start[particle]
        terms = move.terms_of(particle)
        vectors = (
            np.array([term.vector for term in terms]) * _grown(len(terms), len(move.terms.vectors), instant)[:, None]
        )
        joints = project(start + np.cumsum([0 * start, *vectors], axis=0))
        names = [term.name for term in terms]
        for index, name in enumerate(names):
            if name not in self.parts:
                self.parts[name] = self._plot.add(
                    Arrows(Style(name, theme.of_term(name), _WIDTHS[min(index, 2)])), level=21
                )
            self.parts[name].point(joints[index], joints[index + 1], pixel)
        for name, arrow in self.parts.items():
            arrow.setVisible(name in names)
        self.move.point(project(start), project(start if instant.phase else move.end[particle]), pixel)
        self._start.place(project(start))
        self._own_best.place(project(move.own_bests[particle]))
        self._guide.place(project(move.neighbourhood_bests[particle]))


def _grown(count: int, of_rule: int, instant: Instant) -> Array:
    """How much of each part to show. In slow motion the rule's terms appear in turn, the rest with the wall."""
    order = np.arange(count)
    phase = instant.phase.name if instant.phase else ""
    if phase == "velocity":
        return np.clip(of_rule * instant.fraction - order, 0, 1)
    if phase in ("move", "wall"):
        return np.where(order < of_rule, 1, instant.fraction if phase == "wall" else 0)
    return np.full(count, 0.0 if phase else 1.0)
