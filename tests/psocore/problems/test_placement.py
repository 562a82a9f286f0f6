"""Landscapes that are turned or that move, the swarm that tracks them, and the XOR network."""

import math

import numpy as np
import pytest

from psocore import open_problem
from psocore.core.touch import Scatter
from psocore.problems.functions.placement import lap_epochs
from tests.helpers import start, state_of


def fact(snapshot, key):
    return next(each.value for each in snapshot.facts if each.key == key)


def test_a_rotation_turns_about_the_optimum_and_keeps_distances():
    valley = open_problem("fun", "ellipsoid", rotation=45, shift=1)
    assert valley.costs(np.array([[2.0, 2], [2, 0], [1, 1]])) == pytest.approx([2, 20_000, 0])
    points, turned = np.random.default_rng(0).normal(size=(9, 6)), open_problem("fun", "sphere", dim=6, rotation=20)
    assert turned.costs(points) == pytest.approx((points**2).sum(axis=1))
    four = open_problem("fun", "himmelblau", rotation=10)
    assert len(four.optimum.positions) > 2 and four.costs(four.optimum.positions) == pytest.approx(0, abs=1e-9)
    assert open_problem("fun", "schwefel", rotation=10).optimum is None


def test_the_optimum_drifts_no_faster_than_asked_and_comes_back():
    problem = open_problem("fun", "rastrigin", drift=0.02)
    path = np.array([problem.at(epoch).optimum.positions[0] for epoch in range(100)])
    assert abs(np.diff(path, axis=0)).max() == pytest.approx(0.02 * 10.24, rel=0.01)
    assert problem.at(37).costs(path[37:38]) == 0 and abs(path[round(lap_epochs(0.02))]).max() < 0.11


@pytest.mark.parametrize(
    "chosen", [{}, {"recheck": True}, {"quantum": True}, {"method": "de"}, {"method": "soma"}], ids=str
)
def test_the_reported_best_is_never_stale(chosen):
    run = start("drifting", max_epochs=30, **chosen)
    run.seek(10)
    run.touch(Scatter([0, 1]))
    frames = [run.snapshot, *run]
    for each in frames:
        assert each.best_cost == pytest.approx(math.dist(each.best, each.problem.optimum.positions[0]))
    run.seek(4)
    assert state_of(run.finish()) == state_of(frames[-1])


def test_without_cures_it_is_the_plain_swarm_and_with_both_it_keeps_up():
    plain, uncured = (start("drifting", method=name, max_epochs=80) for name in ("pso", "tracking"))
    assert state_of(plain.finish()) == state_of(uncured.finish())
    assert fact(plain.snapshot, "mean_tracking_error") == pytest.approx(plain.history["best"][1:].mean())
    cured = start("drifting", max_epochs=80, recheck=True, quantum=True, wall="damping").finish()
    assert fact(cured, "mean_tracking_error") < fact(plain.snapshot, "mean_tracking_error") / 3
    assert cured.evaluations == 20 + 80 * 40
    assert cured.swarm.own_best_costs == pytest.approx(cured.problem.costs(cured.swarm.own_bests))


def test_quantum_particles_fill_a_ball_around_g():
    run = start("drifting", population=2000, topology="global", quantum=True, quantum_share=1, quantum_radius=0.01)
    g = run.snapshot.best
    run.step()
    gaps = np.hypot(*(run.snapshot.swarm.positions - g).T)
    assert gaps.max() <= 0.1 and (gaps < 0.05).mean() == pytest.approx(0.25, abs=0.04)


def test_quantum_particles_land_around_the_leader_s_personal_best_and_not_its_position():
    run = start("drifting", topology="global", quantum=True, quantum_share=0.1, quantum_radius=0.001)
    leader_was_away = False
    for _ in range(15):
        old = run.snapshot.swarm
        leader = old.own_best_costs.argmin()
        leader_was_away |= math.dist(old.positions[leader], old.own_bests[leader]) > 0.1
        run.step()
        assert all(math.dist(x, old.own_bests[leader]) <= 0.01 for x in run.snapshot.swarm.positions[[9, 19]])
    assert leader_was_away


def test_the_network_by_hand():
    weights = np.random.default_rng(0).uniform(-10, 10, 13)

    def answer(a, b):
        hidden = [1 / (1 + math.exp(-(u * a + v * b + bias))) for u, v, bias in weights[:9].reshape(3, 3)]
        return 1 / (1 + math.exp(-(np.dot(hidden, weights[9:12]) + weights[12])))

    errors = [(answer(a, b) - (a ^ b)) ** 2 for a in (0, 1) for b in (0, 1)]
    assert open_problem(None, "xor").costs(weights[None])[0] == pytest.approx(np.mean(errors))
    assert fact(start("xor", max_epochs=100).finish(), "cases_right") == 4
