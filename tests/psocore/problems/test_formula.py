import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from psocore import InputError
from psocore.problems.functions.formula import Formula
from tests.helpers import start

POINT = np.array([[2.0, 3.0, 5.0]])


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
    ],
)
def test_values(text, value):
    assert Formula(text)(POINT)[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + * y", r"character 5: .*x \+ >>>\* y"),
        ("sin(x", "character 4: this bracket is never closed"),
        ("x)", "character 2: unexpected"),
        ("sin x", "needs brackets"),
        ("xy", r"write x\*y"),
        ("x 2", "operator"),
        ("1,5*x", "decimals with a point"),
        ("foo(x)", "the functions are sin"),
        ("pow(x)", "takes 2"),
        ("x0", "from x1"),
        ("", "the end"),
        ("__import__('os').system('ls')", "unknown name"),
        ("x.__class__", "unexpected"),
        ("(" * 500 + "x" + ")" * 500, "nested"),
        ("-" * 1500 + "x", "nested"),
        ("x+" * 5000 + "x", "too many characters"),
    ],
)
def test_mistakes_are_pointed_at(text, words):
    with pytest.raises(InputError, match=words):
        Formula(text)


@pytest.mark.parametrize("text", ["9^9^9^9", "sqrt(-x)", "log(x - 2)", "1/(x - 2)"])
def test_overflow_and_poles_are_undefined(text):
    assert np.isnan(Formula(text)(POINT)[0])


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
        assert Formula(text)(POINT)[0] == pytest.approx(eval(text, {"x": 2.0, "y": 3.0, "sin": math.sin}))
