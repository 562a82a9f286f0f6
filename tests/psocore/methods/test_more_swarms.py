"""Comprehensive learning, restarts, and ants."""

import itertools
import math

import numpy as np
import pytest

from psocore import InputError, open_problem
from psocore.core.touch import Scatter
from psocore.methods.pso.topology import TOPOLOGIES
from psocore.problems.tours.touches import AddCity, RemoveCity
from tests.helpers import start


@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_a_fully_informed_particle_meets_each_informant_once(topology):
    for size in (1, 3, 11):
        network = start("sphere", topology=topology, population=size).snapshot.swarm.network
        turns = list(network.in_turn())
        for particle in range(size):
            met = [others[particle] for others, is_heard in turns if is_heard[particle]]
            assert sorted(met) == sorted(network.informants(particle))


def test_clpso_learns_from_others_with_the_published_chances():
    first = start("sphere", {"dim": 1000}, method="clpso", population=11).snapshot.swarm
    from_others = (first.state.exemplars != np.arange(11)[:, None]).mean(axis=1)
    chances = [0.5 * (math.exp(5 * i / 10) - 1) / (math.exp(5) - 1) for i in range(11)]
    assert from_others == pytest.approx(chances, abs=0.04) and from_others.min() == 0.001
    worst = first.costs.argmax()
    assert worst not in np.delete(first.state.exemplars, worst, axis=0), "it loses every tournament"


def test_a_step_of_clpso_and_the_refreshing_of_its_exemplars():
    run = start("rastrigin", {"dim": 4}, method="clpso", population=9, max_epochs=70, speed_limit=None, wall="clamp")
    failures, refreshed = np.zeros(9, int), 0
    for before, after in itertools.pairwise([run.snapshot, *run]):
        old, new, w = before.swarm, after.swarm, 0.9 - 0.7 * before.epoch / 70
        assert (new.state.exemplars == old.state.exemplars)[failures < 7].all()
        refreshed += (new.state.exemplars != old.state.exemplars).any()
        ways = old.own_bests[new.state.exemplars, np.arange(4)] - old.positions
        r = (new.velocities - w * old.velocities)[abs(ways) > 1e-6] / ways[abs(ways) > 1e-6] / 1.49445
        assert ((r > -1e-6) & (r < 1 + 1e-6)).all() and (r.max() > 0.6 or not before.epoch)
        failures = np.where(new.own_best_costs < old.own_best_costs, 0, failures % 7 + 1)
    assert refreshed > 10


def test_a_converged_swarm_is_placed_anew_and_the_best_is_kept():
    run = start("sphere", topology="global", c1=1.2, c2=1.2, restart=True, restart_spread=0.01, max_epochs=40)
    frames = [run.snapshot, *run]
    restarts = [each.epoch for each in frames[1:] if each.swarm.move is None]
    gathered = [
        each.epoch + 1
        for each in frames[:-1]
        if np.sort(np.hypot(*(each.swarm.own_bests - each.swarm.own_bests[each.swarm.own_best_costs.argmin()]).T))[10]
        <= 0.01 * each.problem.diameter
    ]
    assert restarts == gathered and len(restarts) > 2 and np.ptp(frames[restarts[0]].swarm.positions) > 5
    assert (np.diff(run.history["best"]) <= 0).all()


def test_a_swarm_on_a_plateau_is_placed_anew_though_it_is_spread_out():
    run = start("3 + 0*x + 0*y", restart=True)
    run.step()
    assert run.snapshot.swarm.move is None


def test_k_means_can_be_restarted_too():
    assert start("five", method="kmeans", restart=True, max_epochs=60).finish().stop_reason == "epochs"


def test_the_trail_evaporates_and_each_ant_adds_to_it():
    run = start("cities8", method="ants", evaporation=0.3)
    expected = 0.7 * run.snapshot.swarm.state.levels
    run.step()
    swarm = run.snapshot.swarm
    for tour, length in zip(swarm.positions, swarm.costs, strict=True):
        for a, b in zip(tour, np.roll(tour, 1), strict=True):
            expected[[a, b], [b, a]] += 1 / length
    assert swarm.state.levels == pytest.approx(expected) and sorted(swarm.positions[:, 0]) == list(range(8))


def test_ants_choose_by_trail_and_nearness():
    run = start("cities5", method="ants", population=20_000, trail_weight=2, nearness_weight=1.5, evaporation=0.9)
    run.step()
    trail = run.snapshot.swarm.state.levels[0, 1:]
    run.step()
    tours, odds = run.snapshot.swarm.positions, trail**2 / run.problem.all_distances()[0, 1:] ** 1.5
    assert np.bincount(tours[tours[:, 0] == 0, 1], minlength=5)[1:] / 4000 == pytest.approx(odds / odds.sum(), abs=0.03)


def test_the_trail_follows_the_map_and_is_wiped_by_a_scatter():
    run = start("cities11", method="ants")
    run.seek(5)
    before = run.snapshot.swarm.state.levels
    run.touch(RemoveCity(0))
    run.touch(AddCity([5, 5]))
    assert (run.snapshot.swarm.state.levels[:10, :10] == before[1:, 1:]).all()
    run.touch(Scatter())
    assert np.ptp(run.snapshot.swarm.state.levels) == 0


def test_ants_cope_with_cities_on_one_spot_and_refuse_huge_maps():
    doubled = open_problem("tsp", np.array([(0, 0), (0, 0), (3, 0), (3, 4), (3, 4)]))
    assert start(doubled, method="ants", evaporation=1, trail_weight=20, max_epochs=9).finish().best_cost == 12
    with pytest.raises(InputError, match="limit of 2,000"):
        start(open_problem("tsp", np.random.default_rng(0).random((2001, 2))), method="ants")
