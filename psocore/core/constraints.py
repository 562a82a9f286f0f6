"""Constraints: how far points miss them, and how such points are ranked.

The feasibility rule is Deb's (2000): a feasible point beats an infeasible one, two feasible points compare by cost,
and two infeasible ones by violation. Ranking infeasible points above every cost says just that in one number,
so each method follows the rule by comparing as it always does.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from psocore.core.parameters import Choice, Declared, Number, declare
from psocore.support import limits
from psocore.support.arrays import Array

EQUAL_WITHIN = 1e-4
# A violation this small is ignored, because under a penalty the best approaches a border from the infeasible side.
NEGLIGIBLE = 1e-8

INFEASIBLE = 2.0**700  # Ranks from here upward are violations. Scaling by a power of two causes no rounding.
_SMALLEST_VIOLATION, _LARGEST_VIOLATION = 2.0**-150, 2.0**150
_NARROWING_SHARE = 0.8  # The tolerance narrows during this share of the run.
_PROBES = 31  # points at which the scale of an equality is measured

_WAYS = {
    "feasibility": "A feasible point always beats an infeasible one. There is nothing to tune.",
    "penalty": "The violation times a weight is added to the cost. With too low a weight, an infeasible point can win.",
}


@dataclass(frozen=True)
class Handling(Declared):
    handling: str = declare(
        "feasibility", "Handling", Choice(_WAYS), "How points that break a constraint are ranked.", prominent=True
    )
    penalty: float = declare(
        1e6, "Penalty weight", Number(0, limits.MAGNITUDE, 1), "What one unit of violation costs.", prominent=True
    )


class Misses(NamedTuple):
    """Holds the amounts by which some points miss the constraints."""

    shortfalls: Array  # Each point has one sum over all the inequalities.
    errors: Array  # a column for each equality
    scales: Any = 1.0  # for each equality, how many times the usual tolerance it gets

    @classmethod
    def of(cls, count: int, margins: list[Array], errors: list[Array], scales: Any = 1.0) -> Misses:
        """Builds the misses from the margins of inequalities and the errors of equalities.

        A margin should be at least 0, and an error should be 0. Each array has an entry or a row for each point.
        """
        shortfalls = np.zeros(count)
        for each in margins:
            shortfalls += np.maximum(-each, 0).reshape(count, -1).sum(axis=1)
        return cls(shortfalls, abs(np.column_stack([np.empty((count, 0)), *errors])), scales)

    def violations(self, tolerance: float = EQUAL_WITHIN) -> Array:
        """Returns the total violation of each point. It is NaN where a constraint is undefined."""
        with np.errstate(invalid="ignore"):
            return self.shortfalls + np.maximum(self.errors - tolerance * self.scales, 0).sum(axis=1)


def equality_scales(box: Any, errors_at: Callable[[Array], Array], tolerance: float | None) -> Any:
    """Returns `Misses.scales` for the equalities of a `BoxProblem`, unless a tolerance is given for them all.

    The usual tolerance suits an equality that a random point misses by 0.1 to a million. It would swallow a smaller
    one, and a larger one could never be met. Whole powers of ten keep the tolerance easy to state.
    """
    if tolerance is not None:
        return tolerance / EQUAL_WITHIN
    errors = abs(errors_at(box.random_positions(_PROBES, np.random.default_rng(0))))
    typical = np.array([np.median(known) if len(known := each[each > 0]) else 1.0 for each in errors.T])
    powers = 10.0 ** np.floor(np.log10(np.clip(typical, 1e-50, 1e50)))
    return np.where(powers < 0.1, powers, np.maximum(1, powers / 1e6))


class ConstraintRanking(NamedTuple):
    """Says how points are ranked at one epoch."""

    penalty: float | None = None  # None means that the feasibility rule is used.
    tolerance: float = EQUAL_WITHIN  # for equalities
    widest: float = EQUAL_WITHIN  # the tolerance at the start

    @classmethod
    def at_first(cls, chosen: Handling, has_equalities: bool) -> ConstraintRanking:
        """Returns the ranking for the start of a run.

        Equalities count as met until the first swarm has shown how wide their tolerance must be.
        """
        if chosen.handling == "penalty":
            return cls(chosen.penalty)
        return cls(tolerance=np.inf) if has_equalities else cls()

    @property
    def is_lenient(self) -> bool:
        return self.tolerance > EQUAL_WITHIN

    @property
    def strict(self) -> ConstraintRanking:
        return self._replace(tolerance=EQUAL_WITHIN)

    def ranks(self, costs: Array, misses: Misses) -> Array:
        """Returns the ranks, where lower is better.

        Ranks from a wider tolerance may be passed in place of the costs.
        """
        violations = misses.violations(self.tolerance)
        violations = violations[..., None] if costs.ndim > violations.ndim else violations  # for both objectives
        if self.penalty is not None:
            with np.errstate(invalid="ignore", over="ignore"):
                return costs + self.penalty * violations
        scaled = np.clip(violations, _SMALLEST_VIOLATION, _LARGEST_VIOLATION) / _SMALLEST_VIOLATION
        return np.where(violations == 0, costs, INFEASIBLE * scaled)

    def narrowed(self, misses: Misses, share_done: float) -> ConstraintRanking:
        """Returns the ranking with a narrower tolerance.

        A swarm never lands exactly on a curve by chance, so an equality starts as a band, which narrows as (1 − t)⁵.

        At first a fifth of the swarm is within the band. That is Takahama and Sakai's ε method (2006).
        """
        widest = self.widest
        if self.tolerance == np.inf:
            widest = float(np.percentile(np.fmin((misses.errors / misses.scales).sum(axis=1), limits.MAGNITUDE), 20))
        tolerance = widest * max(0, 1 - share_done / _NARROWING_SHARE) ** 5
        return self._replace(tolerance=max(EQUAL_WITHIN, min(tolerance, self.tolerance)), widest=widest)
