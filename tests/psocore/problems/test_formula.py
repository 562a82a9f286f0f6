import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from psocore import InputError, open_problem
from tests.helpers import start

POINT = np.array([[2.0, 3.0, 5.0]])


def formula_of(text):
    return open_problem("fun", text).statement.objectives[0].formula


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x^2 + 3*sin(y)", 4 + 3 * math.sin(3)),
        ("x1 - x2 - x3", -6),
        ("-x^2", -4),
        ("2^3^2", 512),
        ("2^-x", 0.25),
        ("2x", 4),
        ("2x^2 y", 24),
        ("2^x y", 12),
        ("(x+1)(y-1)", 6),
        ("1/2x", 1),
        ("2pi", math.tau),
        ("2e + 1e1", 2 * math.e + 10),
        ("x² − y×z", -11),
        ("max(x, y, z) ** 2 % 7", 4),
        ("ATAN2(X, y)", math.atan2(2, 3)),
        ("100*(x(2)-x(1)^2)^2+(2-x(1))^2", 100),
        ("x(2) + y", 7),
        ("(x-1).^2 + 2.*(y+2).^2./5", 11),
        ("np.sqrt((x+1)**2 + (y+1)**2) * math.pi", 5 * math.pi),
        ("(x[0]-1)**2 + x[2]", 6),
        ("x[1] - x[2]", -1),
        ("x0 - x1", -1),
        ("f(x,y) = (x-1)^2 + y", 4),
        ("g(b, a) = b - a;", -1),
        ("f = @(x) x(3)", 5),
        ("lambda x, y: x/y", 2 / 3),
        ("z = xy^2 + x₁x₂", 24),
        ("2|x-5| + ||y|-4||x|", 8),
        ("√(x+2) + 3√x² + arctan(1)", 8 + math.pi / 4),
        ("xsin(y) + x⁻¹ + [x + 1]*{y}", 2 * math.sin(3) + 9.5),
        ("10*n + sum(x_i^2 - 10*cos(2*pi*x_i))", 38),
        ("prod(x(i)/i) + np.sum(x**2) / len(x)", 5 + 38 / 3),
        ("Σ(100(x_{i+1} - xᵢ²)² + (1 - x[i])²)", 101 + 1604),
        ("sum(x_i - x1) + sum(1)", 7),
    ],
)
def test_values(text, value):
    assert formula_of(text)(POINT)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + * y", r"character 5: .*x \+ >>>\* y"),
        ("sin(x", "character 4: this bracket is never closed"),
        ("x)", "character 2: unexpected"),
        ("sin x / 2", "needs brackets"),
        ("cos 2*x", "needs brackets"),
        ("x_i^2", "only within sum"),
        ("y = y + 1", "both sides"),
        ("f(a, b) = a + x", "use a, b"),
        ("sum(sum(x))", "within another"),
        ("x 2", "operator"),
        ("1,5*x", "decimals with a point"),
        ("foo(x)", "the functions are sin"),
        ("pow(x)", "takes 2"),
        ("x1001", "from x1"),
        ("", "the end"),
        ("__import__('os').system('ls')", "unknown name"),
        ("x.__class__", "unexpected"),
        ("(" * 500 + "x" + ")" * 500, "nested"),
        ("-" * 1500 + "x", "nested"),
        ("x+" * 15000 + "x", "too many characters"),
    ],
)
def test_mistakes_are_pointed_at(text, words):
    with pytest.raises(InputError, match=words):
        formula_of(text)


@pytest.mark.parametrize("text", ["9^9^9^9", "sqrt(-x)", "log(x - 2)", "1/(x - 2)"])
def test_overflow_and_poles_are_undefined(text):
    assert np.isnan(formula_of(text)(POINT)[0])


@pytest.mark.parametrize(
    ("text", "understood", "dimensions", "noted"),
    [
        ("1/2x", "(1/2)·x", 1, "If you mean 1/(2·x)"),
        ("-x^2 - (y - 1)", "−x² − (y − 1)", 2, ""),
        ("x(2)^2^x(3)", "x₂^(2^x₃)", 3, "as in Matlab"),
        ("x(2) + x", "x·2 + x", 1, "x times 2"),
        ("f(x, y, z) = x", "x", 3, ""),
        ("sum(x(i+1) - x_i)", "sum(xᵢ₊₁ − xᵢ)", 2, ""),
    ],
)
def test_it_says_how_it_was_understood(text, understood, dimensions, noted):
    problem = open_problem("fun", text)
    assert problem.read_back()[0]["objectives"] == [{"aim": "minimise", "formula": understood}]
    assert (problem.dimensions, bool(problem.notes)) == (dimensions, bool(noted)) and noted in "".join(problem.notes)


def test_a_sum_follows_the_dimensions():
    typed, built_in = (
        open_problem(None, each, dim=30) for each in ("10*n + sum(x_i^2 - 10*cos(2*x_i*np.pi))", "rastrigin")
    )
    points = np.random.default_rng(0).uniform(-5, 5, (9, 30))
    assert typed.costs(points) == pytest.approx(built_in.costs(points))


def test_undefined_regions_never_win():
    end = start("sqrt(x) + log(y)^2", max_epochs=100, wall="clamp").finish()
    assert end.best[0] >= 0 and end.best[1] > 0 and 0 <= end.best_cost < 0.1
    assert math.isfinite(start("log(x)", {"bounds": (0, 1)}, max_epochs=30, wall="clamp").finish().best_cost)


expressions = st.recursive(
    st.sampled_from(["x", "y", "1.5", "2.0"]),
    lambda inner: (
        st.tuples(inner, st.sampled_from(["+", "-", "*", "/", "*-"]), inner).map("".join)
        | inner.map("({})".format)
        | inner.map("sin({})**2".format)
    ),
)


@given(expressions)
def test_it_agrees_with_python(text):
    with suppress(ZeroDivisionError):
        value = eval(text, {"x": 2.0, "y": 3.0, "sin": math.sin})
        assert [formula_of(each)(POINT)[0] for each in (text, formula_of(text).written("xy"))] == pytest.approx(
            [value] * 2
        )
