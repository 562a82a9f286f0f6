import csv
import itertools
from dataclasses import replace

import numpy as np
import pytest

from psocore import InputError, open_problem
from psocore.core.kinds import KINDS
from psocore.files.instances import Cities
from psocore.files.metrics import Metric
from psocore.files.reader import open_document
from psocore.problems.samples import make
from psocore.problems.tours import kernels
from psocore.problems.tours.problem import TourProblem
from tests.helpers import start


@pytest.mark.parametrize(
    ("metric", "other", "length"),
    [
        ("EUC_2D", (1.5, 2), 3),  # 2.5 rounds up, not to even
        ("EXACT", (1.5, 2), 2.5),
        ("CEIL_2D", (1, 1), 2),
        ("ATT", (10, 0), 4),
        ("MAN_2D", (1.2, -2.3), 4),
        ("MAX_2D", (1.2, -2.6), 3),
        ("EUC_3D", (1, 2, 2), 3),
        ("MAN_3D", (1, 2, 2), 5),
        ("MAX_3D", (1, 2, 7), 7),
        ("GEO", (0, 1.30), 167),  # a degree and a half along the equator
    ],
)
def test_edges_by_hand(metric, other, length):
    points = np.array([np.zeros(len(other)), other, np.ones(len(other))])
    assert TourProblem(Cities("three", Metric[metric], points)).all_distances()[0, 1] == length


def test_every_public_instance_loads_and_its_optimal_tour_has_the_published_length(shared):
    with (shared / "tsplib" / "optima.csv").open() as file:
        optima = {row["name"]: int(row["optimum"]) for row in csv.DictReader(file)}
    measured = 0
    for path in set((shared / "tsplib").glob("*.tsp")) - {shared / "tsplib" / "linhp318.tsp"}:
        problem = open_problem("tsp", path)
        assert problem.optimum[:2] == (optima[path.stem], "Known optimum")
        assert np.ptp(problem.instance.layout, axis=0).min() > 0
        if (tour := path.with_suffix(".opt.tour")).exists():
            assert problem.length(open_document(tour).tour()) == optima[path.stem], path.name
            measured += 1
    assert measured >= 16
    assert open_problem("tsp", shared / "tsplib" / "gr96.tsp").all_distances()[2, 94] == 9849


def test_an_optimum_goes_with_the_content_not_the_name():
    cities = open_problem("tsp", "cities8").instance
    assert TourProblem(replace(cities, name="mine", points=cities.points[::-1])).optimum is not None
    assert TourProblem(replace(cities, points=cities.points + np.eye(8, 2))).optimum is None
    unchecked = Cities("eil76", Metric.EUC_2D, np.random.default_rng(0).random((76, 2)))
    assert TourProblem(unchecked).optimum[:2] == (538, "Listed optimum for this name")


def test_a_layout_from_distances_recovers_a_plane_map():
    points = np.random.default_rng(0).uniform(0, 100, (400, 2))
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    layout = Cities("map", Metric.EXPLICIT, None, matrix).layout
    assert np.linalg.norm(layout[:, None] - layout, axis=2) == pytest.approx(matrix, abs=1e-6)


def test_tour_distance_counts_edges_whatever_the_start_or_direction():
    problem, tour = open_problem("tsp", "cities5"), np.arange(5)
    others = np.array([[2, 1, 0, 4, 3], [0, 2, 1, 3, 4], [0, 2, 4, 1, 3]])
    assert problem.distances(others, tour[None]).tolist() == [0, 2, 5]
    edges, shares = problem.shared_edges(np.array([tour, others[1]]))
    assert {tuple(edge) for edge in edges[shares == 1].tolist()} == {(1, 2), (3, 4), (0, 4)}


def test_neighbour_lists_hold_the_nearest_with_no_matrix():
    problem = open_problem("tsp", "galaxy1000")
    graph, distances = problem.graph, problem.all_distances() + np.diag(np.full(1000, np.inf))
    assert graph.data.shape == (1000, 2)
    assert (graph.near_lengths[:, :5] == np.sort(distances, axis=1)[:, :5]).all()
    assert all(len(set(row)) == len(row) for row in graph.near.tolist())


def test_held_karp_agrees_with_trying_every_tour():
    problem = open_problem("tsp", "cities8")
    every = np.array([(7, *order) for order in itertools.permutations(range(7))])
    assert kernels.exact.shortest_tour_length(problem.all_distances().astype(np.int32)) == problem.costs(every).min()


@pytest.mark.parametrize("name", ["cities5", "cities11", "cities17", "cities20", "cities23", "circle24", "grid64"])
def test_the_samples_optima_are_reached_and_never_beaten(name):
    problem = open_problem("tsp", name)
    assert start(problem, method="memetic", max_epochs=20).finish().best_cost == problem.optimum.cost


def test_the_samples_are_what_the_generator_makes():
    made = dict(make.sample_files())
    assert made.keys() == {sample.path for kind in KINDS.values() for sample in kind.samples().values()} - {None}
    assert all(path.read_text() == content for path, content in made.items())


def test_fewer_than_three_cities_are_refused():
    with pytest.raises(InputError, match="at least 3 cities"):
        TourProblem(Cities("two", Metric.EUC_2D, np.eye(2)))
