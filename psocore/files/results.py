"""A run's results as files."""

from pathlib import Path

import numpy as np

from psocore.core.snapshot import Snapshot
from psocore.files.spreadsheet import write_csv
from psocore.files.text import write_file
from psocore.files.tsplib import write_tour
from psocore.problems.clusters.problem import ClusterProblem
from psocore.problems.functions.problem import FunctionProblem
from psocore.problems.tours.problem import TourProblem
from psocore.support.arrays import Array


def _tour(problem: TourProblem, snapshot: Snapshot, path: Path) -> dict[Path, str]:
    return {path: write_tour(np.roll(snapshot.best, -int(snapshot.best.argmin())), problem.name, snapshot.best_cost)}


def _clusters(problem: ClusterProblem, snapshot: Snapshot, path: Path) -> dict[Path, str]:
    instance, clusters = problem.instance, problem.labels(snapshot.best)
    labelled = [instance.labels] if instance.labels else []
    rows = zip(*instance.points.T.tolist(), *labelled, clusters.tolist(), strict=True)
    sizes = np.bincount(clusters, minlength=problem.clusters).tolist()
    centres = (
        [index, *centre, sizes[index]] for index, centre in enumerate(problem.original_centres(snapshot.best).tolist())
    )
    return {
        path: write_csv([*instance.features, *["label"] * len(labelled), "cluster"], rows),
        path.with_name(f"{path.stem}-centres{path.suffix}"): write_csv(
            ["cluster", *instance.features, "points"], centres
        ),
    }


def _points(problem: FunctionProblem, snapshot: Snapshot, path: Path) -> dict[Path, str]:
    rows = ([*position.tolist(), cost] for position, cost in snapshot.optima or [(snapshot.best, snapshot.best_cost)])
    return {path: write_csv([*problem.axes, "value"], rows)}


_WRITERS = {"fun": (".csv", _points), "tsp": (".tour", _tour), "cluster": (".csv", _clusters)}


def result_suffix(kind: str) -> str:
    return _WRITERS[kind][0]


def save_result(snapshot: Snapshot, path: Path) -> list[Path]:
    """A tour file, the best points of a function, or points with their cluster and, beside it, the centres."""
    files = _WRITERS[snapshot.problem.kind][1](snapshot.problem, snapshot, path)  # type: ignore[operator]
    for target, content in files.items():
        write_file(target, content)
    return list(files)


def save_history(histories: list[Array], path: Path) -> None:
    """Runs side by side get a first column that says A or B."""
    names = [[name] for name in "AB"] if len(histories) > 1 else [[]]
    rows = ([*name, *row] for name, history in zip(names, histories, strict=True) for row in history.tolist())
    write_file(path, write_csv([*["run"] * len(names[0]), *(histories[0].dtype.names or ())], rows))
