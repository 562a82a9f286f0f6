"""Makes the samples again from one seed: `python -m psocore.problems.samples.make`."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from numpy.random import Generator

from psocore.files.instances import Cities
from psocore.files.knapsack import Items, write_knapsack
from psocore.files.matrix import write_matrix
from psocore.files.metrics import Metric
from psocore.files.spreadsheet import write_csv
from psocore.files.text import write_file
from psocore.files.tsplib import write_tsplib
from psocore.problems.samples import shapes
from psocore.problems.tours import kernels
from psocore.problems.tours.optima import fingerprint
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array
from psocore.support.datafiles import CLUSTER_DATA, RESOURCES, TSP_DATA

SEED = 2026
_MOST_CITIES_SOLVED_EXACTLY = 23


def _generator(name: str) -> Generator:
    """Returns a separate random generator for each sample, so that adding a sample does not change the others."""
    return np.random.default_rng([SEED, *name.encode()])


def _sunflower(count: int) -> Array:
    seeds = np.arange(count)
    return shapes.polar(470 * np.sqrt((seeds + 0.5) / count), seeds * np.pi * (3 - np.sqrt(5)))


def _galaxy(count: int, rng: Generator) -> Array:
    along = np.sqrt(rng.random(count))
    arms = shapes.polar(450 * along, 5 * along + 2 * np.pi / 3 * rng.integers(3, size=count))
    return arms + rng.normal(0, 18, (count, 2))


def tours() -> Iterator[tuple[str, Array]]:
    makers: dict[str, Callable[[Generator], Array]] = {
        **{f"cities{count}": partial(shapes.uniform, count) for count in (5, 8, 11, 14, 17, 20, 23, 50)},
        "circle24": lambda rng: shapes.circle(24, rng),
        "grid64": lambda rng: shapes.grid(64, rng),
        "islands150": lambda rng: shapes.blobs(150, rng, 7),
        "sunflower400": lambda rng: _sunflower(400),
        "galaxy1000": lambda rng: _galaxy(1000, rng),
    }
    for name, make in makers.items():
        rng = _generator(name)
        yield name, rng.permutation(np.rint(make(rng)))


def hard_clusters() -> dict[str, dict[str, Array]]:
    """Returns samples that no choice of centres clusters correctly, with the points of each true class."""
    rng = _generator("hard")
    angles = rng.uniform(0, 2 * np.pi, 300)
    return {
        "unequal": {
            "large": rng.normal((380, 500), 130, (400, 2)),
            "upper": rng.normal((830, 600), 18, (25, 2)),
            "lower": rng.normal((830, 420), 18, (25, 2)),
        },
        "elongated": {
            name: rng.normal((500, y), (190, 14), (100, 2))
            for name, y in (("low", 380), ("middle", 500), ("high", 620))
        },
        "rings": {
            "inner": shapes.polar(rng.normal(150, 18, 100), angles[:100]),
            "outer": shapes.polar(rng.normal(420, 18, 200), angles[100:]),
        },
    }


def knapsacks() -> Iterator[Items]:
    """Yields the knapsack samples. The first is a classic test.

    In heavy30 the values are strongly correlated with the weights, which is the hard case in Pisinger's study (2005).
    """
    values, weights = [55, 10, 47, 5, 4, 50, 8, 61, 85, 87], [95, 4, 60, 32, 23, 72, 80, 62, 65, 46]
    yield Items("items10", 269, np.array(values), np.array(weights))
    for name, count, share in (
        ("items20", 20, 0.5),
        ("items50", 50, 0.5),
        ("items200", 200, 0.15),
        ("heavy30", 30, 0.5),
    ):
        worths, loads = _generator(name).integers(15, 100, (2, count))
        yield Items(name, int(share * loads.sum()), loads + 10 if name.startswith("heavy") else worths, loads)


def proved_optimum(problem: TourProblem, name: str) -> int | None:
    distances = problem.all_distances()
    if problem.dimensions <= _MOST_CITIES_SOLVED_EXACTLY:
        return kernels.exact.shortest_tour_length(distances.astype(np.int32))
    if name.startswith(("circle", "grid")):
        # No tour is shorter than one that uses the two shortest edges of each city. The circle and the grid have one.
        return int(np.sort(distances, axis=1)[:, 1:3].sum() / 2)
    return None


def sample_files() -> Iterator[tuple[Path, str]]:
    for name, points in tours():
        yield TSP_DATA / f"{name}.tsp", write_tsplib(points, name, "A Swarmscope sample")
    for name, count, clusters in (("three", 90, 3), ("five", 121, 5), ("eight", 397, 8)):
        points = shapes.blobs(count, _generator(name), clusters).round(1)
        yield CLUSTER_DATA / f"{name}.txt", write_matrix(points, clusters)
    for items in knapsacks():
        yield RESOURCES / "knapsacks" / f"{items.name}.kp", write_knapsack(items)
    for name, classes in hard_clusters().items():
        rows = [(x, y, label) for label, points in classes.items() for x, y in points.round(1).tolist()]
        yield CLUSTER_DATA / f"{name}.csv", write_csv(["x", "y", "class"], rows)


def optima_file() -> str:
    lines = ["# Proved optima of the samples. Made by `python -m psocore.problems.samples.make`."]
    for name, points in tours():
        cities = Cities(name, Metric.EUC_2D, points)
        if length := proved_optimum(TourProblem(cities), name):
            fields = (
                f'cities = {len(cities)}, type = "EUC_2D", length = {length}, fingerprint = "{fingerprint(cities)}"'
            )
            lines.append(f"{name} = {{ {fields} }}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for path, content in (*sample_files(), (TSP_DATA / "optima.toml", optima_file())):
        write_file(path, content)
