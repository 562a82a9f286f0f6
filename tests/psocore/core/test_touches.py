import itertools

import numpy as np
import pytest
from scipy import optimize

from psocore import InputError, Run, open_problem, settings_for
from psocore.core.constraints import ConstraintRanking
from psocore.core.method_registry import method_names
from psocore.core.touch import TOUCHES, Enter, Place, Scatter
from psocore.files.scenario import Scenario, read_scenario, save_scenario, write_scenario
from psocore.problems.clusters.touches import AddPoints, ErasePoints
from psocore.problems.functions.touches import Forbid, Reshape
from psocore.problems.tours.touches import AddCity, MoveCity, RemoveCity
from tests.helpers import start, state_of, strict_json

MADE = {
    "rastrigin": [
        Place(0, [1.0, 2.0]),
        Reshape([0, 1], [3, 3], [1, 1], -30.0),
        Scatter([0]),
        Reshape([1, 0], [0, 0], [2, 1], 9.0),
    ],
    "cities11": [MoveCity(3, [10, 20]), AddCity([500, 500]), Scatter(), RemoveCity(0), RemoveCity(10)],
    "items10": [Scatter([1]), Scatter()],
    "unequal": [ErasePoints([0, 5, 400]), Scatter(), AddPoints([[2000, 0], [1990, 5]])],
}
PAIRS = [(source, method) for source in MADE for method in method_names(open_problem(None, source))[1:]]


def test_every_touch_is_tried():
    assert {type(touch) for touches in MADE.values() for touch in touches} == set(TOUCHES.values()) - {
        Forbid,
        Enter,
    }  # see test_constraints and test_by_hand


@pytest.mark.parametrize(("source", "method"), PAIRS)
def test_touches_leave_no_stale_cost_and_are_rewound_saved_and_replayed(source, method, pso, tmp_path):
    options = {"standardise": True} if method == "hybrid" else {}
    run, states = start(source, options, method=method, population=6, max_epochs=14), {}
    for touch in MADE[source]:
        run.touch(touch)
        snapshot, problem = run.snapshot, run.problem
        inside = ~snapshot.outside
        assert (
            snapshot.swarm.costs[inside].tolist()
            == problem.ranks(snapshot.swarm.positions[inside], ConstraintRanking()).tolist()
        )
        assert (
            snapshot.swarm.own_best_costs.tolist()
            == problem.ranks(snapshot.swarm.own_bests, ConstraintRanking()).tolist()
        )
        assert (
            problem.sign * snapshot.best_cost
            == problem.costs(snapshot.best[None])[0]
            <= snapshot.swarm.own_best_costs.min()
        )
        for _ in range(2):
            states[run.epoch] = state_of(run.snapshot)
            run.step()
    end = run.finish()
    for epoch in (*reversed(states), *states):
        run.seek(epoch)
        assert state_of(run.snapshot) == (states[epoch] if epoch < end.epoch else state_of(end))
    assert state_of(run.finish()) == state_of(end) and len(run.history) == end.epoch + 1
    save_scenario(Scenario.of(run.start_problem, [run.plan], [end]), tmp_path / "touched.toml")
    _, printed, said = pso("run", tmp_path / "touched.toml", "--json")
    assert (strict_json(printed)["best"], said) == (end.facts[0].value, "")


def test_a_placed_particle_is_at_rest_and_remembers_but_a_scattered_one_forgets():
    run = start("sphere")
    run.seek(30)
    before = run.snapshot
    run.touch(Place(4, [3, 99]))
    run.touch(Scatter([7]))
    swarm = run.snapshot.swarm
    assert (swarm.positions[4].tolist(), swarm.velocities[[4, 7]].any()) == ([3, 5.12], False)
    assert (swarm.own_bests[4] == before.swarm.own_bests[4]).all() and (swarm.own_bests[7] == swarm.positions[7]).all()
    assert np.flatnonzero((swarm.positions != before.swarm.positions).any(axis=1)).tolist() == [4, 7]
    assert (run.snapshot.best_cost, run.snapshot.evaluations) == (before.best_cost, before.evaluations)


