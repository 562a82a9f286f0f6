"""The base class of every view of a run."""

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
    """Draws a run. Until it is given a snapshot, it draws only the problem."""

    key_changed = Signal()  # The legend has changed without a new snapshot, as when a landscape arrives.
    asked = Signal(object)  # Carries the changes of the display that the view asks for.

    is_touchable = True
    part_name = ""  # The noun for one part of a particle, if the view draws the arrows of one part at a time.
    has_axes = True  # Whether it shows two variables that the user chooses.
    own_widget: QWidget | None = None  # Set by a view that is not drawn on a canvas.

    def __init__(self, problem: P, display: Display, colours: Colours) -> None:
        super().__init__(colours)
        # The tools change `problem`. `start_problem` stays the same, and decides which area is in view.
        self.start_problem = self.problem = problem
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
        """Returns whether a slow step has gone on to another phase, or has moved the particles further."""
        return instant.phase != self.instant.phase or (
            instant.phase_name in ("move", "wall") and instant != self.instant
        )

    def borrow(self, on_screen: RunView[P]) -> None:
        """Copies from the view on screen whatever is slow to compute, so that an export can use it."""

    def marks(self, projection: Projection) -> list[Mark]:
        pointer = self.display.pointer
        if (
            pointer is None
            or (place := self.landmark(pointer.at) if isinstance(pointer.at, str) else pointer.at) is None
        ):
            return []
        return [Tag(Style("", "agreed", 20), pointer.text, np.array(place), -1 - 1j, bold=True, pointing=True)]

    def landmark(self, name: str) -> Array | None:
        """Returns where "best", "optimum" or "particle" is drawn, or None if it is not drawn."""
        return None

    def spots(self) -> Array:
        """Returns where the particles are drawn now, with the shape (particles, spots, 2). It may be empty."""
        return np.empty((0, 1, 2))

    def particle_at(self, point: Array, projection: Projection) -> tuple[int, int] | None:
        """Returns the particle near the mouse and the index of its nearest spot, or None if no particle is near."""
        with np.errstate(over="ignore"):
            gaps = np.hypot(*np.moveaxis((self.spots() - point) / projection.pixel, -1, 0))
        if gaps.min(initial=np.inf) > _REACH_PIXELS:
            return None
        return divmod(int(gaps.argmin()), gaps.shape[1])

    def dragged_to(self, position: Array, point: Array, part: int) -> Array | None:
        """Returns a particle's position after its spot is dragged to this point, or None if it cannot be dragged."""
        return None

    def click_beside_particles(self, point: Array, projection: Projection) -> None:
        """Handles a click that hit no particle and was not a drag."""

    def choice_at(self, point: Array, projection: Projection) -> dict[str, Any]:
        """Returns the changes of the display that a click here asks for, if it hits something other than a particle."""
        return {}

    def part_count(self) -> int:
        return 1

    def part(self) -> int:
        return min(self.display.part, self.part_count() - 1)

    def drawn_coordinates(self) -> dict[int, str]:
        """Returns the indices and names of the coordinates that the inspected particle's arrows show."""
        names = self.problem.axes
        return {axis: names[axis] for axis in self.display.axes if 0 <= axis < len(names)}

    def swarm_box(self) -> Box | None:
        """Returns the box that Follow keeps in view, or None if this view cannot follow the swarm."""
        return None

    def colour_scale(self) -> ColourScale | None:
        return None

    def key(self, projection: Projection) -> Key:
        return Key.of(
            [mark.style for mark in (*self.marks(projection), *self.backdrop(projection))], self.colour_scale()
        )

    def hint(self) -> str:
        """Returns a hint on what the user can do in this view, besides using the current tool."""
        return ""

    def remark(self) -> str:
        """Returns a note that helps the user to read the picture correctly."""
        return ""

    def shows(self, overlay: str) -> bool:
        return overlay in self.display.overlays

    def selected(self) -> int | None:
        if self.snapshot is None or self.display.selected is None:
            return None
        return min(self.display.selected, len(self.snapshot.swarm.positions) - 1)
