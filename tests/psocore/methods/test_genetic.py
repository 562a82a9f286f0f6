import numpy as np
import pytest

from psocore import open_problem
from psocore.methods import variation
from tests.helpers import start

STRETCH = np.array([[0, 0, 1, 1, 1, 0, 0]], bool)


def test_order_crossover_and_reversal_by_hand():
    a, b = np.arange(7)[None], np.array([[4, 6, 2, 0, 5, 3, 1]])
    assert variation.order_crossover(a, b, STRETCH).tolist() == [[6, 0, 2, 3, 4, 5, 1]]
    assert variation.reversed_stretches(b, STRETCH).tolist() == [[4, 6, 5, 0, 2, 3, 1]]


def test_simulated_binary_crossover_keeps_the_mean_and_has_deb_s_spread():
    a, b = np.full((20_000, 2), -0.5), np.full((20_000, 2), 1.5)
    first, second = variation.simulated_binary_crossover(a, b, open_problem("fun", "sphere"), np.random.default_rng(1))
    spread = (abs(first - second) / 2)[first != a]
    assert first + second == pytest.approx(a + b) and len(spread) / a.size == pytest.approx(0.5, abs=0.01)
    assert (spread < 0.9).mean() == pytest.approx(0.5 * 0.9**16, abs=0.01)


@pytest.mark.parametrize("source", ["rastrigin", "cities14", "items20"])
def test_the_best_survive_and_are_real_answers(source):
    run = start(open_problem(None, source), method="ga", population=7, max_epochs=30)
    first = before = np.sort(run.snapshot.swarm.costs)
    for snapshot in run:
        assert (np.sort(snapshot.swarm.costs) <= before).all() and snapshot.evaluations == 7 * (snapshot.epoch + 1)
        before, x = np.sort(snapshot.swarm.costs), snapshot.swarm.positions
    assert before[0] < first[0] and snapshot.problem.costs(x).tolist() == snapshot.swarm.costs.tolist()
    assert source != "cities14" or (np.sort(x) == np.arange(14)).all()
    assert source != "items20" or set(x.ravel()) == {0, 1}


def test_without_crossover_and_mutation_nothing_new_appears():
    run = start("cities14", method="ga", crossover=0, mutation=0, max_epochs=5)
    first = set(map(tuple, run.snapshot.swarm.positions))
    assert set(map(tuple, run.finish().swarm.positions)) < first
