"""The built-in experiments against the published and the independently checked figures, on fewer runs."""

import pytest
from scipy import stats

from psocore import load_experiment, run_experiment


@pytest.mark.parametrize("name", ["inertia", "cognitive", "social", "weights", "population"])
def test_study_a_agrees_with_the_check_within_sampling_error(name):
    for row in run_experiment(load_experiment(name, repeats=20)).rows:
        successes, checked = row.runs - row.capped, round(10 * row.check)  # the check had 1,000 runs
        table = [[successes, row.capped], [checked, 1000 - checked]]
        assert stats.fisher_exact(table).pvalue > 0.05 / 30, row.label  # 30 cases in all


@pytest.mark.slow
def test_the_swap_swarm_finds_every_optimum_up_to_17_cities():
    experiment = load_experiment("tsp-size")
    cases = [case for case in experiment.cases if case.problem.dimensions <= 17]
    for row in run_experiment(experiment._replace(cases=cases)).rows:
        assert row.capped == 0 and row.median_epochs <= 2 * row.published, row.label


def test_one_preset_beats_every_mean_of_study_c():
    results = run_experiment(load_experiment("functions", repeats=10))
    assert all(row.mean < row.published for row in results.rows)
    assert max(outcome.evaluations for case in range(8) for outcome in results.outcomes(case)) == 10_000
