"""One epoch in which the particles move in turn, as in most textbook listings."""

from copy import deepcopy
from typing import Any

import numpy as np

from psocore.core.method import Method
from psocore.core.moves import Terms, VelocityMove
from psocore.core.networks import Network
from psocore.core.settings import Settings
from psocore.core.swarm import Swarm
from psocore.methods.pso.speed import Speed, limit_speed
from psocore.methods.pso.walls import WALLS


def step_one_by_one(
    method: Method[Any, Any], swarm: Swarm[Any], network: Network, settings: Settings, epoch: int
) -> Swarm[Any]:
    """Returns the swarm after the particles have moved in turn.

    A rule gives the terms of all particles at once, so it is called again whenever a personal best p has changed.
    """
    box, rng = method.problem, method.rng
    known = swarm._replace(own_bests=swarm.own_bests.copy(), own_best_costs=swarm.own_best_costs.copy())
    old = method.particles(swarm, settings, epoch)
    x, v, limited, guides = (np.empty_like(old.x) for _ in range(4))
    costs, followed = np.empty(old.size), np.empty(old.size, int)
    count, at_first = method.evaluate.count, (rng.bit_generator.state, deepcopy(method.memory))
    used: Terms | None = None
    is_stale = True
    for i in range(old.size):
        if is_stale:
            leaders, so_far = network.leaders(known.own_best_costs), rng.bit_generator.state
            p, g = known.own_bests, known.own_bests[leaders]
            rng.bit_generator.state, method.memory = deepcopy(at_first)  # The rule must draw the same r1 and r2.
            # A falling w must be the same for all particles.
            counted, method.evaluate.count = method.evaluate.count, count
            terms = settings.part("rule").terms(method.particles(known, settings, epoch, (p, g), network), rng)
            method.evaluate.count += counted - count
            if used is not None:
                rng.bit_generator.state = so_far
            used, total = _joined(used, terms, i), terms.total()
        guides[i], followed[i] = g[i], leaders[i]
        limited[i] = limit_speed(total[i, None], settings.of(Speed), box, rng)
        new = WALLS[settings.wall].apply(old.x[i, None] + limited[i], limited[i, None], box, rng)
        (costs[i],) = method.evaluate(new.x, skip=new.outside)
        x[i], v[i] = new.x, new.v
        if is_stale := bool(costs[i] < known.own_best_costs[i]):
            known.own_bests[i], known.own_best_costs[i] = x[i], costs[i]
    assert used is not None
    move = VelocityMove(old.x, old.v, swarm.own_bests, guides, followed, used, limited, x, x, "")
    return Swarm(x, costs, known.own_bests, known.own_best_costs, swarm.state, v, network, move)


def _joined(earlier: Terms | None, later: Terms, first: int) -> Terms:
    """Returns terms that take the rows before `first` from `earlier`, and the other rows from `later`."""
    if earlier is None:
        return later
    has_moved = (np.arange(len(later.total())) < first)[:, None]
    names = earlier.vectors | later.vectors
    vectors = {name: np.where(has_moved, earlier.vectors.get(name, 0), later.vectors.get(name, 0)) for name in names}
    if earlier.factors is None or later.factors is None:
        return earlier._replace(vectors=vectors)
    r1, r2 = np.where(has_moved, earlier.factors[3:], later.factors[3:])
    return earlier._replace(vectors=vectors, factors=earlier.factors._replace(r1=r1, r2=r2))
