"""A read-only picture of a run at one epoch: all that there is to draw or report."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from psocore.core.problem import Fact, Problem
from psocore.core.progress import STOP_MESSAGES, Progress, warnings_of
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.support.arrays import Array, Indices, read_only
from psocore.support.wording import counted, listing, number


class Snapshot:
    def __init__(
        self,
        settings: Settings,
        method: str,
        progress: Progress,
        stop_reason: str | None,
        trail: tuple[Array, ...],
    ) -> None:
        self.problem: Problem = progress.problem
        self.settings, self.method, self.stop_reason = settings, method, stop_reason
        self.epoch, self.evaluations, self.improved_at = progress.epoch, progress.evaluations, progress.improved_at
        self.best: Array = read_only(progress.best)
        self.best_cost = self.problem.sign * progress.best_cost
        self._progress, self._trail = progress, trail

    @cached_property
    def swarm(self) -> Swarm[Any]:
        return read_only(self._progress.swarm)

    @cached_property
    def previous(self) -> Swarm[Any]:
        """The swarm before the last move."""
        return read_only(self._progress.previous._replace(move=None))

    @property
    def previous_positions(self) -> Array:
        return read_only(self._progress.previous.positions)

    @cached_property
    def trail(self) -> tuple[Array, ...]:
        """The positions of the last few epochs, oldest first and this one last."""
        return read_only(self._trail)

    @property
    def found_any(self) -> bool:
        return math.isfinite(self.best_cost)

    @property
    def stop_message(self) -> str:
        return STOP_MESSAGES[self.stop_reason] if self.stop_reason else ""

    @property
    def doubts(self) -> dict[str, str]:
        """Why the best so far may be of little worth: `outside` or `unimproved`, each with its sentence."""
        moves_outside, improved = self._progress.moves_outside, self.improved_at > 0
        return warnings_of(self.problem, self.epoch, self.evaluations, moves_outside, self.best_cost, improved)

    @property
    def warnings(self) -> list[str]:
        return list(self.doubts.values())

    @cached_property
    def outside(self) -> Array:
        return self.problem.outside(self.swarm.positions)

    def links(self, most: int) -> Indices:
        """Up to `most` rows of (particle, informant)."""
        network = self.swarm.network
        particles = range(len(self.swarm.positions))
        every = ((i, other) for i in particles for other in network.informants(i) if other != i) if network else ()
        return np.array(list(islice(every, most)), int).reshape(-1, 2)

    @property
    def groups(self) -> Indices | None:
        return None if self.swarm.network is None else self.swarm.network.groups

    @cached_property
    def leaders(self) -> Indices | None:
        """Whom each particle follows now."""
        return None if self.swarm.network is None else self.swarm.network.leaders(self.swarm.own_best_costs)

    @cached_property
    def optima(self) -> list[tuple[Array, float]]:
        """The best of each sub-swarm, best first. One that lies close to a better one is left out."""
        if self.groups is None:
            return []
        bests, costs = self.swarm.own_bests, self.swarm.own_best_costs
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
        """The best solution, and what else is worth telling about it."""
        if not self.found_any:
            return []
        facts = self.problem.facts(self.best)
        if self.optima:
            solutions = [(self.problem.facts(position)[0], cost) for position, cost in self.optima]
            values = [{"best": solution.value, "cost": cost} for solution, cost in solutions]
            text = listing((f"{number(cost, 4)} at {solution.text}" for solution, cost in solutions), separator="; ")
            facts.append(Fact("optima", values, f"Bests of {counted(len(values), 'group')}", text))
        return facts
