"""The base view for problems where a position stands for something drawable: a tour, a clustering or a path."""

from typing import Generic, TypeVar

from PySide6.QtCore import QRectF, Signal

from app.canvas.boxes import Inset, TextBox
from app.canvas.marks import Mark
from app.canvas.projection import Projection
from app.canvas.style import Style
from app.look import theme
from app.model.shown_swarm import IN_FULL, ShownSwarm, member_of
from app.views.run_view import RunView
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

P = TypeVar("P", bound=Problem)


class AnswerView(RunView[P], Generic[P]):
    """Draws one position large: that of the particle under the mouse, or else the inspected one, or else the best.

    A subclass draws `shown_position` in its backdrop and implements `tile_marks`, which the strip of particles uses.
    """

    tiles_changed = Signal()  # Emitted when the tiles change without a new snapshot.

    answer = "answer"  # The noun for one position, as in "each particle is a whole tour".
    tile_note = ""  # a sentence about the colours of the tiles
    pointed: int | None = None

    def tile_marks(self, particle: int, pixels: int) -> list[Mark]:
        """Returns the marks of a small picture of the particle's answer. The picture is `pixels` screen pixels wide."""
        raise NotImplementedError

    def want_tiles(self, particles: range) -> None:
        """Is called before these tiles are painted, so that a view can compute them in the background."""

    @property
    def drawn_swarm(self) -> ShownSwarm | None:
        """Returns the swarm that the pictures show. If they are made in the background, it may be an older swarm."""
        return self.swarm

    def tile(self, particle: int, rect: QRectF, pixel_ratio: float) -> Inset:
        marks, scale = self.tile_marks(particle, round(rect.width() * pixel_ratio)), max(1, rect.width() / 70)
        return Inset(Style("", "", round(scale, 1)), rect, marks, self.whole(), self.equal_axes, self.stretch)

    def point_at(self, particle: int | None) -> None:
        if particle != self.pointed and self.snapshot:
            self.pointed = particle
            self.prepare(self.snapshot)
            self.changed.emit()
            self.key_changed.emit()

    def prepare(self, snapshot: Snapshot) -> None:
        self.backdrop_version += 1

    def selected(self) -> int | None:
        """Returns the inspected particle, or None while the mouse points at another particle."""
        selected = super().selected()
        return selected if self.pointed in (None, selected) else None

    def shown_particle(self) -> int | None:
        particle = self.selected() if self.pointed is None else self.pointed
        swarm = self.drawn_swarm
        return particle if swarm and particle is not None and particle < len(swarm.positions) else None

    def shown_position(self) -> Array | None:
        swarm, particle = self.drawn_swarm, self.shown_particle()
        return swarm and (swarm.best if particle is None else swarm.positions[particle])

    def title(self) -> str:
        swarm, particle = self.drawn_swarm, self.shown_particle()
        if swarm is None or self.snapshot is None:
            return ""
        if particle is None:
            return f"The best {self.answer} so far"
        cost = swarm.cost_text(particle)
        return f"{self.name_of_particle(particle)}: {IN_FULL.get(cost, f'{self.problem.cost_label.lower()} {cost}')}"

    def name_of_particle(self, particle: int) -> str:
        assert self.snapshot is not None
        return f"{member_of(self.snapshot).capitalize()} {particle + 1}"

    def margins(self, area: QRectF) -> tuple[float, float, float]:
        left, top, bottom = super().margins(area)
        return left, top + theme.px(20 * self._title_size(area.width())), bottom

    def marks(self, projection: Projection) -> list[Mark]:
        plot = projection.rect
        size, top = self._title_size(plot.width()), max(plot.top(), projection.rect_of(self.whole()).top())
        place = QRectF(
            plot.left(), min(top, plot.center().y()) - theme.px(23 * size), plot.width(), theme.px(20 * size)
        )
        colour = "faint" if self.shown_particle() is None else "ink"
        return [*super().marks(projection), TextBox(Style("", colour, size), self.title(), place, bold=colour == "ink")]

    def _title_size(self, width: float) -> float:
        return min(1.7, max(1, width / theme.px(520))) if self.is_slide else 1
