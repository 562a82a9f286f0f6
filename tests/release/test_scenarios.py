"""A scenario file of a release replays to the result that it gave then."""

import numpy as np
import pytest

from psocore import open_problem, settings_for
from tests.release.console import plugin_flags, replay, write_scenario
from tests.release.pins import assert_kept, recorded
from tests.release.scenarios import SCENARIOS

RECORDS = recorded("scenarios")
MOST_VARIABLES = 20  # on larger problems only files are held to the defaults of release 1.0


def ending(name):
    return {part: RECORDS[name][part] for part in ("result", "swarms")}


@pytest.mark.parametrize("name", SCENARIOS)
def test_as_the_release_saved_it(pso, name):
    assert_kept(ending(name), replay(pso, write_scenario(RECORDS[name]["saved"])))


@pytest.mark.parametrize("name", SCENARIOS)
def test_as_written_by_hand(pso, name):
    assert_kept(ending(name), replay(pso, write_scenario(SCENARIOS[name])))


@pytest.mark.parametrize("name", list(SCENARIOS)[::8])  # a sample, to save time
def test_as_saved_anew(pso, name):
    written = write_scenario(SCENARIOS[name])
    assert pso("run", written, *plugin_flags(written), "--save-scenario", "saved.toml")[0] == 0
    assert_kept(ending(name), replay(pso, "saved.toml"))


def test_settings_for_brings_the_defaults_that_the_release_saved():
    """A short replay cannot show them all: `max_epochs`, for one."""
    then, now = {}, {}
    for name, scenario in SCENARIOS.items():
        options = dict(scenario["problem"])
        if "source" not in options or "plugins" in scenario or options.keys() & {"bumps", "forbidden"}:
            continue
        if scenario["format"] == 1 and np.size(RECORDS[name]["result"]["best"]) > MOST_VARIABLES:
            continue
        problem = open_problem(options.pop("kind"), options.pop("source"), **options)
        if problem.has_equalities:  # Files keep the classic swarm, but new runs get one that can follow an equality.
            continue
        settings = settings_for(problem, **scenario["settings"])
        then[name] = {
            key: None if value == "off" else value for key, value in RECORDS[name]["saved"]["settings"].items()
        }
        now[name] = {key: getattr(settings, key) for key in then[name]}
    assert_kept(then, now)
