"""Records of how a move came about, from which the inspector shows why a particle went where it did."""

from typing import NamedTuple

import numpy as np

from psocore.support.arrays import Array, Indices


class Factors(NamedTuple):
    """Holds the numbers that were used in the PSO equation."""

    w: float
    c1: float
    c2: float
    r1: Array
    r2: Array


class Terms(NamedTuple):
    """Holds the result of a velocity rule: named vectors whose sum is the new velocity."""

    vectors: dict[str, Array]
    factors: Factors | None = None  # This is set if the first three vectors are the terms of the PSO equation.
    drawn: tuple[Array, Array] | None = None  # r1 and r2 of a rule that uses them in another way

    @property
    def random_numbers(self) -> tuple[Array, Array] | None:
        """Returns r1 and r2, if the rule has them.

        A rule that adds a term to the PSO equation sets the factors itself.
        """
        return (self.factors.r1, self.factors.r2) if self.factors and len(self.vectors) == 3 else self.drawn

    def total(self) -> Array:
        vectors = iter(self.vectors.values())
        total = next(vectors) + next(vectors, 0)
        for vector in vectors:
            total += vector
        return total


class Term(NamedTuple):
    """Holds one term of one particle's move. If it has `factors`, `vector` is their product."""

    name: str
    vector: Array
    factors: tuple[tuple[str, float | Array], ...] = ()


class VelocityMove(NamedTuple):
    """Records a move through continuous space."""

    start: Array
    start_velocity: Array
    own_bests: Array  # p and g as they were when the move was made
    neighbourhood_bests: Array
    leaders: Indices | None  # This is the particle whose personal best p served as g, if there is one.
    terms: Terms
    velocity: Array  # after the speed limit
    after_wall: Array
    end: Array  # This is the position after any further adjustment by the method.
    adjustment: str  # This is the name of that adjustment.
    guide: str = "neighbourhood best g"  # what g is called

    def terms_of(self, i: int) -> list[Term]:
        """Returns the rule's terms for particle i, and then any corrections. Together they add up to its whole move."""
        factors = self._factors_of(i)
        terms = [Term(name, vectors[i], factors.get(name, ())) for name, vectors in self.terms.vectors.items()]
        return terms + [Term(name, vector) for name, vector in self.corrections(i).items() if vector.any()]

    def corrections(self, rows: int | slice = slice(None)) -> dict[str, Array]:
        """Returns the vectors that were added to the sum of the terms to give the new position, by cause."""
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
    """Records a move between tours.

    Each particle has rows (city, city, origin). A row with a negative origin is unused.

    A swap exchanges the two cities. A reversal turns round the stretch that leads from the first to the second.
    """

    steps: Indices
    leaders: Indices
    operation: str  # what one row does: "swap" or "reversal"
    origins: tuple[str, ...]


class BitMove(NamedTuple):
    """Records a move between strings of bits. The velocity sets the probability that each bit is 1."""

    leaders: Indices
    flipped: Indices  # This counts the bits that each particle flipped.


Move = VelocityMove | TourMove | BitMove


def blank_steps(particles: int, rows: int) -> Indices:
    return np.full((particles, rows, 3), -1, np.int32)
