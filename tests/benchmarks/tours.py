"""The memetic swarm on TSPLIB: ten seeds, default parameters, compilation excluded. LKH is beside it.

`quality` is the main table, `social` the comparison without a social term, `large` usa13509.
"""

import time

import numpy as np
import psutil

from psocore import Run, open_problem, settings_for
from tests.benchmarks.public_data import find, parser_for

SOURCE = (
    "The .tsp files are TSPLIB95's (G. Reinelt, Heidelberg University), "
    "and wi29 and dj38 from W. Cook's National TSP pages (University of Waterloo)."
)
SEEDS = range(10)
UP_TO_150 = [
    "burma14",
    "ulysses16",
    "gr24",
    "fri26",
    "bayg29",
    "bays29",
    "wi29",
    "dj38",
    "att48",
    "eil51",
    "berlin52",
    "st70",
    "gr96",
    "kroA100",
    "ch150",
]
LARGER = ["si175", "tsp225", "a280", "pcb442", "ali535", "dsj1000", "pr1002"]


def load(name):
    return open_problem("tsp", find(asked.data, f"{name}.tsp"))


def solve(name, seconds, seed, **chosen):
    """The gap of the best tour found within the time, and the time taken. Reading the file is not timed."""
    problem = load(name)
    settings = settings_for(problem, method="memetic", seed=seed, target=problem.optimum.cost, **chosen)
    began = time.perf_counter()
    run = Run(problem, settings)
    best = run.snapshot.best_cost
    while run.step() and time.perf_counter() - began <= seconds:
        best = run.snapshot.best_cost
    return 100 * (best / problem.optimum.cost - 1), min(seconds, time.perf_counter() - began)


def lkh(name):
    import elkai

    problem = load(name)
    matrix = elkai.DistanceMatrix(problem.all_distances().astype(int).tolist())
    began = time.perf_counter()
    tour = np.array(matrix.solve_tsp(runs=1)[:-1])
    return 100 * (problem.length(tour) / problem.optimum.cost - 1), time.perf_counter() - began


def quality():
    print("| Instance | Limit, s | Optimal | Mean gap, % | Mean time, s | LKH gap, % | LKH time, s | two-opt gap, % |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in UP_TO_150 + LARGER:
        seconds, problem = 2 if name in UP_TO_150 else 5, load(name)
        gaps, times = np.array([solve(name, seconds, seed) for seed in SEEDS]).T
        plain = [Run(problem, settings_for(problem, method="two-opt", seed=seed)).finish().best_cost for seed in SEEDS]
        peer = "{:.2f} | {:.2f}".format(*lkh(name))
        ours = f"{(gaps == 0).sum()} | {gaps.mean():.2f} | {times.mean():.2f}"
        print(
            f"| {name} | {seconds} | {ours} | {peer} | {100 * (np.mean(plain) / problem.optimum.cost - 1):.1f} |",
            flush=True,
        )


def social():
    variants = {
        "defaults": {},
        "c2 = 0": {"c2": 0},
        "c1 = 0": {"c1": 0},
        "w = 0": {"w": 0},
        "global": {"topology": "global"},
    }
    print("| Mean gap in 5 s, % | " + " | ".join(variants) + " |\n|---|" + "--:|" * len(variants))
    for name in ("dsj1000", "pr1002"):
        gaps = np.array([[solve(name, 5, seed, **chosen)[0] for chosen in variants.values()] for seed in SEEDS])
        cells = (f"{column.mean():.3f} ± {column.std(ddof=1) / np.sqrt(len(SEEDS)):.3f}" for column in gaps.T)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def large():
    gaps, memory = [], 0
    for seed in SEEDS:
        gaps.append(solve("usa13509", 60, seed)[0])
        memory = max(memory, psutil.Process().memory_info().rss)
    print(f"usa13509 in 60 s: mean gap {np.mean(gaps):.2f}%, worst {max(gaps):.2f}%, {memory / 1e6:.0f} MB resident")


if __name__ == "__main__":
    parser = parser_for(__doc__, SOURCE)
    parser.add_argument("parts", nargs="*", default=["quality", "social", "large"])
    asked = parser.parse_args()
    for warm_up in ("berlin52", "pr1002"):
        solve(warm_up, 0, 0)
    for part in asked.parts:
        globals()[part]()
