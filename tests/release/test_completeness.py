"""All that a release offered is still offered, and has a recorded case. `offered.json` is the release's own list."""

import shlex

import pytest

from tests.release.calls import CALLS
from tests.release.console import COMMAND_LINES, flags_of
from tests.release.pins import RECORDS, RELEASES, recorded
from tests.release.scenarios import SCENARIOS
from tests.release.shipped_files import FILES

LISTED = [release for release in RELEASES if (RECORDS / release / "offered.json").exists()]
TESTED_WITHOUT_A_RECORD = {"--dask", "--diagnostics", "--save-scenario"}  # in test_console.py and test_scenarios.py


def up_to(release):
    return RELEASES[: RELEASES.index(release) + 1]


def tables_within(value):
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return [value] * isinstance(value, dict) + [table for part in parts for table in tables_within(part)]


def test_the_latest_release_has_its_list():
    assert RELEASES[-1] in LISTED


@pytest.mark.parametrize(
    ("name", "cases"), [("scenarios", SCENARIOS), ("commands", COMMAND_LINES), ("calls", CALLS), ("shipped", FILES)]
)
def test_every_case_has_a_record_and_every_record_a_case(name, cases):
    assert set(recorded(name)) == set(cases)


@pytest.mark.parametrize("release", LISTED)
def test_every_setting_option_choice_and_touch_is_in_a_saved_scenario(release):
    offered = recorded("offered", [release])
    tables = tables_within([record["saved"] for record in recorded("scenarios", up_to(release)).values()])
    tables += [{"preset": SCENARIOS[name]["settings"].get("preset")} for name in recorded("scenarios", up_to(release))]
    assert set(offered["names"]) <= {name for table in tables for name in table}
    for name, values in offered["choices"].items():
        assert set(values) <= {table.get(name) for table in tables}, name


@pytest.mark.parametrize("release", LISTED)
def test_every_flag_is_in_a_recorded_command(release):
    used = {word for command in recorded("commands", up_to(release)) for word in shlex.split(command)}
    offered = {flag for flags in recorded("offered", [release])["flags"].values() for flag in flags}
    assert offered - used == TESTED_WITHOUT_A_RECORD


@pytest.mark.parametrize("release", LISTED)
def test_every_command_still_has_its_flags(release, capsys, pso):
    for command, flags in recorded("offered", [release])["flags"].items():
        with pytest.raises(SystemExit):
            pso(command, "--help")
        assert set(flags) <= set(flags_of(capsys.readouterr().out)), command
