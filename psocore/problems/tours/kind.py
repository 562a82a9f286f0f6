"""Tours as a kind of problem."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.kinds import problem_kind
from psocore.core.snapshot import Snapshot
from psocore.files.instances import Cities, Instance
from psocore.problems.instance_kind import InstanceKind
from psocore.problems.tours.problem import TourProblem
from psocore.support.datafiles import TSP_DATA


@problem_kind
class Tours(InstanceKind):
    name = TourProblem.kind
    title = "Tour"
    subject = Cities
    first_sample = "cities14"
    list_key = "tsp_samples"
    result_suffix = ".tour"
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
        return TourProblem(subject)

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        from psocore.files.tsplib import write_tour  # would slow the start of a run on a function

        from_the_first_city = np.roll(snapshot.best, -int(snapshot.best.argmin()))
        return {path: write_tour(from_the_first_city, snapshot.problem.name, snapshot.best_cost)}
