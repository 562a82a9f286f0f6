"""Calls of `minimize` as users of scipy write them, and what a plug-in can rely on."""

from typing import Literal

import numpy as np
import pytest
from scipy.optimize import NonlinearConstraint, rosen

import psocore
from psocore import InputError, minimize
from psocore.files.scenario import read_scenario
from tests.helpers import start, strict_json

BOX = [(-5, 5)] * 2


def bowl(x):
    return (x[0] - 4) ** 2 + x[1] ** 2


@pytest.mark.parametrize(("truth", "best"), [(0, 4), (1, 3)])
def test_within_scipy_s_objects_true_is_1(truth, best):
    result = minimize(bowl, BOX, constraints=NonlinearConstraint(lambda x: x[0] < 3, truth, truth), rng=1, maxiter=150)
    assert result.success and result.x[0] == pytest.approx(best, abs=1e-2)


def test_a_start_point_in_place_of_the_bounds_is_warned_of():
    with pytest.warns(UserWarning, match=r"write \[\(-1.2, 1\)\].*x0=\[-1.2, 1\]"):
        minimize(rosen, [-1.2, 1.0], maxiter=1)


@pytest.mark.parametrize("history", [True, False])
@pytest.mark.parametrize(("func", "maxiter", "converged"), [(bowl, 0, False), (rosen, 30, False), (bowl, 400, True)])
def test_converged_says_whether_it_was_still_improving(func, maxiter, converged, history):
    result = minimize(func, BOX, rng=1, maxiter=maxiter, history=history)
    assert result.success and result.converged == converged == ("not converged" not in result.message)


def test_a_callback_of_xk_and_convergence():
    seen = []
    result = minimize(
        lambda x: 1 + bowl(x), BOX, rng=1, callback=lambda xk, convergence: seen.append(xk) or convergence > 1
    )
    assert 5 < result.nit == len(seen) < 200 and result.fun < 1.01 and seen[-1].tolist() == result.x.tolist()


def test_keep_feasible_is_not_ignored_silently():
    with pytest.warns(UserWarning, match="keep_feasible"):
        minimize(bowl, BOX, maxiter=1, constraints=NonlinearConstraint(sum, 0, 1, keep_feasible=True))


@pytest.mark.parametrize(
    ("name", "hint"), [("popsize", "use population"), ("topolgy", "topology"), ("maxitr", "maxiter")]
)
def test_an_unknown_setting_gets_a_short_hint(name, hint):
    with pytest.raises(InputError, match=hint) as raised:
        minimize(bowl, BOX, **{name: 5})
    assert len(str(raised.value)) < 140


@pytest.mark.slow
def test_the_defaults_follow_an_equality_in_eight_variables():
    plane = {"type": "eq", "fun": lambda x: x.sum(axis=1) - 10}
    ends = [
        minimize(lambda x: (x**2).sum(axis=1), [(0, 10)] * 8, constraints=plane, vectorized=True, rng=seed)
        for seed in range(10)
    ]
    assert sum(end.success and abs(end.fun - 12.5) < 0.0125 for end in ends) >= 9


def test_a_weight_that_is_given_still_means_the_classic_swarm():
    run = psocore.Minimizer(bowl, BOX, constraints={"type": "eq", "fun": sum}, w=0.5).run
    assert (run.settings.rule, run.settings.population, run.settings.topology) == ("inertia", 20, "ring")


def test_binary_pso_selects_features(pso):
    wanted = np.arange(16) % 3 == 0
    result = minimize(
        lambda x: (x != wanted).sum(), [(0, 1)] * 16, integrality=True, method="binary", rng=1, maxiter=80
    )
    assert result.x.tolist() == wanted.tolist()
    words = "-src", "max 3x1 + 4x2 + 2x3 s.t. 2x1 + 3x2 + x3 <= 4, x binary", "--method", "binary", "-k", 20, "--json"
    assert strict_json(pso(*words)[1])["best"] == [0, 1, 1]
    with pytest.raises(InputError, match="method must be one of"):
        minimize(bowl, BOX, method="binary")


def peeking(swarm, rng):
    swarm.evaluate([[4.0, 0.0]])
    return 0 * swarm.x


def test_a_point_that_a_plug_in_evaluates_can_be_the_best_except_in_older_files():
    assert minimize(bowl, BOX, rule=peeking, rng=1, maxiter=1).x.tolist() == [4, 0]
    psocore.velocity_rule(peeking)
    old = read_scenario('format = 2\n[problem]\nkind = "fun"\nsource = "(x-4)^2+y^2"\n[settings]\nrule = "peeking"\n')
    assert psocore.Run(old.problem, old.plans[0].settings.changed(max_epochs=1)).finish().best_cost > 0


def test_a_method_can_hand_over_its_costs():
    def greedy(swarm, rng):
        trial = np.clip(swarm.x + rng.normal(0, 0.3, swarm.x.shape), swarm.low, swarm.high)
        costs = swarm.evaluate(trial)
        return np.where((costs < swarm.costs)[:, None], trial, swarm.x), np.minimum(costs, swarm.costs)

    calls = []
    result = minimize(lambda x: calls.append(tuple(x)) or bowl(x), BOX, method=greedy, rng=1, maxiter=30)
    assert len(calls) == result.nfev == 20 * 31 and result.fun == bowl(result.x) < 0.01


def test_true_costs_and_violations_stand_beside_the_ranks():
    def watching(swarm, rng):
        assert swarm.costs.max() > 1e200
        assert swarm.true_costs == pytest.approx(swarm.x.sum(axis=1)) == swarm.p_true_costs
        assert swarm.violations == pytest.approx(np.maximum(1 - swarm.x[:, 0], 0)) == swarm.p_violations
        return 0 * swarm.x

    assert start("x + y", {"constraint": "x >= 1"}, rule=watching).step()


def test_a_text_keyword_can_be_set(pso):
    seen = set()

    @psocore.velocity_rule
    def choosy(swarm, rng, selection="tournament", mode: Literal["a", "b"] = "a", kind="a name of ours"):
        seen.add((selection, mode))
        return 0 * swarm.x

    minimize(bowl, BOX, rule=choosy, selection="roulette", maxiter=1)
    pso("-src", "sphere", "--rule", "choosy", "--mode", "b", "-k", 1)
    assert seen == {("roulette", "a"), ("tournament", "b")}
    assert "one of a, b" in pso("-src", "sphere", "--rule", "choosy", "--mode", "c")[2]


def test_a_tolerance_without_a_known_optimum_is_not_ignored_silently(pso):
    err = pso("experiment", "-src", "x^2", "--vary", "w=0.2,0.4", "--repeats", 2, "--tolerance", 0.1, "--workers", 1)[2]
    assert "--tolerance has no effect" in err and "--target" in err
