"""`pso inspect`: what was read from a file, and how."""

from pathlib import Path
from typing import Any

import numpy as np

from psocore.cli import flags
from psocore.cli.terminal import print_fields, print_json
from psocore.core.kinds import Selection, claimant
from psocore.files.instances import Cities, Instance
from psocore.files.knapsack import Items
from psocore.files.reader import open_document
from psocore.files.sources import open_instance
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.problems.tours.measures import notes_on_distances
from psocore.problems.tours.optima import known_optimum
from psocore.problems.tours.problem import TourProblem
from psocore.support.errors import InputError
from psocore.support.wording import listing, number, vector


def main(words: list[str]) -> int:
    parser = flags.Parser("inspect", "Show what was read from a file or sample, and what was skipped or guessed.")
    parser.add_argument("file", metavar="FILE")
    parser.add_argument(
        "--tour", type=Path, metavar="FILE", help="A tour to measure on it: TSPLIB's, or a list of cities."
    )
    parser.add_columns()
    parser.add_json()
    arguments = parser.read(words)
    selection, kind = Selection(arguments.columns, arguments.sheet), claimant(arguments.file)
    instance = kind.find(arguments.file, selection) if kind else open_instance(arguments.file, selection)
    document = _describe(instance)
    if arguments.tour and isinstance(instance, Items):
        raise InputError("a knapsack has no tours")
    if arguments.tour:
        length = TourProblem(instance).length(open_document(arguments.tour).tour(len(instance)))
        document["tour_length"] = int(length) if length.is_integer() else length
    if arguments.json:
        print_json(document)
    else:
        print_fields(_fields(document))
    return 0


def _describe(instance: Instance | Items) -> dict[str, Any]:
    if isinstance(instance, Items):
        optimum, rows = KnapsackProblem(instance).optimum, np.column_stack([instance.values, instance.weights])
        return {
            "kind": "knapsack", "name": instance.name, "count": len(rows), "dimensions": 2, "points": rows,
            "notes": list(instance.notes), "features": ("value", "weight"), "capacity": instance.capacity,
            "optimum": optimum and optimum.cost, "optimum_label": optimum and optimum.label,
        }  # fmt: skip
    document: dict[str, Any] = {
        "kind": "tsp" if isinstance(instance, Cities) else "points",
        "name": instance.name,
        "count": len(instance),
        "dimensions": None if instance.points is None else instance.points.shape[1],
        "points": instance.points,
        "notes": list(instance.notes),
    }
    if isinstance(instance, Cities):
        optimum = known_optimum(instance)
        found = {"optimum": optimum and optimum.cost, "optimum_label": optimum and optimum.label}
        document["notes"] += notes_on_distances(instance)
        return document | {"weight_type": instance.metric.name} | found
    return document | {"features": instance.features, "classes": sorted(set(instance.labels or ()))}


def _fields(document: dict[str, Any]) -> list[tuple[str, str]]:
    points = document["points"]
    fields = [
        ("Name", document["name"]),
        ("Kind", document["kind"]),
        ("Count", str(document["count"])),
        ("Dimensions", str(document["dimensions"] or "no coordinates")),
        ("Weight type", document.get("weight_type", "")),
        ("Features", listing(document.get("features", ()), 20)),
        ("Capacity", number(document["capacity"], 10) if "capacity" in document else ""),
        ("Classes", listing(document.get("classes", ()))),
        ("First points", "" if points is None else listing(map(vector, points), 3)),
        (str(document.get("optimum_label")), number(document["optimum"]) if document.get("optimum") else ""),
        ("Tour length", str(document.get("tour_length", ""))),
        *(("Note", note) for note in document["notes"]),
    ]
    return [(label, text) for label, text in fields if text]
