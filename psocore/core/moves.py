"""Records of how a move came about, from which the inspector shows why a particle went where it did."""

from typing import NamedTuple

import numpy as np

from psocore.support.arrays import Array, Indices


class Factors(NamedTuple):
    """The numbers that went into the PSO equation."""

    w: float
    c1: float
    c2: float
    r1: Array
    r2: Array


class Terms(NamedTuple):
    """What a velocity rule gives: the named vectors whose sum is the new velocity."""

    vectors: dict[str, Array]
    factors: Factors | None = None  # where the first three are those of the PSO equation
    drawn: tuple[Array, Array] | None = None  # r1 and r2 of a rule that uses them in another way

    @property
    def random_numbers(self) -> tuple[Array, Array] | None:
        """r1 and r2, if the rule has them. One that adds a term to the PSO equation sets those factors itself."""
        return (self.factors.r1, self.factors.r2) if self.factors and len(self.vectors) == 3 else self.drawn

    def total(self) -> Array:
        vectors = iter(self.vectors.values())
        total = next(vectors) + next(vectors, 0)
        for vector in vectors:
            total += vector
        return total


class Term(NamedTuple):
    """One part of one particle's move: `vector` is the product of the `factors`, where it has any."""

    name: str
    vector: Array
    factors: tuple[tuple[str, float | Array], ...] = ()


class VelocityMove(NamedTuple):
    """A move through continuous space."""

    start: Array
    start_velocity: Array
    own_bests: Array  # p and g as they were when the move was made
    neighbourhood_bests: Array
    leaders: Indices | None  # whose personal best g is, if it is any one's
    terms: Terms
    velocity: Array  # after the speed limit
    after_wall: Array
    end: Array  # after whatever else the method does
    adjustment: str  # what that is called
    guide: str = "neighbourhood best g"  # what g is called

    def terms_of(self, i: int) -> list[Term]:
        """The rule's terms for particle i, then any corrections. Head to tail they lead from its start to its end."""
        factors = self._factors_of(i)
        terms = [Term(name, vectors[i], factors.get(name, ())) for name, vectors in self.terms.vectors.items()]
        return terms + [Term(name, vector) for name, vector in self.corrections(i).items() if vector.any()]

    def corrections(self, rows: int | slice = slice(None)) -> dict[str, Array]:
        """What was added to the sum of the terms on the way to the new position, by its cause."""
        total = Terms({name: vectors[rows] for name, vectors in self.terms.vectors.items()}).total()
        corrections = {
            "speed limit": self.velocity[rows] - total,
            "wall": self.after_wall[rows] - (self.start[rows] + self.velocity[rows]),
        }
        return corrections | ({self.adjustment: self.end[rows] - self.after_wall[rows]} if self.adjustment else {})

    def _factors_of(self, i: int) -> dict[str, tuple[tuple[str, float | Array], ...]]:
        if self.terms.factors is None:
            return {}
        w, c1, c2, r1, r2 = self.terms.factors
        return {
            "inertia": (("w", w), ("v", self.start_velocity[i])),
            "cognitive": (("c1", c1), ("r1", r1[i]), ("(p − x)", self.own_bests[i] - self.start[i])),
            "social": (("c2", c2), ("r2", r2[i]), ("(g − x)", self.neighbourhood_bests[i] - self.start[i])),
        }


class TourMove(NamedTuple):
    """A move among tours. Each particle has rows (city, city, origin); a negative origin is a free row.

    A swap exchanges the two cities. A reversal turns round the stretch that leads from the first to the second.
    """

    steps: Indices
    leaders: Indices
    operation: str  # what one row does: "swap" or "reversal"
    origins: tuple[str, ...]


class BitMove(NamedTuple):
    """A move among strings of bits: the velocity sets the chance that each is 1."""

    leaders: Indices
    flipped: Indices  # how many of each particle's bits


Move = VelocityMove | TourMove | BitMove


def blank_steps(particles: int, rows: int) -> Indices:
    return np.full((particles, rows, 3), -1, np.int32)
