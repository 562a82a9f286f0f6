import numpy as np
import pytest
from scipy import optimize

import psocore
from psocore import InputError, Minimizer, minimize
from psocore.problems.functions.benchmarks import sphere
from tests.helpers import start

BOX = [(-5, 5)] * 3


def bowl(x):
    return float(((x - [1.2, 2.6, -3]) ** 2).sum())


def test_it_follows_scipy_s_conventions():
    calls = []
    result = minimize(
        lambda x, a: calls.append(x) or bowl(x) + a, optimize.Bounds([-5] * 3, 5), args=(7,), rng=1, maxiter=200
    )
    assert result.x == pytest.approx([1.2, 2.6, -3], abs=1e-5)
    assert (result.fun, result.nit, result.nfev, result.success) == (pytest.approx(7), 200, len(calls), True)
    assert result.history["best"][-1] == result.fun and len(result.history) == 201


def test_library_and_run_give_the_same_numbers_vectorized_or_not():
    bounds, end = [(-5.12, 5.12)] * 2, start("sphere", seed=5, max_epochs=30).finish()
    assert minimize(sphere, bounds, rng=5, maxiter=30, vectorized=True).x.tolist() == end.best.tolist()
    assert minimize(lambda x: sphere(x[None])[0], bounds, rng=5, maxiter=30).x.tolist() == end.best.tolist()


def test_a_generator_seeds_it_and_the_seed_is_reported():
    first = minimize(bowl, BOX, rng=np.random.default_rng(3), maxiter=5)
    assert minimize(bowl, BOX, rng=first.seed, maxiter=5).fun == first.fun


def test_integer_tied_and_fixed_variables():
    seen = []
    result = minimize(
        lambda x: seen.append(x) or bowl(x), BOX, rng=1, maxiter=99, integrality=[1, 1, 0], fixed={2: 0.5}
    )
    assert result.x.tolist() == [1, 3, 0.5]
    assert all(x[0] % 1 == 0 and abs(x[0]) <= 5 and x[2] == 0.5 for x in seen)
    assert minimize(bowl, BOX, rng=1, maxiter=99, tied=[(0, 1)]).x == pytest.approx([1.9, 1.9, -3], abs=1e-3)


def test_soft_and_hard_constraints():
    def below_two(x):
        return 2 - x[1]

    soft = minimize(bowl, BOX, rng=1, maxiter=300, constraints=below_two)
    assert soft.success and soft.x[1] == pytest.approx(2, abs=1e-4)
    seen = []
    minimize(lambda x: seen.append(x[1]) or bowl(x), BOX, rng=1, maxiter=50, hard_constraints=[below_two])
    assert 1.9 < max(seen) <= 2
    for kind in ("constraints", "hard_constraints"):
        assert not minimize(bowl, BOX, rng=1, maxiter=2, **{kind: lambda x: -1}).success


def test_a_constraint_may_answer_true_or_false():
    for kind in ("constraints", "hard_constraints"):
        assert 1.8 < minimize(bowl, BOX, rng=1, maxiter=100, **{kind: lambda x: x[1] < 2})["x"][1] < 2


def test_criteria_maximising_and_start_positions():
    weighted = minimize(lambda x: [x[0] ** 2, (x[0] - 4) ** 2], [(-5, 5)], weights=[1, 3], rng=1, maxiter=99)
    assert weighted.x == pytest.approx([3], abs=1e-4)
    assert minimize(lambda x: 9 - bowl(x), BOX, maximise=True, rng=1, maxiter=150).fun == pytest.approx(9)
    assert minimize(bowl, BOX, x0=[1.2, 2.6, -3], maxiter=0).fun == 0


@pytest.mark.parametrize("by_raising", [False, True])
def test_a_callback_can_stop_the_run_and_the_result_still_comes(by_raising):
    def callback(so_far):
        if by_raising and so_far.nit == 4:
            raise StopIteration
        return so_far.nit == 4

    result = minimize(bowl, BOX, rng=1, callback=callback, history=False)
    assert (result.nit, result.stop_reason, result.history) == (4, "user", None)
    assert result.fun == bowl(result.x)


def test_it_is_re_entrant():
    def nested(x):
        minimize(bowl, BOX, rng=0, maxiter=1, population=2)
        return bowl(x)

    assert minimize(nested, BOX, rng=2, maxiter=5).fun == minimize(bowl, BOX, rng=2, maxiter=5).fun


def test_a_function_that_writes_to_its_argument_does_no_harm():
    def careless(x):
        cost = bowl(x)
        x[:] = 0
        return cost

    assert minimize(careless, BOX, rng=2, maxiter=9).fun == minimize(bowl, BOX, rng=2, maxiter=9).fun


def test_stepping_by_hand():
    minimizer = Minimizer(bowl, BOX, rng=4, maxiter=10, diagnostics=True)
    assert [result.nit for result in minimizer] == list(range(1, 11))
    assert minimizer.result.fun == minimize(bowl, BOX, rng=4, maxiter=10).fun
    assert minimizer.result.history["dispersion"][0] > 0


def test_nothing_finite_is_said():
    result = minimize(lambda x: np.nan, BOX, maxiter=3)
    assert not result.success and "finite" in result.message


@pytest.mark.parametrize(
    ("bounds", "options", "words"),
    [
        ([(1, 0)], {}, "bounds must have low below high"),
        ([(0, None)], {}, "bounds must be finite"),
        ([], {}, "bounds must be"),
        (BOX, {"maxiter": -1}, "maxiter must be"),
        (BOX, {"max_epochs": 1}, "called maxiter"),
        (BOX, {"x0": [9, 0, 0]}, "x0 must lie within"),
        (BOX, {"tied": [(0, 3)]}, "tied names input 3"),
        (BOX, {"tied": (0, 1)}, "list of groups"),
        (BOX, {"fixed": {0: 9}}, "fixed input 0"),
        ([(0.2, 0.8)], {"integrality": [True]}, "no value for input 0"),
        (BOX, {"vectorized": True}, "one row for each particle"),
    ],
)
def test_refusals(bounds, options, words):
    with pytest.raises(InputError, match=words):
        minimize(bowl, bounds, **options)


def test_every_public_name_exists():
    assert all(callable(getattr(psocore, name)) for name in psocore.__all__)
