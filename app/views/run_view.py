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
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array

P = TypeVar("P", bound=Problem)


class RunView(View, Generic[P]):
    """Until it is given a snapshot, it draws the problem alone."""

    key_changed = Signal()  # with no new snapshot, as when a landscape arrives

    is_touchable = True
    has_axes = True  # it shows the two variables that the user chooses
    own_widget: QWidget | None = None  # where it is not drawn on a canvas

    def __init__(self, problem: P, display: Display, colours: Colours) -> None:
        super().__init__(colours)
        self.start_problem = self.problem = problem  # touches alter the second; the first decides what is in view
        self.display, self.instant = display, Instant()
        self.snapshot: Snapshot | None = None
        self.preview: Snapshot | None = None  # the next epoch, while the inspector looks ahead

    def present(self, snapshot: Snapshot, display: Display, instant: Instant, preview: Snapshot | None = None) -> None:
        is_new = snapshot is not self.snapshot or display is not self.display
        if display is not self.display or snapshot.problem is not self.problem:
            self.backdrop_version += 1
        self.problem = snapshot.problem  # type: ignore[assignment]
        self.snapshot, self.display, self.instant, self.preview = snapshot, display, instant, preview
        self.is_slide = display.is_slide
        if is_new:
            self.prepare(snapshot)
        self.changed.emit()

    def prepare(self, snapshot: Snapshot) -> None:
        """Work out what stays the same from one epoch to the next."""

    def borrow(self, on_screen: RunView[P]) -> None:
        """For an export: take over what another view of the run has that is slow to make."""

    def marks(self, projection: Projection) -> list[Mark]:
        pointer = self.display.pointer
        if (
            pointer is None
            or (place := self.landmark(pointer.at) if isinstance(pointer.at, str) else pointer.at) is None
        ):
            return []
        return [Tag(Style("", "agreed", 46), pointer.text, np.array(place), -1 - 1j, bold=True, pointing=True)]

    def landmark(self, name: str) -> Array | None:
        """Where "best", "optimum" or "particle" is drawn, if it is."""
        return None

    def choice_at(self, point: Array, projection: Projection) -> dict[str, Any]:
        """The changes of the display that a click there asks for, if it is on something else than a particle."""
        return {}

    def swarm_box(self) -> Box | None:
        """What Follow keeps in view."""
        return None

    def colour_scale(self) -> ColourScale | None:
        return None

    def key(self, projection: Projection) -> Key:
        return Key.of(
            [mark.style for mark in (*self.marks(projection), *self.backdrop(projection))], self.colour_scale()
        )

    def remark(self) -> str:
        """What a reader must know so as not to misread the picture."""
        return ""

    def shows(self, overlay: str) -> bool:
        return overlay in self.display.overlays

    def selected(self) -> int | None:
        if self.snapshot is None or self.display.selected is None:
            return None
        return min(self.display.selected, len(self.snapshot.swarm.positions) - 1)
