import numpy as np
import pytest

from psocore import open_problem
from psocore.files.instances import Cities
from psocore.files.metrics import Metric
from psocore.problems.tours import kernels
from psocore.problems.tours.problem import TourProblem
from tests.helpers import start, state_of


def ints(*values):
    return np.array(values, np.int32)


def test_position_plus_velocity_by_hand():
    tour = ints(1, 2, 3, 4, 5) - 1
    kernels.swaps.add(tour, ints((0, 3, 0), (1, 4, 0)), np.empty(5, np.int32))
    assert (tour + 1).tolist() == [4, 5, 3, 1, 2]


def test_position_minus_position_by_hand():
    swaps = np.empty((5, 2), np.int32)
    count = kernels.swaps.subtract(ints(0, 1, 2, 3, 4), ints(0, 2, 1, 4, 3), swaps, *np.empty((2, 5), np.int32))
    assert (swaps[:count] + 1).tolist() == [[3, 2], [5, 4]]


def test_the_recorded_swaps_are_the_move_and_the_swarm_never_stops():
    for snapshot in start("cities8", max_epochs=60, population=5, w=0.3, c1=0.7, c2=1.1):
        for before, after, steps in zip(
            snapshot.previous_positions, snapshot.swarm.positions, snapshot.swarm.move.steps, strict=True
        ):
            tour = before.tolist()
            for a, b, _ in steps[steps[:, 2] >= 0].tolist():
                tour = [b if city == a else a if city == b else city for city in tour]
            assert tour == after.tolist()
            assert (steps[:, 2] >= 0).any()


@pytest.mark.parametrize("method", ["swap", "memetic"])
def test_a_weight_of_zero_silences_its_origin(method):
    def origins(**chosen):
        moves = [
            snapshot.swarm.move for snapshot in start("islands150", method=method, max_epochs=6, population=6, **chosen)
        ]
        return {move.origins[origin] for move in moves for origin in move.steps[..., 2].ravel() if origin >= 0}

    assert origins() >= {"inertia", "cognitive", "social"}
    for weight, origin in (("w", "inertia"), ("c1", "cognitive"), ("c2", "social")):
        assert origin not in origins(**{weight: 0})


def test_the_topology_steers_the_memetic_swarm_and_company_draws_it_together():
    def end(**chosen):
        return start("sunflower400", max_epochs=10, **chosen)

    usual, alone = end(), end(c2=0)
    assert state_of(usual.finish()) != state_of(end(topology="wheel").finish())
    alone.finish()
    assert usual.history["dispersion"][-1] < alone.history["dispersion"][-1]


@pytest.mark.parametrize("count", [3, 4, 5, 6, 9, 12])
@pytest.mark.parametrize("spread", [1, 3, 1000])
def test_the_memetic_swarm_is_exact_on_small_maps_even_with_duplicate_cities(count, spread):
    points = np.random.default_rng(count).integers(spread, size=(count, 2)) * 10.0
    problem = TourProblem(Cities("small", Metric.EUC_2D, points))
    optimum = kernels.exact.shortest_tour_length(problem.all_distances().astype(np.int32))
    assert start(problem, method="memetic", max_epochs=5).finish().best_cost == optimum
    assert start(problem, method="two-opt").finish().best_cost >= optimum


def test_the_baseline_starts_greedily_and_ends_when_nothing_helps():
    problem = open_problem("tsp", "cities8")
    tour, distances = start(problem, method="two-opt").snapshot.best, problem.all_distances()
    assert all(distances[tour[i], tour[i + 1]] == distances[tour[i], tour[i + 1 :]].min() for i in range(7))
    run = start("galaxy1000", method="two-opt")
    assert run.finish().stop_reason == "converged"
    assert run.history["best"][-1] < 0.92 * run.history["best"][0]


@pytest.mark.parametrize("name", ["berlin52", "att48", "gr96", "fri26", "ch150"])
def test_the_memetic_swarm_finds_published_optima(shared, name):
    problem = open_problem("tsp", shared / "tsplib" / f"{name}.tsp")
    assert start(problem, target=problem.optimum.cost, max_epochs=100).finish().best_cost == problem.optimum.cost
