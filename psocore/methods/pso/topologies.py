"""The built-in topologies.

The ring, the wheel and von Neumann's grid are compared by Kennedy and Mendes (2002). The adaptive random
topology is Clerc's, and species are Li's (2004).
"""

import math
from typing import Annotated

import numpy as np
from numpy.random import Generator

from psocore.core.networks import Everyone, Groups, Neighbours, Network
from psocore.core.parameters import Number, Parameter, Switch, Whole
from psocore.core.particles import Particles
from psocore.methods.pso.topology import topology
from psocore.support import limits
from psocore.support.arrays import distinct_others

_INFORMED_AT_RANDOM = 3
_NUMBERS_AT_ONCE = 1_000_000

RADIUS = Parameter(
    "radius", 0.1, "Radius", Number(0, 1, 0.01), "What counts as near, as a share of the space's diagonal.", live=True
)
_NEIGHBOURS = Parameter(
    "neighbours",
    2,
    "Neighbours",
    Whole(1, 100),
    "On a ring, the informants on each side; with nearest, their total number.",
)
_ISLANDS = Parameter("islands", 4, "Islands", Whole(1, limits.POPULATION), "The number of sub-swarms.")
_MIGRATION = Parameter(
    "migration",
    False,
    "Migration",
    Switch(),
    "A particle joins another island when it comes near that island's best.",
    live=True,
)


@topology(fixed=True, title="Ring of neighbours")
def ring(swarm: Particles, rng: Generator, neighbours: Annotated[int, _NEIGHBOURS] = 2) -> Network:
    """Each particle is informed by its neighbours by index, not by place. News moves slowly, so the swarm explores."""
    reach = np.arange(1, min(neighbours, swarm.size // 2) + 1)
    return Neighbours((np.arange(swarm.size)[:, None] + np.concatenate([[0], -reach, reach])) % swarm.size)


@topology(fixed=True, name="global", title="Global best")
def global_best(swarm: Particles, rng: Generator) -> Network:
    """Every particle informs every other. This is fast, but the swarm may settle on the first good place it finds."""
    return Everyone(swarm.size)


@topology(fixed=True, name="von-neumann", title="Von Neumann grid")
def von_neumann(swarm: Particles, rng: Generator) -> Network:
    """Each hears four neighbours on a grid that wraps round: between ring and global."""
    columns = math.ceil(math.sqrt(swarm.size))
    row, column = np.divmod(np.arange(swarm.size), columns)
    width = np.minimum(columns, swarm.size - row * columns)  # the last row may be short
    height = (swarm.size - 1 - column) // columns + 1
    steps = [(0, 0), (0, -1), (0, 1), (-1, 0), (1, 0)]
    return Neighbours(np.column_stack([(row + dy) % height * columns + (column + dx) % width for dy, dx in steps]))


@topology(fixed=True)
def wheel(swarm: Particles, rng: Generator) -> Network:
    """One hub hears all; the others hear only the hub."""
    return Everyone(swarm.size, hub=0)


@topology(title="Random informants")
def random(swarm: Particles, rng: Generator) -> Network:
    """Each informs three others, drawn again after every epoch that brings no new best."""
    last, best, size = swarm.network, float(swarm.p_costs.min()), swarm.size
    if isinstance(last, Neighbours) and (best < last.record or swarm.epoch == 0):
        return last._replace(record=best)
    count = min(_INFORMED_AT_RANDOM, size - 1)
    listeners = distinct_others(rng.random((size, count))).ravel()
    order = listeners.argsort(kind="stable")
    listeners, speakers = listeners[order], np.repeat(np.arange(size), count)[order]
    slots = 1 + np.arange(len(listeners)) - listeners.searchsorted(listeners)
    table = np.repeat(np.arange(size)[:, None], slots.max(initial=0) + 1, axis=1)
    table[listeners, slots] = speakers
    return Neighbours(table, record=best)


@topology(title="Nearest in space")
def nearest(swarm: Particles, rng: Generator, neighbours: Annotated[int, _NEIGHBOURS] = 4) -> Network:
    """Each particle is informed by the particles closest to it in space."""
    x, rows = swarm.x, []
    at_once = max(1, _NUMBERS_AT_ONCE // x.size)
    for start in range(0, swarm.size, at_once):
        gaps = swarm.problem.distances(x[start : start + at_once, None], x[None]).astype(float)
        np.fill_diagonal(gaps[:, start:], -1)
        rows.append(gaps.argsort(axis=1, kind="stable")[:, : neighbours + 1].copy())
    return Neighbours(np.concatenate(rows))


@topology
def islands(
    swarm: Particles,
    rng: Generator,
    islands: Annotated[int, _ISLANDS] = 4,
    migration: Annotated[bool, _MIGRATION] = False,
    radius: Annotated[float, RADIUS] = 0.1,
) -> Network:
    """The swarm is divided into independent sub-swarms that never share what they find."""
    network = swarm.network
    if not isinstance(network, Groups):
        return Groups(np.arange(swarm.size) * min(islands, swarm.size) // swarm.size)
    if not migration:
        return network
    leaders = np.unique(network.leaders(swarm.p_costs))
    groups, closest = network.groups.copy(), np.full(swarm.size, np.inf)
    for leader in leaders:
        gaps = swarm.problem.distances(swarm.x, swarm.p[leader][None])
        groups[(gaps < closest) & (gaps < radius * swarm.problem.diameter)] = network.groups[leader]
        closest = np.minimum(gaps, closest)
    groups[leaders] = network.groups[leaders]  # so that no island dies out
    return Groups(groups)


@topology(defaults={"population": 60, "start_speed": 0.1})
def species(swarm: Particles, rng: Generator, radius: Annotated[float, RADIUS] = 0.15) -> Network:
    """The best particle leads all near it, the best of the rest leads those near it, and so on."""
    seeds, groups = np.empty(swarm.size, int), np.empty(swarm.size, int)
    free = swarm.p_costs.argsort(kind="stable")
    while len(free):
        near = swarm.problem.distances(swarm.p[free], swarm.p[free[:1]]) <= radius * swarm.problem.diameter
        members, seed, free = free[near], free[0], free[~near]
        seeds[members] = seed
        groups[members] = members.min() if len(members) > 1 else -1  # This label stays when the leader changes.
    return Neighbours(np.column_stack([np.arange(swarm.size), seeds]), groups)
