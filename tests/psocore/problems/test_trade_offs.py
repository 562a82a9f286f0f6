"""Two objectives, and SMPSO."""

import csv
import math

import numpy as np
import pytest

from psocore import InputError, open_problem, settings_for
from psocore.core.evaluator import Evaluator
from psocore.core.swarm import Front, Swarm
from psocore.core.touch import Place, Scatter
from psocore.methods.pso.smpso import Smpso, polynomial_mutation, updated_front
from psocore.problems.functions.pareto import hypervolume, non_dominated
from tests.helpers import Dice, start, state_of, strict_json


def test_the_front_and_its_area_against_brute_force():
    rng = np.random.default_rng(0)
    for _ in range(30):
        costs = rng.integers(12, size=(25, 2))
        beaten = [any((b <= a).all() and (b < a).any() for b in costs) for a in costs]
        front = costs[non_dominated(costs)]
        assert front.tolist() == sorted(map(list, {tuple(row) for row in costs[~np.array(beaten)].tolist()}))
        cells = sum((costs <= (x, y)).all(axis=1).any() for x in range(10) for y in range(9))
        assert hypervolume(front, np.array([10, 9])) == cells


def test_the_most_crowded_point_is_dropped():
    costs = np.array([(0, 10), (1, 8), (1.5, 7.5), (2, 7), (6, 3), (10, 0)])
    assert updated_front(costs, costs, 5).costs[:, 0].tolist() == [0, 1, 2, 6, 10]


@pytest.mark.parametrize(
    ("name", "second", "area"),
    [
        ("zdt1", 5.5 - math.sqrt(1.375), 2 / 3),
        ("zdt2", 5.5 - 0.0625 / 5.5, 1 / 3),
        ("zdt3", 5.25 - math.sqrt(1.375), 1.0444),
    ],
)
def test_zdt_by_hand(name, second, area):
    problem = open_problem("fun", name)
    assert problem.costs(np.array([[0.25] + [0.5] * 29]))[0] == pytest.approx([0.25, second])
    assert problem.optimum.cost == pytest.approx(area, abs=2e-4)


@pytest.mark.parametrize(("c", "chi"), [(1.75, 1), (2.25, -0.5)])
def test_a_step_by_hand(c, chi):
    class Chosen(Dice):
        def uniform(self, low, high, shape):
            return np.full(shape, c)

        def integers(self, count, size):
            return np.zeros(size, int)

    problem, dice = open_problem("fun", "x^2 + y^2; (x-2)^2 + y^2"), Chosen(0.5)
    x, v, p, g = (np.array([row], float) for row in ((1, 1), (1, 0), (1, 0), (2, 0)))
    swarm = Swarm(x, problem.costs(x), p, problem.costs(p), None, v, front=Front(g, problem.costs(g)))
    moved = Smpso(Evaluator(problem, dice), dice).step(swarm, settings_for(problem), 0)
    assert moved.positions == pytest.approx(x + chi * (0.1 * v + c / 2 * (p - x) + c / 2 * (g - x)))
    assert (moved.own_bests == (moved.positions if chi > 0 else p)).all()


def test_mutation_by_hand():
    box, x = open_problem("fun", "zdt1", dim=2), np.array([[0.5, 0.5]] * 2)
    mutated = polynomial_mutation(x, box, np.array([[0.4, 0.6]] * 2), np.array([[0.25], [0.75]]))
    step = 1 - (0.5 + 0.5**22) ** (1 / 21)
    assert mutated == pytest.approx(np.array([[0.5 - step, 0.5], [0.5 + step, 0.5]]))


def test_the_console_gives_and_saves_the_front(pso, tmp_path):
    out, scenario = tmp_path / "front.csv", tmp_path / "run.toml"
    words = "-src", "x^2; (x-2)^2", "--max-evaluations", 1234, "--json", "--out", out, "--save-scenario", scenario
    found = strict_json(pso(*words)[1])
    front, x = np.array(found["front"]), np.array(found["front_positions"])[:, 0]
    assert front == pytest.approx(np.column_stack([x**2, (x - 2) ** 2])) and x.min() > -0.1 and x.max() < 2.1
    assert len(non_dominated(front)) == 100 and found["evaluations"] == 1234 and found["method"] == "smpso"
    assert found["best_cost"] == hypervolume(front, np.array(found["reference_point"]))
    rows = list(csv.reader(out.read_text().splitlines()))
    assert rows[0] == ["f1", "f2", "x"] and np.array(rows[1:], float)[:, :2].tolist() == found["front"]
    assert strict_json(pso("run", scenario, "--json")[1])["front"] == found["front"]


def test_touches_rewinding_and_undefined_places():
    run = start("f(a, b) = sqrt(a) + b^2; 1/(1 + a)", population=7, max_epochs=9)
    run.seek(3)
    run.touch(Scatter([1]))
    run.touch(Place(0, [1, 0]))
    assert run.snapshot.swarm.costs[0].tolist() == [1, 0.5]
    end = run.finish()
    run.seek(0)
    assert state_of(run.finish()) == state_of(end) and (end.swarm.front.positions[:, 0] >= 0).all()
    assert not start("log(-1-x^2); x", max_epochs=2).finish().found_any


def test_each_method_takes_only_its_own_number_of_objectives():
    for source, method in (("zdt1", "pso"), ("sphere", "smpso")):
        with pytest.raises(InputError, match="method must be one of"):
            start(source, method=method)
