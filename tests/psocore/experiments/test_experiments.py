import csv
import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from psocore import InputError, load_experiment, run_experiment
from psocore.experiments import runner, trial
from psocore.experiments.definition import built_in, read_experiment
from psocore.experiments.report import save_tables, text_table
from psocore.experiments.summary import wilson_interval
from psocore.experiments.tuning import TuningOptions, tune
from psocore.experiments.workers import dask_workers, local_workers
from tests.helpers import start

SINGLY = 'max_epochs = 30\ntopology = "random"'  # its runs cannot step together


def experiment(vary="w = [0.4, 1.0]", settings="max_epochs = 30", top="", repeats=6):
    problem = 'kind = "fun"\nsource = "sphere"'
    return read_experiment(
        f"format = 1\nrepeats = {repeats}\n{top}\n[problem]\n{problem}\n[settings]\n{settings}\n[vary]\n{vary}"
    )


def test_the_figures_are_those_of_the_single_runs():
    row = run_experiment(experiment(top="tolerance = 1e-6")).rows[0]
    runs = [start("sphere", seed=seed, w=0.4, max_epochs=30) for seed in range(1, 7)]
    costs = np.array([run.finish().best_cost for run in runs])
    epochs = [np.argmax(run.history["best"] <= 1e-6) for run in runs if run.snapshot.best_cost <= 1e-6]
    assert 0 < len(epochs) < 6
    assert (row.mean, row.median, row.std) == pytest.approx((costs.mean(), np.median(costs), costs.std(ddof=1)))
    assert (row.best, row.worst, row.success_rate) == (costs.min(), costs.max(), 100 * len(epochs) / 6)
    assert (row.mean_epochs, row.capped) == (np.mean(epochs), 6 - len(epochs))


@pytest.mark.parametrize("successes", [0, 7, 20])
def test_the_interval_is_wilson_s(successes):
    assert wilson_interval(successes, 20) == pytest.approx(
        stats.binomtest(successes, 20).proportion_ci(method="wilson")
    )


def test_quartile_curves_end_at_the_quartiles_of_the_results():
    results = run_experiment(experiment())
    _, curves = results.quartile_curves(0)
    assert curves[:, -1] == pytest.approx(np.percentile(results.costs(0), [25, 50, 75]))
    assert (np.diff(curves) <= 0).all()


def test_results_do_not_depend_on_the_workers():
    alone = run_experiment(experiment()).rows
    with local_workers(2) as processes, ThreadPoolExecutor(3) as threads:
        assert run_experiment(experiment(), processes).rows == alone == run_experiment(experiment(), threads).rows
    assert not multiprocessing.active_children()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")  # Dask's own
def test_a_local_dask_cluster_gives_the_same_results():
    pytest.importorskip("distributed", reason="Dask is an optional extra")
    with dask_workers("local", 2) as executor:
        assert run_experiment(experiment(), executor).rows == run_experiment(experiment()).rows


def test_different_methods_get_equal_evaluations():
    results = run_experiment(experiment('method = ["pso", "de", "soma", "random"]', repeats=2))
    assert {outcome.evaluations for case in range(4) for outcome in results.outcomes(case)} == {620}
    assert "620 evaluations" in results.experiment.summary


@pytest.mark.parametrize("threads", [0, 2])
def test_one_failed_run_does_not_lose_the_others(monkeypatch, threads):
    class Unlucky(trial.Run):
        def step(self):
            if (self.settings.seed, self.settings.w) == (3, 1.0):
                raise MemoryError("no room")
            return super().step()

    monkeypatch.setattr(trial, "Run", Unlucky)
    with ThreadPoolExecutor(2) as pool:
        results = run_experiment(experiment(settings=SINGLY), pool if threads else None)
    assert [(row.runs, row.failed) for row in results.rows] == [(6, 0), (5, 1)]
    assert results.errors() == ["MemoryError: no room"] and "Failed" in text_table(results)


