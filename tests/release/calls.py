"""The documented Python calls. Each gives what a caller can observe of its result."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from psocore import Minimizer, Result, Run, load_experiment, minimize, open_problem, run_experiment, settings_for

BOX = [(-5, 5), (-2, 6), (0.5, 4)]
RESULT = ["x", "fun", "nit", "nfev", "success", "stop_reason", "seed", "violation", "optima"]
SNAPSHOT = ["epoch", "evaluations", "best", "best_cost", "stop_reason"]
SWARM = ["positions", "costs", "own_bests", "own_best_costs", "velocities"]
ROW = [
    "label", "settings", "runs", "failed", "success_rate", "success_low", "success_high", "mean", "median", "std",
    "best", "worst", "mean_epochs", "median_epochs", "capped", "ratio", "published", "check",
]  # fmt: skip

CALLS = {}


def call(function):
    CALLS[function.__name__.replace("_", " ")] = function
    return function


def fields(thing, names):
    return {name: getattr(thing, name) for name in names}


def last_row(history):
    return None if history is None else {"rows": len(history)} | {c: history[c][-1] for c in history.dtype.names}


def of_result(result):
    assert isinstance(result, Result) and isinstance(result.message, str)
    return fields(result, RESULT) | {"history": last_row(result.history)}


def of_snapshot(snapshot):
    return fields(snapshot, SNAPSHOT) | fields(snapshot.swarm, SWARM)


def bowl(x, centre=1.0, floor=0.0):
    return ((x - centre) ** 2).sum(axis=-1) + np.sin(3 * x[..., 0]) + floor


def stop_by_raising(so_far):
    if so_far.nit == 4:
        raise StopIteration


def minimized(func=bowl, bounds=BOX, **arguments):
    return of_result(minimize(func, bounds, **{"rng": 1, "maxiter": 10} | arguments))


ARGUMENTS = {
    "nothing more": {},
    "bounds as scipy gives them": {"bounds": SimpleNamespace(lb=np.array([-1.0, 0.0]), ub=np.array([2.0, 3.0]))},
    "twenty variables": {"bounds": [(-3, 3)] * 20},
    "args": {"args": (2.0, 7.0)},
    "a lone arg": {"args": 2.0},
    "vectorized": {"func": lambda x: (x**2).sum(axis=1), "vectorized": True},
    "a callback that returns True": {"callback": lambda so_far: so_far.nit == 3},
    "a callback that raises": {"callback": stop_by_raising},
    "x0": {"x0": [1.2, 1, 1]},
    "x0 for several": {"x0": [[1.2, 1, 1], [-0.4, 1, 1]]},
    "integrality": {"integrality": [False, True, True]},
    "tied": {"tied": [(0, 2)]},
    "fixed": {"fixed": {1: 2.5}},
    "a constraint": {"constraints": lambda x: x.sum() - 6},
    "constraints, one true or false": {"constraints": [lambda x: x[0] > 2, lambda x: 0.5 - x[1]]},
    "a penalty too low": {"constraints": lambda x: x.sum() - 9, "penalty": 0.5},
    "a constraint that cannot be met": {"constraints": lambda x: x[0] - 6},
    "hard constraints": {"hard_constraints": lambda x: x.sum() - 6},
    "weights": {"func": lambda x: (bowl(x), x[1]), "weights": [1.0, 3.0]},
    "maximise": {"maximise": True},
    "no history": {"history": False},
    "diagnostics": {"diagnostics": True},
    "a preset": {"preset": "constriction"},
    "falling inertia": {"rule": "falling"},
    "settings": {"w": 0.6, "c1": 1.4, "population": 7, "topology": "wheel", "wall": "damping"},
    "a rival": {"method": "de", "variant": "best/1/exp"},
    "several optima": {"method": "niching", "population": 12},
    "a target": {"target": 0.5},
    "a target out of reach": {"target": -9.0},
    "a budget": {"max_evaluations": 55},
    "divergence": {"w": 30.0, "maxiter": 100},
    "an undefined half": {"func": lambda x: bowl(x) if x[0] < 0 else np.nan},
}
CALLS |= {f"minimize with {name}": partial(minimized, **arguments) for name, arguments in ARGUMENTS.items()}


@call
def minimize_with_a_generator():
    return minimized(rng=np.random.default_rng(5))


@call
def minimize_for_the_default_epochs():
    return fields(minimize(lambda x: 1.0, BOX, rng=1, population=1), ["nit", "nfev", "stop_reason"])


@call
def minimize_within_minimize():
    return minimized(lambda x: minimize(bowl, BOX, args=x[0], rng=2, maxiter=1).fun, maxiter=2, population=4)


@call
def minimizer_stepped():
    minimizer = Minimizer(bowl, BOX, rng=1, maxiter=2, tied=[(0, 1)])
    return [{"result": of_result(minimizer.result), "stepped": minimizer.step()} for _ in range(3)]


@call
def minimizer_iterated_and_steered():
    minimizer, costs = Minimizer(bowl, BOX, rng=1, maxiter=10, diagnostics=True), []
    for so_far in minimizer:
        costs.append(so_far.fun)
        if so_far.nit == 3:
            minimizer.run.change(w=0.9)
    return {"costs": costs} | of_result(minimizer.result)


def started(kind, source, **options):
    problem = open_problem(kind, source, **options)
    return Run(problem, settings_for(problem, seed=1, population=4, max_epochs=6))


@call
def run_on_each_kind_of_problem():
    runs = {
        "function": started("fun", "ackley", dim=3, bounds=[(-4, 9)], shift=1.5),
        "formula": started(None, "x*sin(y)", maximise=True),
        "tour": started("tsp", "cities11"),
        "tour from a path": started(None, Path("towns.tsp")),
        "clusters": started("cluster", "table.csv", columns=["width", 2], clusters=2, objective="sse"),
    }
    return {name: of_snapshot(run.finish()) for name, run in runs.items()}


@call
def run_stepped_and_stopped():
    run = started("fun", "levy")
    seen = {"start": of_snapshot(run.snapshot), "stepped": run.step(), "running": run.stop_reason}
    run.stop()
    return (
        seen | {"stepped again": run.step(), "history": last_row(run.history)} | fields(run, ["epoch", "stop_reason"])
    )


@call
def run_rewound_and_changed():
    run = started("fun", "levy")
    seen = {"end": of_snapshot(run.finish())}
    run.seek(2)
    seen["rewound"] = of_snapshot(run.snapshot)
    run.change(w=0.9, wall="absorbing")
    return seen | {"other end": of_snapshot(run.finish()), "best": run.history["best"]}


@call
def experiment_from_a_file():
    return [fields(row, ROW) for row in run_experiment(load_experiment("grid.toml")).rows]


@call
def experiment_by_name_on_an_executor():
    with ThreadPoolExecutor(2) as executor:
        return [fields(row, ROW) for row in run_experiment(load_experiment("social", repeats=1), executor).rows]
