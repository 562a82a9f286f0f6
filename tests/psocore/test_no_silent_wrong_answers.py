"""Typed numbers, defaults, `minimize`, experiments and saving: each is right, or says why not."""

import errno
import os
import re

import numpy as np
import pytest
from scipy.optimize import rosen

from psocore import InputError, Minimizer, Run, load_experiment, minimize, open_problem, run_experiment
from psocore.core.kinds import all_options
from psocore.core.settings import all_settings
from psocore.experiments.values import parse_values
from psocore.files.scenario import read_scenario, write_scenario
from tests.helpers import start, strict_json

BOX = [(-5, 5)] * 2


def bowl(x):
    return ((x - 1) ** 2).sum()


def declared(name):
    return (all_options() | dict(all_settings()))[name]


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("w", "0,4", 0.4), ("w", "−0,400", -0.4), ("c1", "1,496", 1.496), ("c1", "1.496", 1.496),
        ("max_epochs", "10,000", 10_000), ("max_epochs", "1 000 000", 10**6), ("max_epochs", "1e3", 1000),
        ("max_epochs", "2.500", 2500), ("max_seconds", "1,000.5", 1000.5), ("max_seconds", "1.000,5", 1000.5),
        ("bounds", "-5,12 to 5,12", ((-5.12, 5.12),)), ("bounds", "-5,12; 5,12", ((-5.12, 5.12),)),
        ("bounds", "-5,5", ((-5, 5),)), ("bounds", "-5.12,5.12", ((-5.12, 5.12),)), ("bounds", "-5, 5", ((-5, 5),)),
        ("bounds", "(-5,5),(0,3)", ((-5, 5), (0, 3))), ("bounds", "-1 to 1, 0 to 2,5", ((-1, 1), (0, 2.5))),
    ],
)  # fmt: skip
def test_numbers_as_typed(name, text, value):
    assert declared(name).parse(text) == value


@pytest.mark.parametrize(
    ("name", "text"), [("max_seconds", "1,000"), ("max_epochs", "1.000"), ("bounds", "-5,12 5,12")]
)
def test_what_could_mean_two_things_is_refused_with_both(name, text):
    with pytest.raises(InputError, match=f"{name}: .* could mean .* or "):
        declared(name).parse(text)


@pytest.mark.parametrize(
    ("name", "text", "values"),
    [
        ("w", "0,4, 0,7", [0.4, 0.7]), ("w", "0,4 0,7", [0.4, 0.7]), ("w", "0,4;0,7", [0.4, 0.7]),
        ("w", "0.1,0.4,0.9", [0.1, 0.4, 0.9]), ("w", "0 to 0,2 by 0,1", [0, 0.1, 0.2]), ("w", "0.5,1", [0.5, 1]),
        ("population", "5,10", [5, 10]), ("population", "100,200,300", [100, 200, 300]),
        ("population", "100,200", [100, 200]),
        ("max_epochs", "1,000, 2,000", [1000, 2000]), ("topology", "ring,global", ["ring", "global"]),
        ("speed_limit", "off,0.2", ["off", 0.2]),
    ],
)  # fmt: skip
def test_lists_as_typed(name, text, values):
    assert parse_values(declared(name), text) == values


@pytest.mark.parametrize("text", ["0,4", "0,4,0,7"])
def test_a_list_that_could_be_decimals_is_refused(text):
    with pytest.raises(InputError, match=r"could mean|twice"):
        parse_values(declared("w"), text)


def test_the_console_reads_numbers_the_same_way(pso):
    comma, point = (
        pso("-src", "x+y", "--bounds", *ends, "-k", 3, "--seed", 1)[1] for ends in (["-5,12", "5,12"], [-5.12, 5.12])
    )
    assert comma == point and pso("-src", "sphere", "--max-seconds", "1,000")[0] == 2


def test_many_variables_get_a_wall_that_works_and_old_files_keep_theirs():
    assert minimize(bowl, [(-5, 5)] * 50, rng=1).fun < 0.01
    assert [start("sphere", {"dim": dim}).settings.wall for dim in (20, 21)] == ["invisible", "damping"]
    text = 'format = {}\nproblem = {{kind = "fun", source = "sphere", dim = 40}}\n[settings]\n{}'
    files = [(1, ""), (2, ""), (1, 'preset = "spso2011"'), (1, 'wall = "damping"')]
    walls = [read_scenario(text.format(*each)).plans[0].settings.wall for each in files]
    assert walls == ["invisible", "damping", "half-reflecting", "damping"]


