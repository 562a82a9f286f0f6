import numpy as np
import pytest
from PIL import Image
from scipy.stats import mannwhitneyu

from psocore import load_experiment, run_experiment
from psocore.experiments.charts import every_chart
from psocore.experiments.finding import finding, rank_test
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


def test_the_finding_tells_a_real_lead_from_chance():
    base = np.arange(20)
    assert finding(made_up(base + 30, base)) == "w=0.1 is really better than w=0."
    assert finding(made_up(base, base + 1, base + 30, base + 40)) == (
        "w=0 cannot be told apart from w=0.1, but is really better than the other 2."
    )
    assert "really better than w=0.1" in finding(made_up(base, base + 5.5))
    assert finding(made_up(base, *[base + 5.5] * 9)).startswith("No case is really better")  # corrected for 45 pairs


def test_a_case_that_is_quicker_but_ends_no_better_is_named():
    results = run_experiment(designed({"w": [0.2, 0.6]}, 100, "rastrigin", max_epochs=100))
    assert results.rows[0].mean_epochs < results.rows[1].mean_epochs and results.rows[0].success_rate < 100
    assert finding(results).endswith("than another, but w=0.2 is really quicker to the goal than w=0.6.")


def test_equal_cases_are_seldom_told_apart():
    dice = np.random.default_rng(0)
    assert sum(not finding(made_up(*dice.random((6, 20)))).startswith("No case") for _ in range(200)) <= 15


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
    assert charts["convergence-4"].title.startswith("levy, 2 of the 28 cases")


def test_an_experiment_with_no_file_and_its_plots(pso, tmp_path):
    (tmp_path / "runs.csv").touch()
    (tmp_path / "heatmap.png").touch()
    words = "experiment -src ackley --vary w=0.1,0.4,0.9 --repeats 12 --seed 5 --json --out".split()  # noqa: SIM905
    found = strict_json(pso(*words, tmp_path)[1])
    assert found["rows"][2]["best"] == min(
        start("ackley", w=0.9, seed=seed, max_epochs=100).finish().best_cost for seed in range(5, 17)
    )
    assert found["finding"].endswith("really better than w=0.9.")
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
    assert finding(made_up(base, base + lead)).startswith("w=0 is really better" if is_significant else "No case")


def test_when_maximising_the_higher_results_are_better():
    design = {"problem": {"kind": "fun", "source": "x + y", "maximise": True}, "vary": {"max_epochs": [0, 30]}}
    assert finding(run_experiment(load_experiment(design, repeats=10))).startswith("max_epochs=30 is really better")


@pytest.mark.parametrize(("delay", "is_significant"), [(5, False), (6, True)])
def test_speed_is_tested_twice_as_strictly_when_it_is_the_second_test(delay, is_significant):
    """In each case, 19 runs reach the goal and one misses it, so the results cannot be told apart."""
    results, speeds = Results(designed({"w": [0.1, 0.2]}, source="sphere")), np.arange(19) + np.array([[0], [delay]])
    for case, evaluations in enumerate(speeds.tolist()):
        results.add(Outcome(case, 19, 1.0))
        for seed, count in enumerate(evaluations):
            results.add(Outcome(case, seed, 0.0, epochs_to_goal=count, evaluations_to_goal=count))
    p = mannwhitneyu(*([*each, 1000] for each in speeds), method="asymptotic").pvalue
    assert 0.005 < p < 0.05 and (p < 0.025) == is_significant
    assert ("w=0.1 is really quicker" in finding(results)) == is_significant
