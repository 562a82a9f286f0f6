"""The part that function and cluster pictures share: particles that move through a plane."""

from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Qt

from app.charts.items import NOTHING, Arrows, Dots, Style
from app.look import theme
from app.views.display import Instant
from app.views.term_arrows import TermArrows
from app.views.view import View
from psocore.core.moves import VelocityMove
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

_MOST_DOTS = 20_000
_MOST_TRAILS = 50
_MOST_LINES = 2_000
_REACH_PIXELS = 16


class SwarmView(View):
    """Subclasses say where a position is drawn: at one spot for a function, at K spots for clusters."""

    particle_style = Style("particle", "#ffffff", 10, "o", "#14161a")
    line_colour = "#ffffff"

    def __init__(self) -> None:
        super().__init__()
        self.particles = self.dots(self.particle_style, level=10)
        self._grouped: list[Dots] = []
        self.outside = self.dots(Style("outside the bounds", "paper", 11, "t1", "alert"), level=10)
        self._old_trails = self.lines(Style("", self.line_colour, 1, opacity=0.25), level=4)
        self.trails = self.lines(Style("trail", self.line_colour, 1, opacity=0.65), level=4)
        self.links = self.lines(Style("topology link", theme.SKY, 1, opacity=0.8), level=3)
        self.leaders = self.add(Arrows(Style("follows", "#ff8fd0", 1.5)), level=5)
        self.velocities = self.add(Arrows(Style("velocity", "#ffb733", 1.5)), level=6)
        self.own_bests = self.dots(Style("personal best", theme.SKY, 9, "d", "#14161a"), level=7)
        self._ringed = self.dots(Style("", "", 20, "o", "alert"), level=11)
        self._chosen = self.dots(Style("inspected", "", 20, "o", "ink"), level=23)
        self.term_arrows = TermArrows(self, self.drawn_at)
        self.box.sigRangeChanged.connect(self._moved)
        self.box.sigResized.connect(self._moved)
        self.canvas.scene().sigMouseClicked.connect(self._clicked)

    def project(self, positions: Array) -> Array:
        """From (…, dimensions) to (…, spots, 2)."""
        raise NotImplementedError

    def shows_particles(self) -> bool:
        return True

    def drawn_at(self, positions: Array) -> Array:
        """An exploding swarm is held at a distance that Qt can still draw."""
        low, high = self.extent()
        room = 1e4 * (high - low).max()
        return np.clip(self.project(positions), low - room, high + room)

    def draw(self, snapshot: Snapshot) -> None:
        swarm, selected, moving = snapshot.swarm, self.selected(), self.shows_particles()
        for mark, visible in (
            (self.particles, moving),
            (self.outside, moving and bool(snapshot.outside.any())),
            (self.trails, moving and self.shows("trails") and selected is None),
            (self._old_trails, moving and self.shows("trails") and selected is None),
            (self.links, self.shows("links") and swarm.network is not None),
            (self.leaders, self.shows("leaders") and swarm.network is not None),
            (self.velocities, self.shows("velocities") and swarm.velocities is not None),
            (self.own_bests, self.shows("own-bests")),
            (self._chosen, selected is not None),
        ):
            mark.setVisible(visible)
        self.term_arrows.show(selected is not None and isinstance(swarm.move, VelocityMove))
        if selected is not None and isinstance(swarm.move, VelocityMove):
            self.term_arrows.draw(swarm.move, selected, self.instant)  # so that the legend finds them
        if self.own_bests.isVisible():
            self.own_bests.place(self.drawn_at(swarm.own_bests).reshape(-1, 2)[:_MOST_DOTS])
        if self.trails.isVisible():
            past = self.drawn_at(np.array([positions[:_MOST_TRAILS] for positions in snapshot.trail]))
            self._old_trails.between(past[:-2], past[1:-1])
        if snapshot.groups is not None and not self._grouped:
            looks = (self.particle_style._replace(label="", colour=colour) for colour in theme.SERIES)
            self._grouped = [self.dots(look, level=10) for look in looks]
        grouped = self.particle_style._replace(label="sub-swarms, by colour", colour=theme.ORANGE)
        self.explain(*self.further_keys(), *([grouped] if snapshot.groups is not None and moving else []))

    def further_keys(self) -> list[Style]:
        return []

    def animate(self, snapshot: Snapshot) -> None:
        swarm, selected, pixel = snapshot.swarm, self.selected(), self.pixel()
        positions = positions_at(snapshot, self.instant)
        spots = self.drawn_at(positions)
        self._place_particles(snapshot, spots, snapshot.problem.outside(positions))
        if self.trails.isVisible():
            self.trails.between(self.drawn_at(snapshot.previous_positions[:_MOST_TRAILS]), spots[:_MOST_TRAILS])
        few = slice(max(1, _MOST_LINES // spots.shape[1]))
        if self.velocities.isVisible() and swarm.velocities is not None:
            self.velocities.point(spots[few], self.drawn_at(positions[few] + swarm.velocities[few]), pixel)
        if self.leaders.isVisible() and snapshot.leaders is not None:
            self.leaders.point(spots[few], spots[snapshot.leaders[few]], pixel)
        if self.links.isVisible():
            listeners, speakers = snapshot.links(_MOST_LINES).T
            self.links.between(spots[listeners], spots[speakers])
        self._ringed.place(spots[_ringed(snapshot, self.instant)].reshape(-1, 2)[:_MOST_DOTS])
        if selected is not None:
            self._chosen.place(spots[selected])
            if isinstance(swarm.move, VelocityMove):
                self.term_arrows.draw(swarm.move, selected, self.instant)

    def _place_particles(self, snapshot: Snapshot, spots: Array, outside: Array) -> None:
        drawn = (np.arange(len(spots)) < _MOST_DOTS // spots.shape[1]) & self.shows_particles()
        colours = np.full(len(spots), -1)
        if snapshot.groups is not None:
            colours = np.where(snapshot.groups < 0, -1, snapshot.groups % len(theme.SERIES))
        for colour, dots in enumerate([self.particles, *self._grouped], -1):
            dots.place(spots[drawn & ~outside & (colours == colour)])
        low, high = self.visible()
        inset = 7 * self.pixel()  # those far away wait at the edge of the picture
        self.outside.place(np.clip(spots[drawn & outside], low + inset, high - inset) if outside.any() else NOTHING)

    def _moved(self) -> None:
        if self.snapshot is not None and self.axes:
            self.animate(self.snapshot)

    def _clicked(self, event: Any) -> None:
        if event.double():
            self.reset_zoom()
        elif self.snapshot is not None and event.button() == Qt.MouseButton.LeftButton and self.shows_particles():
            spots = self.drawn_at(positions_at(self.snapshot, self.instant))
            gaps = np.linalg.norm((spots - self.point_at(QPointF(event.scenePos()))) / self.pixel(), axis=2).min(axis=1)
            if gaps.min() <= _REACH_PIXELS:
                self.picked.emit(int(gaps.argmin()))


def positions_at(snapshot: Snapshot, instant: Instant) -> Array:
    """Where the particles are at this moment of the last move."""
    start, end, move = snapshot.previous_positions, snapshot.swarm.positions, snapshot.swarm.move
    if instant.phase is not None:
        unwalled = start + move.velocity if isinstance(move, VelocityMove) else end
        start, end = {"move": (start, unwalled), "wall": (unwalled, end)}.get(instant.phase.name, (start, start))
    if instant.fraction >= 1:
        return end
    return start + instant.fraction**2 * (3 - 2 * instant.fraction) * (end - start)


def _ringed(snapshot: Snapshot, instant: Instant) -> Array:
    """The particles that the current phase of a slow step is about."""
    move, phase = snapshot.swarm.move, instant.phase.name if instant.phase else ""
    if phase == "evaluate":
        return ~snapshot.problem.outside(snapshot.previous_positions)
    if phase == "bests" and isinstance(move, VelocityMove):
        return (move.own_bests == move.start).all(axis=1)
    if phase == "wall" and isinstance(move, VelocityMove):
        return snapshot.problem.outside(move.start + move.velocity)
    return np.zeros(len(snapshot.swarm.positions), bool)