def test_the_steps_of_a_drag_are_one_touch_and_a_touch_after_rewinding_branches():
    dragged, direct = start("cities11"), start("cities11")
    for run, places in ((dragged, [[0, 0], [900, 900], [40, 50]]), (direct, [[40, 50]])):
        run.seek(9)
        run.touch(Scatter())
        run.seek(4)
        for place in places:
            run.touch(MoveCity(2, place))
    assert dragged.touches == {4: (MoveCity(2, [40, 50]),)} and dragged.furthest == 4
    assert state_of(dragged.snapshot) == state_of(direct.snapshot)
    assert dragged.start_problem.instance.points[2].tolist() != [40, 50] and dragged.problem.optimum is None


def test_a_new_city_goes_where_the_detour_is_least():
    run = start("cities8")
    tours = run.snapshot.swarm.positions
    run.touch(AddCity([300, 700]))
    for old, cost in zip(tours, run.snapshot.swarm.costs, strict=True):
        assert cost == min(run.problem.length(np.insert(old, place, 8)) for place in range(8))


def test_the_optimum_moves_into_a_deep_pit_and_is_withdrawn_under_a_hill():
    problem = open_problem("fun", "rastrigin")
    run = start(problem)
    run.touch(Reshape([0, 1], [3.2, -2.1], [0.8, 0.8], -5.0))
    assert run.problem.optimum is problem.optimum
    run.touch(Reshape([0, 1], [3.2, -2.1], [0.8, 0.8], -25.0))
    assert run.problem.values(np.array([[3.2, -2.1], [4.0, -2.1]])) - problem.values(
        np.array([[3.2, -2.1], [4.0, -2.1]])
    ) == pytest.approx([-30, 0])
    starts = itertools.product([2.6, 3, 3.4, 3.9], [-2.7, -2, -1.5])
    lowest = min(
        optimize.minimize(lambda x: run.problem.costs(x[None])[0], x, method="Nelder-Mead", tol=1e-12).fun
        for x in starts
    )
    assert run.problem.optimum.cost == pytest.approx(lowest, abs=1e-8) and lowest < 0
    run.touch(Reshape([0, 1], [3, -2], [0.5, 0.5], 1.0))
    assert run.problem.optimum is None


def test_a_dug_landscape_is_a_problem_of_its_own():
    run = start("ackley")
    run.touch(Reshape([0, 1], [9, 9], [5, 5], -40.0))
    again = read_scenario(write_scenario(Scenario(run.problem, [run.plan._replace(touches={})]))).problem
    points = again.random_positions(500, np.random.default_rng(0))
    assert (again.values(points) == run.problem.values(points)).all() and again.optimum.cost == run.problem.optimum.cost


def test_a_touch_that_is_refused_changes_nothing():
    run, twin = start("cities5"), start("cities5")
    for each in (run, twin):
        each.touch(RemoveCity(0))
        each.touch(RemoveCity(0))
    with pytest.raises(InputError, match="at least 3 cities"):
        run.touch(RemoveCity(0))
    run.step(), twin.step()
    assert state_of(run.snapshot) == state_of(twin.snapshot) and run.touches == twin.touches


@pytest.mark.parametrize(
    ("touch", "words"),
    [
        ('do = "poke"', "unknown touch 'poke'"),
        ('do = "place", particle = 1', "a place touch takes particle, at"),
        ('do = "place", particle = 20, at = [0, 0]', "epoch 2 cannot be made: particle must be whole and from 0 to 19"),
        ('do = "place", particle = 1, at = [0, nan]', "at must be a list of 2 numbers"),
        ('do = "scatter", particles = "all"', "particles must be a list"),
        ('do = "add-city", at = [0, 0]', "cannot be made on sphere"),
        ('do = "bump", axes = [0], at = [0], radii = [0], height = 1', "radii above zero"),
    ],
)
def test_a_bad_touch_in_a_file_is_named(touch, words, pso, tmp_path):
    (tmp_path / "s.toml").write_text(
        f'format = 2\ntouches = [{{epoch = 2, {touch}}}]\nproblem = {{kind = "fun", source = "sphere"}}'
    )
    status, _, said = pso("run", tmp_path / "s.toml", "-k", 5)
    assert status == 2 and words in said


def test_a_preview_is_the_next_epoch_and_leaves_no_trace():
    problem = open_problem("fun", "ackley")
    run = Run(problem, settings_for(problem, seed=2, wall="damping"))
    for _ in range(5):
        first, second = run.preview(), run.preview()
        run.step()
        assert state_of(first) == state_of(second) == state_of(run.snapshot)


