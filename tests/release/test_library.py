"""The documented Python calls give what they gave in each release."""

import pytest

import psocore
from psocore import InputError, load_experiment, minimize, open_problem, settings_for
from tests.helpers import start
from tests.release.calls import BOX, CALLS, bowl
from tests.release.pins import assert_kept, recorded, with_slow_marks

RECORDS = recorded("calls")
BAD_CALLS = {
    "bounds": lambda: minimize(bowl, [(1, -1)]),
    "x0": lambda: minimize(bowl, BOX, x0=[9, 9, 9]),
    "setting": lambda: minimize(bowl, BOX, no_such_setting=1),
    "source": lambda: open_problem("tsp", "missing.tsp"),
    "method": lambda: settings_for(open_problem("fun", "sphere"), method="swap"),
    "change": lambda: start("sphere").change(population=5),
    "experiment": lambda: load_experiment("missing"),
    "the bounds of pyswarms": lambda: minimize(bowl, ([-1, -1, -1], [1, 1, 1])),
    "plug-in": lambda: psocore.load_plugin("missing.py"),
}


@pytest.mark.parametrize("name", with_slow_marks(RECORDS, "plotted", "classes of scipy"))
def test_result(name):
    assert_kept(RECORDS[name], CALLS[name]())


def test_the_public_names_remain():
    released = "InputError Minimizer Result Run load_experiment minimize open_problem run_experiment settings_for"
    released += " Particles function load_plugin method topology velocity_rule"
    assert set(released.split()) <= set(psocore.__all__)


def test_a_setting_with_no_effect_gives_a_warning():
    with pytest.warns(UserWarning, match="cr"):
        minimize(bowl, BOX, maxiter=1, cr=0.5)


@pytest.mark.parametrize("name", BAD_CALLS)
def test_a_bad_argument_raises_an_input_error_which_is_a_value_error(name):
    with pytest.raises(InputError) as raised:
        BAD_CALLS[name]()
    assert isinstance(raised.value, ValueError)


def test_diagnostics_are_off_unless_asked_for():
    assert "dispersion" not in minimize(bowl, BOX, maxiter=1).history.dtype.names
