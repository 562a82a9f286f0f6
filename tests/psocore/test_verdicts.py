"""What a lesson measures of a run, and what it concludes from many, on made-up swarms and evidence."""

import math

import numpy as np
import pytest
from scipy.stats import mannwhitneyu

from psocore.core.snapshot import Snapshot
from psocore.lessons.measures import MEASURES
from psocore.lessons.verdict import verdict
from tests.helpers import start


def answer(measure, *sides):
    """Each side is a list with a value for each seed."""
    return verdict(measure, [start("sphere").snapshot] * len(sides), np.array(sides, float).T).answer


@pytest.mark.parametrize(("lead", "is_significant"), [(4, False), (4.5, True)])
def test_one_side_is_ahead_only_at_the_5_percent_level(lead, is_significant):
    behind = np.arange(20.0)
    p = mannwhitneyu(behind, behind + lead, method="asymptotic").pvalue
    assert 0.03 < p < 0.06 and (p < 0.05) == is_significant
    assert answer("best", behind, behind + lead) == ("B" if is_significant else "No difference")
    assert answer("best", behind + lead, behind) == ("A" if is_significant else "No difference")


def test_one_extreme_run_does_not_decide_which_side_is_ahead():
    assert answer("best", [1] * 19 + [1e6], [2] * 20) == "B"


@pytest.mark.parametrize(("successes", "expected"), [(9, "No"), (10, "No"), (11, "Yes")])
def test_yes_needs_more_than_half_of_the_runs(successes, expected):
    assert answer("success", np.arange(20) < successes) == expected


def test_nothing_is_concluded_from_fewer_than_ten_runs():
    assert [answer("success", [1] * runs) for runs in (9, 10)] == ["", "Yes"]
    assert [answer("success", [1] * runs, [0] * runs) for runs in (9, 10)] == ["", "A"]


def snapshot_with(run, **fields):
    """The run as it stands, but with these fields in its swarm."""
    progress = run.progress._replace(swarm=run.progress.swarm._replace(**fields))
    return Snapshot(run.settings, run.method, progress, None, ())


@pytest.mark.parametrize(("near", "has_settled"), [(14, False), (16, True)])
def test_a_swarm_has_settled_when_three_in_four_particles_are_near_the_best(near, has_settled):
    run, diagonal = start("sphere"), math.hypot(10.24, 10.24)
    offsets = [(diagonal * (0.019 if particle < near else 0.021), 0) for particle in range(20)]
    assert MEASURES["gathered"].of(snapshot_with(run, positions=run.snapshot.best + offsets)) == has_settled


def test_minima_are_counted_once_each_among_the_personal_bests():
    run = start("himmelblau", population=4)
    bests = np.array([(3, 2), (3.001, 2), (-2.8051, 3.1313), (3.5, -1.8)])  # the last is too far from its minimum
    assert MEASURES["optima"].of(snapshot_with(run, own_bests=bests, own_best_costs=run.problem.costs(bests))) == 2


@pytest.mark.parametrize(("degrees", "is_straight"), [(9, True), (-9, True), (11, False), (175, False)])
def test_a_move_is_straight_within_ten_degrees_of_the_way_to_g(degrees, is_straight):
    run = start("sphere", population=1, max_epochs=1)
    move, angle = run.finish().swarm.move, math.radians(degrees)
    velocity = 3 * np.array([[math.cos(angle), math.sin(angle)]])
    move = move._replace(neighbourhood_bests=move.start + np.array([2, 0]), velocity=velocity)
    assert MEASURES["straight"].of(snapshot_with(run, move=move)) == is_straight
