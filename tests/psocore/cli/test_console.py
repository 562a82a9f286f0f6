import csv
import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from psocore import open_problem
from psocore.files.reader import open_document
from tests.helpers import strict_json

PSO = [sys.executable, "-m", "psocore"]


def test_the_classic_command_ends_at_3_and_repeats_exactly(pso):
    words = [
        "-prob",
        "fun",
        "-src",
        "goldstein",
        "-c1",
        "2",
        "-c2",
        "2",
        "-w",
        "0.4",
        "-n",
        "20",
        "-k",
        "100",
        "-steps",
        "0",
        "--seed",
        "7",
    ]
    status, out, err = pso(*words)
    assert (status, err) == (0, "") and "Best cost      3\n" in out and "epoch " not in out
    assert pso(*words)[1] == out


@pytest.mark.parametrize(
    ("kind", "source"), [("fun", "levy5"), ("tsp", "cities50"), ("tsp", "cities8"), ("cluster", "five")]
)
def test_the_reported_best_re_evaluates_to_the_reported_cost(pso, kind, source):
    result = strict_json(pso("run", "-prob", kind, "-src", source, "-k", 20, "--json")[1])
    assert result.keys() >= {"best_cost", "best", "epochs", "evaluations", "stop_reason", "seed", "method"}
    problem, best = open_problem(kind, source), np.array(result["best"])
    assert problem.costs((best - (kind == "tsp")).reshape(1, -1))[0] == result["best_cost"]
    if kind == "cluster":
        assert result["labels"] == np.linalg.norm(problem.points[:, None] - best, axis=2).argmin(axis=1).tolist()
    assert strict_json(pso("-src", source, "-k", 20, "--json", "--seed", result["seed"])[1]) == result


def test_progress_lines(pso):
    lines = pso("-src", "sphere", "-k", 10, "-steps", 5, "--diagnostics")[1].splitlines()
    assert [line.split()[1] for line in lines if line.startswith("epoch ")] == ["0", "5", "10"]
    assert "dispersion" in lines[0]


def test_divergence_is_a_result_not_an_error(pso):
    status, out, err = pso("-src", "rastrigin", "-w", 4, "-k", 5000, "--json")
    assert (status, strict_json(out)["stop_reason"]) == (0, "diverged") and "outside the bounds" in err


def test_values_may_start_with_a_minus(pso):
    result = strict_json(
        pso("-src", "-x", "--bounds", "-2e1", "-1e1", "-w", "-1e-1", "--wall", "clamp", "-k", 50, "--json")[1]
    )
    assert result["best"] == [-10]


