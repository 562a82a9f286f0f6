"""A read-only picture of a run at one epoch: all that there is to draw or report."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from psocore.core.constraints import EQUAL_WITHIN, NEGLIGIBLE
from psocore.core.problem import Fact, Problem
from psocore.core.progress import STOP_MESSAGES, Progress, warnings_of
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.support.arrays import Array, Indices, read_only
from psocore.support.wording import counted, listing, number

_NONE_FEASIBLE = "no feasible point was found: the nearest"


class Snapshot:
    def __init__(
        self,
        settings: Settings,
        method: str,
        progress: Progress,
        stop_reason: str | None,
        trail: tuple[Array, ...],
    ) -> None:
        self.posed_problem: Problem = progress.problem
        self.problem = progress.problem.at(progress.epoch)  # This is a different object only if the problem moves.
        self.settings, self.method, self.stop_reason = settings, method, stop_reason
        self.epoch, self.evaluations, self.improved_at = progress.epoch, progress.evaluations, progress.improved_at
        self.best: Array = read_only(self.problem.solution(progress.best))
        self.best_cost = self.problem.sign * progress.best_cost
        self._progress, self._trail = progress, trail

    @cached_property
    def swarm(self) -> Swarm[Any]:
        return read_only(self._progress.swarm)

    @cached_property
    def previous(self) -> Swarm[Any]:
        """Returns the swarm as it was before the last move."""
        return read_only(self._progress.previous._replace(move=None))

    @property
    def previous_positions(self) -> Array:
        return read_only(self._progress.previous.positions)

    @cached_property
    def previous_best(self) -> tuple[Array, float]:
        """Returns the best position and its value as they were before the last move."""
        problem, earlier = self.problem, (self.best, self.best_cost)
        if self.improved_at < self.epoch or problem.is_moving:
            return earlier
        position, rank = problem.best_after(self.previous, None, self._progress.ranking)
        cost = float(problem.costs_in(rank))
        return (problem.solution(position), problem.sign * cost) if math.isfinite(cost) else earlier

    @cached_property
    def trail(self) -> tuple[Array, ...]:
        """Returns the positions of the last few epochs, from the oldest to the current one."""
        return read_only(self._trail)

    @property
    def found_any(self) -> bool:
        return math.isfinite(self.best_cost)

    @cached_property
    def violation(self) -> float:
        """Returns how far the best position is from meeting the constraints."""
        return float(self.problem.misses(self.best[None]).violations()[0]) if self.problem.is_constrained else 0.0

    @property
    def breaks_a_constraint(self) -> bool:
        return self.violation > (NEGLIGIBLE if self.found_any else 0)

    @property
    def tolerance(self) -> float:
        """Returns the amount by which an equality may be missed at this epoch."""
        scales = self.problem.misses(self.best[None]).scales if self.problem.has_equalities else 1
        return float(self._progress.ranking.tolerance * np.max(scales))

    @property
    def is_lenient(self) -> bool:
        """Returns whether the tolerance of the equalities is still wider than it will be at the end."""
        return self._progress.ranking.is_lenient

    @cached_property
    def equality_miss(self) -> float:
        """Returns the largest amount by which the best position misses an equality, ignoring the tolerance."""
        return float(self.problem.misses(self.best[None]).errors.max(initial=0))

    @property
    def stop_message(self) -> str:
        return STOP_MESSAGES[self.stop_reason] if self.stop_reason else ""

    @property
    def doubts(self) -> dict[str, str]:
        """Returns a sentence for each reason to doubt the result: `infeasible`, `outside`, `unimproved` or `bounds`."""
        moves_outside, improved = self._progress.moves_outside, self.improved_at > 0
        doubts = warnings_of(self.problem, self.epoch, self.evaluations, moves_outside, self.best_cost, improved)
        front = self._progress.swarm.front
        points = self.problem.solution(front.positions) if front else self.best[None]
        if self.epoch and (about_bounds := self.problem.doubt_about_bounds(points, not self.breaks_a_constraint)):
            doubts["bounds"] = about_bounds
        if not self.breaks_a_constraint:
            return doubts
        what = "the penalty did not keep the best feasible: it" if self.found_any else _NONE_FEASIBLE
        return {"infeasible": f"{what} misses the constraints by {number(self.violation, 3)}"} | doubts

    @property
    def warnings(self) -> list[str]:
        return list(self.doubts.values())

    @cached_property
    def outside(self) -> Array:
        return self.problem.outside(self.swarm.positions)

    def links(self, most: int) -> Indices:
        """Returns up to `most` rows of (particle, informant)."""
        network = self.swarm.network
        particles = range(len(self.swarm.positions))
        every = ((i, other) for i in particles for other in network.informants(i) if other != i) if network else ()
        return np.array(list(islice(every, most)), int).reshape(-1, 2)

    @property
    def groups(self) -> Indices | None:
        return None if self.swarm.network is None else self.swarm.network.groups

    @cached_property
    def leaders(self) -> Indices | None:
        """Returns, for each particle, the index of the particle that now holds its neighbourhood best g."""
        return None if self.swarm.network is None else self.swarm.network.leaders(self.swarm.own_best_costs)

    @cached_property
    def optima(self) -> list[tuple[Array, float]]:
        """Returns the best point of each sub-swarm, best first. A point close to a better one is left out."""
        if self.groups is None:
            return []
        bests, costs = self.problem.solution(self.swarm.own_bests), self.problem.costs_in(self.swarm.own_best_costs)
        ranking = costs.argsort(kind="stable")
        ranking = ranking[(self.groups[ranking] >= 0) & np.isfinite(costs[ranking])]
        waiting = ranking[np.sort(np.unique(self.groups[ranking], return_index=True)[1])]
        found = []
        while len(waiting):
            found.append((bests[waiting[0]], self.problem.sign * float(costs[waiting[0]])))
            waiting = waiting[self.problem.distances(bests[waiting], bests[waiting[:1]]) > self.problem.diameter / 100]
        return found

    @cached_property
    def facts(self) -> list[Fact]:
        """Returns the best solution and other facts about it."""
        if not (self.found_any or self.breaks_a_constraint):
            return []
        facts = self.problem.facts(self.best) + self.problem.swarm_facts(self.swarm)
        if self.problem.is_constrained:
            label = "Violation" if self.breaks_a_constraint else ""
            facts.append(Fact("feasible", not self.breaks_a_constraint))
            facts.append(Fact("violation", self.violation, label, number(self.violation)))
        if self.problem.has_equalities:
            allowed = EQUAL_WITHIN * float(np.max(self.problem.misses(self.best[None]).scales))
            text = f"{number(self.equality_miss, 3)} (allowed: {number(allowed, 3)})"
            facts.append(Fact("equality_miss", self.equality_miss, "Equality missed by", text))
            facts.append(Fact("equality_tolerance", allowed))
        if self.problem.is_moving and self.problem.optimum and self.epoch:
            errors = self.problem.gap(np.array([self.best_cost, self._progress.summed_best / self.epoch])).tolist()
            facts.append(Fact("tracking_error", errors[0], "Tracking error", number(errors[0])))
            facts.append(Fact("mean_tracking_error", errors[1], "Its mean so far", number(errors[1])))
        if self.optima:
            solutions = [(self.problem.facts(position)[0], cost) for position, cost in self.optima]
            values = [{"best": solution.value, "cost": cost} for solution, cost in solutions]
            text = listing((f"{number(cost, 4)} at {solution.text}" for solution, cost in solutions), separator="; ")
            facts.append(Fact("optima", values, f"Bests of {counted(len(values), 'group')}", text))
        return facts
