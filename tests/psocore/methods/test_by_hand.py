"""A swarm worked by hand: given starts, given random numbers, the order of updating, and the trace."""

import csv
import itertools
import math
import shlex
import tracemalloc

import numpy as np
import pytest

import psocore
from psocore import InputError, Run, minimize, open_problem, settings_for, tracing
from psocore.cli.command_line import command_words
from psocore.core.given import typed_rows
from psocore.core.touch import Enter, Place
from psocore.plugins import TEMPLATE
from tests.helpers import BOOTH_AND_FOLLOWER, start, state_of, strict_json

FORMULA = "(x-1)^2 + 3*sin(2x)"
FLAGS = shlex.split(
    f'''-src "{FORMULA}" -w 0.7 -c1 1.5 -c2 1.5 -k 1 --x0 "-3; 0.5; 4" --v0 "1; -1; 0.5" --p0 "-2; 0; 3"
    --r1 "0.4; 0.8; 0.2" --r2 "0.3; 0.5; 0.9"'''
)
MOVED_TO, BEST = [-0.35, -1.175, -1.35], -0.110153


def read_trace(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def column(rows, name, *shape):
    return np.array([float(row[name] or "nan") for row in rows]).reshape(-1, *shape)


def test_the_design_s_example_on_the_console_and_from_its_scenario(pso, tmp_path):
    trace, scenario = tmp_path / "trace.csv", tmp_path / "example.toml"
    status, out, _ = pso(*FLAGS, "--trace", trace, "--save-scenario", scenario)
    assert status == 0 and "-0.110153" in out and "Topology global" in out and "invisible wall" in out
    rows = read_trace(trace)
    assert column(rows, "x", 3)[1] == pytest.approx(MOVED_TO)
    assert [float(rows[3][name]) for name in ("g", "r1", "r2", "inertia", "cognitive", "social", "v")] == pytest.approx(
        [0, 0.4, 0.3, 0.7, 0.6, 1.35, 2.65]
    )
    assert (rows[0]["epoch"], rows[0]["particle"], rows[0]["variable"], rows[0]["p"], rows[0]["r1"]) == (
        "0",
        "1",
        "x",
        "-2",
        "",
    )
    replayed = strict_json(pso("run", scenario, "--json")[1])
    assert (replayed["best_cost"], replayed["evaluations"]) == (pytest.approx(BEST, abs=1e-6), 9)


def test_the_design_s_example_in_the_library(tmp_path):
    given = {"x0": [-3, 0.5, 4], "v0": [1, -1, 0.5], "p0": [-2, 0, 3], "r1": [0.4, 0.8, 0.2], "r2": [0.3, 0.5, 0.9]}
    given |= {"w": 0.7, "c1": 1.5, "c2": 1.5, "population": 3, "topology": "global", "maxiter": 1}

    def f(x):
        return (x[0] - 1) ** 2 + 3 * math.sin(2 * x[0])

    result = minimize(f, [(-5, 5)], keep_positions=True, trace=tmp_path / "t.csv", **given)
    assert result.positions[1, :, 0] == pytest.approx(MOVED_TO) and result.fun == pytest.approx(BEST, abs=1e-6)
    highest = minimize(lambda x: -f(x), [(-5, 5)], maximise=True, trace=tmp_path / "u.csv", **given)
    assert highest.fun == -result.fun
    assert (column(read_trace(tmp_path / "t.csv"), "cost") == -column(read_trace(tmp_path / "u.csv"), "cost")).all()


def test_x0_in_minimize_keeps_its_released_meaning():
    settings = psocore.Minimizer(sum, [(0, 1)] * 2, x0=[0.5, 0.5]).run.settings
    assert (settings.population, settings.topology) == (20, "ring")


def textbook_pso(f, x, v, p, w, c1, c2, r1, r2, one_by_one):
    for epoch in range(len(r1)):
        g = min(p, key=f).copy()
        for i in range(len(x)):
            g = min(p, key=f).copy() if one_by_one else g
            v[i] = w * v[i] + c1 * r1[epoch, i] * (p[i] - x[i]) + c2 * r2[epoch, i] * (g - x[i])
            x[i] = x[i] + v[i]
            if f(x[i]) < f(p[i]):
                p[i] = x[i]
        yield x.copy(), v.copy(), p.copy()


@pytest.mark.parametrize("update", ["all-at-once", "one-by-one"])
def test_a_textbook_program_fed_the_trace_s_random_numbers_reproduces_the_trace(tmp_path, update):
    rng, path = np.random.default_rng(0), tmp_path / "trace.csv"
    for seed in range(25):
        count, dimensions, sign = int(rng.integers(1, 7)), int(rng.integers(1, 5)), int(rng.choice([-1, 1]))
        centre, (w, c1, c2), calls = rng.normal(size=dimensions), rng.uniform(0.2, [0.9, 2, 2]), []

        def f(x, centre=centre):
            return math.inf if abs(x).max() > 5 else float(((x - centre) ** 2).sum() + np.sin(3 * x).sum())

        def counted(x, f=f, calls=calls, sign=sign):
            calls.append(x)
            return sign * f(x)

        settings = {"w": w, "c1": c1, "c2": c2, "population": count, "topology": "global", "start_speed": 0.1}
        result = minimize(
            counted,
            [(-5, 5)] * dimensions,
            rng=seed,
            maxiter=12,
            maximise=sign < 0,
            update=update,
            trace=path,
            **settings,
        )
        rows = read_trace(path)
        x, v, p, r1, r2, cost = (column(rows, name, count, dimensions) for name in ("x", "v", "p", "r1", "r2", "cost"))
        expected = textbook_pso(
            f, x[0].copy(), v[0].copy(), p[0].copy(), w, c1, c2, r1[1:], r2[1:], update == "one-by-one"
        )
        assert np.array(list(expected)) == pytest.approx(np.stack([x, v, p], axis=1)[1:], abs=1e-9)
        assert len(calls) == result.nfev == np.isfinite(cost[..., 0]).sum()


@pytest.mark.parametrize("update", ["all-at-once", "one-by-one"])
@pytest.mark.parametrize("rule", ["inertia", "falling", "spso2011", "fips", "bare-bones", "principal-axes"])
def test_the_columns_of_the_trace_lead_from_each_x_to_the_next(tmp_path, rule, update):
    run = start("rastrigin", rule=rule, update=update, population=5, wall="damping", speed_limit=0.4, max_epochs=8)
    with tracing(run, tmp_path / "t.csv"):
        end = run.finish()
    rows = read_trace(tmp_path / "t.csv")
    steps = sum(column(rows, name, 10) for name in list(rows[0])[10:])
    assert np.diff(column(rows, "x", 10), axis=0) == pytest.approx(steps[1:], abs=1e-12)
    run.seek(3)
    assert state_of(run.finish()) == state_of(end)


def test_random_numbers_for_all_for_each_particle_or_for_each_coordinate_and_the_last_hold():
    given = ["0.5", "0.1; 0.2", "0.1, 0.2; 0.3, ?"]
    run, plain = (start("sphere", population=2, max_epochs=4, **more) for more in ({"r1": given}, {}))
    used, drawn = ([each.swarm.move.terms.factors for each in one] for one in (run, plain))
    assert [each.r1.tolist() for each in used[:2]] == [[[0.5, 0.5]] * 2, [[0.1, 0.1], [0.2, 0.2]]]
    assert [each.r1.tolist() for each in used[2:]] == [[[0.1, 0.2], [0.3, each.r1[1, 1]]] for each in drawn[2:]]
    assert all((a.r2 == b.r2).all() for a, b in zip(used, drawn, strict=True))


def test_a_command_line_repeats_a_given_swarm(pso):
    run = start("sphere", x0="1, 2; -3, 0.5", v0=1, r1=["0.5", "0.25; ?"], update="one-by-one", max_epochs=3)
    words = command_words(run.problem, run.plan)
    assert strict_json(pso(*words[1:], "--json")[1])["best_cost"] == run.finish().best_cost


@pytest.mark.parametrize(
    "text",
    [
        "1, 2; -3, 0.5",
        "1 2\n-3 0,5",
        "(1, 2), (−3, 0.5)",
        "[[1,2],[-3,.5]]",
        "x1 = (1, 2), x_2(0) = [-3 5e-1]",
        "1\t2\r\n-3\t0.5\r\n",
    ],
)
def test_lists_as_exercises_write_them(text):
    assert typed_rows(text) == [[1, 2], [-3, 0.5]]


def test_a_file_may_stand_for_a_list(pso, tmp_path):
    (path := tmp_path / "x0.csv").write_text("x;y\n1;2,5\n-3;0,5\n")
    assert strict_json(pso("-src", "sphere", "--x0", path, "-k", "0", "--json")[1])["best"] == [1, 2.5]
    assert "holds x0" in pso("-src", "sphere", "--x0", path, "--trace", path)[2]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ('--x0 "1, 2; 3"', "x0 of particle 2 is (3), which is 1 number, but the problem has 2 variables"),
        ('--x0 "1, 2; 3, 400"', "x0 of particle 2 is 400 in y, which is outside the bounds"),
        ('--x0 "1, 2; 3, four"', "particle 2 has 'four'"),
        ('--x0 "1, 2; 3, 4" --p0 "1, 2"', "p0 is given for 1 particle, but the population is 2: particle 2 is missing"),
        ('--x0 "1, 2; 3, 4" -n 1', "particle 2 is too many"),
        ('--x0 "1, 2; 3, 4" --r1 0.5 --r1 "0.2; 1.5"', "r1 must be from 0 to 1, but particle 2 has 1.5 in move 2"),
        ("--rule bare-bones --r1 0.5", "the bare-bones rule has no r1 and r2"),
        ("--rule spso2011 --r2 0.5", "has no r1 and r2"),
        ("--start-range 50 500", "must lie within the bounds"),
        ("--method breeding --update one-by-one", "only pso moves its particles one by one"),
    ],
)
def test_a_mistake_names_the_particle_and_the_value(pso, flags, words):
    status, out, err = pso("-src", "x^2 + y^2", *shlex.split(flags))
    assert (status, out) == (2, "") and words in err


