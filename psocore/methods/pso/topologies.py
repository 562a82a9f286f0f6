"""Topologies: who informs whom. Each is a function that gives the network for the next move."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from psocore.core.method import Network, Swarm, settings_part
from psocore.core.networks import Everyone, Groups, Neighbours
from psocore.core.parameters import Choice, Declared, Number, Switch, Whole, declare
from psocore.core.problem import Problem
from psocore.support import limits
from psocore.support.arrays import Array, Indices

_INFORMED_AT_RANDOM = 3
_NUMBERS_AT_ONCE = 1_000_000


class Scene(NamedTuple):
    """All that a topology may look at."""

    swarm: Swarm
    problem: Problem
    settings: TopologySettings
    rng: Generator

    @property
    def size(self) -> int:
        return len(self.swarm.positions)

    @property
    def radius(self) -> float:
        return self.settings.radius * self.problem.diameter


Connect = Callable[[Scene], Network]


class Topology(NamedTuple):
    help: str
    connect: Connect
    changes: bool  # whether it is worked out again in every epoch
    uses: tuple[str, ...]
    defaults: dict[str, Any]


TOPOLOGIES: dict[str, Topology] = {}


def topology(name: str, *uses: str, changes: bool = False, **defaults: Any) -> Callable[[Connect], Connect]:
    """Register a topology, with its docstring as help. `uses` names the settings that it reads."""

    def register(connect: Connect) -> Connect:
        TOPOLOGIES[name] = Topology(connect.__doc__ or "", connect, changes, uses, defaults)
        return connect

    return register


def network_for(swarm: Swarm, problem: Problem, settings: TopologySettings, rng: Generator) -> Network:
    chosen = TOPOLOGIES[settings.topology]
    if swarm.network is None or chosen.changes:
        return chosen.connect(Scene(swarm, problem, settings, rng))
    return swarm.network


@topology("ring", "neighbours")
def _ring(scene: Scene) -> Network:
    """Each hears its neighbours by index, wherever they are. News travels slowly, so the swarm explores."""
    reach = np.arange(1, min(scene.settings.neighbours, scene.size // 2) + 1)
    return Neighbours((np.arange(scene.size)[:, None] + np.concatenate([[0], -reach, reach])) % scene.size)


@topology("global")
def _global(scene: Scene) -> Network:
    """Everyone hears everyone. Fast, but the swarm may settle on the first good place it finds."""
    return Everyone(scene.size)


@topology("von-neumann")
def _von_neumann(scene: Scene) -> Network:
    """Each hears four neighbours on a grid that wraps round: between ring and global."""
    columns = math.ceil(math.sqrt(scene.size))
    row, column = np.divmod(np.arange(scene.size), columns)
    width = np.minimum(columns, scene.size - row * columns)  # the last row may be short
    height = (scene.size - 1 - column) // columns + 1
    steps = [(0, 0), (0, -1), (0, 1), (-1, 0), (1, 0)]
    return Neighbours(np.column_stack([(row + dy) % height * columns + (column + dx) % width for dy, dx in steps]))


@topology("wheel")
def _wheel(scene: Scene) -> Network:
    """One hub hears all; the others hear only the hub."""
    return Everyone(scene.size, hub=0)


@topology("random", changes=True)
def _random(scene: Scene) -> Network:
    """Each informs three others, drawn again after every epoch that brings no new best."""
    last, best, size = scene.swarm.network, float(scene.swarm.own_best_costs.min()), scene.size
    if isinstance(last, Neighbours) and (best < last.record or scene.swarm.move is None):
        return last._replace(record=best)
    count = min(_INFORMED_AT_RANDOM, size - 1)
    listeners = distinct_others(scene.rng.random((size, count))).ravel()
    order = listeners.argsort(kind="stable")
    listeners, speakers = listeners[order], np.repeat(np.arange(size), count)[order]
    slots = 1 + np.arange(len(listeners)) - listeners.searchsorted(listeners)
    table = np.repeat(np.arange(size)[:, None], slots.max(initial=0) + 1, axis=1)
    table[listeners, slots] = speakers
    return Neighbours(table, record=best)


@topology("nearest", "neighbours", changes=True, neighbours=4)
def _nearest(scene: Scene) -> Network:
    """Each hears the particles closest to it in space."""
    positions, rows = scene.swarm.positions, []
    at_once = max(1, _NUMBERS_AT_ONCE // positions.size)
    for start in range(0, scene.size, at_once):
        gaps = scene.problem.distances(positions[start : start + at_once, None], positions[None]).astype(float)
        np.fill_diagonal(gaps[:, start:], -1)
        rows.append(gaps.argsort(axis=1, kind="stable")[:, : scene.settings.neighbours + 1].copy())
    return Neighbours(np.concatenate(rows))


@topology("islands", "islands", "migration", "radius", changes=True)
def islands(scene: Scene) -> Network:
    """Independent sub-swarms that never share what they find."""
    swarm, network = scene.swarm, scene.swarm.network
    if not isinstance(network, Groups):
        return Groups(np.arange(scene.size) * min(scene.settings.islands, scene.size) // scene.size)
    if not scene.settings.migration:
        return network
    group_leaders = np.unique(network.leaders(swarm.own_best_costs))
    groups, closest = network.groups.copy(), np.full(scene.size, np.inf)
    for group_leader in group_leaders:
        gaps = scene.problem.distances(swarm.positions, swarm.own_bests[group_leader][None])
        groups[(gaps < closest) & (gaps < scene.radius)] = network.groups[group_leader]
        closest = np.minimum(gaps, closest)
    groups[group_leaders] = network.groups[group_leaders]  # so that no island dies out
    return Groups(groups)


@topology("species", "radius", changes=True, population=60, start_speed=0.1, radius=0.15)
def _species(scene: Scene) -> Network:
    """The best particle leads all near it, the best of the rest leads those near it, and so on."""
    own_bests = scene.swarm.own_bests
    seeds, groups = np.empty(scene.size, int), np.empty(scene.size, int)
    free = scene.swarm.own_best_costs.argsort(kind="stable")
    while len(free):
        near = scene.problem.distances(own_bests[free], own_bests[free[:1]]) <= scene.radius
        members, seed, free = free[near], free[0], free[~near]
        seeds[members] = seed
        groups[members] = members.min() if len(members) > 1 else -1  # a name that outlasts a change of seed
    return Neighbours(np.column_stack([np.arange(scene.size), seeds]), groups)


def distinct_others(chances: Array) -> Indices:
    """Turn row i of numbers from [0, 1) into as many different individuals, none of them i."""
    taken = np.arange(len(chances))[:, None]
    for drawn, chance in enumerate(chances.T):
        pick = (chance * (len(chances) - 1 - drawn)).astype(int)
        for earlier in np.sort(taken, axis=1).T:  # step over those already taken
            pick += pick >= earlier
        taken = np.column_stack([taken, pick])
    return taken[:, 1:]


@settings_part
class TopologySettings(Declared):
    topology: str = declare("ring", "Topology", Choice(TOPOLOGIES), "Who tells whom about good places.")
    neighbours: int = declare(
        2, "Neighbours", Whole(1, 100), "On a ring, the informants on each side; with nearest, their total number."
    )
    islands: int = declare(4, "Islands", Whole(1, limits.POPULATION), "The number of sub-swarms.")
    migration: bool = declare(
        False,
        "Migration",
        Switch(),
        "A particle joins another island when it comes near that island's best.",
        live=True,
    )
    radius: float = declare(
        0.1, "Radius", Number(0, 1, 0.01), "What counts as near, as a share of the space's diagonal.", live=True
    )


def topology_uses(settings: TopologySettings) -> tuple[str, ...]:
    return ("topology", *TOPOLOGIES[settings.topology].uses)


def topology_defaults(name: Any) -> dict[str, Any]:
    return TOPOLOGIES[name].defaults if name in TOPOLOGIES else {}
