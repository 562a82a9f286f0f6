"""`pso inspect`: what was read from a file, and how."""

from pathlib import Path
from typing import Any

from psocore.cli import flags
from psocore.cli.terminal import print_fields, print_json
from psocore.core.kinds import Selection, claimant, natural_kind
from psocore.files.instances import Instance
from psocore.files.reader import open_document
from psocore.files.sources import open_instance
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
    document = natural_kind(instance).describe(instance)
    if arguments.tour and not isinstance(instance, Instance):
        raise InputError(f"a {document['kind']} has no tours")
    if arguments.tour:
        length = TourProblem(instance).length(open_document(arguments.tour).tour(len(instance)))
        document["tour_length"] = int(length) if length.is_integer() else length
    if arguments.json:
        print_json(document)
    else:
        print_fields(_fields(document))
    return 0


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