def test_a_plug_in_takes_given_numbers_only_if_it_draws_r1_and_r2(tmp_path):
    psocore.load_plugin(TEMPLATE)
    given = {"x0": "1, 2; 3, -1", "r1": 0.2, "r2": [0.3, 0.6], "w": 0.7, "c1": 1.5, "c2": 1.5, "max_epochs": 3}
    assert (
        state_of(start("sphere", rule="my_rule", herding=0, **given).finish())[:3]
        == state_of(start("sphere", **given).finish())[:3]
    )
    (tmp_path / "mine.py").write_text(BOOTH_AND_FOLLOWER)
    psocore.load_plugin(tmp_path / "mine.py")
    with pytest.raises(InputError, match="has no r1 and r2"):
        start("sphere", rule="follower", r1=0.5).step()


@pytest.mark.parametrize("method", ["pso", "de", "clpso", "soma"])
def test_any_method_on_a_function_takes_a_start(method):
    x = start("rastrigin", method=method, start_range=(2, 3)).snapshot.swarm.positions
    assert 2 <= x.min() < 2.2 and 2.8 < x.max() <= 3
    corners = list(itertools.product([-1, 0, 1], repeat=2))
    assert start("rastrigin", method=method, x0=corners).snapshot.swarm.positions.tolist() == list(map(list, corners))


