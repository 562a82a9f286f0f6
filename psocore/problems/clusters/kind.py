"""Clustering as a kind of problem."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.kinds import problem_kind
from psocore.core.parameters import Parameter
from psocore.core.snapshot import Snapshot
from psocore.files.instances import Instance, PointSet
from psocore.files.spreadsheet import write_csv
from psocore.problems.clusters.problem import ClusterOptions, ClusterProblem
from psocore.problems.instance_kind import InstanceKind, description
from psocore.support.datafiles import CLUSTER_DATA


@problem_kind
class Clusters(InstanceKind):
    name = ClusterProblem.kind
    title = "Clusters"
    subject = PointSet
    first_sample = "five"
    list_key = "cluster_samples"
    lasting_options = "objective", "w1", "w2", "w3", "standardise"
    result_suffixes = (".csv",)
    sample_folder, sample_suffixes = CLUSTER_DATA, (".txt", ".csv")
    sample_titles = {
        "three": ("Three blobs", "90 points in three round clusters."),
        "five": ("Five blobs", "121 points in five round clusters."),
        "eight": ("Eight blobs", "397 points: hard for the plain swarm."),
        "unequal": ("Unequal sizes", "One large cluster beside two small ones."),
        "elongated": ("Stripes", "Three long clusters, which centres cut across."),
        "rings": ("Rings", "One inside the other: centres cannot separate them."),
    }

    def options(self) -> dict[str, Parameter]:
        return ClusterOptions.parameters()

    def make(self, subject: Instance, options: Mapping[str, Any]) -> ClusterProblem:
        return ClusterProblem(subject, **options)

    def describe(self, subject: PointSet) -> dict[str, Any]:
        facts = {"features": subject.features, "classes": sorted(set(subject.labels or ()))}
        return description("points", subject, len(subject), subject.points) | facts

    def companions(self, path: Path) -> list[Path]:
        return [path.with_name(f"{path.stem}-centres{path.suffix}")]

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        """Returns two files: the points with their clusters, and the centres."""
        problem = snapshot.problem
        assert isinstance(problem, ClusterProblem)
        instance, clusters = problem.instance, problem.labels(snapshot.best)
        labelled = [instance.labels] if instance.labels else []
        rows = zip(*instance.points.T.tolist(), *labelled, clusters.tolist(), strict=True)
        sizes = np.bincount(clusters, minlength=problem.clusters).tolist()
        centres = ([k, *centre, sizes[k]] for k, centre in enumerate(problem.original_centres(snapshot.best).tolist()))
        (beside,) = self.companions(path)
        return {
            path: write_csv([*instance.features, *["label"] * len(labelled), "cluster"], rows),
            beside: write_csv(["cluster", *instance.features, "points"], centres),
        }
