"""Boundary handling: what happens to the coordinates of a particle that leaves the bounds.

The absorbing, reflecting and invisible walls are Robinson and Rahmat-Samii's (2004); the damping wall is
Huang and Mohan's (2005), and the two invisible hybrids are Xu and Rahmat-Samii's (2007).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from psocore.core.parameters import Choice, Parameter
from psocore.core.problem import BoxProblem
from psocore.core.streams import uniform_at
from psocore.support.arrays import Array, Indices, Mask

Placement = Callable[[Array, Mask, BoxProblem, Generator], Array]
Rebound = Callable[[Array, Indices, Generator], Array]  # the new values at those places of the flattened v


def _on_the_bound(x: Array, beyond: Mask, box: BoxProblem, rng: Generator) -> Array:
    return box.clip(x)


def _anywhere(x: Array, beyond: Mask, box: BoxProblem, rng: Generator) -> Array:
    drawing, shares = np.broadcast_to(beyond.any(axis=(-2, -1), keepdims=True), x.shape), np.zeros(x.shape)
    # A whole swarm draws numbers if any of its particles needs one.
    shares[drawing] = uniform_at(rng, np.flatnonzero(drawing), x.shape)
    return np.where(beyond, box.clip(box.low + box.widths * shares), x)


def _reverse(v: Array, turned: Indices, rng: Generator) -> Array:
    return -v.take(turned)


def _damp(v: Array, turned: Indices, rng: Generator) -> Array:
    return -uniform_at(rng, turned, v.shape) * v.take(turned)


class Moved(NamedTuple):
    """Holds the particles after a move, before they are evaluated."""

    x: Array
    v: Array
    outside: Mask | None = None  # the particles left out of bounds, if there are any

    def with_particles(self, rows: Indices, x: Array, v: Array) -> "Moved":
        """Returns a copy in which some particles have other positions inside the bounds, and other velocities."""
        moved = Moved(self.x.copy(), self.v.copy(), None if self.outside is None else self.outside.copy())
        moved.x[..., rows, :], moved.v[..., rows, :] = x, v
        if moved.outside is not None:
            moved.outside[..., rows] = False
        return moved


class Wall(NamedTuple):
    help: str
    place: Placement | None  # None: the particle stays outside, and is not evaluated there
    rebound: Rebound | None  # None: it keeps its velocity

    def apply(self, x: Array, v: Array, box: BoxProblem, rng: Generator) -> Moved:
        beyond = box.beyond(x)
        if not np.count_nonzero(beyond):
            return Moved(x, v)
        if self.rebound:
            places = beyond.ravel().nonzero()[0]
            turned = places if self.place else places[((x > box.high) == (v > 0)).take(places)]
            v = v.copy()
            v.put(turned, self.rebound(v, turned, rng))
        if self.place:
            return Moved(self.place(x, beyond, box, rng), v)
        outside = np.zeros(x.shape[:-1], bool)
        outside.put(beyond.ravel().nonzero()[0] // x.shape[-1], True)  # several times as quick as beyond.any(axis=-1)
        return Moved(x, v, outside)


WALLS = {
    "invisible": Wall("A particle flies on outside and is not evaluated, until p and g pull it back.", None, None),
    "invisible-reflecting": Wall(
        "Like the invisible wall, but a particle that moves outward turns round.", None, _reverse
    ),
    "invisible-damping": Wall(
        "Like the invisible wall, but a particle that moves outward turns and slows.", None, _damp
    ),
    "absorbing": Wall("A particle stops on the bound.", _on_the_bound, lambda v, turned, rng: 0 * v.take(turned)),
    "reflecting": Wall("A particle is put on the bound and bounces back at full speed.", _on_the_bound, _reverse),
    "damping": Wall("A particle is put on the bound and bounces back, slowed at random.", _on_the_bound, _damp),
    "clamp": Wall("A particle is put on the bound and keeps pushing against it.", _on_the_bound, None),
    "random": Wall("A coordinate that is outside gets a random value inside the bounds.", _anywhere, None),
    "half-reflecting": Wall(
        "SPSO 2011's wall: bounce back at half speed.", _on_the_bound, lambda v, turned, rng: -v.take(turned) / 2
    ),
}
WALL = Parameter(
    "wall", "invisible", "Wall", Choice(WALLS), "What happens to a particle that leaves the bounds.", live=True
)