@pytest.mark.parametrize("method", ["memetic", "two-opt"])
def test_untangling_spreads_the_first_repair_over_its_epochs(method):
    run = start("islands150", method=method, untangle_epochs=40, max_epochs=50)
    run.finish()
    best = run.history["best"]
    assert (np.diff(best[:41]) < 0).all() and best[0] > 5 * best[-1] and best[40] < 2 * best[-1]


@pytest.mark.parametrize("touch", [Place(0, [4, 4]), Reshape([0, 1], [4, 4], [1, 1], 5.0)], ids=lambda each: each.name)
def test_a_touch_starts_the_count_of_stalled_epochs_again(touch):
    run = start("sphere", w=0, c1=0, c2=0, stall_epochs=5)  # nothing moves, so nothing improves
    assert (run.finish().stop_reason, run.epoch) == ("stalled", 5)
    run.touch(touch)
    assert (run.finish().stop_reason, run.epoch) == ("stalled", 10)


def test_a_diverged_swarm_goes_on_after_it_is_scattered():
    run = start("sphere", w=50)
    assert run.finish().stop_reason == "diverged"
    run.touch(Scatter())
    assert run.step()


def test_a_particle_placed_on_a_better_spot_makes_it_its_personal_best_and_the_run_s_best():
    run = start("sphere")
    run.touch(Place(3, [0, 0]))
    assert (run.snapshot.swarm.own_bests[3].tolist(), run.snapshot.best_cost) == ([0, 0], 0)


def test_placing_two_particles_is_two_touches():
    run = start("sphere")
    for touch in (Place(0, [1, 1]), Place(1, [2, 2]), Place(1, [3, 3])):
        run.touch(touch)
    assert run.touches == {0: (Place(0, [1, 1]), Place(1, [3, 3]))}
    assert run.snapshot.swarm.positions[:2].tolist() == [[1, 1], [3, 3]]


def test_on_an_altered_landscape_a_personal_best_is_the_better_of_the_old_one_and_the_position():
    run = start("rastrigin", wall="clamp")
    run.seek(6)
    old = run.snapshot.swarm
    run.touch(Reshape([0, 1], [0, 0], [4, 4], 60.0))
    position_wins = run.problem.costs(old.positions) < run.problem.costs(old.own_bests)
    assert (run.snapshot.swarm.own_bests == np.where(position_wins[:, None], old.positions, old.own_bests)).all()
    assert 0 < position_wins.sum() < (old.positions != old.own_bests).any(axis=1).sum()


def test_a_city_on_the_globe_goes_where_it_is_put_on_the_map(tmp_path):
    (tmp_path / "towns.csv").write_text("lat,lon\n50,14\n48,2\n41,12\n52,21\n")
    run = start(open_problem("tsp", str(tmp_path / "towns.csv")))
    run.touch(MoveCity(0, [10, 60]))  # the map has the longitude across, and the latitude upward
    run.touch(AddCity([24, 38]))
    assert run.problem.instance.points[[0, 4]].tolist() == [[60, 10], [38, 24]]


def test_erasing_points_keeps_the_classes_of_the_others_and_leaves_the_centres_in_place(tmp_path):
    (tmp_path / "points.csv").write_text("x,y,class\n5,4,a\n6,5,a\n0,0,b\n9,2,c\n3,10,b\n10,7,c\n")
    run = start(open_problem("cluster", str(tmp_path / "points.csv"), clusters=2, standardise=True))
    before = [run.problem.original_centres(position) for position in run.snapshot.swarm.positions]
    run.touch(ErasePoints([0, 1]))  # that changes the mean and the spread, but not the range
    after = [run.problem.original_centres(position) for position in run.snapshot.swarm.positions]
    assert run.problem.instance.labels == tuple("bcbc") and np.array(after) == pytest.approx(np.array(before))


def test_the_trail_holds_only_places_that_were_evaluated_on_the_present_landscape():
    run = start("sphere")
    run.seek(5)
    run.touch(Place(0, [1.0, 2.0]))
    assert len(run.snapshot.trail) == 6
    run.touch(Reshape([0, 1], [3, 3], [1, 1], -30.0))
    run.seek(7)
    assert len(run.snapshot.trail) == 3
