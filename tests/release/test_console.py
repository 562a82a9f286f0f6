"""Every command and flag of each release is still accepted, and has the same effect."""

import re
import shlex
import signal
import sys
import threading
from contextlib import contextmanager

import pytest

from tests.helpers import strict_json
from tests.release.console import outcome
from tests.release.pins import assert_kept, recorded, with_slow_marks

RECORDS = recorded("commands")
SHORT_RUN = ["-src", "levy", "-k", 6, "--seed", 1]
EXPERIMENT = "experiment grid.toml --workers 1 --repeats 1 --json"
TUNING = next(command for command in RECORDS if command.startswith("tune -src levy --preset"))


@pytest.mark.parametrize("command", with_slow_marks(RECORDS, "--out results", "henon-1"))  # plots, compiling
def test_status_json_and_files(pso, command):
    assert_kept(RECORDS[command], outcome(pso, command))


@pytest.mark.slow
def test_results_do_not_depend_on_the_workers(pso):
    assert_kept(RECORDS[EXPERIMENT], outcome(pso, EXPERIMENT.replace("--workers 1", "--workers 2")))


@pytest.mark.slow
def test_dask_does_the_runs_and_gives_the_same_results(pso):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(n_workers=1, processes=False, dashboard_address="127.0.0.1:0") as cluster:
        for command in (EXPERIMENT, TUNING):
            tasks_before = cluster.scheduler.n_tasks
            assert_kept(RECORDS[command], outcome(pso, f"{command} --dask {cluster.scheduler_address}"))
            assert cluster.scheduler.n_tasks > tasks_before


@pytest.mark.parametrize(("flags", "lines"), [([], 7), (["-steps", 3], 3), (["--steps", 2], 4)])
def test_steps_says_how_often_progress_is_printed(pso, flags, lines):
    quiet = pso(*SHORT_RUN, "-steps", 0)[1]
    assert pso(*SHORT_RUN, *flags)[1].count("\n") == quiet.count("\n") + lines


def test_with_json_progress_goes_to_stderr_if_asked_for(pso):
    _, quiet_out, quiet_err = pso(*SHORT_RUN, "--json")
    _, out, err = pso(*SHORT_RUN, "--json", "-steps", 3)
    assert (out, quiet_err, err.count("\n")) == (quiet_out, "", 3)


def test_diagnostics_adds_its_figures_to_the_progress(pso):
    def figures(*flags):
        line = pso(*SHORT_RUN, "--json", "-steps", 6, *flags)[2].splitlines()[-1]
        return [float(figure) for figure in re.findall(r"-?\d[\d.e+-]*", line)]

    history = outcome(pso, "-src levy -k 6 --seed 1 --history history.csv")["history.csv"]["columns"]
    for name in ("mean", "dispersion", "speed"):
        figure = pytest.approx(history[name][-1], rel=1e-3)
        assert figure in figures("--diagnostics") and figure not in figures()


@pytest.mark.parametrize("command", [command for command, record in RECORDS.items() if record["status"] == 2])
def test_bad_input_gets_one_line_on_stderr(pso, command):
    assert pso(*shlex.split(command))[2].count("\n") == 1


def test_an_unexpected_error_gives_status_1(pso, monkeypatch):
    def fail(text):
        raise RuntimeError

    with monkeypatch.context() as patch:
        patch.setattr(sys.stdout, "write", fail)
        assert pso(*SHORT_RUN)[0] == 1


@contextmanager
def ctrl_c():
    """Press it as soon as the command listens for it."""
    usual, over = signal.getsignal(signal.SIGINT), threading.Event()

    def press():
        while not over.wait(0.005):
            if signal.getsignal(signal.SIGINT) not in (usual, signal.SIG_IGN):
                return signal.raise_signal(signal.SIGINT)

    finger = threading.Thread(target=press)
    finger.start()
    try:
        yield
    finally:
        over.set()
        finger.join()


def test_ctrl_c_gives_status_130_and_the_best_so_far(pso):
    with ctrl_c():
        status, out, _ = pso("-src", "levy", "-k", 100_000, "--json")
    assert (status, strict_json(out)["stop_reason"]) == (130, "user")


def test_ctrl_c_gives_status_130_and_the_finished_runs(pso):
    with ctrl_c():
        status, out, _ = pso("experiment", "inertia", "--workers", 1, "--json")
    assert (status, strict_json(out)["complete"]) == (130, False)


def test_ctrl_c_ends_tuning_with_status_130(pso):
    with ctrl_c():
        assert pso("tune", "-src", "levy", "--workers", 1)[0] == 130
