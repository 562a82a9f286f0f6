"""How long study A takes, and how much a second worker gains."""

import subprocess
import sys
import time

import numpy as np


def seconds(*words):
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "psocore", "experiment", *words], check=True, capture_output=True)
    return time.perf_counter() - began


if __name__ == "__main__":
    study_a = sum(
        seconds(name, "--workers", "2") for name in ("inertia", "cognitive", "social", "weights", "population")
    )
    print(f"The five function experiments of study A: {study_a:.1f} s")
    gains = [seconds("functions", "--workers", "1") / seconds("functions", "--workers", "2") for _ in range(3)]
    print(f"Two workers against one on `functions`: {np.median(gains):.2f} times as fast, of {np.round(gains, 2)}")
