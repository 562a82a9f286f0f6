"""Tools that act on particles."""

from typing import Any

import numpy as np

from app.tools.tool import BRUSH_PIXELS, Tool, ToolContext
from app.views.function_view import FunctionView
from app.views.swarm_view import SwarmView
from psocore.core.touch import Place, Scatter
from psocore.support.arrays import Array

_REACH_PIXELS = 16


class Inspect(Tool[SwarmView[Any]]):
    title, icon = "Pick", "pick"
    help = "Click one of the small crosses to see why that particle moves as it does."

    def press(self) -> bool:
        gaps = self.pixels_from(self.view.spots()).min(axis=1)
        self.particle = int(gaps.argmin()) if len(gaps) else 0
        return self.view.shows_particles() and gaps.min(initial=np.inf) <= _REACH_PIXELS

    def release(self) -> None:
        if not self.has_moved:
            self.context.inspect(self.particle)


class PickRow(Inspect):
    help = "Each row is a particle. Click one to see its sack."


class Pick(Inspect):
    help = "Click a particle to see why it moves, or drag it somewhere else."
    view: FunctionView

    def moved(self) -> None:
        if self.view.snapshot and self.view.axes:
            position = self.view.snapshot.swarm.positions[self.particle].copy()
            position[self.view.axes] = self.tidy(self.point)[: len(self.view.axes)]
            self.context.touch(Place(self.particle, self.view.problem.clip(position).tolist()))
            self._placed_at = self.view.snapshot.epoch

    def linger(self) -> None:
        """It stays in the hand while the others fly on."""
        if self.has_moved and self.view.axes and self.view.snapshot and self.view.snapshot.epoch != self._placed_at:
            self.moved()


class PickTradeOff(Pick):
    help = "Click a coloured point in either picture to find it in the other, or a particle to see why it moves."

    def press(self) -> bool:
        if changes := self.view.choice_at(self.point, self.context.canvas.projection):
            self.context.show(changes)
            return False
        return super().press()


class ScatterAll(Tool[Any]):
    title, icon = "Scatter", "scatter"
    help = "Click the picture to start every particle afresh. The best found so far is kept."

    def release(self) -> None:
        if not self.has_moved:
            self.context.touch_all(Scatter())


class ScatterBrush(ScatterAll):
    help = "Click to scatter the whole swarm, or drag the brush over a part of it."
    has_brush = True

    def __init__(self, context: ToolContext, point: Array) -> None:
        super().__init__(context, point)
        self._done: set[int] = set()  # one that lands under the brush again is left there

    def moved(self) -> None:
        under = (
            set(np.flatnonzero(self.pixels_from(self.view.spots()).min(axis=1) <= BRUSH_PIXELS).tolist()) - self._done
        )
        if under:
            self._done |= under
            self.context.touch(Scatter(sorted(under)))
