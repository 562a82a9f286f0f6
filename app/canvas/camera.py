"""The camera holds the part of the plane that is in view. Canvases that share a camera zoom together."""

import time

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from app.canvas.projection import Box
from psocore.support.arrays import Array

_WIDEST = 1e4  # The view can be at most this many times as wide as the whole picture.
_EASING_SECONDS = 0.25


class Camera(QObject):
    moved = Signal()
    taken_over = Signal()  # the user has moved it by hand

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.box: Box | None = None  # None means that the whole picture is in view.
        # The box that the camera glides to, and the box of the whole picture.
        self._goal: tuple[Box | None, Box] | None = None
        self._last_tick = 0.0
        self._timer = QTimer(self, interval=16)
        self._timer.timeout.connect(self._ease)

    @property
    def gliding(self) -> bool:
        return self._timer.isActive()

    def look_at(self, box: Box | None) -> None:
        self._timer.stop()
        self.box, self._goal = box, None
        self.moved.emit()

    def zoom(self, factor: float, whole: Box, about: Array | None = None) -> None:
        low, high = self.box or whole
        about = (low + high) / 2 if about is None else about
        spans = (high - low) / factor
        if (spans > _least_spans(about)).all() and (spans < _WIDEST * (whole[1] - whole[0])).any():
            self.taken_over.emit()
            self.look_at((about + (low - about) / factor, about + (high - about) / factor))

    def pan(self, shift: Array, whole: Box) -> None:
        low, high = self.box or whole
        self.taken_over.emit()
        self.look_at((low + shift, high + shift))

    def follow(self, swarm: Box, whole: Box) -> None:
        """Glides until `swarm` fills a good part of the view.

        If it does already, the camera stays, to be easier to watch.
        """
        sizes, middle = whole[1] - whole[0], (swarm[0] + swarm[1]) / 2
        share = max(float(((swarm[1] - swarm[0]) / sizes).max()), float((100 * _least_spans(middle) / sizes).max()))
        low, high = (self._goal[0] if self._goal else self.box) or whole
        shown = float(((high - low) / sizes).max())
        if share > 0.2 * shown and (low <= swarm[0]).all() and (swarm[1] <= high).all():
            return
        goal = (middle - share * sizes, middle + share * sizes) if share < 0.4 else None
        if goal is not None or self.box is not None:
            self._goal = goal, whole
            if not self.gliding:
                self._last_tick = time.perf_counter()
                self._timer.start()

    def _ease(self) -> None:
        """Moves one step toward the goal.

        Sizes change by a ratio, so that each tenfold zoom takes equally long.
        """
        assert self._goal is not None
        goal, whole = self._goal
        (low, high), (goal_low, goal_high) = self.box or whole, goal or whole
        last, self._last_tick = self._last_tick, time.perf_counter()
        share = 1 - np.exp((last - self._last_tick) / _EASING_SECONDS)
        spans, goal_spans, shift = high - low, goal_high - goal_low, (goal_low + goal_high - low - high) / 2
        if (abs(np.log(spans / goal_spans)) < 0.02).all() and (abs(shift) < 0.01 * spans).all():
            self.look_at(goal)
            return
        next_spans = spans * (goal_spans / spans) ** share
        if (spans > goal_spans).any():  # zooming in, the goal must not slip out of view
            share = np.maximum(share, 1 - next_spans / spans)
        middle = (low + high) / 2 + share * shift
        self.box = middle - next_spans / 2, middle + next_spans / 2
        self.moved.emit()


def _least_spans(near: Array) -> Array:
    """Returns the smallest size of the view near this point. In a smaller view, floats would have too few digits."""
    return 1e-13 * abs(near) + 1e-140
