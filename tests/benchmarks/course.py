"""The quality of the course's further methods, each against its published or proved figure. It takes a minute."""

import moocore
import numpy as np

from psocore import Run, minimize, open_problem, settings_for

SEEDS = range(1, 11)


def ends(source, options=None, seeds=SEEDS, **settings):
    problem = open_problem(None, source, **(options or {}))
    return [Run(problem, settings_for(problem, seed=seed, **settings)).finish() for seed in seeds]


def spread(values):
    return f"median {np.median(values):.4g} ({min(values):.4g} to {max(values):.4g})"


def fact(end, key):
    return next(each.value for each in end.facts if each.key == key)


def constraints():
    for source, options, optimum, share in (
        ("g06", {}, -6961.8139, 1e-4),
        ("g08", {}, -0.095825, 1e-3),
        ("g24", {}, -5.50801, 1e-3),
        ("x^2 + y^2 + z^2", {"constraint": "x + y + z == 3"}, 3, 1e-3),
    ):
        runs = ends(source, options, max_epochs=1000)
        good = sum(end.violation == 0 and abs(end.best_cost / optimum - 1) <= share for end in runs)
        print(f"{source}: {good} of 10 feasible and within {share:.2%}; {spread([end.best_cost for end in runs])}")


def fronts():
    for source in ("zdt1", "zdt2", "zdt3"):
        runs = ends(source, max_evaluations=25_000)
        volumes = [moocore.hypervolume(fact(end, "front"), ref=[1, 1]) for end in runs]
        assert np.allclose(volumes, [end.best_cost for end in runs])
        print(f"{source}: hypervolume by moocore, {spread(volumes)}, of {runs[0].problem.optimum.cost}")


def knapsacks():
    for source, epochs in (("items10", 50), ("items20", 200), ("items50", 200), ("heavy30", 200), ("items200", 200)):
        runs = ends(source, seeds=range(1, 101), max_epochs=epochs)
        values, best = [end.best_cost for end in runs], runs[0].problem.optimum.cost
        print(f"{source}: {values.count(best)} of 100 runs of {epochs} epochs reach {best:g}; {spread(values)}")


def comprehensive_learning():
    problem = open_problem("fun", "rastrigin", dim=30)
    usual = [end.best_cost for end in ends("rastrigin", {"dim": 30}, method="clpso", max_evaluations=200_000)]
    published = [
        minimize(
            problem.costs,
            [(-5.12, 5.12)] * 30,
            x0=np.random.default_rng(seed).uniform(-5.12, 2, (40, 30)),
            vectorized=True,
            rng=seed,
            maxiter=10_000,
            method="clpso",
            max_evaluations=200_000,
        ).fun
        for seed in SEEDS
    ]
    print(f"clpso on 30-variable Rastrigin: {spread(usual)}; from the published start, {spread(published)}")


def tracking():
    for source, options in (("drifting", {}), ("drifting", {"dim": 5}), ("rastrigin", {"drift": 0.005})):
        for recheck, quantum in ((False, False), (True, False), (False, True), (True, True)):
            runs = ends(source, options, max_epochs=400, recheck=recheck, quantum=quantum)
            errors = [fact(end, "mean_tracking_error") for end in runs]
            print(f"{source} {options}, recheck {recheck}, quantum {quantum}: mean tracking error, {spread(errors)}")


def network():
    costs = [end.best_cost for end in ends("xor", seeds=range(1, 31), max_epochs=200)]
    print(f"xor: {sum(cost < 0.05 for cost in costs)} of 30 runs of 200 epochs end below 0.05")


def ants():
    for source in ("cities23", "circle24", "grid64"):
        print(
            f"ants on {source}: gap in %, {spread([fact(end, 'gap_percent') for end in ends(source, method='ants')])}"
        )


if __name__ == "__main__":
    for measure in (constraints, fronts, knapsacks, comprehensive_learning, tracking, network, ants):
        measure()
