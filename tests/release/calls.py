"""The documented Python calls. Each gives what a caller can observe of its result."""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np

import psocore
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


# RELEASE 1.0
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


# RELEASE 1.1
def follower(swarm, rng, w=0.7, pull=1.5):
    return {"inertia": w * swarm.v, "social": pull * rng.random(swarm.x.shape) * (swarm.g - swarm.x)}


def chain(swarm, rng, back=1):
    return [[max(i - back, 0)] for i in range(swarm.size)]


def hopper(swarm, rng, update=0.1, workers=1):
    return swarm.p + update * workers * rng.normal(size=swarm.x.shape)


ARGUMENTS = {
    "seed for rng": {"rng": None, "seed": 4},
    "a callback of xk": {"callback": lambda xk: xk @ xk < 5},
    "a callback of intermediate_result": {"callback": lambda intermediate_result: intermediate_result.nit == 2},
    "args in a list": {"func": lambda x, a, b: bowl(x, a, b), "args": [2.0, 7.0]},
    "thirty variables": {"bounds": [(-3, 3)] * 30},
    "scipy's inequality": {"constraints": {"type": "ineq", "fun": lambda x, least: x.sum() - least, "args": (6,)}},
    "scipy's equality": {"constraints": [{"type": "eq", "fun": lambda x: x.sum() - 3}], "preset": "robust"},
    "scipy's inequality, under a penalty": {
        "constraints": {"type": "ineq", "fun": lambda x: x.sum() - 6},
        "handling": "penalty",
        "penalty": 0.5,
    },
    "a bare constraint, under the feasibility rule": {"constraints": lambda x: x.sum() - 6, "handling": "feasibility"},
    "a rule of one's own": {"rule": follower, "pull": 1.2},
    "a topology of one's own": {"topology": chain, "back": 2},
    "a method of one's own": {"method": hopper, "update": 0.2, "workers": 2},
    "restarts": {"restart": True, "restart_spread": 0.1},
}
CALLS |= {f"minimize with {name}": partial(minimized, **arguments) for name, arguments in ARGUMENTS.items()}


@call
def minimize_with_the_constraint_classes_of_scipy():
    from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

    each = LinearConstraint([[1, 1, 0]], 4, 6), NonlinearConstraint(lambda x: x @ x, 9, np.inf), Bounds(1.5, 3)
    return [minimized(constraints=constraint) for constraint in each]


@call
def result_as_a_dict_with_positions():
    result = minimize(bowl, BOX, rng=1, maxiter=2, population=3, keep_positions=True)
    missed = minimize(bowl, BOX, rng=1, maxiter=1, target=-9.0)
    return {
        "as a dict": {key: dict(result)[key] for key in (*RESULT, "status")},
        "positions": result.positions,
        "status of a failure": missed.status,
    }


@call
def result_plotted_and_filmed():
    from PIL import Image

    result = minimize(lambda x: (x**2).sum(axis=1), BOX, vectorized=True, rng=1, maxiter=3, keep_positions=True)
    axes = result.plot(result.plot(label="first"), "second")
    result.animate(axes=(0, 2), frames=2).save("swarm.gif", writer="pillow")
    with Image.open("swarm.gif") as film:
        return {"curves": {line.get_label(): line.get_ydata() for line in axes.lines}, "frames": film.n_frames}


@call
def plugins_loaded():
    names = ["mine", "plugin_template", "climbers", "cornfield", "growing_ring", "every_option", "likely_names"]
    plugins = [psocore.load_plugin(f"plugins/{name}.py") for name in names]
    return {
        "contents": {plugin.path.name: plugin.contents for plugin in plugins},
        "by name": minimized(rule="follower", pull=1.2),
        "likely names": minimized(rule="mixer", update=0.3, crossover=0.5, v0=0.1, r1=0.5, start_range=2.0, workers=3),
    }


@call
def decorators_in_a_program():
    assert psocore.velocity_rule(follower) is follower and psocore.topology(chain) is chain
    assert psocore.method(hopper) is hopper and psocore.function(BOX, 0.0)(bowl) is bowl
    problem = open_problem("fun", "bowl", centre=2.0)
    chosen = {"rule": "follower", "topology": "chain", "pull": 1.1}, {"method": "hopper", "update": 0.3}
    runs = [Run(problem, settings_for(problem, seed=1, population=4, max_epochs=3, **each)) for each in chosen]
    return {"keyword": settings_for(problem, **chosen[1]).update, "ends": [of_snapshot(run.finish()) for run in runs]}


@call
def run_on_arrays_and_the_newer_problems():
    points = np.array([[i * 7 % 11, i * i % 13] for i in range(9)], float)
    runs = {
        "tour of an array": started("tsp", points),
        "clusters of lists": started("cluster", points.tolist(), clusters=2),
        "sheet": started("tsp", "sheets.ods", sheet="second"),
        "knapsack": started("knapsack", "items10"),
        "two objectives": started("fun", "two-goals"),
        "constrained": started("fun", "sphere", constraint="x + y >= 1", integer="x", rotation=20),
    }
    return {name: of_snapshot(run.finish()) for name, run in runs.items()}


@call
def experiment_from_a_dict():
    described = {
        "problem": {"kind": "fun", "source": "ackley"},
        "settings": {"max_epochs": 4},
        "vary": {"w": (0.2, 0.8)},
    }
    rows = run_experiment(load_experiment(described, repeats=2)).rows
    return [fields(row, [*ROW, "mean_evaluations"]) for row in rows]
