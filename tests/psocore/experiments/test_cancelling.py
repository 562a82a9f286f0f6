"""A cancelled experiment keeps the runs that had finished, and nothing of the others."""

import itertools
from concurrent.futures import Executor, Future

import pytest

from psocore import load_experiment, run_experiment
from psocore.experiments import runner


def experiment(topology):
    """On a ring the four runs of a case step together. On a random topology they run one by one."""
    design = {"problem": {"kind": "fun", "source": "sphere"}, "vary": {"w": [0.4, 0.7]}, "repeats": 4}
    return load_experiment(design | {"settings": {"max_epochs": 20, "topology": topology}})


def from_question(number):
    """Says that the experiment is cancelled once it has been asked so many times."""
    asked = itertools.count(1)
    return lambda: next(asked) >= number


def kept(results):
    return [(run.case, run.seed, run.epochs, run.error) for case in (0, 1) for run in results.outcomes(case)]


@pytest.mark.parametrize(("topology", "seeds"), [("random", [1]), ("ring", [1, 2, 3, 4])])
def test_a_run_that_is_cancelled_halfway_is_neither_a_result_nor_a_failure(topology, seeds):
    # The question is asked about once an epoch, so the 32nd falls in the middle of the second trial.
    results = run_experiment(experiment(topology), cancelled=from_question(32))
    assert kept(results) == [(0, seed, 20, "") for seed in seeds]
    assert results.caveats() == [f"Cancelled after {len(seeds)} of 8 runs."]
    assert [(row.runs, row.failed) for row in results.rows] == [(len(seeds), 0), (0, 0)]


class BusyExecutor(Executor):
    """Performs the first few tasks at once, and leaves the others waiting."""

    def __init__(self, performed):
        self.performed, self.futures = performed, []

    def submit(self, function, *arguments):
        self.futures.append(future := Future())
        if len(self.futures) <= self.performed:
            future.set_result(function(*arguments))
        return future


def test_cancelling_takes_what_the_workers_have_finished_and_withdraws_the_rest():
    executor = BusyExecutor(performed=3)
    results = run_experiment(experiment("random"), executor, cancelled=lambda: True)
    assert kept(results) == [(0, 1, 20, ""), (0, 2, 20, ""), (1, 1, 20, "")]
    assert [future.cancelled() for future in executor.futures] == [False] * 3 + [True] * 5


def test_no_run_is_handed_out_after_cancelling(monkeypatch):
    monkeypatch.setattr(runner, "_MOST_IN_FLIGHT", 2)
    executor, seen = BusyExecutor(performed=8), []
    results = run_experiment(experiment("random"), executor, on_outcome=seen.append, cancelled=lambda: bool(seen))
    assert len(executor.futures) == results.finished == 2
