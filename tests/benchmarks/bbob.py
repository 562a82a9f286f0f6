"""The 24 noiseless BBOB functions, from the ioh package: the share of the targets reached, beside pygmo and CMA-ES."""

import argparse
import warnings
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import ioh
import numpy as np

from psocore import minimize

TARGETS = np.logspace(2, -8, 51)
EVALUATIONS_A_VARIABLE = 2000
GROUPS = {
    "separable": (1, 5),
    "moderate": (6, 9),
    "ill-conditioned": (10, 14),
    "multimodal": (15, 19),
    "weak": (20, 24),
}


def ours(function, dimensions, budget, seed, **settings):
    box, limits = [(-5, 5)] * dimensions, {"maxiter": budget, "max_evaluations": budget}
    minimize(lambda x: function(x.tolist()), box, vectorized=True, rng=seed, history=False, **limits, **settings)


def pygmo_pso(function, dimensions, budget, seed):
    import pygmo

    class Wrapped:
        def fitness(self, x):
            return [function(x.tolist())]

        def get_bounds(self):
            return [-5] * dimensions, [5] * dimensions

    swarm = pygmo.population(pygmo.problem(Wrapped()), 40, seed=seed)
    pygmo.algorithm(pygmo.pso(gen=budget // 40 - 1, seed=seed)).evolve(swarm)


def cma_es(function, dimensions, budget, seed):
    """With restarts that double the population."""
    import cma

    rng, size = np.random.default_rng(seed), 4 + int(3 * np.log(dimensions))
    while function.state.evaluations + size <= budget and not function.state.final_target_found:
        options = {"popsize": size, "seed": int(rng.integers(1, 10**9)), "verbose": -9}
        search = cma.CMAEvolutionStrategy(rng.uniform(-4, 4, dimensions), 2, options)
        while not search.stop() and function.state.evaluations + size <= budget:
            points = search.ask()
            search.tell(points, function(np.array(points).tolist()))
        size *= 2


SOLVERS = {
    "default": (ours, {}),
    "robust": (ours, {"preset": "robust"}),
    "pygmo": (pygmo_pso, {}),
    "cma-es": (cma_es, {}),
}


def share_reached(job):
    (solve, settings), number, instance, dimensions = job
    function = ioh.get_problem(number, instance, dimensions)
    with warnings.catch_warnings(action="ignore"):
        solve(function, dimensions, EVALUATIONS_A_VARIABLE * dimensions, 100 * instance + number, **settings)
    return 100 * np.mean(function.state.current_best.y - function.optimum.y <= TARGETS)


def measure(solver, dimensions, instances, pool):
    """A row for each function, and a column for each instance."""
    jobs = [(solver, number, instance, dimensions) for number, instance in product(range(1, 25), instances)]
    return np.reshape(list(pool.map(share_reached, jobs)), (24, -1))


def summary(shares):
    error = shares.mean(axis=0).std(ddof=1) / np.sqrt(shares.shape[1]) if shares.shape[1] > 1 else np.nan
    groups = ", ".join(f"{name} {shares[first - 1 : last].mean():.0f}" for name, (first, last) in GROUPS.items())
    return f"{shares.mean():.1f}% ± {error:.1f} ({groups})"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solvers", nargs="+", default=list(SOLVERS), choices=list(SOLVERS))
    parser.add_argument("--dimensions", nargs="+", type=int, default=[10, 40])
    parser.add_argument("--instances", nargs="+", type=int, default=list(range(1, 11)))
    parser.add_argument("--workers", type=int)
    asked = parser.parse_args()
    with ProcessPoolExecutor(asked.workers) as pool:
        for dimensions, name in product(asked.dimensions, asked.solvers):
            print(dimensions, name, summary(measure(SOLVERS[name], dimensions, asked.instances, pool)), flush=True)
