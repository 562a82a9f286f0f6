"""The limits that docs/formats.md states: each figure is accepted, and one more is refused with the figure."""

import numpy as np
import pytest

from app.model.display import SHOWABLE
from psocore import InputError, Pen, open_problem, settings_for
from psocore.files.scenario import read_scenario
from psocore.lessons.lesson import lesson_of
from tests.helpers import ROOT


def lesson(tables):
    text = 'format = 3\nproblem = {kind = "fun", source = "levy"}\n[lesson]\ntitle = "T"\n'
    lesson_of(read_scenario(text + tables), SHOWABLE)


def lesson_steps(count):
    lesson('[[lesson.steps]]\nsay = "Look."\n' * count)


def things_to_try(count):
    lesson('[[lesson.steps]]\nsay = "Look."\n' + '[[lesson.try]]\nlabel = "Again"\nnew_seed = true\n' * count)


def characters_of_a_problem(count):
    open_problem("fun", "x +" + " " * (count - 4) + "y")


def typed_constraints(count):
    open_problem("fun", "min x + y s.t. " + "; ".join(f"x^2 + y^2 <= {index + 1}" for index in range(count)))


def start_positions(count):
    settings_for(open_problem("fun", "x^2"), x0=[[0.5]] * count)


def epochs_with_given_numbers(count):
    settings_for(open_problem("fun", "x^2"), population=2, r1=[[[0.5], [0.5]]] * count)


def shapes_of_a_picture(count):
    pen = Pen()
    for _ in range(count):
        pen.points([(0, 0)])


def points_of_a_picture(count):
    Pen().line(np.zeros((count, 2)))


@pytest.mark.parametrize(
    ("give", "most"),
    [
        (lesson_steps, 50),
        (things_to_try, 6),
        (characters_of_a_problem, 20_000),
        (typed_constraints, 200),
        (start_positions, 100_000),
        (epochs_with_given_numbers, 1_000),
        (shapes_of_a_picture, 200),
        (points_of_a_picture, 20_000),
    ],
)
def test_a_limit_is_stated_and_enforced(give, most):
    table = (ROOT / "docs" / "formats.md").read_text("utf-8").partition("## Limits")[2].partition("\n## ")[0]
    assert f" {most:,}" in table
    give(most)
    with pytest.raises(InputError, match=f"limit of {most:,}"):
        give(most + 1)
