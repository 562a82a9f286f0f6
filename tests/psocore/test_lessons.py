"""Each lesson's claim, checked on many seeds as well as on its own."""

from types import SimpleNamespace

import numpy as np
import pytest

from psocore import Run
from psocore.files.scenario import load_scenario
from psocore.lessons.lesson import BUILT_IN, lesson_titles

SEEDS = range(100, 130)


def runs_of(name, seeds=SEEDS):
    """For each side, the finished runs. The first has the lesson's own seed."""
    scenario = load_scenario(BUILT_IN / f"{name}.toml")
    sides = [
        [
            Run(scenario.problem, plan.settings.changed(seed=seed), diagnostics=True)
            for seed in (plan.settings.seed, *seeds)
        ]
        for plan in scenario.plans
    ]
    for run in (run for side in sides for run in side):
        run.finish()
    return sides


def at(runs, column, epoch=-1):
    return np.array([run.history[column][epoch] for run in runs])


def three_forces(name):
    scenario = load_scenario(BUILT_IN / f"{name}.toml")
    for seed in SEEDS:
        run = Run(scenario.problem, scenario.plans[0].settings.changed(seed=seed))
        run.step()
        first = SimpleNamespace(**run.snapshot.swarm.move.terms.vectors)
        assert first.social.any() and not first.inertia.any() and not first.cognitive.any()
        run.seek(4)
        assert all(part.any() for part in run.snapshot.swarm.move.terms.vectors.values())


def inertia(name):
    calm, wild = runs_of(name)
    assert at(calm, "best").max() < 1e-9 and at(calm, "outside").max() == 0
    assert at(wild, "outside").min() >= 19


def memory_or_company(name):
    memory, company = runs_of(name)
    assert at(memory, "dispersion").min() > 2 and np.median(at(company, "dispersion")) < 0.01
    wins = at(company, "best") < at(memory, "best")
    assert wins[0] and wins.mean() > 0.6


def premature_convergence(name):
    everyone, ring = runs_of(name, range(100, 180))
    assert np.median(at(everyone, "dispersion", 30)) < np.median(at(ring, "dispersion", 30)) / 3
    found_by_all, found_by_ring = at(everyone, "best") < 0.01, at(ring, "best") < 0.01
    assert found_by_ring[0] and not found_by_all[0]
    assert found_by_all.mean() < 0.8 and found_by_ring.mean() > found_by_all.mean() + 0.1


def walls(name):
    invisible, absorbing = runs_of(name)
    assert (at(absorbing, "best") == -6).all() and (at(invisible, "best") > -6).all()
    assert (at(invisible, "evaluations") < at(absorbing, "evaluations")).all()


def population(name):
    few, many = runs_of(name)
    assert at(few, "best")[0] > 0.9 and (at(few, "best") > 0.9).mean() > 0.4
    assert at(many, "best")[0] < 0.01 and (at(many, "best") < 0.01).mean() > 0.9
    assert at(many, "evaluations").mean() / at(few, "evaluations").mean() == pytest.approx(8, abs=1)


def several_optima(name):
    usual, species = runs_of(name)
    assert not any(run.snapshot.optima for run in usual)
    counts = np.array([sum(cost < 1e-3 for _, cost in run.snapshot.optima) for run in species])
    assert counts[0] == 4 and (counts == 4).mean() >= 0.9


def tours(name):
    swaps, memetic = runs_of(name, SEEDS[:10])
    assert at(swaps, "best").min() > 1.5 * at(memetic, "best", 3).max()


def kmeans(name):
    alone, hybrid = runs_of(name)
    stuck = at(alone, "best") > 1.5 * at(hybrid, "best")
    assert stuck[0] and stuck.mean() > 0.5
    assert (at(hybrid, "best") <= at(alone, "best") * (1 + 1e-9)).all()


def where_centres_fail(name):
    (runs,) = runs_of(name)
    assert at(runs, "best").max() < 1.1 * at(runs, "best").min()
    assert all(
        abs(fact.value) < 0.05 for run in runs for fact in run.snapshot.facts if fact.key == "adjusted_rand_index"
    )
    assert runs[0].snapshot.facts[-1].key == "adjusted_rand_index"


def rivals(name):
    swarm, soma = runs_of(name, SEEDS[:10])
    assert set(at(swarm + soma, "evaluations")) == {20_000}
    assert (at(soma, "best") < at(swarm, "best")).mean() > 0.85 and at(soma, "best")[0] < at(swarm, "best")[0]


@pytest.mark.parametrize("name", [path.stem for path in lesson_titles(BUILT_IN)])
def test_the_claim_holds(name):
    globals()[name.partition("-")[2].replace("-", "_")](name)
