import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from psocore import InputError, open_problem
from psocore.files.instances import PointSet
from psocore.problems.clusters import kernels
from psocore.problems.clusters.problem import ClusterProblem, adjusted_rand_index
from psocore.problems.clusters.regions import nearest_regions
from tests.helpers import start

LINE = PointSet("line", np.array([[0.0, 0], [2, 0], [10, 0], [14, 0]]))


def test_both_objectives_by_hand():
    centres = np.array([[1.0, 0, 12, 0]])  # mean distances 1 and 2; 11 apart; the largest coordinate is 14
    assert ClusterProblem(LINE, clusters=2).costs(centres)[0] == pytest.approx(2 + 0.1 * (14 - 11) + 2 * 1.5)
    assert ClusterProblem(LINE, clusters=2, w1=3, w2=1, w3=0).costs(centres)[0] == pytest.approx(6 + 3)
    assert ClusterProblem(LINE, clusters=2, objective="sse").costs(centres)[0] == 1 + 1 + 4 + 4


@given(st.integers(0, 10**6), st.sampled_from(["weighted", "sse"]), st.sampled_from([-1000.0, 0.0, 1000.0]))
def test_an_empty_cluster_loses_to_any_solution_without_one(seed, objective, offset):
    rng = np.random.default_rng(seed)
    problem = ClusterProblem(PointSet("few", rng.normal(offset, 5, (7, 2))), clusters=3, objective=objective)
    positions = problem.random_positions(300, rng)
    costs, empty = problem.costs(positions), problem.scores(positions).empty > 0
    assert costs[empty].min(initial=np.inf) > costs[~empty].max()


def test_labels_agree_with_brute_force_across_blocks():
    rng = np.random.default_rng(0)
    problem = ClusterProblem(PointSet("many", rng.normal(size=(1300, 3))), clusters=7)
    position = problem.random_positions(1, rng)[0]
    gaps = np.linalg.norm(problem.points[:, None] - position.reshape(7, 3), axis=2)
    assert (problem.labels(position) == gaps.argmin(axis=1)).all()


def test_more_clusters_than_distinct_points_is_refused_and_duplicates_work():
    twins = PointSet("twins", np.array([[1.0, 1]] * 3 + [[2.0, 1]] * 3))
    with pytest.raises(InputError, match="only 2 distinct points"):
        ClusterProblem(twins, clusters=3)
    assert start(ClusterProblem(twins, objective="sse"), method="hybrid", max_epochs=3).finish().best_cost == 0
    assert start(ClusterProblem(PointSet("one", np.ones((4, 2)))), max_epochs=20).finish().best_cost == 0


def test_standardised_centres_are_reported_in_the_file_s_units():
    problem = ClusterProblem(LINE, clusters=2, objective="sse", standardise=True)
    assert problem.points.std(axis=0).tolist() == pytest.approx([1, 0])
    centres = start(problem, method="hybrid", max_epochs=5).finish().facts[0].value
    assert np.array(sorted(centres)) == pytest.approx(np.array([[1, 0], [12, 0]]))


def test_adjusted_rand_index_by_hand():
    assert adjusted_rand_index(np.array([0, 0, 1, 1]), np.array([1, 1, 0, 0])) == 1
    assert adjusted_rand_index(np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])) == pytest.approx(-0.5)
    assert adjusted_rand_index(np.array([0, 0, 1, 2]), np.array([0, 0, 1, 1])) == pytest.approx(4 / 7)


def test_matching_undoes_a_shuffle_of_the_centres():
    rng = np.random.default_rng(0)
    centres = rng.uniform(0, 100, (1, 12, 2))
    assert (kernels.centres.match(centres, centres[:, rng.permutation(12)].copy() + 0.01) == centres + 0.01).all()


def test_regions_tile_the_box_and_their_corners_are_nearest_to_their_centre():
    centres = np.random.default_rng(0).random((9, 2))
    areas = []
    for index, region in enumerate(nearest_regions(centres, np.zeros(2), np.ones(2))):
        x, y = np.array(region).T
        gaps = np.linalg.norm(np.array(region)[:, None] - centres, axis=2)
        assert gaps[:, index] == pytest.approx(gaps.min(axis=1))
        areas.append(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)
    assert sum(areas) == pytest.approx(1)


def test_kmeans_descends_to_a_fixed_point():
    run = start("eight", {"objective": "sse"}, method="kmeans")
    end = run.finish()
    labels, centres = run.problem.labels(end.best), run.problem.centres(end.best)
    assert end.stop_reason == "converged"
    assert centres == pytest.approx(np.array([run.problem.points[labels == k].mean(axis=0) for k in range(8)]))


@pytest.mark.parametrize(("name", "lowest"), [("iris.data", 78.9408), ("R15.txt", 108.6190), ("D31.txt", 3393.2566)])
def test_the_hybrid_reaches_the_lowest_known_sum_of_squares(shared, name, lowest):
    problem = open_problem("cluster", shared / "points" / name, objective="sse")
    assert start(problem, method="hybrid", target=lowest * 1.001).finish().stop_reason == "target"


@pytest.mark.parametrize(
    "options", [{"objective": "sse"}, {}, {"w1": 0, "w2": 50, "w3": 0}, {"w1": 0, "w2": 0, "w3": 0}]
)
@pytest.mark.parametrize("offset", [-1000, 0, 1000])
def test_the_cost_alone_tells_whether_a_cluster_is_empty(options, offset):
    problem = ClusterProblem(PointSet("far", LINE.points + offset), clusters=3, **options)
    positions = problem.random_positions(200, np.random.default_rng(1))
    positions[::2] = np.random.default_rng(2).uniform(problem.low, problem.high, (100, 6))
    expected = ["empty" * (len(set(problem.labels(position))) < 3) for position in positions]
    assert [problem.flaw(cost) for cost in problem.costs(positions)] == expected and set(expected) == {"", "empty"}
