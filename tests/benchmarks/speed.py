"""`minimize` against pyswarms and pygmo: global topology, the same weights, particles held at the bounds."""

import contextlib
import logging
import tempfile
import time

import numpy as np

import psocore
from psocore.problems.functions.function import FUNCTIONS

SIZES = [(20, 2, 1000), (50, 30, 1000), (1000, 100, 100)]
W, C = 0.7298, 1.49618
ROUNDS = 15


def ours(name, limit, particles, dimensions, epochs, seed):
    psocore.minimize(
        FUNCTIONS[name].function, [(-limit, limit)] * dimensions, rng=seed, maxiter=epochs, vectorized=True,
        population=particles, w=W, c1=C, c2=C, topology="global", wall="clamp",
    )  # fmt: skip


def with_pyswarms(name, limit, particles, dimensions, epochs, seed):
    from pyswarms.single import GlobalBestPSO

    np.random.seed(seed)  # noqa: NPY002 (pyswarms uses the global generator)
    bounds = np.full(dimensions, -limit), np.full(dimensions, limit)
    swarm = GlobalBestPSO(particles, dimensions, {"w": W, "c1": C, "c2": C}, bounds, bh_strategy="nearest")
    swarm.optimize(FUNCTIONS[name].function, epochs, verbose=False)


def with_pygmo(name, limit, particles, dimensions, epochs, seed):
    """Its own C++ functions, and so its own bounds for Rosenbrock."""
    import pygmo

    method = pygmo.pso(gen=epochs, omega=W, eta1=C, eta2=C, max_vel=1, variant=1, neighb_type=1, seed=seed)
    pygmo.algorithm(method).evolve(pygmo.population(getattr(pygmo, name)(dimensions), particles, seed=seed))


def main():
    logging.disable(logging.INFO)
    print("| Function | Size | Ours, ms | pyswarms / ours | pygmo / ours |\n|---|---|--:|--:|--:|")
    for name, limit in (("rastrigin", 5.12), ("rosenbrock", 2.048)):
        for size in SIZES:
            seconds = {ours: [], with_pyswarms: [], with_pygmo: []}
            for seed in range(ROUNDS + 1):
                for solver, times in seconds.items():
                    began = time.perf_counter()
                    solver(name, limit, *size, seed)
                    times.append(time.perf_counter() - began)
            own, *peers = (np.array(times[1:]) for times in seconds.values())  # the first round warms up
            ratios = " | ".join(
                "{:.2f} ({:.2f} to {:.2f})".format(*np.percentile(peer / own, [50, 25, 75])) for peer in peers
            )
            print(f"| {name} | {' x '.join(map(str, size))} | {1000 * np.median(own):.0f} | {ratios} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):  # pyswarms drops a log file
        main()
