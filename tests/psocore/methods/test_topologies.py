import numpy as np
import pytest

from psocore import open_problem, settings_for
from psocore.core.evaluator import Evaluator
from psocore.core.swarm import first_swarm
from psocore.methods.pso.topology import TOPOLOGIES, network_for
from psocore.methods.pso.update import ParticleSwarm
from psocore.support.arrays import distinct_others

LINE = open_problem("fun", "sphere", dim=1, bounds=(0, 100))


def network(spots, costs=None, previous=None, seed=0, **chosen):
    swarm = first_swarm(np.array(spots, float)[:, None], np.array(costs or spots, float))
    rng = np.random.default_rng(seed)
    method = ParticleSwarm(Evaluator(LINE, rng), rng)
    return network_for(method, swarm._replace(network=previous), settings_for(LINE, **chosen), 1 if previous else 0)


def heard(links, size):
    return [set(links.informants(particle).tolist()) for particle in range(size)]


def test_global_and_wheel():
    assert heard(network([0, 1, 2], topology="global"), 3) == [{0, 1, 2}] * 3
    assert heard(network([0, 1, 2, 3], topology="wheel"), 4) == [{0, 1, 2, 3}, {0, 1}, {0, 2}, {0, 3}]


def test_the_ring_goes_by_index_not_by_place():
    sets = heard(network([0, 90, 1, 91, 2, 92, 3], topology="ring"), 7)
    assert (sets[0], sets[3]) == ({5, 6, 0, 1, 2}, {1, 2, 3, 4, 5})
    assert heard(network([0, 1, 2, 3], topology="ring", neighbours=1), 4)[0] == {3, 0, 1}


def test_von_neumann_on_a_full_and_on_a_ragged_grid():
    sets = heard(network(list(range(16)), topology="von-neumann"), 16)
    assert (sets[5], sets[0]) == ({5, 4, 6, 1, 9}, {0, 1, 3, 4, 12})
    assert heard(network(list(range(7)), topology="von-neumann"), 7)[6] == {6, 3, 0}


def test_nearest():
    assert heard(network([0, 50, 1, 52, 10], topology="nearest", neighbours=1), 5) == [
        {0, 2}, {1, 3}, {0, 2}, {1, 3}, {2, 4},
    ]  # fmt: skip


def test_random_informs_three_and_is_redrawn_only_without_progress():
    spots = list(range(1, 13))
    first = network(spots, topology="random")
    sets = heard(first, 12)
    assert all(sum(speaker in listeners for listeners in sets) == 1 + 3 for speaker in range(12))
    assert heard(network(spots, [0.5] * 12, first, seed=1, topology="random"), 12) == sets
    assert heard(network(spots, spots, first, seed=1, topology="random"), 12) != sets


def test_islands_with_and_without_migration():
    spots = [1, 88, 80, 90]
    apart = network(spots, topology="islands", islands=2)
    assert heard(apart, 4) == [{0, 1}, {0, 1}, {2, 3}, {2, 3}]
    assert heard(network(spots, None, apart, topology="islands"), 4) == heard(apart, 4)
    assert heard(network(spots, None, apart, topology="islands", migration=True), 4) == [{0}] + [{1, 2, 3}] * 3


def test_species():
    links = network([10, 14, 18, 60, 63], [2, 3, 1, 9, 5], topology="species", radius=0.05)
    assert heard(links, 5) == [{0}, {1, 2}, {2}, {3, 4}, {4}]
    assert links.groups.tolist() == [-1, 1, 1, 3, 3]


@pytest.mark.parametrize("name", TOPOLOGIES)
@pytest.mark.parametrize("size", [1, 2, 3, 7, 20])
def test_a_leader_is_the_best_informant_at_any_size(name, size):
    rng = np.random.default_rng(size)
    spots, costs = rng.uniform(0, 100, size).tolist(), rng.random(size)
    links = network(spots, costs.tolist(), topology=name)
    for particle, informants in enumerate(heard(links, size)):
        assert particle in informants
        assert links.leaders(costs)[particle] == min(informants, key=costs.__getitem__)


def test_distinct_others_are_distinct_and_even():
    rng = np.random.default_rng(0)
    picks = np.array([distinct_others(rng.random((6, 3)))[2] for _ in range(2000)])
    assert all(len({2, *row}) == 4 for row in picks.tolist())
    assert np.bincount(picks[:, 2]) / 2000 == pytest.approx([0.2, 0.2, 0, 0.2, 0.2, 0.2], abs=0.03)
