"""Runs that step together end exactly as they would alone."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from psocore import open_problem, settings_for
from psocore.core.lockstep import runs_at_once, snapshots_at
from psocore.core.streams import Streams, generator
from psocore.experiments.trial import Trial, in_batches, perform
from psocore.methods.pso.topology import TOPOLOGIES
from psocore.methods.pso.velocity_rule import RULES
from psocore.methods.pso.walls import WALLS
from psocore.problems.functions.bumps import Bump
from psocore.problems.functions.function import FUNCTIONS
from tests.helpers import start

PLAIN = [name for name, each in FUNCTIONS.items() if "-" not in name and not (each.constraints or each.drift)]
FORMULAS = ["sqrt(x) + y^2", "sum(i*x_i^4 - sin(x_(i+1))) + prod(cos(x))", "floor(x)", "log(-1-x^2)", "exp(9x)^y"]


@st.composite
def problems(draw):
    source = draw(st.sampled_from(PLAIN + FORMULAS + ["logistic-1"]))
    options = {"maximise": draw(st.booleans()), "shift": draw(st.sampled_from([0, 0.3]))}
    options |= draw(st.sampled_from([{}, {}, {"rotation": 30}, {"integer": "x1"}]))
    if not getattr(FUNCTIONS.get(source), "dimensions", None):
        options["dim"] = draw(st.sampled_from([2, 3, 9, 40, 300]))
    problem = open_problem("fun", source, **options)
    return problem.with_bumps([Bump.checked(problem.dimensions, [0], [1.0], [1.5], -9.0)] * draw(st.booleans()))


CHOICES = st.fixed_dictionaries(
    {
        "rule": st.sampled_from(list(RULES)),
        "topology": st.sampled_from([name for name, each in TOPOLOGIES.items() if each.fixed]),
        "wall": st.sampled_from(list(WALLS)),
        "population": st.integers(1, 12),
        "max_epochs": st.sampled_from([0, 7, 40, 130]),
    },
    optional={
        "w": st.sampled_from([-0.3, 0.7, 1.1, 50]),
        "c1": st.floats(2.1, 4),
        "speed_limit": st.floats(0.01, 1),
        "redraw_speed": st.booleans(),
        "start_speed": st.floats(0, 1),
        "target": st.sampled_from([0.5, 4.0]),
        "max_evaluations": st.integers(1, 300),
        "stall_epochs": st.integers(1, 9),
        "min_step": st.just(0.1),
        "min_spread": st.just(0.5),
    },
)


def comparable(outcome):
    return outcome._replace(curve=outcome.curve.tobytes(), best_cost=repr(outcome.best_cost))


@pytest.mark.slow
@settings(max_examples=100)
@given(problems(), CHOICES, st.integers(0, 10**9), st.integers(2, 5))
def test_batched_and_single_runs_are_identical(problem, chosen, seed, count):
    trial = Trial(0, problem, settings_for(problem, **chosen), range(seed, seed + count), 1.0)
    assert runs_at_once(problem, trial.settings) >= count
    together = perform(trial, lambda: False)
    alone = [perform(trial._replace(seeds=range(each, each + 1)), lambda: False)[0] for each in trial.seeds]
    assert list(map(comparable, together)) == list(map(comparable, alone))
    end = start(problem, seed=seed, **chosen).finish()
    assert together[0].error or together[0][2:6] == (end.best_cost, end.epoch, end.evaluations, end.stop_reason)


@st.composite
def other_kinds(draw):
    source, own = draw(
        st.sampled_from(
            [
                ("g24", {"handling": st.just("penalty"), "penalty": st.sampled_from([0.05, 100])}),
                ("g06", {"wall": st.sampled_from(list(WALLS))}),
                ("min sqrt(x) + y; x + y >= 9.5; x*y <= 30", {"rule": st.sampled_from(list(RULES))}),
                ("drifting", {"recheck": st.booleans(), "quantum": st.just(True), "wall": st.just("damping")}),
                ("items20", {"repair": st.booleans(), "handling": st.just("penalty")}),
                ("heavy30", {"certainty": st.floats(0, 6)}),
                ("five", {"wall": st.sampled_from(list(WALLS))}),
                ("cities14", {"w": st.floats(0, 4), "target": st.just(4500.0)}),
            ]
        )
    )
    stops = {"max_evaluations": st.integers(1, 300), "stall_epochs": st.integers(1, 9), "min_step": st.just(1.5)}
    common = {"population": st.integers(1, 9), "max_epochs": st.sampled_from([0, 7, 40])}
    common["topology"] = st.sampled_from(["ring", "global"])
    return open_problem(None, source), draw(st.fixed_dictionaries(common, optional=own | stops))


@pytest.mark.slow
@settings(max_examples=80)
@given(other_kinds(), st.integers(0, 10**9))
def test_so_are_those_with_constraints_drift_bits_clusters_and_tours(drawn, seed):
    problem, chosen = drawn
    trial = Trial(0, problem, settings_for(problem, **chosen), range(seed, seed + 3), problem.goal(1.0))
    assert runs_at_once(problem, trial.settings) >= 3
    alone = [perform(trial._replace(seeds=range(each, each + 1)), lambda: False)[0] for each in trial.seeds]
    assert list(map(comparable, perform(trial, lambda: False))) == list(map(comparable, alone))
    for own, together in zip(trial.seeds, snapshots_at(problem, trial.settings, trial.seeds, 12), strict=True):
        (run := start(problem, seed=own, **chosen)).seek(12)
        assert repr(together.facts) == repr(run.snapshot.facts) and together.epoch == run.epoch
        assert together.swarm.positions.tolist() == run.snapshot.swarm.positions.tolist()


def test_each_stream_gives_its_own_generator_s_numbers_however_it_is_asked():
    streams, singles, dice = Streams([5, 6, 7]), list(map(generator, [5, 6, 7])), np.random.default_rng(0)
    for size in (3, 2000, 9000, 1, 700):
        mask = dice.random((3, size, 2)) < [[[0.0]], [[0.4]], [[1.0]]]
        assert streams.random((2, 3, size, 2)).swapaxes(0, 1).tolist() == [
            each.random((2, size, 2)).tolist() for each in singles
        ]
        assert streams.at(np.flatnonzero(mask), mask.shape).tolist() == [
            x for each, own in zip(singles, mask, strict=True) for x in each.random(own.sum())
        ]
    assert streams.standard_normal((3, 4, 2)).tolist() == [each.standard_normal((4, 2)).tolist() for each in singles]


@pytest.mark.parametrize(
    ("source", "chosen", "sizes"),
    [
        ("sphere", {"max_epochs": 9}, {200}),
        ("sphere", {"max_epochs": 9, "population": 1000}, {12, 4}),
        ("sphere", {"max_epochs": 10**6}, {1}),
        ("sphere", {"topology": "random"}, {1}),
        ("sphere", {"method": "breeding"}, {1}),
        ("sphere", {"max_seconds": 1}, {1}),
        ("cities50", {}, {1}),
        ("min x^2 + y^2; x + y = 1", {}, {1}),
    ],
)
def test_batches_are_bounded_and_anything_else_runs_singly(source, chosen, sizes):
    problem = open_problem(None, source)
    batches = in_batches(Trial(0, problem, settings_for(problem, **chosen), range(400)))
    assert {len(each.seeds) for each in batches} == sizes
    assert [seed for each in batches for seed in each.seeds] == list(range(400))
