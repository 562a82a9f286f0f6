"""A hundred runs of 100 epochs, against another checkout: `python -m tests.benchmarks.hundred OTHER_FOLDER`.

Both stay alive on one core and take turns, so that the machine's noise falls on both alike.
"""

import os
import subprocess
import sys

import numpy as np

from tests.helpers import ROOT

CASES = "rastrigin", "g24", "drifting", "items20", "five", "cities14"
ROUNDS = 5
TIMER = """
import sys, time, psocore
for name in sys.stdin:
    problem = psocore.open_problem(None, name.strip())
    described = {"kind": problem.kind, "source": name.strip()}
    experiment = psocore.load_experiment({"problem": described, "settings": {"max_epochs": 100}}, repeats=100)
    began = time.perf_counter()
    mean = psocore.run_experiment(experiment).rows[0].mean
    print(time.perf_counter() - began, mean, flush=True)
"""


def main(other, *cases):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    timers = [subprocess.Popen([sys.executable, "-c", TIMER], cwd=folder, **pipes) for folder in (ROOT, other)]

    def timed(timer, name):
        print(name, file=timer.stdin)
        return list(map(float, timer.stdout.readline().split()))

    print("| Problem | Ours, ms | Other / ours | Same mean |\n|---|--:|--:|---|")
    for name in cases or CASES:
        seconds, means = np.array([[timed(timer, name) for timer in timers] for _ in range(ROUNDS + 1)])[1:].T
        ratio, is_same = np.median(seconds[1] / seconds[0]), (means[0] == means[1]).all()
        print(f"| {name} | {1000 * np.median(seconds[0]):.0f} | {ratio:.2f} | {is_same} |", flush=True)
    for timer in timers:
        timer.communicate()


if __name__ == "__main__":
    main(*sys.argv[1:])
