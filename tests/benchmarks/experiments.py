"""Experiments beside pygmo, on one core: `taskset -c 0 python -m tests.benchmarks.experiments [OLD_CHECKOUT]`."""

import json
import subprocess
import sys
import time

import numpy as np
import pygmo

from psocore import load_experiment, run_experiment
from tests.helpers import ROOT

STUDY_A = """
import json, time, psocore
experiments = [psocore.load_experiment(name) for name in ("inertia", "cognitive", "social", "weights", "population")]
began = time.perf_counter()
tables = [[row[:18] for row in psocore.run_experiment(each).rows] for each in experiments]
print(json.dumps([time.perf_counter() - began, [[row[2:] for row in table] for table in tables]]))
"""


def seconds(work):
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def beside_pygmo(runs, particles, dimensions, epochs):
    problem, settings = (
        {"kind": "fun", "source": "rastrigin", "dim": dimensions},
        {"population": particles, "max_epochs": epochs},
    )
    experiment, rastrigin = (
        load_experiment({"repeats": runs, "problem": problem, "settings": settings}),
        pygmo.problem(pygmo.rastrigin(dimensions)),
    )

    def theirs():
        for seed in range(runs):
            swarm = pygmo.pso(
                gen=epochs, omega=0.4, eta1=2, eta2=2, variant=1, neighb_type=2, neighb_param=4, seed=seed
            )
            pygmo.algorithm(swarm).evolve(pygmo.population(rastrigin, particles, seed=seed))

    ours, peer = np.array([(seconds(lambda: run_experiment(experiment).rows), seconds(theirs)) for _ in range(11)]).T
    low, middle, high = np.percentile(peer / ours, [25, 50, 75])
    size = f"{runs} runs of {particles} x {dimensions} x {epochs}"
    print(f"{size}: {1000 * np.median(ours):.0f} ms; pygmo / ours {middle:.2f} ({low:.2f} to {high:.2f})")


def study_a(checkout):
    return json.loads(
        subprocess.run([sys.executable, "-c", STUDY_A], cwd=checkout, capture_output=True, check=True).stdout
    )


if __name__ == "__main__":
    beside_pygmo(100, 20, 2, 100)
    beside_pygmo(30, 50, 30, 200)
    ours, tables = study_a(ROOT)
    print(f"study A: {ours:.2f} s")
    for older, then in map(study_a, sys.argv[1:]):
        print(f"{older / ours:.1f} times as fast as before, with {'the same' if then == tables else 'OTHER'} tables")
