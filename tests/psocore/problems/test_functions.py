import math

import numpy as np
import pytest
from scipy import optimize

from psocore import InputError, open_problem
from psocore.problems.functions.chaos import MAPS
from psocore.problems.functions.function import FUNCTIONS
from tests.helpers import start

PUBLISHED_MINIMA = {
    "rastrigin": 0, "goldstein": 3, "rosenbrock": 0, "branin": 0.397887, "himmelblau": 0, "sixhump": -1.031628,
    "ackley": 0, "dropwave": -1, "griewank": 0, "eggholder": -959.6407, "levy": 0, "schwefel": 2.54e-5, "sphere": 0,
    "levy3": -176.541793, "levy5": -176.137578, "quadratic": -6, "ellipsoid": 0, "drifting": 0,
}  # fmt: skip


def test_every_function_is_tested_here_or_in_its_chapter():
    assert FUNCTIONS.keys() - MAPS.keys() - {"g06", "g08", "g24", "xor"} == PUBLISHED_MINIMA.keys()


@pytest.mark.parametrize("name", PUBLISHED_MINIMA)
def test_the_known_optima_have_the_published_value_and_nothing_is_lower(name):
    problem = open_problem("fun", name)
    assert problem.optimum.cost == pytest.approx(PUBLISHED_MINIMA[name], rel=1e-6, abs=1e-7)
    assert problem.costs(problem.optimum.positions) == pytest.approx(problem.optimum.cost, abs=1e-8)
    sample = problem.random_positions(100_000, np.random.default_rng(0))
    bounds = list(zip(problem.low, problem.high, strict=True))
    for point in sample[problem.costs(sample).argsort()[:3]]:
        polished = optimize.minimize(lambda x: problem.costs(x[None])[0], point, bounds=bounds)
        assert polished.fun >= problem.optimum.cost - 1e-8


@pytest.mark.parametrize(
    ("name", "point", "value"),
    [
        ("rastrigin", [0.5, 1], 21.25),
        ("goldstein", [0, 0], 600),
        ("rosenbrock", [0, 1, 2], 101 + 100),
        ("branin", [0, 0], 56 - 10 / (8 * math.pi)),
        ("himmelblau", [0, 0], 170),
        ("sixhump", [1, 1], 4 - 2.1 + 1 / 3 + 1),
        ("ackley", [1, 1], 20 - 20 * math.exp(-0.2)),
        ("dropwave", [1, 0], -(1 + math.cos(12)) / 2.5),
        ("griewank", [0, math.pi * math.sqrt(2)], 2 + 2 * math.pi**2 / 4000),
        ("eggholder", [0, 2], -49 * math.sin(7)),
        ("levy", [5, 5], 2 + 10 * math.sin(1) ** 2),
        ("schwefel", [4, 0], 2 * 418.9829 - 4 * math.sin(2)),
        ("sphere", [1, 2, 3], 14),
    ],
)
def test_values_by_hand(name, point, value):
    assert open_problem("fun", name, dim=len(point)).costs(np.array([point], float))[0] == pytest.approx(value)


def test_an_optimum_is_known_only_where_it_applies():
    assert open_problem("fun", "sphere", bounds=(1, 2)).optimum is None
    assert open_problem("fun", "sphere", maximise=True).optimum is None
    assert open_problem("fun", "schwefel", bounds=(-900, 900)).optimum is None  # it is lower out there
    assert open_problem("fun", "schwefel", shift=10).optimum is None
    assert len(open_problem("fun", "himmelblau", bounds=(0, 5)).optimum.positions) == 1
    assert open_problem("fun", "rosenbrock", dim=3, shift=0.5).optimum.positions.tolist() == [[1.5] * 3]


def test_a_shifted_optimum_is_found_where_it_was_put():
    assert start("sphere", {"shift": 2.0}, max_epochs=100).finish().best == pytest.approx([2, 2], abs=1e-5)


def test_maximising_reports_the_function_s_own_value():
    run = start("5 - x^2", {"maximise": True}, target=4.999)
    assert 4.999 <= run.finish().best_cost <= 5
    assert run.stop_reason == "target"
    assert (np.diff(run.history["best"]) >= 0).all()


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("sphere", {"bounds": (2, 1)}, "bounds must have low below high"),
        ("sphere", {"bounds": (0, math.inf)}, "bounds must be finite"),
        ("sphere", {"bounds": (-1e308, 1e308)}, "bounds must be finite and within"),
        ("sphere", {"bounds": [(0, 1)] * 3}, "bounds must be one pair"),
        ("goldstein", {"dim": 3}, "dim must be 2"),
        ("rosenbrock", {"dim": 1}, "dim must be at least 2"),
        ("sphere", {"clusters": 2}, "options are: dim, bounds"),
        ("rastrigine", {}, "choose from rastrigin, goldstein"),
    ],
)
def test_bad_options_are_refused_by_name(source, options, words):
    with pytest.raises(InputError, match=words):
        open_problem("fun", source, **options)


def test_a_slice_holds_the_other_coordinates():
    problem = open_problem("fun", "x1 + 10*x2 + 100*x3")
    assert problem.slice(np.array([9.0, 2, 9]), (2, 0), np.array([0, 1]), np.array([3, 4])).tolist() == [
        [23, 24],
        [123, 124],
    ]


@pytest.mark.parametrize("name", MAPS)
def test_chaos_orbits_are_orbits_of_their_maps(name):
    orbit = MAPS[name].orbit
    following = 3.8 * orbit * (1 - orbit) if "logistic" in name else 1.2 - orbit**2 + 0.3 * np.roll(orbit, 1)
    assert following == pytest.approx(np.roll(orbit, -1), abs=1e-5)


def test_the_published_feedback_holds_the_hard_orbit_and_none_does_not():
    controlled = MAPS["logistic-4"]
    assert controlled.final_error(np.array([-0.5593, 0.1171, 0.6456])) < 1e-3
    assert controlled.final_error(np.zeros(3)) > 0.1
    assert controlled.series(np.zeros(3))[:2] == pytest.approx([0.3, 3.8 * 0.3 * 0.7])


@pytest.mark.parametrize("name", MAPS)
def test_every_chaos_orbit_is_stabilised_in_most_seeds(name):
    ends = [start(name, method="de", seed=seed, target=1e-5, max_evaluations=20_000).finish() for seed in range(7)]
    assert sum(MAPS[name].final_error(end.best) < 1e-4 for end in ends) >= 5
