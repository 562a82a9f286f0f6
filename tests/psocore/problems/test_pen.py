import pickle

import numpy as np
import pytest

import psocore
from psocore import InputError, Pen, load_plugin, open_problem
from psocore.plugins import examples


@pytest.mark.parametrize(
    ("draw", "complaint"),
    [
        (lambda pen: pen.line([[1, 2, 3], [4, 5, 6]]), "column_stack"),
        (lambda pen: pen.points("here"), "pen.points takes rows"),
        (lambda pen: pen.line([(1, 2), (3,)]), "pen.line takes rows"),
        (lambda pen: pen.circles([(0, 0)], -1), "radius of 0 or more"),
        (lambda pen: pen.circles([(0, 0), (1, 1)], [1, 2, 3]), "one for each centre"),
        (lambda pen: pen.text([(0, 0), (1, 1)], "a"), "one point"),
        (lambda pen: pen.limits((1, 0), (0, 1)), "each low below its high"),
        (lambda pen: [pen.points([(0, 0)]) for _ in iter(int, 1)], "shapes in a picture"),
    ],
)
def test_a_mistake_is_named(draw, complaint):
    with pytest.raises(InputError, match=complaint):
        draw(Pen())


def test_the_pen_keeps_a_copy_and_makes_gaps_of_infinities():
    pen, points = Pen(), np.array([(0, 1), (np.inf, 2.0)])
    pen.line(points)
    points[0] = 9
    assert np.array_equal(pen.shapes[0].points, [(0, 1), (np.nan, 2)], equal_nan=True)


def test_a_picture_gets_the_point_that_the_function_gets_and_the_keywords_that_it_names():
    def draw(x, pen, reach):
        pen.circles([x], reach)

    @psocore.function(bounds=[(0, 9)] * 2, picture=draw)
    def drawn(x, reach=2.0, other=1):
        return x.sum()

    (circle,) = open_problem("fun", "drawn", reach=3.5, integer="all").picture(np.array([1.2, 3.9])).shapes
    assert (circle.points.tolist(), circle.radii.tolist()) == ([[1, 4]], [3.5])


def example(name):
    load_plugin(examples()[name])
    return open_problem("fun", name)


def test_the_examples_cost_what_their_pictures_show():
    problem, straight = example("path_planning"), np.array([3, 2.5, 5.5, 3.5, 8, 4.5])
    assert problem.with_options(rock_penalty=0).costs(straight[None])[0] == pytest.approx(np.hypot(10, 4))
    assert problem.costs(straight[None])[0] > np.hypot(10, 4) + 1
    assert pickle.loads(pickle.dumps(problem)).costs(straight[None]) == problem.costs(straight[None])
    assert example("curve_fit").costs(np.array([[2.5, 0.3, 2.2, 0.6]]))[0] == pytest.approx(0.1, abs=0.03)
    response = example("pid_tuning").picture(np.array([1.0, 0, 0])).shapes[-1].points
    assert response[-1, 1] == pytest.approx(1 / 2, abs=0.01)  # a gain K alone settles at K / (1 + K)
