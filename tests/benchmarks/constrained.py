"""The constrained problems G1 to G24 of CEC 2006, as pymoo has them, with 20,000 evaluations.

A problem counts as solved if two of three seeds end feasible and within 0.1% of the optimum.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from pymoo.problems import get_problem
from scipy.optimize import NonlinearConstraint, differential_evolution

import psocore

BUDGET, EQUAL_WITHIN = 20_000, 1e-4
FIRST_SEED = int(sys.argv[1]) if __name__ == "__main__" and len(sys.argv) > 1 else 1


def parts(problem):
    """The cost and the constraints, for rows of points."""

    def values(key):
        return lambda x: problem.evaluate(np.atleast_2d(x), return_values_of=[key])

    constraints = [NonlinearConstraint(values("G"), -np.inf, 0)] * bool(problem.n_ieq_constr)
    return lambda x: values("F")(x)[:, 0], constraints + [NonlinearConstraint(values("H"), 0, 0)] * bool(
        problem.n_eq_constr
    )


def swarm(problem, seed, **settings):
    cost, constraints = parts(problem)
    bounds = np.column_stack([problem.xl, problem.xu])
    budget = {"max_evaluations": BUDGET, "maxiter": BUDGET}
    return psocore.minimize(cost, bounds, constraints=constraints, vectorized=True, rng=seed, **budget, **settings).x


def scipy_de(problem, seed):
    """scipy's vectorised layout has the points as columns."""
    cost, constraints = parts(problem)
    widened = [
        NonlinearConstraint(
            lambda x, fun=each.fun: fun(x.T).T, each.lb - EQUAL_WITHIN, EQUAL_WITHIN * (each.lb == each.ub)
        )
        for each in constraints
    ]
    epochs = BUDGET // (15 * problem.n_var) - 1
    how = {"maxiter": epochs, "tol": 0, "polish": False, "vectorized": True, "updating": "deferred", "rng": seed}
    bounds = np.column_stack([problem.xl, problem.xu])
    return differential_evolution(lambda x: cost(x.T), bounds, constraints=widened, **how).x


SOLVERS = {
    "default": swarm,
    "classic": lambda problem, seed: swarm(problem, seed, preset="classic"),
    "scipy's differential evolution": scipy_de,
}


def is_solved(job):
    solver, number, first_seed = job
    problem, wins = get_problem(f"g{number}"), 0
    optimum = float(problem.pareto_front().ravel()[0])
    for seed in range(first_seed, first_seed + 3):
        with np.errstate(all="ignore"):
            f, g, h = problem.evaluate(SOLVERS[solver](problem, seed), return_values_of=["F", "G", "H"])
        is_feasible = (g <= 1e-8).all() and (abs(h) <= EQUAL_WITHIN + 1e-8).all()
        wins += bool(is_feasible and f[0] - optimum <= 1e-3 * abs(optimum))
    return wins >= 2


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for solver in SOLVERS:
            results = pool.map(is_solved, [(solver, number, FIRST_SEED) for number in range(1, 25)])
            solved = [f"G{number}" for number, result in enumerate(results, 1) if result]
            print(f"{solver}: {len(solved)} of 24 ({', '.join(solved)})", flush=True)