def test_cancelling_or_ctrl_c_keeps_what_is_finished(monkeypatch):
    seen = []
    cancelled = run_experiment(experiment(settings=SINGLY), on_outcome=seen.append, cancelled=lambda: len(seen) >= 5)
    assert [row.runs for row in cancelled.rows] == [3, 2] and not cancelled.complete

    def perform(chosen, is_cancelled):
        if chosen.seeds[0] == 3:
            raise KeyboardInterrupt
        return trial.perform(chosen, is_cancelled)

    monkeypatch.setattr(runner, "perform", perform)
    assert run_experiment(experiment(settings=SINGLY)).finished == 4


def test_the_tables_hold_every_run_with_its_seed(tmp_path):
    results = run_experiment(experiment('"c1+c2" = [1, 3]\nsource = ["sphere", "-x"]'))
    runs, summary = (
        list(csv.DictReader(path.read_text().splitlines())) for path in save_tables(results, tmp_path / "new")[:2]
    )
    assert (len(runs), len(summary), runs[6]["source"]) == (24, 4, "'-x")
    again = start("sphere", c1=0.5, c2=0.5, max_epochs=30, seed=int(runs[2]["seed"])).finish()
    assert float(runs[2]["best_cost"]) == again.best_cost


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"vary": "w = 1"}, "vary.w must be a list"),
        ({"vary": "speed = [1]"}, "unknown setting 'speed'"),
        ({"vary": "w = [1]\nc1 = [1]\nc2 = [1]\npopulation = [5]"}, "up to three"),
        ({"settings": 'rule = "constriction"'}, "w has no effect"),
        ({"vary": 'c1 = [1]\n"c1+c2" = [2]'}, "neither can be varied"),
        ({"top": "runs = 3"}, "unknown key 'runs'"),
        ({"repeats": 0}, "repeats must be"),
        ({"vary": "w = [1, 2, 3]", "repeats": 100_000}, "too many runs"),
    ],
)
def test_mistakes_are_named(arguments, words):
    with pytest.raises(InputError, match=words):
        experiment(**arguments)


def test_each_varied_source_has_its_own_number_of_clusters():
    text = 'format = 1\nrepeats = 1\nvary.source = ["three", "eight"]\nproblem = {kind = "cluster", source = "three"}'
    assert [case.problem.clusters for case in read_experiment(text).cases] == [3, 8]


def test_all_twelve_are_built_in_and_load():
    assert len([load_experiment(name) for name in built_in()]) == 12


def test_tuning_improves_on_bad_weights_on_fresh_seeds():
    run = start("sphere", w=1.0, c1=3, c2=3)
    tuned = tune(
        run.problem, run.settings, TuningOptions(candidates=20, inner_runs=2, inner_evaluations=300, fresh_runs=4)
    )
    fresh = [start("sphere", **tuned.values, seed=seed, max_evaluations=300, max_epochs=300) for seed in range(3, 7)]
    assert tuned.fresh_mean == pytest.approx(np.mean([run.finish().best_cost for run in fresh]))
    assert tuned.fresh_mean < tuned.fresh_mean_before / 10


def test_tuning_a_maximised_function_mirrors_tuning_its_negative():
    options = TuningOptions(candidates=10, inner_runs=2, inner_evaluations=100, fresh_runs=2)
    low, high = start("x^2 + y^2"), start("-(x^2 + y^2)", {"maximise": True})
    lowest, highest = (tune(run.problem, run.settings, options) for run in (low, high))
    assert highest.values == lowest.values and highest[1:] == tuple(-mean for mean in lowest[1:])


@pytest.mark.parametrize("topology", ["ring", "random"])  # the runs step together, or one by one
def test_the_epoch_at_which_a_maximised_function_reaches_its_goal(topology):
    problem, settings = {"kind": "fun", "source": "5 - x^2 - y^2", "maximise": True}, {"topology": topology}
    design = {"problem": problem, "settings": settings | {"max_epochs": 30}, "goal": 4.999}
    for outcome in run_experiment(load_experiment(design, repeats=3)).outcomes(0):
        run = start(problem["source"], {"maximise": True}, seed=outcome.seed, **settings)
        first = next(each for each in run if each.best_cost >= 4.999)
        assert (outcome.epochs_to_goal, outcome.evaluations_to_goal) == (first.epoch, first.evaluations)
