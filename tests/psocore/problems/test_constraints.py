"""Constraints and whole numbers: typed, painted, and in scipy's forms."""

import itertools

import numpy as np
import pytest
from scipy import optimize

from psocore import InputError, load_experiment, minimize, open_problem, run_experiment
from psocore.core.constraints import ConstraintRanking, Misses
from psocore.core.method_registry import method_names
from psocore.files.scenario import Scenario, save_scenario
from psocore.problems.functions.touches import Forbid
from tests.helpers import start, state_of, strict_json

BOX = [(-5, 5)] * 3


def squares(x):
    return x @ x


def test_ranks_order_points_exactly_as_the_feasibility_rule_says():
    rng = np.random.default_rng(0)
    costs, violations = rng.normal(size=60) * 10.0 ** rng.integers(-30, 90, 60), 10.0 ** rng.uniform(-30, 30, 60)
    violations[:25], violations[-1] = 0, np.nextafter(violations[-2], np.inf)
    ranks = ConstraintRanking().ranks(costs, Misses.of(60, [-violations], []))
    for i, j in itertools.permutations(range(60), 2):
        both_feasible = violations[i] == violations[j] == 0
        assert (ranks[i] < ranks[j]) == (costs[i] < costs[j] if both_feasible else violations[i] < violations[j])


def test_an_equality_narrows_from_a_fifth_of_the_swarm_to_its_tolerance():
    run = start("x^2 + y^2", {"constraint": "x + y == 3"}, max_epochs=100)
    widest = np.percentile(abs(run.snapshot.swarm.positions.sum(axis=1) - 3), 20)
    for snapshot in (run.snapshot, *run):
        assert snapshot.tolerance == pytest.approx(max(1e-4, widest * max(0, 1 - snapshot.epoch / 80) ** 5))
        assert not snapshot.found_any or abs(snapshot.best.sum() - 3) <= 1e-4, "the reported best gets no leniency"
    assert run.snapshot.best_cost == pytest.approx(4.5, rel=1e-2)


def test_a_run_has_not_stalled_while_an_equality_narrows():
    still = {"w": 0, "c1": 0, "c2": 0}  # nothing moves, so nothing improves
    run = start("x^2 + y^2", {"constraint": "x + y == 3"}, max_epochs=100, stall_epochs=3, **still)
    widest = np.percentile(abs(run.snapshot.swarm.positions.sum(axis=1) - 3), 20)
    last_wide_epoch = max(epoch for epoch in range(80) if widest * (1 - epoch / 80) ** 5 > 1e-4)
    assert (run.finish().stop_reason, run.epoch) == ("stalled", last_wide_epoch + 3)


def test_an_equality_does_not_widen_again_when_the_run_is_made_longer():
    run = start("x^2 + y^2", {"constraint": "x + y == 3"}, max_epochs=20)
    run.seek(8)
    reached = run.snapshot.tolerance
    run.change(max_epochs=1000)
    run.step()
    assert run.snapshot.tolerance == reached > 1e-4


def test_a_penalty_by_hand():
    """The first point misses two inequalities, the second misses the equality, and the third is feasible."""
    misses = Misses.of(3, [np.array([-2, 1, 0]), np.array([-0.5, 3, 0])], [np.array([0, -3, 5e-5])])
    ranks = ConstraintRanking(penalty=10).ranks(np.array([1.0, 2, 3]), misses)
    assert ranks == pytest.approx([1 + 10 * 2.5, 2 + 10 * (3 - 1e-4), 3])


@pytest.mark.parametrize(("name", "published"), [("g06", -6961.8139), ("g08", -0.095825), ("g24", -5.50801)])
def test_the_published_optima_are_feasible_and_found(name, published):
    problem = open_problem("fun", name)
    assert problem.optimum.cost == pytest.approx(published, rel=1e-6)
    assert problem.misses(problem.optimum.positions).violations() < 1e-9
    end = start(problem, max_epochs=1000).finish()
    assert end.violation == 0 and end.best_cost == pytest.approx(published, rel=1e-4)


@pytest.mark.parametrize("method", method_names(open_problem("fun", "g24"))[1:])
@pytest.mark.parametrize("constraint", ["x + y >= 2", "x + y == 2"])
def test_every_method_reports_only_feasible_points_and_is_rewound(method, constraint):
    run = start("sphere", {"constraint": constraint, "integer": "x"}, method=method, population=8, max_epochs=12)
    frames = [run.snapshot, *run]
    for each in (frame for frame in frames if frame.found_any):
        assert each.best.sum() >= 2 - 1e-4 and each.best[0] % 1 == 0
        assert each.best_cost == pytest.approx(squares(each.best))
    assert np.nanmax(np.nan_to_num(run.history["mean"])) < 100
    run.seek(5)
    assert list(map(state_of, run)) == list(map(state_of, frames[6:]))


