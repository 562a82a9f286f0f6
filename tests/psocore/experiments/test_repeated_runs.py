"""How long the hundred repeated runs of some settings are, and what counts as their success."""

import pytest

from psocore import open_problem, settings_for
from psocore.experiments.repeated_runs import hundred_runs


def case_of(**chosen):
    problem = open_problem("fun", "goldstein")
    return hundred_runs(problem, [settings_for(problem, **chosen)]).cases[0]


@pytest.mark.parametrize(
    ("chosen", "epochs"),
    [({"max_epochs": 500}, 500), ({"max_epochs": 501}, 100), ({"max_epochs": 501, "max_evaluations": 900}, 501)],
)
def test_a_long_run_is_cut_short_unless_its_evaluations_are_limited(chosen, epochs):
    assert case_of(**chosen).settings.max_epochs == epochs


@pytest.mark.parametrize(("target", "goal"), [(None, 3.01), (0, 0), (5, 5)])
def test_the_goal_is_the_target_or_else_just_above_the_optimum(target, goal):
    assert case_of(target=target).goal == pytest.approx(goal)
