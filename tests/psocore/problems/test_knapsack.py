"""The knapsack: its files, its optimum, and the binary swarm."""

import itertools
import math

import numpy as np
import pytest

from psocore import InputError, load_experiment, open_problem, run_experiment, settings_for
from psocore.core.evaluator import Evaluator
from psocore.core.swarm import Swarm
from psocore.files.knapsack import Items, read_knapsack
from psocore.methods.pso.binary import BinarySwarm
from psocore.problems.knapsack.problem import KnapsackProblem
from tests.helpers import Dice, start, strict_json


@pytest.mark.parametrize("decimals", [0, 3])
def test_dynamic_programming_against_every_filling(decimals):
    rng, fillings = np.random.default_rng(decimals), np.array(list(itertools.product((0, 1), repeat=9)))
    for _ in range(40):
        values, weights = rng.uniform(0, 30, (2, 9)).round(decimals)
        capacity = rng.uniform(0, 160)
        best = (fillings @ values)[fillings @ weights <= capacity].max()
        assert KnapsackProblem(Items("", capacity, values, weights)).optimum.cost == pytest.approx(best)


def test_a_step_by_hand():
    problem, dice = KnapsackProblem(Items("", 9, np.ones(3), np.ones(3))), Dice(0.5)
    x, p, v = np.array([[0, 1, 1], [0, 0, 0]]), np.array([[1, 1, 0], [1, 0, 0]]), np.array([[3.0, 0.5, 3], [0, 0, 0]])
    swarm = Swarm(x, np.zeros(2), p, np.array([-1.0, -2]), None, v)
    moved = BinarySwarm(Evaluator(problem, dice), dice).step(swarm, settings_for(problem, population=2), 0)
    assert moved.velocities[0].tolist() == [4, -0.5, 1] and moved.positions[0].tolist() == [1, 0, 1]


def test_bits_are_drawn_with_the_sigmoid_s_chance():
    run = start("items20", population=400, certainty=1.0)
    run.seek(6)
    swarm = run.snapshot.swarm
    assert swarm.positions[swarm.velocities == 1].mean() == pytest.approx(1 / (1 + math.exp(-1)), abs=0.03)


def test_repair_takes_out_what_is_least_worth_its_weight():
    problem = KnapsackProblem(Items("", 10, np.array([1.0, 20, 9, 5]), np.array([4.0, 5, 3, 4])))
    assert problem.lightened(np.array([[1, 1, 1, 1], [1, 0, 0, 1]])).tolist() == [[0, 1, 1, 0], [1, 0, 0, 1]]


def test_items_of_next_to_no_weight_are_packed_by_a_fair_coin():
    problem = KnapsackProblem(read_knapsack("2 77\n3 1e-320\n5 1e-320\n", "feathers"))
    assert problem.random_positions(2000, np.random.default_rng(0)).mean() == pytest.approx(0.5, abs=0.04)


def test_the_check_on_the_console(pso, tmp_path):
    out, scenario = tmp_path / "sack.csv", tmp_path / "run.toml"
    words = "-prob", "knapsack", "-src", "items10", "-n", 60, "--target", 295, "--json", "--out", out
    found = strict_json(pso(*words, "--seed", 1, "--save-scenario", scenario)[1])
    assert (found["best_cost"], found["optimum"], found["weight"], found["stop_reason"]) == (295, 295, 269, "target")
    assert found["items"] == [2, 3, 4, 8, 9, 10] and out.read_text().splitlines()[2] == "2,10,4,1"
    assert strict_json(pso("run", scenario, "--json")[1]) == found
    assert strict_json(pso("inspect", "items10", "--json")[1])["capacity"] == 269


def test_an_experiment_counts_success_from_below():
    design = {"problem": {"kind": "knapsack", "source": "items20"}, "vary": {"max_epochs": [0, 150]}}
    at_once, later = run_experiment(load_experiment(design, repeats=12)).rows
    assert at_once.success_rate == 0 < later.success_rate and later.best == 739 >= later.worst


@pytest.mark.parametrize(
    "text", ["2 7\n3 4\n5 6.5", "# mine\n2\n7\n\n3\t4\n5;6.5\n", "2,7\n3, 4\n5,6.5", "2 7\n3 4\n5 6.5\n0 1\n"]
)
def test_the_ways_in_which_files_come(text):
    items = read_knapsack(text, "")
    assert (items.capacity, items.values.tolist(), items.weights.tolist()) == (7, [3, 5], [4, 6.5])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("3 7\n3 4\n5 6", "announces 3 items, but there are 2"),
        ("2 7\n3 4\n1 3 4", "line 3: an item has 2 cells"),
        ("1 7\n3 4,500", "decimals with a point"),
        ("1 7\n3 -4", "negative"),
        ("10001 7\n1 1", "limit of 10,000"),
        ("value weight", "no items were found"),
    ],
)
def test_mistakes_are_named(text, words):
    with pytest.raises(InputError, match=words):
        read_knapsack(text, "")


def test_a_knapsack_that_is_read_as_points_says_so(tmp_path):
    for name in ("sack.txt", "sack.kp"):
        (tmp_path / name).write_text("3 70\n3.5 40\n5 6\n17 28\n")
    assert "-prob knapsack" in " ".join(open_problem(None, str(tmp_path / "sack.txt")).notes)
    assert open_problem(None, str(tmp_path / "sack.kp")).optimum.cost == 22
