import itertools
import re

import numpy as np
import pytest
from PIL import Image
from scipy.stats import mannwhitneyu

from psocore import load_experiment, run_experiment
from psocore.experiments.charts import every_chart
from psocore.experiments.finding import finding
from psocore.experiments.significance import rank_test
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome
from tests.helpers import start, strict_json


def designed(vary, repeats=20, source="x^2 + y^2", **settings):
    return load_experiment(
        {"repeats": repeats, "problem": {"kind": "fun", "source": source}, "vary": vary, "settings": settings}
    )


def made_up(*samples):
    results = Results(designed({"w": [index / 10 for index in range(len(samples))]}))
    for case, costs in enumerate(samples):
        for seed, cost in enumerate(costs):
            results.add(Outcome(case, seed, float(cost), stop_reason="epochs"))
    return results


@pytest.mark.parametrize("seed", range(5))
def test_the_rank_test_agrees_with_scipy(seed):
    first, second = (np.random.default_rng([seed, size]).integers(0, 9, size) + size / 20 for size in (20, 40))
    assert rank_test(first, second) == pytest.approx(mannwhitneyu(first, second, method="asymptotic").pvalue)


def test_the_finding_gives_sizes_and_then_tells_a_real_lead_from_chance():
    base = np.arange(20)
    assert finding(made_up(base + 30, base)) == (
        "Final cost: w = 0.1 ends lower, with a median of 9.5 against 39.5 for w = 0. The lead is significant."
    )
    assert finding(made_up(base, base + 1, base + 30, base + 40)).endswith(
        "against 10.5 for w = 0.1 and 49.5 for w = 0.3. "
        "The lead is significant over w = 0.2 and w = 0.3, but not over w = 0.1."
    )
    assert finding(made_up(base, base + 5.5)).endswith("is significant.")
    assert finding(made_up(base, *[base + 5.5] * 9)).endswith("not significant.")  # corrected for 45 pairs


def test_every_case_that_shares_the_lead_is_tested():
    steady, behind = np.arange(41) - 20, np.arange(41) + 30
    erratic = np.where(steady > 0, 100, steady)  # It has the same median, but half of its runs are the worst of all.
    assert finding(made_up(*[steady] * 25, behind)).endswith("The lead is significant.")
    assert finding(made_up(*[steady] * 25, erratic, behind)).endswith("The lead is not significant.")
    assert finding(made_up(*(steady * scale for scale in range(1, 22)), behind)).endswith("was not tested.")


def test_a_caption_names_a_setting_of_zero():
    caption = Results(designed({"c2": [1, 2]}, w=0, c1=0, target=0)).method()
    assert "w = 0," in caption and "c1 = 0," in caption and "target = 0" in caption and "start_speed" not in caption
    assert "speed_limit" not in Results(designed({"preset": ["classic", "robust"]})).method()


def test_successes_are_not_all_ties():
    lines = finding(run_experiment(designed({"w": [0.4, 0.7, 0.9]}, 30, "ackley", max_epochs=100))).split("\n")
    assert lines[0].startswith("Reliability: w = 0.4") and lines[0].endswith("but not over w = 0.7.")
    for line, lead in zip(lines[1:], ("w = 0.4 ends lower", "w = 0.4 gets there sooner"), strict=True):
        assert lead in line and line.endswith("The lead is significant.")


@pytest.mark.slow
def test_equal_cases_are_seldom_told_apart():
    dice = np.random.default_rng(0)
    assert sum("is significant" in finding(made_up(*dice.random((6, 20)))) for _ in range(200)) <= 15


@pytest.mark.parametrize("maximise", [False, True])
@pytest.mark.slow
def test_no_sentence_is_contradicted_by_its_own_numbers(maximise):
    """The sentences are parsed, and checked against sizes and tests that are worked out here."""
    dice, sign, checked = np.random.default_rng(1), -1 if maximise else 1, 0
    for _ in range(150):
        weights, runs = [0.1, 0.2, 0.3][: dice.integers(2, 4)], dice.integers(1, 40)
        problem = {"kind": "fun", "source": "x + y", "maximise": maximise}
        results = Results(load_experiment({"repeats": 40, "goal": sign, "problem": problem, "vary": {"w": weights}}))
        costs = [(dice.lognormal(dice.normal(), 1, runs)).round(dice.choice([0, 9])) for _ in weights]
        epochs = [dice.poisson(dice.choice([20, 22, 40]), runs) for _ in weights]
        for case, run in np.ndindex(len(weights), runs):
            reached = int(epochs[case][run]) if costs[case][run] <= 1 else None
            results.add(Outcome(case, run, sign * costs[case][run], epochs_to_goal=reached))
        samples = {
            "Rel": ([-100.0 * (each <= 1) for each in costs], np.mean, -1),
            "Fin": (costs, np.median, sign),
            "Spe": ([each[cost <= 1] for each, cost in zip(epochs, costs, strict=True)], np.median, 1),
        }
        for line in finding(results).split("\n"):
            scores, size, direction = samples[line[:3]]
            claim, _, verdict = line.partition(". The lead")
            first = float(re.search(r"(?:with|at) (?:a median of )?(-?[0-9.]*[0-9])", claim)[1])
            leaders = [int(digit) - 1 for digit in re.findall(r"w = 0\.(\d)", claim.partition(", with")[0])]
            others = {int(n) - 1: float(value) for value, n in re.findall(r"(-?[0-9.]+)%? for w = 0\.(\d)", claim)}
            for case, value in (dict.fromkeys(leaders, first) | others).items():
                assert value == pytest.approx(direction * size(scores[case]), rel=0.006), line
            assert all(direction * first < direction * value for value in others.values()), line
            named = verdict.partition("but not")[0]
            beaten = [case for case in others if f"0.{case + 1}" in named or verdict == " is significant."]
            for case, best in itertools.product(beaten, leaders):
                assert mannwhitneyu(scores[best], scores[case], alternative="less").pvalue < 0.025, line
                checked += 1
    assert checked > 50