def test_a_flag_without_effect_is_pointed_out(pso):
    assert "--wall has no effect" in pso("-src", "cities5", "--wall", "clamp", "-k", 0)[2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-prob fun", "-src is missing"),
        ("-prob cube -src sphere", "invalid choice"),
        ("-src sphere -n 0", "population must be"),
        ("-src sphere -w nan", "w must be"),
        ("-src sphere -k -1", "max_epochs must be"),
        ("-src sphere -steps -1", "-steps"),
        ("-src sphere --bounds 2 1", "bounds must"),
        ("-src sphere --bounds -inf 1", "bounds must be finite"),
        ("-src sphere --wall brick", "one of invisible"),
        ("-src sphere --frobnicate", "unknown flag"),
        ("-src sphere --change w=1", "EPOCH:NAME=VALUE"),
        ("-src x+*2", "character 3"),
        ("-src sqrt(-1-x^2) -k 3 --json", "no finite value"),
        ("-prob tsp -src nowhere.tsp", "no such file or sample"),
        ("-prob tsp -src .", "folder"),
        ("-src three -K 91", "90 distinct points"),
        ("run missing.toml", "missing.toml"),
        ("inspect cities5 --tour missing.tour", "missing.tour"),
        ("experiment nothing", "choose from chaos"),
    ],
)
def test_bad_input_gives_status_2_and_one_line(pso, words, cause):
    status, out, err = pso(*words.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_inspect_and_the_saved_tour(pso, tmp_path):
    tour = tmp_path / "best.tour"
    length = strict_json(pso("-src", "cities11", "-k", 5, "--out", tour, "--json")[1])["best_cost"]
    found = strict_json(pso("inspect", "cities11", "--tour", tour, "--json")[1])
    assert [found[key] for key in ("kind", "count", "dimensions", "tour_length")] == ["tsp", 11, 2, length]
    assert "visits 11 cities" in pso("inspect", "cities5", "--tour", tour)[2]
    assert "it labels the points" in pso("inspect", "rings")[1]


def test_berlin52(pso, shared):
    instance, tour = shared / "tsplib" / "berlin52.tsp", shared / "tsplib" / "berlin52.opt.tour"
    assert strict_json(pso("inspect", instance, "--tour", tour, "--json")[1])["tour_length"] == 7542
    assert "0.00%" in pso("-prob", "tsp", "-src", instance, "-k", 20, "-steps", 0)[1]


def test_saved_clusters_centres_and_history(pso, tmp_path):
    words = "-src", "unequal", "-k", 9, "--out", tmp_path / "out.csv", "--history", tmp_path / "history.csv", "--json"
    result = strict_json(pso(*words)[1])
    points, centres, history = (
        list(csv.DictReader((tmp_path / f"{name}.csv").read_text().splitlines()))
        for name in ("out", "out-centres", "history")
    )
    assert [int(row["cluster"]) for row in points] == result["labels"]
    assert [[float(row["x"]), float(row["y"])] for row in centres] == result["best"]
    assert (len(history), float(history[-1]["best"])) == (10, result["best_cost"])
    assert open_document(tmp_path / "out.csv").instance().points.shape == (450, 2)


@pytest.mark.slow
def test_list_experiment_and_tune(pso, tmp_path):
    listed = pso("list")[1]
    assert all(name in listed for name in ("levy5", "cities23", "rings", "memetic", "wheel", "absorbing", "tsp-size"))
    rows = strict_json(pso("experiment", "inertia", "--repeats", 2, "--workers", 1, "--out", tmp_path, "--json")[1])[
        "rows"
    ]
    assert rows[0].keys() >= {
        "settings",
        "runs",
        "success_rate",
        "mean",
        "median",
        "std",
        "best",
        "worst",
        "mean_epochs",
    }
    assert (rows[0]["settings"]["w"], rows[0]["published"], (tmp_path / "runs.csv").exists()) == (0.1, 97, True)
    words = "tune -src sphere --method de --tuner pso --candidates 10 --inner-runs 1 --inner-evaluations 60 --workers 1"
    assert strict_json(pso(*words.split(), "--json")[1])["values"].keys() == {"f", "cr"}


def test_a_function_needs_neither_qt_nor_numba_and_writes_nothing(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "psocore", "-src", "sphere", "-k", "1"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tmp_path).stderr
    assert "numpy" in imports and "PySide" not in imports and "numba" not in imports
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="Ctrl+C cannot be sent to one process")
def test_ctrl_c_prints_the_best_so_far():
    command = [*PSO, "-src", "rastrigin", "-k", "1000000000", "-steps", "10"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (130, "") and "stopped by the user" in out and "Best cost" in out


def test_flags_override_a_scenario_without_losing_the_rest_of_it(pso, tmp_path):
    path = tmp_path / "run.toml"
    saved = pso("-src", "rastrigin", "-k", 60, "--change", "30:w=0.8", "--save-scenario", path, "--json")[1]
    assert pso("run", path, "--change", "30:c1=2", "--json")[1] == saved
    assert strict_json(pso("run", path, "--rule", "constriction", "-k", 70, "--json")[1])["epochs"] == 70


def test_the_input_is_not_overwritten(pso, tmp_path):
    (path := tmp_path / "points.csv").write_text("1,2\n3,4\n5,7\n")
    assert "is the input" in pso("-src", path, "-k", 1, "--out", path)[2] and path.read_text().startswith("1,2")
