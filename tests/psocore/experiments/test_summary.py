"""The figures of an experiment, from made-up runs whose statistics can be worked out by hand."""

import numpy as np
import pytest

from psocore import load_experiment
from psocore.experiments.summary import Results
from psocore.experiments.trial import Outcome


def results_of(*runs, **design):
    """Each run is given by the fields of its outcome."""
    results = Results(load_experiment({"problem": {"kind": "fun", "source": "sphere"}} | design, repeats=len(runs)))
    for seed, fields in enumerate(runs):
        results.add(Outcome(**{"case": 0, "seed": seed, "best_cost": 1.0, "stop_reason": "epochs"} | fields))
    return results


def success(epochs):
    return {"best_cost": 0.0, "epochs_to_goal": epochs, "evaluations_to_goal": 10 * epochs}


def test_an_infeasible_run_counts_against_the_success_rate_but_a_failed_one_does_not():
    infeasible = {"best_cost": np.inf, "error": "infeasible", "doubts": ("infeasible",)}
    failed = {"best_cost": np.nan, "error": "MemoryError", "stop_reason": "failed"}
    results = results_of(success(1), success(2), success(9), {"best_cost": 8.0}, infeasible, failed)
    (row,) = results.rows
    assert (row.runs, row.mean, row.success_rate, row.capped) == (4, 2, 60, 2)
    assert (row.mean_epochs, row.median_epochs) == (4, 2)
    assert np.interp([5, 15, 50, 95], *results.success_curve(0, 100)).tolist() == [0, 20, 40, 60]


def test_the_ratio_is_a_mean_divided_by_that_of_the_reference_case():
    runs = [{"case": case, "best_cost": cost} for case, cost in [(0, 5.0), (0, 7.0), (1, 1.0), (1, 3.0)]]
    results = results_of(*runs, cases=[{"w": 0.1}, {"w": 0.2, "reference": True}])
    assert [row.ratio for row in results.rows] == [3, 1]


@pytest.mark.parametrize(
    ("evaluations", "reason", "is_short"), [(899, "stalled", True), (900, "stalled", False), (100, "target", False)]
)
def test_a_run_that_leaves_over_a_tenth_of_its_evaluations_unused_is_reported(evaluations, reason, is_short):
    results = results_of({"evaluations": evaluations, "stop_reason": reason}, settings={"max_evaluations": 1000})
    assert results.caveats() == ["1 of 1 runs stopped well short of their evaluations (sphere)."] * is_short


@pytest.mark.parametrize(("by_epoch", "grid"), [(False, [10, 20, 30, 40, 50]), (True, [0, 1, 2, 3, 4])])
def test_a_convergence_curve_falls_at_the_very_epoch_of_an_improvement(by_epoch, grid):
    curve = np.array([(10, 9.0, 0), (30, 4.0, 2), (50, 1.0, 4)])
    across, quartiles = results_of({"curve": curve, "epochs": 4, "evaluations": 50}).quartile_curves(0, 5, by_epoch)
    assert (across.tolist(), quartiles[1].tolist()) == (grid, [9, 9, 4, 4, 1])
