import numpy as np
import pytest
from scipy import optimize, stats

from psocore import open_problem
from psocore.methods.de import MUTATIONS, VARIANTS, Lozi, binomial, exponential
from tests.helpers import start


def test_the_five_mutants_by_hand():
    x, best, others = 1.0, 10.0, [2.0, 3.0, 5.0, 7.0, 11.0]
    mutants = {name: m.mutant(x, best, 0.5, 0.25, *others[: m.others]) for name, m in MUTATIONS.items()}
    assert mutants == {"rand/1": 1, "best/1": 9.5, "rand-to-best/1": 2.75, "best/2": 6.5, "rand/2": 7.5}
    assert len(VARIANTS) == 10


def test_both_crossovers_by_hand():
    chances, first = np.array([[0.9, 0.1, 0.2, 0.9, 0.1]]), np.array([[3]])
    assert binomial(chances, first, 0.5).tolist() == [[False, True, True, True, True]]
    assert exponential(chances, first, 0.5).tolist() == [[True, False, False, True, True]]


def test_lozi_s_map_by_hand_and_in_range():
    chaos = Lozi(np.array([0.1]), np.array([0.2]))
    chaos.uniform((1, 2))
    assert (chaos.y[0], chaos.x[0]) == pytest.approx((0.93, 1 - 1.7 * 0.93 + 0.05))
    numbers = Lozi(*0.1 * np.random.default_rng(0).random((2, 500))).uniform((500, 500))
    assert 0 <= numbers.min() < 0.02 and 0.98 < numbers.max() < 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sphere", "rastrigin"])
def test_rand_1_bin_is_level_with_scipy(name):
    problem = open_problem("fun", name, dim=3)
    ours = [start(problem, method="de", seed=seed, max_epochs=40).finish().best_cost for seed in range(40)]
    same = {"strategy": "rand1bin", "mutation": 0.8, "recombination": 0.9, "popsize": 10, "maxiter": 40, "tol": 0}
    same |= {"init": "random", "polish": False, "updating": "deferred", "vectorized": True}
    theirs = [
        optimize.differential_evolution(lambda x: problem.costs(x.T), [(-5.12, 5.12)] * 3, rng=seed, **same).fun
        for seed in range(40)
    ]
    assert stats.mannwhitneyu(ours, theirs).pvalue > 0.01


@pytest.mark.parametrize(
    ("strategy", "journeys"),
    [("all-to-one", 4), ("all-to-one-rand", 5), ("all-to-all", 20), ("all-to-all-adaptive", 20)],
)
def test_soma_makes_27_jumps_on_each_journey(strategy, journeys):
    assert start("sphere", method="soma", strategy=strategy, population=5, max_epochs=1).finish().evaluations == (
        5 + 27 * journeys
    )


def test_soma_moves_to_the_best_point_on_the_line_through_the_leader():
    run = start("sphere", method="soma", population=2, prt=1, path_length=1, path_step=0.25, max_epochs=1)
    first = run.snapshot.swarm
    leader, other = first.positions[first.costs.argsort()]
    line = other + np.array([[0.25], [0.5], [0.75], [1]]) * (leader - other)
    moved = run.finish().swarm.positions[first.costs.argsort()]
    assert moved == pytest.approx(np.array([leader, line[(line**2).sum(axis=1).argmin()]]))
