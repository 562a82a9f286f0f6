"""The part that function and cluster pictures share: particles that move through a plane."""

from typing import Generic, TypeVar

import numpy as np

from app.canvas.labels import Discs
from app.canvas.marks import Arrows, Dots, Lines, Mark, Trails
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.model.shown_swarm import best_at, positions_at, trail_at
from app.views.run_view import RunView
from app.views.term_arrows import pull_box, term_marks
from psocore.core.moves import VelocityMove
from psocore.core.problem import BoxProblem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array, Mask
from psocore.support.colours import SERIES

B = TypeVar("B", bound=BoxProblem)

PARTICLE = Style("particle", "particle", 12, "circle", "rim")
TRAIL = Style("", "trail", 5, opacity=0.5)
RING = Style("", "", 23, "circle", "ink")
OUTSIDE = Style("outside the bounds", "", 10, "circle", "ink")
_PATH, _PATH_EPOCHS = Style("the path of one particle", "warning", 2.4), 12
_MOST_DOTS = 20_000
_MOST_TRAILS = 50
_MOST_NUMBERED = 20
_MOST_LINES = 2_000


class SwarmView(RunView[B], Generic[B]):
    """Subclasses say where a position is drawn: at one spot for a function, at K spots for clusters."""

    particle_style = PARTICLE

    def project(self, positions: Array) -> Array:
        """Converts positions of shape (…, dimensions) to spots in the picture, of shape (…, spots, 2)."""
        raise NotImplementedError

    def best_marks(self, snapshot: Snapshot, best: Array) -> list[Mark]:
        raise NotImplementedError

    def particle_looks(self, snapshot: Snapshot, positions: Array) -> list[tuple[Style, Mask]]:
        """Returns special styles, each with a mask of the particles that are drawn in it."""
        return []

    def outside_style(self) -> Style:
        return OUTSIDE

    def commentary(self, snapshot: Snapshot, spots: Array, projection: Projection) -> list[Mark]:
        """Returns labels that say what the picture shows."""
        return []

    def landmark(self, name: str) -> Array | None:
        optimum = self.problem.optimum
        if self.snapshot is None or (name == "optimum" and (optimum is None or optimum.positions is None)):
            return None
        known = optimum.positions[0] if optimum and optimum.positions is not None else self.snapshot.best
        places = {
            "best": self.snapshot.best,
            "optimum": known,
            "particle": positions_at(self.snapshot, self.instant)[0],
        }
        return self.project(places[name])[0]

    def shows_particles(self) -> bool:
        return True

    def spots(self) -> Array:
        return self.project(positions_at(self.snapshot, self.instant)) if self.snapshot else np.empty((0, 1, 2))

    def inspected_move(self) -> VelocityMove | None:
        move = (self.preview or self.snapshot).swarm.move if self.snapshot else None
        return move if isinstance(move, VelocityMove) and self.selected() is not None else None

    def marks(self, projection: Projection) -> list[Mark]:
        if (snapshot := self.snapshot) is None or self.swarm is None:
            return []
        positions, selected = positions_at(snapshot, self.instant), self.selected()
        spots = self.project(positions)
        marks = self._overlays(snapshot, positions, spots)
        if self.shows_particles():
            marks += self.particle_marks(snapshot, spots, positions, projection)
        if snapshot.found_any or snapshot.breaks_a_constraint:
            marks += self.best_marks(snapshot, best_at(snapshot, self.instant))
        if self.instant.phase:
            marks += self.phase_marks(spots[self.swarm.marked][:_MOST_LINES])
        numbers = self._numbers(spots)
        if selected is None:
            return [*marks, *numbers, *super().marks(projection), *self.commentary(snapshot, spots, projection)]
        arrows, tags = self._arrows(selected, projection)
        return [*marks, *arrows, *self.chosen_marks(spots[selected]), *numbers, *tags, *super().marks(projection)]

    def phase_marks(self, spots: Array) -> list[Mark]:
        """Returns marks for the particles that the current phase of a slow step is about."""
        return [Dots(Style("", "", 22, "circle", "agreed"), spots)]

    def chosen_marks(self, spots: Array) -> list[Mark]:
        """Returns the marks that highlight the inspected particle."""
        return [Dots(RING, spots[self.part()]), Dots(self.particle_style._replace(label=""), spots)]

    def arrow_height(self, start: Array, projection: Projection) -> float | None:
        """Returns the y at which to draw the arrows of a move from `start`, or None to draw them from the particle."""
        return None

    def _numbers(self, spots: Array) -> list[Mark]:
        """While the table is open, labels each particle of a small swarm with its number in the table."""
        if not self.shows("table") or len(spots) > _MOST_NUMBERED or spots.shape[1] > 1:
            return []
        return [Discs(PARTICLE._replace(size=21), [str(each + 1) for each in range(len(spots))], spots[:, 0])]

    def _arrows(self, particle: int, projection: Projection) -> tuple[list[Mark], list[Mark]]:
        """Returns the arrows of the particle's move, and their labels.

        The chosen part of the particle gets an arrow for each term. Every other part gets one arrow to its new place.
        """
        if (move := self.inspected_move()) is None:
            return [], []
        part = self.part()
        arrows, tags = term_marks(
            move,
            particle,
            self.instant,
            lambda x: self.project(x)[..., [part], :],
            projection,
            self.arrow_height(move.start[particle], projection),
            self.display.terms,
        )
        if self.shows("pull-box") and self.problem.dimensions > 1:
            box, numbers = pull_box(move, particle, self.display, lambda x: self.project(x)[..., 0, :])
            arrows, tags = box + arrows, tags + numbers
        if self.part_count() > 1 and self.instant.phase_name not in ("evaluate", "bests"):
            starts, ends = (np.delete(self.project(x[particle]), part, axis=0) for x in (move.start, move.end))
            arrows.insert(
                0, Arrows(Style(f"where the other {self.part_name}s go", "ink", 1.5, opacity=0.75), starts, ends)
            )
        return arrows, tags

    def _overlays(self, snapshot: Snapshot, positions: Array, spots: Array) -> list[Mark]:
        swarm, few = snapshot.swarm, slice(max(1, _MOST_LINES // spots.shape[1]))
        marks: list[Mark] = []
        if self.shows("links") and swarm.network is not None:
            listeners, speakers = snapshot.links(_MOST_LINES).T
            marks.append(Lines(Style("can hear", "term-5", 1, opacity=0.8), spots[listeners], spots[speakers]))
        if self.shows("trails") and self.selected() is None and not self.instant.phase:
            marks.append(Trails(TRAIL, self.project(trail_at(snapshot, self.instant, _MOST_TRAILS))[:, :, 0]))
        if self.shows("path"):
            marks += self._path(snapshot, spots)
        if self.shows("leaders") and snapshot.leaders is not None:
            marks.append(Arrows(Style("follows", "social", 1.5), spots[few], spots[snapshot.leaders[few]]))
        if self.shows("velocities") and swarm.velocities is not None:
            ahead = self.project(positions[few] + swarm.velocities[few])
            marks.append(Arrows(Style("velocity", "inertia", 1.5), spots[few], ahead))
        if self.shows("own-bests"):
            marks.append(
                Dots(Style("personal best", "cognitive", 11, "diamond", "rim"), self.project(swarm.own_bests[few]))
            )
        return marks

    def _path(self, snapshot: Snapshot, spots: Array) -> list[Mark]:
        selected = self.selected()
        particle = min(self.display.marked, len(spots) - 1) if selected is None else selected
        past = self.project(np.array([x[particle] for x in snapshot.trail[-_PATH_EPOCHS:]]))[:-1, 0]
        return [
            Lines.through(_PATH, np.vstack([past, spots[particle, :1]])),
            Dots(Style("", _PATH.colour, 6, "circle"), past),
            Dots(Style("", _PATH.colour, 21, "circle", "rim"), spots[particle]),
        ]

    def particle_marks(self, snapshot: Snapshot, spots: Array, positions: Array, projection: Projection) -> list[Mark]:
        style, outside = self.particle_style, self.problem.outside(positions)
        style = style._replace(size=style.size * (1 if len(spots) <= 100 else 0.8 if len(spots) <= 400 else 0.55))
        style = style._replace(opacity=0.55) if self.selected() is not None else style  # let the arrows stand out
        drawn = (np.arange(len(spots)) < _MOST_DOTS // spots.shape[1]) & ~outside
        special: list[Mark] = []
        for look, which in self.particle_looks(snapshot, positions):
            special.append(Dots(look._replace(size=look.size * style.size / PARTICLE.size), spots[drawn & which]))
            drawn &= ~which
        if (groups := snapshot.groups) is None:
            marks: list[Mark] = [Dots(style, spots[drawn])]
        else:
            colours = np.where(groups < 0, -1, groups % len(SERIES))
            marks = [Dots(style, spots[drawn & (colours < 0)])]
            for index in np.unique(colours[colours >= 0]).tolist():
                look = style._replace(label="sub-swarms, by colour", colour=SERIES[index])
                marks.append(Dots(look, spots[drawn & (colours == index)]))
        if outside.any():
            marks.append(
                Dots(self.outside_style(), _held_at_the_edge(spots[outside].reshape(-1, 2)[:_MOST_LINES], projection))
            )
        return marks + special


def _held_at_the_edge(points: Array, projection: Projection) -> Array:
    """Moves each point that is outside the picture to the picture's edge, in the direction in which it lies."""
    low, high = projection.visible()
    middle = (low + high) / 2
    with np.errstate(over="ignore"):
        beyond = (abs(points - middle) / np.maximum((high - low) / 2, 1e-300)).max(axis=1, keepdims=True)
    return middle + (points - middle) / np.maximum(1, beyond)


def put_at(position: Array, axes: list[int], point: Array) -> Array:
    """Returns a copy of the position, with the coordinates in `axes` taken from the point."""
    position = position.copy()
    position[axes] = point[: len(axes)]
    return position
