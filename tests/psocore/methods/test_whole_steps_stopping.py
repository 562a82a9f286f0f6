"""Each stop rule ends a run at the very epoch at which the textbook swarm first meets it."""

import math
from functools import cache
from typing import NamedTuple

import pytest

from tests.psocore.methods.textbook import HILLS, run_on_hills
from tests.psocore.methods.textbook_swarm import Swarm

SETTINGS = {"population": 8, "w": 0.5, "c1": 1.5, "c2": 1.5, "max_epochs": 60}


class Epoch(NamedTuple):
    best: float
    evaluations: int
    longest_move: float
    costs: list


@cache
def course():
    """The textbook swarm's epochs, with nothing to stop it."""
    swarm, moves, epochs = Swarm(HILLS, run_on_hills(**SETTINGS).settings), [math.inf], []
    for _ in range(SETTINGS["max_epochs"]):
        epochs.append(Epoch(swarm.best.p_cost, swarm.evaluations, max(moves), [one.cost for one in swarm.particles]))
        before = [particle.x for particle in swarm.particles]
        swarm.step()
        moves = [math.dist(particle.x, x) for particle, x in zip(swarm.particles, before, strict=True)]
    return epochs


def first_epoch(is_met):
    return next(number for number, epoch in enumerate(course()) if is_met(epoch))


def ending(**rule):
    end = run_on_hills(**SETTINGS | rule).finish()
    return end.stop_reason, end.epoch


@pytest.mark.parametrize("epochs", [0, 1, 7])
def test_epochs(epochs):
    assert ending(max_epochs=epochs) == ("epochs", epochs)


@pytest.mark.parametrize("beyond", [-1, 0, 1])
def test_evaluations_are_used_up_but_never_exceeded(beyond):
    budget = course()[5].evaluations + beyond
    end = run_on_hills(**SETTINGS, max_evaluations=budget).finish()
    assert (end.stop_reason, end.epoch, end.evaluations) == ("evaluations", 6 if beyond > 0 else 5, budget)


@pytest.mark.parametrize("as_at_epoch", [0, 5, 20])
def test_target(as_at_epoch):
    target = course()[as_at_epoch].best + 1e-9
    assert ending(target=target) == ("target", first_epoch(lambda epoch: epoch.best <= target))


def test_a_best_equal_to_the_target_meets_it():
    assert ending(target=run_on_hills(**SETTINGS).snapshot.best_cost) == ("target", 0)


@pytest.mark.parametrize("patience", [1, 2, 3])
def test_stalled(patience):
    bests = [epoch.best for epoch in course()]
    expected = next(epoch for epoch in range(patience, len(bests)) if bests[epoch] == bests[epoch - patience])
    assert ending(stall_epochs=patience) == ("stalled", expected)


@pytest.mark.parametrize("least", [100.0, 1.0, 0.1])
def test_rest(least):
    assert ending(min_step=least) == ("rest", first_epoch(lambda epoch: epoch.longest_move < least))


@pytest.mark.parametrize("least", [100.0, 10.0, 0.1])
def test_spread(least):
    """A particle outside costs infinity, so no spread is small while there is one."""
    expected = first_epoch(lambda epoch: max(epoch.costs) - min(epoch.costs) < least)
    assert ending(min_spread=least) == ("spread", expected)


@pytest.mark.parametrize("w", [5.0, 12.0])
def test_divergence_is_noticed_at_the_next_eighth_epoch(w):
    run = run_on_hills(population=4, w=w)
    swarm = Swarm(HILLS, run.settings)
    while max(abs(speed) for particle in swarm.particles for speed in particle.v) <= 1e30 * HILLS.diameter:
        swarm.step()
    assert (run.finish().stop_reason, run.epoch) == ("diverged", 8 * math.ceil(swarm.epoch / 8))
