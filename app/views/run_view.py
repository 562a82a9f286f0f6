"""What every picture of a run can do."""

from __future__ import annotations

from typing import Any, Generic, TypeVar

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.canvas.labels import Tag
from app.canvas.legend import ColourScale, Key
from app.canvas.marks import Mark
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.canvas.view import View
from app.look.colours import Colours
from app.model.display import Display, Instant
from app.model.shown_swarm import ShownSwarm
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

P = TypeVar("P", bound=Problem)

_REACH_PIXELS = 16


class RunView(View, Generic[P]):
    """Until it is given a snapshot, it draws the problem alone."""

    key_changed = Signal()  # with no new snapshot, as when a landscape arrives
    asked = Signal(object)  # for these changes of the display

    is_touchable = True
    part_name = ""  # what it calls the parts of a particle, where it draws the arrows of one at a time
    has_axes = True  # it shows the two variables that the user chooses
    own_widget: QWidget | None = None  # where it is not drawn on a canvas

    def __init__(self, problem: P, display: Display, colours: Colours) -> None:
        super().__init__(colours)
        self.start_problem = self.problem = problem  # touches alter the second; the first decides what is in view
        self.display, self.instant = display, Instant()
        self.snapshot: Snapshot | None = None
        self.preview: Snapshot | None = None  # the next epoch, while the inspector looks ahead
        self.swarm: ShownSwarm | None = None

    def present(self, snapshot: Snapshot, display: Display, instant: Instant, preview: Snapshot | None = None) -> None:
        is_new = snapshot is not self.snapshot or display is not self.display or self._is_other_instant(instant)
        if self.swarm is None or snapshot is not self.snapshot or instant.phase or self.instant.phase:
            self.swarm = ShownSwarm.of(snapshot, instant)
        if display is not self.display or preview is not self.preview or snapshot.problem is not self.problem:
            self.backdrop_version += 1
        self.problem = snapshot.problem  # type: ignore[assignment]
        self.snapshot, self.display, self.instant, self.preview = snapshot, display, instant, preview
        self.is_slide = display.is_slide
        if is_new:
            self.prepare(snapshot)
        self.changed.emit()

    def prepare(self, snapshot: Snapshot) -> None:
        """Work out what stays the same until the `swarm` changes."""

    def _is_other_instant(self, instant: Instant) -> bool:
        """Whether a slow step has gone on to another phase, or has moved the particles further."""
        return instant.phase != self.instant.phase or (
            instant.phase_name in ("move", "wall") and instant != self.instant
        )

    def borrow(self, on_screen: RunView[P]) -> None:
        """For an export: take over what another view of the run has that is slow to make."""

    def marks(self, projection: Projection) -> list[Mark]:
        pointer = self.display.pointer
        if (
            pointer is None
            or (place := self.landmark(pointer.at) if isinstance(pointer.at, str) else pointer.at) is None
        ):
            return []
        return [Tag(Style("", "agreed", 20), pointer.text, np.array(place), -1 - 1j, bold=True, pointing=True)]

    def landmark(self, name: str) -> Array | None:
        """Where "best", "optimum" or "particle" is drawn, if it is."""
        return None

    def spots(self) -> Array:
        """Where the particles are drawn at this instant: (particles, spots, 2). Some views draw none."""
        return np.empty((0, 1, 2))

    def particle_at(self, point: Array, projection: Projection) -> tuple[int, int] | None:
        """The particle within reach of the mouse, and which of its spots is nearest."""
        with np.errstate(over="ignore"):
            gaps = np.hypot(*np.moveaxis((self.spots() - point) / projection.pixel, -1, 0))
        if gaps.min(initial=np.inf) > _REACH_PIXELS:
            return None
        return divmod(int(gaps.argmin()), gaps.shape[1])

    def dragged_to(self, position: Array, point: Array, part: int) -> Array | None:
        """The position of a particle whose spot is put down at this point, if it can be."""
        return None

    def click_beside_particles(self, point: Array, projection: Projection) -> None:
        """A click that hit no particle, and was no drag."""

    def choice_at(self, point: Array, projection: Projection) -> dict[str, Any]:
        """The changes of the display that a click there asks for, if it is on something else than a particle."""
        return {}

    def part_count(self) -> int:
        return 1

    def part(self) -> int:
        return min(self.display.part, self.part_count() - 1)

    def drawn_coordinates(self) -> dict[int, str]:
        """The coordinates of a position that the inspected particle's arrows show, with their names."""
        names = self.problem.axes
        return {axis: names[axis] for axis in self.display.axes if 0 <= axis < len(names)}

    def swarm_box(self) -> Box | None:
        """What Follow keeps in view."""
        return None

    def colour_scale(self) -> ColourScale | None:
        return None

    def key(self, projection: Projection) -> Key:
        return Key.of(
            [mark.style for mark in (*self.marks(projection), *self.backdrop(projection))], self.colour_scale()
        )

    def hint(self) -> str:
        """What can be done with it, apart from what the tool in hand does."""
        return ""

    def remark(self) -> str:
        """What a reader must know so as not to misread the picture."""
        return ""

    def shows(self, overlay: str) -> bool:
        return overlay in self.display.overlays

    def selected(self) -> int | None:
        if self.snapshot is None or self.display.selected is None:
            return None
        return min(self.display.selected, len(self.snapshot.swarm.positions) - 1)
