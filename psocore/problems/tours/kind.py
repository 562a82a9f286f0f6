"""Tours as a kind of problem."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.kinds import problem_kind
from psocore.core.parameters import Parameter
from psocore.core.snapshot import Snapshot
from psocore.files.embedding import instance_table
from psocore.files.instances import Cities, Instance
from psocore.files.spreadsheet import write_csv
from psocore.problems.instance_kind import InstanceKind, about_optimum, description
from psocore.problems.tours.measures import TourOptions, notes_on_distances
from psocore.problems.tours.optima import known_optimum
from psocore.problems.tours.problem import TourProblem
from psocore.support.datafiles import TSP_DATA


@problem_kind
class Tours(InstanceKind):
    name = TourProblem.kind
    title = "Tour"
    subject = Cities
    first_sample = "cities14"
    list_key = "tsp_samples"
    result_suffixes = ".tour", ".csv"
    sample_folder, sample_suffixes = TSP_DATA, (".tsp",)
    sample_titles = {
        "cities5": ("5 cities", "Only twelve different tours."),
        "cities8": ("8 cities", "Small enough to follow every swap."),
        "cities11": ("11 cities", "Swaps still find the optimum quickly."),
        "cities14": ("14 cities", "Three billion tours: a fair test for swaps."),
        "cities17": ("17 cities", "Swaps begin to get stuck."),
        "cities20": ("20 cities", "Swaps need thousands of epochs."),
        "cities23": ("23 cities", "The largest with an optimum proved by search."),
        "cities50": ("50 cities", "A map that needs local search as well."),
        "circle24": ("Circle", "24 cities whose best tour anyone can see."),
        "grid64": ("Grid", "64 cities, and many equally short tours."),
        "islands150": ("Islands", "150 cities in seven clumps."),
        "sunflower400": ("Sunflower", "400 evenly spread cities."),
        "galaxy1000": ("Galaxy", "1,000 cities along three spiral arms."),
    }

    def make(self, subject: Instance, options: Mapping[str, Any]) -> TourProblem:
        return TourProblem(subject, **options)

    def describe(self, subject: Cities) -> dict[str, Any]:
        found = description("tsp", subject, len(subject), subject.points)
        found["notes"] += notes_on_distances(subject)
        return found | {"weight_type": subject.metric.name} | about_optimum(known_optimum(subject))

    def options(self) -> dict[str, Parameter]:
        return TourOptions.parameters()

    def write(self, problem: TourProblem) -> dict[str, Any]:
        return {"instance": instance_table(problem.as_read)}

    def usual_result_suffix(self, problem: TourProblem) -> str:
        """Returns .csv if the cities have names, because a .tour file cannot hold names."""
        return ".csv" if problem.instance.names else ".tour"

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        from psocore.files.tsplib import write_tour  # would slow the start of a run on a function

        from_the_first_city = np.roll(snapshot.best, -int(snapshot.best.argmin()))
        if path.suffix.lower() == ".csv":
            return {path: _as_table(snapshot.problem.instance, from_the_first_city.tolist())}  # type: ignore[attr-defined]
        return {path: write_tour(from_the_first_city, snapshot.problem.name, snapshot.best_cost)}


def _as_table(cities: Cities, tour: list[int]) -> str:
    """Returns a CSV table of the cities in the order of the visits."""
    axes = ["latitude", "longitude"] if cities.metric.is_geographic else ["x", "y", "z"][: cities.metric.dimensions]
    places = [[]] * len(cities) if cities.points is None else cities.points.tolist()
    header = ["city", *(["name"] if cities.names else []), *axes[: len(places[0])]]
    return write_csv(header, ([city + 1, *(cities.names or ())[city : city + 1], *places[city]] for city in tour))
