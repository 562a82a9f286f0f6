"""The swarm as velocity rules, topologies and plug-in methods see it."""

from typing import Any, NamedTuple

import numpy as np

from psocore.core.common_settings import Probes
from psocore.core.evaluator import Evaluator
from psocore.core.networks import Network
from psocore.core.problem import BoxProblem, Problem
from psocore.core.progress import share_done
from psocore.core.settings import Settings
from psocore.support.arrays import Array, read_only


class Particles(NamedTuple):
    """This is the `swarm` that a plug-in is given. Its arrays are read-only, with one row for each particle.

    Attributes:
        x, v: positions and velocities, of shape (particles, dimensions).
        p, g: personal bests and neighbourhood bests, of the same shape. For a topology or a whole
            method, g is the best of the whole swarm.
        costs, p_costs: the cost at x (infinite outside the bounds) and at p. Under constraints they are ranks,
            for comparing only: a point that breaks one has a huge number, or a cost with a penalty.
        true_costs, p_true_costs, violations, p_violations: the plain costs, and how far the constraints are missed.
        low, high: the bounds, one number for each dimension.
        size: the number of particles.
        epoch, progress: the epochs done so far, and the share of the run that is done, from 0 to 1.
        memory: a dict for whatever must last until the next epoch. Unlike a global, it is rewound.

    >>> import psocore
    >>> def toward_the_best(swarm, rng):
    ...     return rng.random(swarm.x.shape) * 2 * (swarm.g - swarm.x)
    >>> psocore.minimize(lambda x: x @ x, [(-5, 5)] * 2, rule=toward_the_best, rng=1, maxiter=50).fun < 0.1
    True
    """

    x: Array
    v: Array
    p: Array
    g: Array
    costs: Array
    p_costs: Array
    epoch: int
    memory: dict[str, Any]
    network: Network | None  # A rule gets the network of this move. Other code gets that of the last move.
    settings: Settings
    evaluator: Evaluator

    @property
    def size(self) -> int:
        return self.x.shape[-2]

    @property
    def problem(self) -> Problem:
        return self.evaluator.problem

    @property
    def low(self) -> Array:
        return read_only(self._box().low)

    @property
    def high(self) -> Array:
        return read_only(self._box().high)

    @property
    def progress(self) -> Any:
        return share_done(self.settings, self.epoch, self.evaluator.count)

    def evaluate(self, points: Array) -> Array:
        """Returns the costs of further points, which are given one per row.

        They count as evaluations. A point outside the bounds costs infinity.

        They are ranks as `costs` are, and the best of them can become the best of the run.
        """
        points = np.array(points, dtype=float)
        if points.ndim != 2 or points.shape[1] != self._box().dimensions:
            raise ValueError(f"evaluate takes rows of {self._box().dimensions} numbers, not the shape {points.shape}")
        ranks = self.evaluator(points, self.problem.outside(points) | np.isnan(points).any(axis=1))
        if ranks.ndim == 1 and np.isfinite(ranks).any() and self.settings.of(Probes).best_of_all:
            self.evaluator.further.append((points[[ranks.argmin()]], ranks[[ranks.argmin()]]))
        return ranks

    @property
    def true_costs(self) -> Array:
        return self._true_costs(self.x, self.costs)

    @property
    def p_true_costs(self) -> Array:
        return self._true_costs(self.p, self.p_costs)

    @property
    def violations(self) -> Array:
        return self.problem.misses(self.x).violations()

    @property
    def p_violations(self) -> Array:
        return self.problem.misses(self.p).violations()

    def _true_costs(self, points: Array, ranks: Array) -> Array:
        """Returns the costs for these ranks.

        The swarm keeps only ranks, so infeasible points are evaluated again. These evaluations are not counted.
        """
        costs = np.array(ranks)
        if (rows := np.isfinite(ranks) & (self.problem.misses(points).violations() > 0)).any():
            costs[rows] = self.problem.costs(points[rows])
        return costs

    def protected(self) -> "Particles":
        """Returns a read-only view for a user's code, which must not be able to change the swarm."""
        x, v, p, g, costs, p_costs = read_only((self.x, self.v, self.p, self.g, self.costs, self.p_costs))
        return self._replace(x=x, v=v, p=p, g=g, costs=costs, p_costs=p_costs, network=read_only(self.network))

    def _box(self) -> BoxProblem:
        if not isinstance(self.problem, BoxProblem):
            raise TypeError("this problem has no bounds: its positions are not points")
        return self.problem
