"""Tools that act on particles."""

from typing import Any

import numpy as np

from app.tools.tool import BRUSH_PIXELS, Tool, ToolContext
from psocore.core.touch import Place, Scatter
from psocore.support.arrays import Array


class Inspect(Tool[Any]):
    """Selects the particle that is clicked. Away from the particles, a drag pans and the view handles a click."""

    title, icon = "Pick", "pick"
    help = "Choose a particle to see why it moves."

    def press(self) -> bool:
        projection = self.context.canvas.projection
        if changes := self.view.choice_at(self.point, projection):
            self.context.show(changes)
            return False
        self.picked = self.view.particle_at(self.point, projection)
        return self.picked is not None

    def release(self) -> None:
        if not self.has_moved and self.picked:
            self.context.show({"selected": self.picked[0], "part": self.picked[1]})


class PickAnswer(Inspect):
    help = "Point at a particle in the strip to see it large. Click it to see why it moves."


class PickRow(Inspect):
    help = "Each row is a particle. Click one to see its sack."


class Pick(Inspect):
    help = "Click a particle to see why it moves, or drag it somewhere else."
    _placed_at: int | None = None  # the epoch at which it was last put down

    def moved(self) -> None:
        if (snapshot := self.view.snapshot) and self.picked:
            particle, part = self.picked
            position = self.view.dragged_to(snapshot.swarm.positions[particle], np.array(self.tidy(self.point)), part)
            if position is not None:
                self.context.touch(
                    Place(particle, self.view.problem.clip(position).tolist(), forget=snapshot.epoch == 0 or None)
                )
                self._placed_at = snapshot.epoch

    def linger(self) -> None:
        """Puts the particle back under the mouse in each epoch, while the other particles move on."""
        if self._placed_at is not None and self.view.snapshot.epoch != self._placed_at:
            self.moved()


class PickLine(Pick):
    help = "Click a line to see why that particle moves, or drag it along a strip."


class PickTradeOff(Pick):
    help = "Click a coloured point in either picture to find it in the other, or a particle to see why it moves."


class ScatterAll(Tool[Any]):
    title, icon = "Scatter", "scatter"
    help = "Click the picture to restart every particle. The best found so far is kept."

    def release(self) -> None:
        if not self.has_moved:
            self.context.touch_all(Scatter())


class ScatterBrush(ScatterAll):
    help = "Click to scatter the whole swarm, or drag the brush over a part of it."
    has_brush = True

    def __init__(self, context: ToolContext, point: Array) -> None:
        super().__init__(context, point)
        self._done: set[int] = set()  # Each particle is scattered only once, even if it lands under the brush again.

    def moved(self) -> None:
        under = (
            set(np.flatnonzero(self.pixels_from(self.view.spots()).min(axis=1) <= BRUSH_PIXELS).tolist()) - self._done
        )
        if under:
            self._done |= under
            self.context.touch(Scatter(sorted(under)))