def test_on_the_console(pso):
    words = "-src", "(x-0.4)^2 + (y-2.6)^2", "-k", 150, "--seed", 1, "--json"
    found = strict_json(pso(*words, "--constraint", "-x<=-1", "--constraint", "0 <= y <= 2.5", "--integer", "y")[1])
    assert found["best"] == pytest.approx([1, 2]) and found["feasible"] and found["violation"] == 0
    cheating = strict_json(pso(*words, "--constraint", "x >= 1", "--penalty", 0.2)[1])
    assert cheating["best"][0] == pytest.approx(0.5, abs=1e-3) and "penalty did not" in cheating["warnings"][0]
    _, out, err = pso(*words, "--constraint", "x >= 7", "--bounds", -5, 5)
    assert strict_json(out)["best_cost"] is None and "no feasible point" in err and "by 2" in err


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        ("sphere", {"constraint": "x + y"}, "compare two sides"),
        ("sphere", {"constraint": "x != 1"}, "compare two sides"),
        ("sphere", {"constraint": "x >= 1,5"}, "decimals with a point"),
        ("branin", {"constraint": "z >= 1"}, "names variable 3"),
        ("sphere", {"constraint": ["x >= 1"] * 101}, "at most 100"),
        ("sphere", {"integer": "q"}, "none of the variables"),
        ("sphere", {"integer": "x", "bounds": (0.1, 0.9)}, "no whole number"),
        ("zdt1", {"shift": 1}, "two objectives"),
    ],
)
def test_mistakes_are_named(source, options, words):
    with pytest.raises(InputError, match=words):
        open_problem("fun", source, **options)


@pytest.mark.parametrize(
    ("source", "second"), [("x[0]^2 + x[1]^2", "x[1]"), ("f(a, b) = a^2 + b^2", "b"), ("x^2", "y")]
)
def test_a_constraint_calls_the_variables_as_the_formula_does(source, second):
    problem = open_problem("fun", source, constraint=f"{second} >= 1", integer=second)
    assert problem.misses(np.array([[0, 0.9], [1, 0.4]])).violations().tolist() == [0, 1]


def test_a_known_optimum_stays_only_if_it_is_allowed():
    assert len(open_problem("fun", "himmelblau", constraint="x >= 0").optimum.positions) == 2
    assert open_problem("fun", "himmelblau", integer="all").optimum.positions.tolist() == [[3, 2]]
    assert open_problem("fun", "sphere", constraint="x >= 1").optimum is None


def test_the_end_values_of_a_whole_variable_are_as_likely_as_the_others():
    problem = open_problem("fun", "x", integer="x", bounds=(0, 2))
    drawn = problem.solution(problem.random_positions(9000, np.random.default_rng(0)))
    assert np.bincount(drawn[:, 0].astype(int)) == pytest.approx([3000] * 3, rel=0.06)


def test_a_painted_region_drives_the_swarm_out_and_is_saved(pso, tmp_path):
    run = start("sphere", max_epochs=120)
    run.seek(10)
    run.touch(Forbid([0, 1], [0, 0], [1, 2]))
    end = run.finish()
    assert end.best_cost == pytest.approx(1, abs=0.02) and end.best_cost >= 1 and end.problem.optimum is None
    save_scenario(Scenario.of(run.start_problem, [run.plan], [end]), tmp_path / "touched.toml")
    assert strict_json(pso("run", tmp_path / "touched.toml", "--json")[1])["best_cost"] == end.best_cost
    again = start(run.problem, max_epochs=30)
    save_scenario(Scenario.of(run.problem, [again.plan], [again.finish()]), tmp_path / "painted.toml")
    assert strict_json(pso("run", tmp_path / "painted.toml", "--json")[1])["best_cost"] == again.snapshot.best_cost


def test_an_experiment_does_not_credit_cheating():
    cases = [{"penalty": 0.05}, {"handling": "feasibility"}]
    design = {"problem": {"kind": "fun", "source": "g24"}, "settings": {"max_epochs": 60}, "cases": cases}
    results = run_experiment(load_experiment(design, repeats=4))
    assert [(row.success_rate, row.runs) for row in results.rows] == [(0, 0), (100, 4)]
    assert "4 of 8 runs ended on an infeasible point" in results.caveats()[0]


@pytest.mark.parametrize(
    ("constraints", "lowest"),
    [
        ({"type": "eq", "fun": lambda x, total: x.sum() - total, "args": (3,)}, 3),
        ([{"type": "ineq", "fun": lambda x: x[:2] - 1}, lambda x: x[2] - 2], 6),
        (optimize.LinearConstraint([[1, 1, 1], [1, 0, 0]], [3, 2], [3, np.inf]), 4.5),
        (optimize.NonlinearConstraint(lambda x: x[0] * x[1], 2, 5), 4),
        (optimize.Bounds([1, -np.inf, -3], [2, np.inf, -2]), 5),
    ],
)
def test_scipy_s_constraints(constraints, lowest):
    calls = []
    result = minimize(lambda x: calls.append(1) or squares(x), BOX, constraints=constraints, rng=1, maxiter=500)
    assert result.success and result.violation == 0 and result.nfev == len(calls)
    assert result.fun == squares(result.x) == pytest.approx(lowest, rel=1e-2)


def test_minimize_says_when_nothing_is_feasible_or_a_constraint_is_malformed():
    result = minimize(squares, BOX, constraints=optimize.LinearConstraint([1, 0, 0], 6), rng=1, maxiter=60)
    assert not result.success and result.fun == np.inf and result.violation == pytest.approx(1)
    for given, words in (
        ({"type": "less", "fun": sum}, "'ineq' or 'eq'"),
        (optimize.LinearConstraint([1, 1]), "2 columns"),
    ):
        with pytest.raises(InputError, match=words):
            minimize(squares, BOX, constraints=given)