def test_success_against_evaluations_is_that_of_the_single_runs():
    results = run_experiment(designed({"w": [0.4]}, 10, "sphere", max_epochs=12))
    histories = [(run := start("sphere", seed=seed, max_epochs=12)).finish() and run.history for seed in range(1, 11)]
    x, y = results.success_curve(0, 260)
    for evaluations in (60, 120, 180, 259):
        reached = [(each["best"][each["evaluations"] <= evaluations] <= 0.01).any() for each in histories]
        assert np.interp(evaluations + 0.5, x, y) == 10 * sum(reached)


def test_every_case_is_on_some_page():
    results = run_experiment(designed({"source": ["sphere", "levy"], "w": np.linspace(0, 1, 14)}, 2, max_epochs=2))
    charts = dict(every_chart(results))
    for name in ("success", "convergence"):
        drawn = [series.case for stem, chart in charts.items() if stem.startswith(name) for series in chart.series]
        assert sorted(drawn) == list(range(28))
    assert charts["convergence-4"].title.endswith("(levy, 2 of the 28 cases)")


@pytest.mark.slow
def test_an_experiment_with_no_file_and_its_plots(pso, tmp_path):
    (tmp_path / "runs.csv").touch()
    (tmp_path / "heatmap.png").touch()
    words = "experiment -src ackley --vary w=0.1,0.4,0.9 --repeats 12 --seed 5 --json --out".split()  # noqa: SIM905
    found = strict_json(pso(*words, tmp_path)[1])
    assert found["rows"][2]["best"] == min(
        start("ackley", w=0.9, seed=seed, max_epochs=100).finish().best_cost for seed in range(5, 17)
    )
    assert "for w = 0.9" in found["finding"]
    assert {path.name for path in tmp_path.glob("*.png")} == {"success.png", "convergence.png", "box-plot.png"}
    with Image.open(tmp_path / "success.png") as picture:
        assert len(picture.getcolors(10**6)) > 50


@pytest.mark.parametrize(
    ("vary", "labels"),
    [
        ("dim=2,30", ["dim=2", "dim=30"]),
        ("shift=0 to 1 by 1", ["shift=0", "shift=1"]),
        ("preset=classic,spso2011", ["classic", "spso2011"]),
        ("source=levy,sphere", ["levy", "sphere"]),
    ],
)
def test_dimension_shift_preset_and_problem_can_be_varied(pso, vary, labels):
    rows = strict_json(
        pso("experiment", "-src", "ackley", "--vary", vary, "-k", 9, "--repeats", 2, "--workers", 1, "--json")[1]
    )["rows"]
    assert [row["label"] for row in rows] == labels and rows[0]["mean"] != rows[1]["mean"]
    assert "preset" not in vary or [row["mean_evaluations"] for row in rows] == [200, 200]


def test_lost_workers_are_a_failure_of_the_command(pso, monkeypatch):
    def lost(*_):
        raise ConnectionError("gone")

    monkeypatch.setattr("psocore.experiments.runner.perform", lost)
    status, _, err = pso("experiment", "inertia", "--repeats", 2)
    assert status == 1 and "12 of 12 runs failed" in err


@pytest.mark.parametrize(("lead", "is_significant"), [(4, False), (4.5, True)])
def test_a_case_is_better_only_at_the_5_percent_level(lead, is_significant):
    base = np.arange(20)
    p = mannwhitneyu(base, base + lead, method="asymptotic").pvalue
    assert 0.03 < p < 0.06 and (p < 0.05) == is_significant
    assert finding(made_up(base, base + lead)).endswith("is significant.") == is_significant


def test_when_maximising_the_higher_results_are_better():
    design = {"problem": {"kind": "fun", "source": "x + y", "maximise": True}, "vary": {"max_epochs": [0, 30]}}
    assert finding(run_experiment(load_experiment(design, repeats=10))).startswith(
        "Final value: max_epochs = 30 ends higher"
    )


@pytest.mark.slow
def test_a_report_needs_no_editing(pso, tmp_path):
    varied = ["--vary", "rule=Inertia, constriction", "--vary", "population=5,10", "--vary", "source=levy,sphere"]
    assert pso("experiment", *varied, "-k", 3, "--repeats", 3, "--tolerance", 0, "--out", tmp_path)[0] == 0
    titles, *rows = (
        line.split('",')[-1].split(",") for line in (tmp_path / "table.csv").read_text("utf-8-sig").splitlines()
    )
    assert len(rows) == 8 and "Median epochs to goal" not in titles  # No run reached the goal.
    assert all(cell and len(cell.strip("0.")) <= 10 for row in rows for cell in row)
    for name in ("table.md", "table.tex"):
        text = (tmp_path / name).read_text("utf-8")
        assert "Standard PSO, population = 5, levy" in text and "3 runs of each case (seeds 1 to 3)" in text
    assert (tmp_path / "box-plot-2.pdf").read_bytes().startswith(b"%PDF") and (tmp_path / "success.svg").exists()


def test_a_file_s_name_is_not_made_a_folder(pso, tmp_path):
    status, _, err = pso("experiment", "inertia", "--out", tmp_path / "results.xlsx")
    assert status == 2 and "give a folder" in err and not list(tmp_path.iterdir())