def test_a_restart_places_a_random_swarm():
    run = start("sphere", x0="1, 1; 1, 1; 1, 1", restart=True)
    run.step()
    assert len(np.unique(run.snapshot.swarm.positions)) == 6


def test_entered_numbers_are_rewound_replayed_and_traced(tmp_path):
    run = start("sphere", population=2, max_epochs=3)
    run.touch(Place(0, [90, 90], forget=True))
    assert run.snapshot.swarm.own_bests[0].tolist() == [pytest.approx(min(90, run.problem.high[0]))] * 2
    run.step()
    run.touch(Enter([1], x=[[1, 2]], v=[[3, 4]], p=[[0, 0.5]]))
    swarm = run.snapshot.swarm
    assert (swarm.costs[1], swarm.velocities[1].tolist(), run.snapshot.best_cost) == (5, [3, 4], 0.25)
    again = Run(run.start_problem, run.start_settings, touches=run.touches)
    with tracing(again, tmp_path / "t.csv"):
        assert state_of(again.finish()) == state_of(run.finish())
    rows = read_trace(tmp_path / "t.csv")
    assert [row["epoch"] for row in rows[::4]] == ["0", "1", "1", "2", "3"] and rows[10]["v"] == "3"


def test_the_trace_takes_no_more_memory_for_more_epochs(tmp_path):
    def peak(epochs):
        problem = open_problem("fun", "sphere")
        run = Run(problem, settings_for(problem, population=4, max_epochs=epochs), history=False)
        tracemalloc.start()
        with tracing(run, tmp_path / "t.csv"):
            run.finish()
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(30) + (tmp_path / "t.csv").stat().st_size * 5 > peak(300)


def test_the_history_forgets_a_swarm_that_was_replaced_before_its_first_move():
    run = start("sphere", seed=1, population=2)
    run.touch(Enter([0, 1], [[3, 4], [4, 4]], None, [[3, 4], [4, 4]]))
    assert run.history["best"].tolist() == [25]