def test_a_lost_swarm_says_so(pso):
    lost = minimize(bowl, [(-5, 5)] * 50, rng=1, wall="invisible")
    assert not lost.success and "outside the bounds" in lost.message and "never improved" in lost.message
    assert f"{100 - 100 * lost.nfev / (20 * 1001):.0f}% of the moves" in lost.message
    _, out, err = pso("-src", "3 + 0*x", "--bounds", 0, 5, "-k", 9, "--wall", "clamp", "--json")
    assert "never improved" in err and len(strict_json(out)["warnings"]) == 1
    assert start("sphere", max_epochs=50).finish().warnings == []


def test_an_old_scenario_keeps_its_reading_of_a_formula():
    old = read_scenario('format = 1\nproblem = {kind = "fun", source = "100*(x(2)-x(1)^2)^2+(2-x(1))^2"}')
    for scenario in (old, read_scenario(write_scenario(old))):
        assert (scenario.problem.dimensions, scenario.problem.costs(np.array([[3.0]]))[0]) == (1, 100 * 3**2 + 1)


@pytest.mark.parametrize(
    "bounds", [([-5, -5], [5, 5]), ([0, 0], [10, 10]), [(0, 0), (10, 10)], (np.zeros(3), np.ones(3))]
)
def test_lows_and_highs_are_refused_with_the_right_spelling(bounds):
    with pytest.raises(InputError, match=re.escape(f"[({float(bounds[0][0])}, {float(bounds[1][0])}), (")):
        minimize(bowl, bounds)


def test_bounds_that_could_be_either_and_idle_settings_are_warned_of():
    with pytest.warns(UserWarning, match="lows, highs"):
        minimize(bowl, ([-5, 0], [5, 10]), maxiter=1)
    with pytest.warns(UserWarning, match="w has no effect") as caught:
        minimize(bowl, BOX, method="de", w=0.9, maxiter=1)
    assert caught[0].filename == __file__


def test_one_pair_of_bounds_serves_only_one_input():
    with pytest.warns(UserWarning, match=r"write \[\(0.5, 3\)\].*x0=\[0.5, 3\]"):
        assert minimize(lambda x: x[0], [0.5, 3.0], rng=1, maxiter=99).fun == pytest.approx(0.5, abs=1e-3)
    with pytest.raises(InputError, match=r"bounds .* single input"):
        minimize(lambda x: x[0] + x[1], [0.5, 3.0])


def test_false_is_a_violation_among_numbers():
    assert minimize(bowl, BOX, rng=1, maxiter=99, constraints=lambda x: [x[0] > 3, x[1] - 1]).x[0] > 3


@pytest.mark.parametrize(
    ("func", "inputs", "population"), [(rosen, 20, 20), (rosen, 5, 20), (lambda x: x[0] * x[1], 2, 2)]
)
def test_a_transposed_layout_is_named(func, inputs, population):
    with pytest.raises(InputError, match=r"layout \(particles, inputs\)"):
        minimize(func, [(-2, 2)] * inputs, vectorized=True, population=population)
    found = minimize(lambda x: func(x.T), [(-2, 2)] * inputs, vectorized=True, population=population, maxiter=5)
    assert found.fun == pytest.approx(func(found.x))


def test_the_result_and_the_arguments_are_as_in_scipy():
    seen = []
    result = minimize(lambda x, a, b: bowl(a * x) + b, BOX, args=[1, 2], seed=3, maxiter=9)
    assert "x" in result and "y" not in result and dict(result)["nit"] == 9 and result.get("jac") is None
    assert (result.status, result.seed) == (0, 3) and result != minimize(bowl, BOX, rng=3, maxiter=9)
    assert result == minimize(lambda x, ab: bowl(x) + ab[1], BOX, args=[1, 2], rng=3, maxiter=9)
    for callback in (
        lambda xk: seen.append((2 * xk)[0] / 2),
        lambda x: seen.append(x.x[0]),
        lambda so_far: seen.append(so_far[0]),
        lambda *, intermediate_result: seen.append(intermediate_result.x[0]),
    ):
        assert minimize(bowl, BOX, rng=1, maxiter=1, callback=callback).x[0] == seen.pop()


