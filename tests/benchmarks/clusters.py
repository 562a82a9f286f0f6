"""The hybrid swarm on `sse`: ten seeds, default parameters, compilation excluded. KMeans is beside it."""

import time

from sklearn.cluster import KMeans

from psocore import Run, open_problem, settings_for
from tests.benchmarks.public_data import find, parser_for

SOURCE = (
    "iris.data (Fisher) and wine.data (Forina and others) are from the UCI Machine Learning Repository. s1.txt (Fränti "
    "and Virmajoki), R15.txt and D31.txt (Veenman and others) are in the University of Eastern Finland's "
    "clustering sets."
)
LOWEST = {
    "iris.data": (3, 78.9408),
    "wine.data": (3, 2370689.69),
    "s1.txt": (15, 8.917616e12),
    "R15.txt": (15, 108.6190),
    "D31.txt": (31, 3393.2566),
}


def hybrid(problem, goal, seed):
    return (
        Run(problem, settings_for(problem, method="hybrid", seed=seed, target=goal, max_seconds=5)).finish().best_cost
    )


def kmeans(problem, goal, seed):
    return KMeans(problem.clusters, n_init=10, random_state=seed).fit(problem.points).inertia_


def main(folder):
    print("| Data | K | hybrid: within 0.1% | Longest, s | KMeans, 10 starts: within 0.1% | Longest, s |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, (clusters, lowest) in LOWEST.items():
        problem = open_problem("cluster", find(folder, name), clusters=clusters, objective="sse")
        cells = []
        for solver in (hybrid, kmeans):
            solver(problem, 0.5 * lowest if name == "iris.data" else 1.001 * lowest, 99)
            hits, times = 0, []
            for seed in range(10):
                began = time.perf_counter()
                hits += solver(problem, 1.001 * lowest, seed) <= 1.001 * lowest
                times.append(time.perf_counter() - began)
            cells += [str(hits), f"{max(times):.2f}"]
        print(f"| {name} | {clusters} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(parser_for(__doc__, SOURCE).parse_args().data)
