import shlex
import tomllib
from pathlib import Path

import numpy as np
import pytest

from psocore import InputError, Run, open_problem
from psocore.cli.command_line import command_words, shell_line
from psocore.files.instances import Cities, PointSet
from psocore.files.metrics import Metric
from psocore.files.scenario import Scenario, load_scenario, read_scenario, save_scenario, write_scenario
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.tours.problem import TourProblem
from tests.helpers import start, state_of, strict_json

POINTS = np.random.default_rng(0).normal(size=(30, 3))
MATRIX = np.abs(POINTS[:, None, 0] - POINTS[:, 0]).round(2)
PROBLEMS = {
    "formula": lambda: open_problem("fun", "-x^2 * sin(y)", bounds=[(-1e-3, 2), (0, 3)], maximise=True, shift=0.1),
    "table tour": lambda: TourProblem(Cities('a "tour"', Metric.EXACT, POINTS[:14, :2])),
    "matrix tour": lambda: TourProblem(Cities("é", Metric.EXPLICIT, None, MATRIX)),
    "clusters": lambda: ClusterProblem(
        PointSet("p", POINTS, ("a b", "=c", "d"), ("u", "v") * 15), clusters=6, standardise=True
    ),
}


def steer(run):
    run.seek(5)
    run.change(w=0.6180339887, c1=1.25)
    run.seek(12)
    run.change(c2=1, target=-1e9 * run.problem.sign)
    run.seek(15)
    run.change(target=None)
    run.seek(20)
    return run


@pytest.mark.parametrize("name", PROBLEMS)
def test_save_open_continue_equals_the_uninterrupted_run(name, tmp_path, pso):
    run, path = steer(start(PROBLEMS[name](), max_epochs=40)), tmp_path / "scénario 1.toml"
    save_scenario(Scenario.of(run.problem, [run.plan], [run.snapshot]), path)
    scenario = load_scenario(path)
    again = Run(scenario.problem, scenario.plans[0].settings, changes=scenario.plans[0].changes)
    again.seek(scenario.epoch)
    assert state_of(again.snapshot) == state_of(run.snapshot)
    assert strict_json(pso("run", path, "--json")[1])["best"] == run.snapshot.facts[0].value
    assert state_of(again.finish()) == state_of(run.finish())
    assert strict_json(pso("run", path, "--continue", "--json")[1])["evaluations"] == run.snapshot.evaluations
    assert write_scenario(scenario) == path.read_text("utf-8")


def test_a_file_of_format_1_still_opens_whole():
    scenario = load_scenario(Path(__file__).with_name("format-1.toml"))
    (first, changes, _), (second, _, _) = scenario.plans
    assert (scenario.epoch, first.seed, first.speed_limit, second.method, second.seed) == (7, 42, None, "kmeans", 42)
    assert changes == {3: {"w": 0.7, "speed_limit": 0.5}}
    assert scenario.problem.instance.labels == ("a", "a", "b", "b")
    assert scenario.problem.options.objective == "sse" and scenario.problem.points[3].tolist() == [9, 8.5]


@pytest.mark.parametrize("more", [[], ["--continue"]])
def test_a_replay_that_gives_another_best_says_so(pso, tmp_path, more):
    path = tmp_path / "run.toml"
    pso("-src", "ackley", "--seed", 3, "-k", 30, "--until", 12, "--save-scenario", path)
    saved = tomllib.loads(path.read_text())
    assert (saved["format"], saved["best_cost"]) == (3, start("ackley", seed=3, max_epochs=12).finish().best_cost)
    assert pso("run", path, "--json", *more)[2] == ""
    assert pso("run", path, "--json", "-w", 0.5)[2] == "", "a change that was asked for is no drift"
    path.write_text(path.read_text().replace("w = 0.4", "w = 0.5"))
    status, _, said = pso("run", path, "--json", *more)
    assert status == 0 and f"at epoch 12, this run had a best of {saved['best_cost']:.10g}" in said


def test_each_of_two_runs_is_checked_at_its_own_end(pso, tmp_path):
    first, second = tmp_path / "first.toml", tmp_path / "second.toml"
    first.write_text(GOOD + "[settings]\nseed = 1\nmax_epochs = 5\n[versus.settings]\nmax_epochs = 9\nc2 = 1.5")
    pso("run", first, "--save-scenario", second)
    assert pso("run", second, "--json")[2] == ""
    second.write_text(second.read_text().replace("c2 = 1.5", "c2 = 0.5"))
    assert "run B had" in (said := pso("run", second, "--json")[2]) and "run A" not in said


@pytest.mark.parametrize(("version", "last_w"), [(1, 0.9 - 0.5 * 9 / 10_000), (2, 0.9 - 0.5 * 200 / 220)])
def test_inertia_falls_over_the_evaluations_but_format_1_keeps_its_old_way(version, last_w):
    text = GOOD.replace("1", str(version)) + '[settings]\nrule = "falling"\nwall = "clamp"\nmax_evaluations = 220'
    for scenario in (read_scenario(text), read_scenario(write_scenario(read_scenario(text)))):
        end = Run(scenario.problem, scenario.plans[0].settings).finish()
        assert (end.epoch, end.swarm.move.terms.factors.w) == (10, pytest.approx(last_w))


GOOD = 'format = 1\n[problem]\nkind = "fun"\nsource = "sphere"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("colour = 1\n" + GOOD, "unknown key 'colour'"),
        (GOOD + "size = 3\n", "'size' is not an option"),
        (GOOD + "[settings]\nspeed = 3\n", "unknown setting 'speed'"),
        (GOOD + "[settings]\nproblem = 3\n", "unknown setting 'problem'"),
        (GOOD + "[settings]\nw = nan\n", "w must be a number"),
        (GOOD + "[[changes]]\nepoch = 1\npopulation = 3\n", "population cannot change"),
        (GOOD + "[versus]\nw = 1\n", "unknown key 'versus.w'"),
        (GOOD.replace("1", "4"), "format 4 is unknown"),
        (GOOD.replace("=", "", 1), "line 1"),
        ('format = 1\n[problem]\nkind = "fun"\n', "problem.source is missing"),
    ],
)
def test_mistakes_are_named(text, words):
    with pytest.raises(InputError, match=words):
        read_scenario(text)


@pytest.mark.parametrize("source", ["formula", "cities14", "file"])
def test_the_copied_command_repeats_the_run(source, pso, tmp_path):
    table = tmp_path / "it's a $table.csv"
    table.write_text("".join(f"{a},{b},{c}\n" for a, b, c in POINTS))
    makers = {
        "cities14": lambda: open_problem("tsp", source),
        "file": lambda: open_problem("cluster", table, columns=[3, 1]),
    }
    run = steer(start((PROBLEMS | makers)[source](), topology="islands", migration=True))
    line = shell_line(command_words(run.problem, run.plan, run.epoch), windows=False)
    result = strict_json(pso(*shlex.split(line)[1:], "--json")[1])
    assert (result["best"], result["evaluations"]) == (run.snapshot.facts[0].value, run.snapshot.evaluations)


def test_commands_are_quoted_for_windows_and_need_a_file():
    assert shell_line(["pso", "-src", "x^2", "a b"], windows=True) == 'pso -src "x^2" "a b"'
    run = start(PROBLEMS["table tour"]())
    with pytest.raises(InputError, match="Save a scenario"):
        command_words(run.problem, run.plan)
