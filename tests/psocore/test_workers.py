"""`minimize` on a costly function: with workers, and with a progress bar."""

import multiprocessing
import os
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from psocore import InputError, minimize

BOUNDS = [(-5, 5)] * 2


def shifted(x, by):
    return (x - by) @ (x - by)


def fails_or_hangs(x):
    if x[0] > 0:
        raise ZeroDivisionError("mine")
    time.sleep(60)


def crashes(x):
    os._exit(3)


def solved(**options):
    result = minimize(shifted, BOUNDS, args=(1,), rng=1, maxiter=5, constraints=lambda x: x[0], **options)
    return result.x.tolist(), result.nfev


def test_the_result_does_not_depend_on_the_workers():
    with ThreadPoolExecutor(2) as threads, ProcessPoolExecutor(1) as pool:
        assert all(solved(workers=each) == solved() for each in (1, 2, threads, pool.map))


def test_the_points_are_evaluated_elsewhere():
    assert minimize(process_id, BOUNDS, maxiter=0, workers=2).fun != os.getpid()


def process_id(x):
    return os.getpid()


@pytest.mark.parametrize(("func", "error"), [(fails_or_hangs, ZeroDivisionError), (crashes, InputError)])
def test_a_failure_leaves_no_process_behind(func, error):
    before = set(multiprocessing.active_children())
    with pytest.raises(error):
        minimize(func, BOUNDS, x0=[[1, 0], [-1, 0]], workers=2)
    assert set(multiprocessing.active_children()) <= before


def test_ctrl_c_leaves_no_process_behind():
    def interrupt(result):
        raise KeyboardInterrupt

    before = set(multiprocessing.active_children())
    with pytest.raises(KeyboardInterrupt):
        solved(workers=2, callback=interrupt)
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize("options", [{"workers": 0}, {"workers": "two"}, {"workers": 2, "vectorized": True}])
def test_bad_workers_are_refused(options):
    with pytest.raises(InputError, match="workers"):
        solved(**options)


def test_progress_is_shown_on_request(capsys):
    assert solved(progress=True) == solved()
    assert capsys.readouterr().err.count("5/5") == 1