def test_an_interrupted_step_leaves_no_trace():
    calls = iter(range(10**6))

    def interrupted_once(x):
        if next(calls) == 50:
            raise KeyboardInterrupt
        return bowl(x)

    minimizer = Minimizer(interrupted_once, BOX, rng=1, maxiter=9)
    with pytest.raises(KeyboardInterrupt):
        list(minimizer)
    assert list(minimizer)[-1] == minimize(bowl, BOX, rng=1, maxiter=9)


class Frame:
    """As much of a data frame as we use."""

    def __init__(self, **columns):
        self.columns, self._values = list(columns), columns

    def __getitem__(self, name):
        return self._values[name]

    def to_numpy(self):
        return np.array(list(self._values.values()), object).T


def test_points_and_experiments_may_be_given_in_memory():
    points = [[0, 1], [2, 3.5], [4, 1], [9, 9]]
    assert open_problem("cluster", np.array(points), clusters=2).points.tolist() == points
    assert Run(open_problem("tsp", points)).problem.dimensions == 4
    found = open_problem("cluster", Frame(a=[0, 2, 4, 9], kind=list("uuvv"), b=[1, 3.5, 1, 9])).instance
    assert (found.points.tolist(), found.features, found.labels) == (points, ("a", "b"), tuple("uuvv"))
    design = {"repeats": 2, "problem": {"kind": "fun", "source": "sphere"}, "vary": {"w": np.linspace(0, 1, 3)}}
    assert [case.settings.w for case in load_experiment(design).cases] == [0, 0.5, 1]


def test_a_falling_swarm_gets_its_budget_and_a_lost_one_is_reported():
    design = {"repeats": 2, "problem": {"kind": "fun", "source": "rastrigin", "dim": 30}}
    design |= {"settings": {"rule": "falling", "max_evaluations": 2000}, "vary": {"wall": ["damping", "invisible"]}}
    results = run_experiment(load_experiment(design))
    assert results.rows[0].mean_evaluations == 2000
    assert "2 of 4 runs spent most of their moves outside the bounds (wall = invisible)." in results.caveats()


def test_saving_harms_no_other_file_and_keeps_to_the_name(pso, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Points.csv").write_text("Größe,y\n1,2\n3,5\n8,1\n", "utf-8")
    if not os.path.exists("points.csv"):
        os.link("Points.csv", "points.csv")  # This is what a file system that ignores case does by itself.
    (tmp_path / "a-centres.csv").write_text("mine")
    for out, words in (("points.csv", "is the input"), ("a.csv", "also replace"), ("x.png", "end its name in .csv")):
        status, _, err = pso("-src", "Points.csv", "-k", 1, "--out", out)
        assert status == 2 and words in err
    assert [pso("-src", "Points.csv", "-k", 1, "--out", "b.csv")[0] for _ in range(2)] == [0, 0]
    assert (tmp_path / "b.csv").read_bytes().startswith("\ufeffGröße".encode())
    pso("-prob", "tsp", "-src", "Points.csv", "-k", 1, "--out", "tour.csv")
    assert (tmp_path / "tour.csv").read_text().startswith("city,x,y\n1,1,2\n")


@pytest.mark.parametrize(
    ("words", "meant"),
    [
        ("lst", "list"), ("experimnt inertia", "experiment"), ("-src sphere --particles 5", "--population"),
        ("-src sphere --iterations=5", "--max-epochs"), ("-src sphere --inertia 1", "-w"), ("-src ackly", "ackley"),
        ("-src sphere --topolgy ring", "--topology"), ("-src sphere --wall dampng", "damping"),
        ("-src cites8.tsp", "cities8"),
    ],
)  # fmt: skip
def test_the_nearest_word_is_suggested(pso, words, meant):
    status, _, err = pso(*words.split())
    assert status == 2 and f"did you mean {meant}" in err


def test_help_is_grouped_by_method(pso, capsys):
    with pytest.raises(SystemExit):
        pso("help")
    assert re.search(r"--method de \(.*\n  --variant", capsys.readouterr().out)


def test_windows_closed_pipe_is_no_error(pso, monkeypatch):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("psocore.cli.list_command.print_fields", closed)
    monkeypatch.setattr("os.dup2", lambda *_: None)
    monkeypatch.setattr("sys.stdout.fileno", lambda: 1)
    assert pso("list")[::2] == (0, "")
