"""Records of how a move came about, from which the inspector shows why a particle went where it did."""

from typing import NamedTuple

import numpy as np

from psocore.methods.pso.rules import Forces
from psocore.support.arrays import Array, Indices


class Term(NamedTuple):
    """One part of a particle's move: `vector` is the product of the `factors`, where it has any."""

    name: str
    vector: Array
    factors: tuple[tuple[str, float | Array], ...] = ()


class VelocityMove(NamedTuple):
    """A move through continuous space."""

    start: Array
    start_velocity: Array
    own_bests: Array  # p and g as they were when the move was made
    neighbourhood_bests: Array
    leaders: Indices
    forces: Forces
    velocity: Array  # after the speed limit
    after_wall: Array  # after the wall
    end: Array  # after whatever else the method does
    afterwards: str  # what that is called

    def terms(self, i: int) -> list[Term]:
        """The parts of particle i's move. Laid head to tail they lead from its start to its end."""
        forces, x = self.forces, self.start[i]
        w, c1, c2 = forces.weights
        terms = [
            Term("inertia", forces.inertia[i], (("w", w), ("v", self.start_velocity[i]))),
            Term(
                "cognitive", forces.cognitive[i], (("c1", c1), ("r1", forces.r1[i]), ("(p − x)", self.own_bests[i] - x))
            ),
            Term(
                "social",
                forces.social[i],
                (("c2", c2), ("r2", forces.r2[i]), ("(g − x)", self.neighbourhood_bests[i] - x)),
            ),
        ]
        if forces.scatter is not None:
            terms.append(Term("scatter", forces.scatter[i]))
        corrections = [
            Term("speed limit", self.velocity[i] - sum(term.vector for term in terms)),
            Term("wall", self.after_wall[i] - (x + self.velocity[i])),
            Term(self.afterwards, self.end[i] - self.after_wall[i]),
        ]
        return terms + [term for term in corrections if term.vector.any()]


class TourMove(NamedTuple):
    """A move among tours. Each particle has rows (city, city, origin); a negative origin is a free row."""

    steps: Indices
    leaders: Indices
    operation: str  # what one row does: "swap" or "reversal"
    origins: tuple[str, ...]

    def by_origin(self, particle: int) -> dict[str, Indices]:
        steps = self.steps[particle]
        return {name: steps[steps[:, 2] == origin, :2] for origin, name in enumerate(self.origins)}


def blank_steps(particles: int, rows: int) -> Indices:
    return np.full((particles, rows, 3), -1, np.int32)
