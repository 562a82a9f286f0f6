"""`minimize` on a user's own function of one point: against pygmo, with workers, and `ga` against pymoo's."""

import math
import time

import numpy as np
import pygmo
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.optimize import minimize as pymoo_minimize
from pymoo.problems import get_problem
from scipy.stats import mannwhitneyu

import psocore
from tests.benchmarks.speed import ROUNDS, C, W


def rastrigin(x):
    return 10 * len(x) + np.sum(x * x - 10 * np.cos(2 * math.pi * x))


def sleeping(x):
    time.sleep(0.02)
    return x @ x


class ForPygmo:
    def __init__(self, dimensions):
        self.dimensions = dimensions

    def fitness(self, x):
        return [rastrigin(x)]

    def get_bounds(self):
        return [-5.12] * self.dimensions, [5.12] * self.dimensions


def seconds(function, *arguments, **options):
    began = time.perf_counter()
    function(*arguments, **options)
    return time.perf_counter() - began


def against_pygmo(particles, dimensions, epochs=300):
    def theirs(seed):
        method = pygmo.pso(gen=epochs, omega=W, eta1=C, eta2=C, max_vel=1, variant=1, neighb_type=1, seed=seed)
        pygmo.algorithm(method).evolve(pygmo.population(ForPygmo(dimensions), particles, seed=seed))

    same = {"maxiter": epochs, "population": particles, "w": W, "c1": C, "c2": C, "topology": "global", "wall": "clamp"}
    ratios = [
        seconds(theirs, seed) / seconds(psocore.minimize, rastrigin, [(-5.12, 5.12)] * dimensions, rng=seed, **same)
        for seed in range(ROUNDS + 1)
    ]
    print(
        "{} x {}: pygmo / ours = {:.2f} ({:.2f} to {:.2f})".format(
            particles, dimensions, *np.percentile(ratios[1:], [50, 25, 75])
        )
    )


def with_workers():
    one, two = (
        seconds(psocore.minimize, sleeping, [(-5, 5)] * 2, rng=1, maxiter=9, wall="clamp", workers=n) for n in (1, 2)
    )
    print(f"A function that sleeps for 20 ms: one worker / two = {one / two:.2f}")


def genetic_against_pymoo(dimensions=10, generations=100):
    same = {"method": "ga", "maxiter": generations - 1, "population": 50}
    ours = [psocore.minimize(rastrigin, [(-5, 5)] * dimensions, rng=seed, **same).fun for seed in range(40)]
    problem = get_problem("rastrigin", n_var=dimensions)
    theirs = [pymoo_minimize(problem, GA(50), ("n_gen", generations), seed=seed).F[0] for seed in range(40)]
    print(f"ga: medians {np.median(ours):.3g}, {np.median(theirs):.3g}; p = {mannwhitneyu(ours, theirs).pvalue:.2f}")


if __name__ == "__main__":
    against_pygmo(20, 2)
    against_pygmo(50, 30)
    with_workers()
    genetic_against_pymoo()
